//! The certified diagram, and everything that is read from it.

mod cell;
mod edge;
mod nearest;
mod raster;
mod trail;
mod walk;
mod wedge;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

pub(crate) use cell::by_site;
pub use cell::{Cell, Subcell};
pub use edge::Edge;
use geo_types::Coord;
pub use nearest::Nearest;
pub use raster::Rasteriser;
use rayon::prelude::*;

use crate::coverage::Detours;
use crate::domain::{Domain, Part};
use crate::geometry::Point;
use crate::handle::{Arena, Handle, handle};
use crate::map::{Face, FaceKey, Map};
use crate::start::Site;

/// Fewer cells than this are not worth a second thread, unless they are large.
const SMALL_DIAGRAM: usize = 4096;

/// Into how many runs the cells of a larger one are dealt.
const RUNS: usize = 512;

handle!(pub(crate) struct MapKey);

/// A tolerance, and how the whole cells were mended at it.
type Mending = (f64, Arc<Detours>);

/// Which site each point of a [`Domain`] reaches first, and how.
///
/// It is made of *subcells*, in each of which all shortest paths share their last bend. Their
/// edges are exact segments, hyperbolas and parabolas, and become chords only when polygons are asked
/// for. Every diagram has passed the certificate.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::wkt;
///
/// let ell = Domain::new(wkt!(POLYGON((0. 0., 4. 0., 4. 1., 1. 1., 1. 3., 0. 3.))))?;
/// let diagram = ell.voronoi(&[(3.5, 0.5).into(), (0.5, 2.5).into()])?;
/// assert!((diagram.cells().map(|cell| cell.area()).sum::<f64>() - 6.0).abs() < 1e-12);
/// assert_eq!(diagram.cell_polygons(diagram.default_tolerance())?.len(), 2);
/// assert_eq!(diagram.stats().engine, "sweep");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Diagram {
    given: Domain,
    /// The same, with the lines and polygons among the sites as walls.
    pub(crate) domain: Domain,
    /// One for each part of the domain that holds a site.
    pub(crate) maps: Arena<MapKey, Map>,
    /// The part of each map, ascending.
    parts: Arena<MapKey, Part>,
    /// The faces, site by site and then host by host.
    pub(crate) faces: Vec<FaceId>,
    /// Where each site's faces start, then their number.
    cell_starts: Vec<u32>,
    /// The same for each subcell.
    subcell_starts: Vec<u32>,
    /// The latest, since edges take the same way.
    pub(crate) last_detours: Arc<Mutex<Option<Mending>>>,
    /// Each cell's exact area in the frame, once a drawing has needed them all.
    pub(crate) areas: OnceLock<Vec<f64>>,
    duplicates: Arena<Site, Option<Site>>,
    stats: Stats,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FaceId {
    pub map: MapKey,
    pub face: FaceKey,
}

/// How a diagram was built. [`Diagram`] has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// `"sweep"`, `"dijkstra"`, or `"sweep+dijkstra"` if the parts of the domain took both.
    pub engine: &'static str,
    /// How often the last resort ran: a new build, with more bits and fewer short cuts, after one
    /// had failed.
    pub retries: u32,
    /// The work of the attempt that passed, by name. Later versions may add names.
    pub counts: Vec<(&'static str, u64)>,
}

impl FaceId {
    fn first() -> Self {
        Self { map: MapKey::new(0), face: FaceKey::new(0) }
    }
}

