//! The certified diagram, and everything that is read from it.

mod bands;
mod barriers;
mod cell;
mod conic;
mod edge;
mod index;
mod level;
mod map;
mod nearest;
mod outlines;
mod polygons;
mod raster;
mod reach;
mod slices;
mod trail;
mod walk;
mod wedge;

use std::fmt;
use std::sync::{Arc, OnceLock};

use geo_types::Coord;

use crate::Domain;
use crate::geometry::Point;
pub use bands::Band;
pub use cell::{Cell, Subcell};
pub use edge::Edge;
pub(crate) use map::{Face, Map};
pub use nearest::Nearest;
use polygons::LastDetours;
pub use polygons::{Coverage, Drawing};
pub use raster::Rasteriser;

/// Which site each point of a [`Domain`] reaches first, and how.
///
/// It is made of *subcells*, in each of which all shortest paths share their last bend. Their
/// edges are exact segments and hyperbolic arcs, and become chords only when polygons are asked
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
    domain: Domain,
    /// One for each part of the domain that holds a site.
    maps: Vec<Map>,
    /// The part of each map, ascending.
    parts: Vec<u32>,
    /// The faces, site by site and then host by host.
    faces: Vec<FaceId>,
    /// Where each site's faces start, then their number.
    cell_starts: Vec<u32>,
    /// The same for each subcell.
    subcell_starts: Vec<u32>,
    last_detours: Arc<LastDetours>,
    /// Each cell's exact area in the frame, once a drawing has needed them all.
    areas: OnceLock<Vec<f64>>,
    duplicates: Vec<u32>,
    stats: Stats,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct FaceId {
    map: u32,
    face: u32,
}

/// How a diagram was built. [`Diagram`] has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stats {
    /// `"sweep"`, `"dijkstra"`, or `"sweep+dijkstra"` if the parts of the domain took both.
    pub engine: &'static str,
    /// How often the last resort ran: a new build with more bits, after one had failed.
    pub retries: u32,
    /// The work of the attempt that passed, by name. Later versions may add names.
    pub counts: Vec<(&'static str, u64)>,
}

impl Diagram {
    pub(crate) fn new(
        domain: Domain,
        maps: Vec<(u32, Map)>,
        duplicates: Vec<u32>,
        stats: Stats,
    ) -> Self {
        let (parts, maps): (Vec<_>, Vec<_>) = maps.into_iter().unzip();
        let mut cell_starts = vec![0; duplicates.len() + 2];
        for face in maps.iter().flat_map(|map| &map.faces) {
            cell_starts[face.site as usize + 2] += 1;
        }
        for site in 2..cell_starts.len() {
            cell_starts[site] += cell_starts[site - 1];
        }
        let mut ids = vec![FaceId::default(); maps.iter().map(|map| map.faces.len()).sum()];
        for (map, faces) in (0..).zip(maps.iter().map(|map| &map.faces)) {
            for (face, Face { site, .. }) in (0..).zip(faces) {
                let next = &mut cell_starts[*site as usize + 1];
                ids[*next as usize] = FaceId { map, face };
                *next += 1;
            }
        }
        cell_starts.pop();
        let host = |id: &FaceId| (id.map, maps[id.map as usize].faces[id.face as usize].host);
        let is_guest = |(face, index): (&Face, u32)| face.host != index;
        let mut subcell_starts = vec![0];
        if maps.iter().any(|map| map.faces.iter().zip(0..).any(is_guest)) {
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
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The engine that built it, and the work that took.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// A millionth of the diagonal of the domain's bounds.
    pub fn default_tolerance(&self) -> f64 {
        let bounds = self.domain.bounds();
        let diagonal = bounds.max() * 1e-6 - bounds.min() * 1e-6;
        diagonal.x.hypot(diagonal.y)
    }

    fn site_count(&self) -> usize {
        self.duplicates.len()
    }

    fn faces_of_site(&self, site: usize) -> &[FaceId] {
        &self.faces[self.cell_starts[site] as usize..self.cell_starts[site + 1] as usize]
    }

    fn faces_of_subcell(&self, index: usize) -> &[FaceId] {
        &self.faces[self.subcell_starts[index] as usize..self.subcell_starts[index + 1] as usize]
    }

    /// The face as part of which one is shown.
    fn host(&self, id: FaceId) -> FaceId {
        FaceId { face: self.face(id).1.host, ..id }
    }

    fn face(&self, id: FaceId) -> (&Map, &Face) {
        let map = &self.maps[id.map as usize];
        (map, &map.faces[id.face as usize])
    }

    fn map_of_part(&self, part: u32) -> Option<usize> {
        self.parts.binary_search(&part).ok()
    }

    fn outward(&self, point: Point) -> Coord {
        self.domain.frame().outward(point.into())
    }

    fn scale(&self) -> f64 {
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
