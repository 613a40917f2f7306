//! Voronoi edges: the curves between two cells.

use super::{Diagram, MapKey};
use crate::BisectorArc;
use crate::geometry::Conic;
use crate::handle::Handle;
use crate::map::{Map, MapEdge};
use crate::start::Site;

/// A connected curve between the cells of two sites, with the first site on its left.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::{Rect, wkt};
///
/// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// let diagram = room.voronoi(&[(1.0, 0.75).into(), (3.0, 0.75).into()])?;
/// let edge = diagram.edges().next().unwrap();
/// assert_eq!((edge.sites(), edge.length(), edge.arcs().len()), ([0, 1], 2.0, 1));
/// assert_eq!(edge.line_string(0.01)?, wkt!(LINESTRING(2. 0., 2. 2.)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Edge<'a> {
    pub(crate) diagram: &'a Diagram,
    map: MapKey,
    sites: [Site; 2],
    pub(crate) half_edges: Vec<MapEdge>,
}

impl Diagram {
    /// All Voronoi edges, ordered by their sites. Two cells may share several. A border that runs
    /// along a barrier, or along a line or a polygon that is a site, is none.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> {
        let mut edges = Vec::new();
        for (index, map) in self.maps.iter_enumerated() {
            let sites = |edge: MapEdge| {
                Some([map.face_of(edge).site, map.across(edge)?.site]).filter(|[a, b]| a < b)
            };
            let next = |edge: MapEdge| {
                let site = map.face_of(edge).site;
                let next = map.next_on_boundary(edge, |face| face.site == site);
                (sites(next) == sites(edge)).then_some(next)
            };
            let all: Vec<_> = map.origins.keys().filter_map(|e| Some((e, sites(e)?))).collect();
            let (mut follows, mut seen) = (
                crate::handle::filled::<MapEdge, _>(false, map.origins.len()),
                crate::handle::filled::<MapEdge, _>(false, map.origins.len()),
            );
            for next in all.iter().filter_map(|&(edge, _)| next(edge)) {
                follows[next] = true;
            }
            // What the open curves leave over is closed.
            let open = all.iter().filter(|(edge, _)| !follows[*edge]);
            for &(first, sites) in open.chain(&all) {
                let half_edges: Vec<_> = std::iter::successors(Some(first), |&edge| next(edge))
                    .take_while(|&edge| !std::mem::replace(&mut seen[edge], true))
                    .filter(|&edge| !map.is_point(edge))
                    .collect();
                if !half_edges.is_empty() {
                    edges.push(Edge { diagram: self, map: index, sites, half_edges });
                }
            }
        }
        edges.sort_by_key(|edge| edge.sites);
        edges.into_iter()
    }
}

impl Edge<'_> {
    pub(crate) fn map(&self) -> &Map {
        &self.diagram.maps[self.map]
    }

    /// The sites on its left and right. The first is the lower.
    pub fn sites(&self) -> [usize; 2] {
        self.sites.map(Site::index)
    }

    /// Its length along the arcs, to about 12 digits.
    pub fn length(&self) -> f64 {
        let lengths = self.half_edges.iter().map(|&edge| {
            let [start, end] = self.map().end_points(edge);
            self.map().conic(edge).map_or((end - start).length(), |conic| conic.length())
        });
        lengths.sum::<f64>() * self.diagram.scale()
    }

    /// Its exact arcs, in order.
    pub fn arcs(&self) -> Vec<BisectorArc> {
        let map = self.map();
        let arcs = self.half_edges.iter().map(|&edge| {
            let faces = [map.face_of(edge), map.across(edge).expect("an edge has two sides")];
            let anchors = faces.map(|face| (face.anchor.into(), face.weight));
            let (ends, walls) = (map.end_points(edge), faces.map(|face| map.wall_of(face)));
            let mut arc = BisectorArc::between(ends.map(Into::into), anchors);
            if walls != [None; 2] {
                let conic = map.conic(edge).unwrap_or(Conic::straight(ends));
                arc = arc.beside_walls(conic, walls.map(|wall| Some(wall?[1].into())));
            }
            arc.outward(self.diagram.domain.frame())
        });
        arcs.collect()
    }
}