impl Diagram {
    pub(crate) fn new(
        [given, domain]: [Domain; 2],
        maps: Vec<(Part, Map)>,
        duplicates: Arena<Site, Option<Site>>,
        stats: Stats,
    ) -> Self {
        let (parts, maps): (Arena<MapKey, _>, Arena<MapKey, _>) = maps.into_iter().unzip();
        let mut cell_starts = vec![0; duplicates.len() + 2];
        for face in maps.iter().flat_map(|map| &map.faces) {
            cell_starts[face.site.index() + 2] += 1;
        }
        for site in 2..cell_starts.len() {
            cell_starts[site] += cell_starts[site - 1];
        }
        let mut ids = vec![FaceId::first(); maps.iter().map(|map| map.faces.len()).sum()];
        for (map, faces) in maps.iter_enumerated().map(|(key, map)| (key, &map.faces)) {
            for (face, Face { site, .. }) in faces.iter_enumerated() {
                let next = &mut cell_starts[site.index() + 1];
                ids[*next as usize] = FaceId { map, face };
                *next += 1;
            }
        }
        cell_starts.pop();
        let host = |id: &FaceId| (id.map, maps[id.map].faces[id.face].host);
        let is_guest = |(key, face): (FaceKey, &Face)| face.host != key;
        let mut subcell_starts = vec![0];
        if maps.iter().any(|map| map.faces.iter_enumerated().any(is_guest)) {
            for range in cell_starts.windows(2) {
                ids[range[0] as usize..range[1] as usize].sort_by_key(host);
            }
            for subcell in ids.chunk_by(|a, b| host(a) == host(b)) {
                subcell_starts
                    .push(subcell_starts[subcell_starts.len() - 1] + subcell.len() as u32);
            }
        } else {
            subcell_starts.extend(1..=ids.len() as u32);
        }
        let last_detours = Arc::default();
        Self {
            given,
            domain,
            maps,
            parts,
            faces: ids,
            cell_starts,
            subcell_starts,
            last_detours,
            areas: OnceLock::new(),
            duplicates,
            stats,
        }
    }

    /// The domain that it divides.
    #[expect(clippy::misnamed_getters, reason = "users never see the sites as walls")]
    pub fn domain(&self) -> &Domain {
        &self.given
    }

    /// The engine that built it, and the work that took.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// A millionth of the diagonal of the domain's bounds.
    pub fn default_tolerance(&self) -> f64 {
        let bounds = self.given.bounds();
        let diagonal = bounds.max() * 1e-6 - bounds.min() * 1e-6;
        diagonal.x.hypot(diagonal.y)
    }

    fn site_count(&self) -> usize {
        self.duplicates.len()
    }

    pub(crate) fn faces_of_site(&self, site: usize) -> &[FaceId] {
        &self.faces[self.cell_starts[site] as usize..self.cell_starts[site + 1] as usize]
    }

    pub(crate) fn faces_of_subcell(&self, index: usize) -> &[FaceId] {
        &self.faces[self.subcell_starts[index] as usize..self.subcell_starts[index + 1] as usize]
    }

    /// The face as part of which one is shown.
    fn host(&self, id: FaceId) -> FaceId {
        FaceId { face: self.face(id).1.host, ..id }
    }

    pub(crate) fn face(&self, id: FaceId) -> (&Map, &Face) {
        let map = &self.maps[id.map];
        (map, &map.faces[id.face])
    }

    pub(crate) fn map_of_part(&self, part: Part) -> Option<MapKey> {
        self.parts.binary_search(&part).ok()
    }

    pub(crate) fn outward(&self, point: Point) -> Coord {
        self.domain.frame().outward(point.into())
    }

    pub(crate) fn grain(&self) -> f64 {
        self.maps.iter().map(|map| map.grain).fold(0.0, f64::max)
    }

    pub(crate) fn for_each<R: Send>(
        &self,
        count: usize,
        make: impl Fn(usize) -> R + Sync + Send,
    ) -> Vec<R> {
        self.side_by_side((0..count).into_par_iter()).map(make).collect()
    }

    /// Deals out work on cells or subcells. A few may hold most of the vertices, so in short runs.
    pub(crate) fn side_by_side<T: Send>(
        &self,
        all: impl IndexedParallelIterator<Item = T>,
    ) -> impl IndexedParallelIterator<Item = T> {
        let half_edges: usize = self.maps.iter().map(|map| map.origins.len()).sum();
        let run = if half_edges < SMALL_DIAGRAM { all.len() } else { all.len() / RUNS }.max(1);
        all.with_min_len(run).with_max_len(run)
    }

    pub(crate) fn scale(&self) -> f64 {
        self.domain.frame().scale()
    }
}

impl fmt::Debug for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diagram")
            .field("sites", &self.site_count())
            .field("subcells", &self.subcells().len())
            .field("stats", &self.stats)
            .finish_non_exhaustive()
    }
}
