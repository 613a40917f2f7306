//! The nearest site of a point.

use geo_types::{Coord, LineString};
use rayon::prelude::*;

use super::trail::Trail;
use super::{Diagram, FaceId};
use crate::domain::Location;
use crate::geometry::{Point, along_hilbert_curve};
use crate::handle::Handle;

/// So many queries in a row share a thread and a trail.
const RUN: usize = 1024;

/// The site that reaches a point first, and how.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::wkt;
///
/// let ell = Domain::new(wkt!(POLYGON((0. 0., 4. 0., 4. 1., 1. 1., 1. 3., 0. 3.))))?;
/// let diagram = ell.voronoi(&[(4.0, 1.0).into()])?;
/// let nearest = diagram.nearest((1.0, 3.0).into()).unwrap();
/// assert_eq!((nearest.site(), nearest.distance()), (0, 5.0));
/// assert_eq!(nearest.route(), wkt!(LINESTRING(1. 3., 1. 1., 4. 1.)));
/// assert!(diagram.nearest_all(&[(3.0, 3.0).into()])[0].is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Nearest<'a> {
    diagram: &'a Diagram,
    id: FaceId,
    point: Coord,
}

impl Diagram {
    /// The nearest site of `point`, from the exact arcs. `None` if the point is outside the domain
    /// or no site reaches it. A point on a barrier is reached from either side.
    ///
    /// The first query builds an index, and each then takes O(log²(n + m)) time.
    pub fn nearest(&self, point: Coord) -> Option<Nearest<'_>> {
        let inward = self.domain.frame().inward(point);
        let in_triangle = |&Location { part, triangle }: &Location| {
            let (map, mesh) = (self.map_of_part(part)?, &self.domain.parts()[part]);
            let face = self.maps[map].locate(mesh, triangle, inward.into(), self.domain.slack())?;
            Some(Nearest { diagram: self, id: self.host(FaceId { map, face }), point })
        };
        self.domain
            .locate(inward)
            .iter()
            .filter_map(in_triangle)
            .min_by(|a, b| a.distance().total_cmp(&b.distance()))
    }

    /// The same as [`nearest`](Self::nearest) on each point. It uses all cores, and skips the
    /// search for most points that lie close to another.
    pub fn nearest_all(&self, points: &[Coord]) -> Vec<Option<Nearest<'_>>> {
        if points.len() < RUN {
            return points.iter().map(|&point| self.nearest(point)).collect();
        }
        self.maps.raw.par_iter().for_each(|map| _ = map.prepare_index());
        let inward: Vec<_> =
            points.iter().map(|&point| self.domain.frame().inward(point)).collect();
        let order = along_hilbert_curve(&inward);
        let answer = |trail: &mut Trail, &index: &u32| {
            let found = trail.find(self, inward[index as usize].into());
            let id = found.or_else(|| Some(self.nearest(points[index as usize])?.id));
            Some(id.inspect(|&id| trail.visit(id)))
        };
        let runs = order.par_chunks(RUN).map(|run| run.iter().scan(Trail::new(), answer));
        let ids: Vec<_> = runs.flatten_iter().collect();
        let mut all = vec![None; points.len()];
        for (&index, id) in order.iter().zip(ids) {
            let point = points[index as usize];
            all[index as usize] = id.map(|id| Nearest { diagram: self, id: self.host(id), point });
        }
        all
    }
}

impl Nearest<'_> {
    /// The index of the site.
    pub fn site(&self) -> usize {
        self.diagram.face(self.id).1.site.index()
    }

    /// The length of the route, plus the site's offset.
    pub fn distance(&self) -> f64 {
        let point = Point::from(self.diagram.domain.frame().inward(self.point));
        self.diagram.face(self.id).1.distance(point) * self.diagram.scale()
    }

    /// The shortest path from the point to the nearest point of the site. It has at least two vertices.
    pub fn route(&self) -> LineString {
        let (map, last) = self.diagram.face(self.id);
        let mut route = vec![self.point];
        let point = self.diagram.domain.frame().inward(self.point).into();
        route.extend(map.route(last, point).map(|bend| self.diagram.outward(bend)));
        tidy_route(route)
    }
}

/// Leaves out a first or a last leg of no length, unless it is the only one.
pub(super) fn tidy_route(mut route: Vec<Coord>) -> LineString {
    if route.len() > 2 && route[route.len() - 2] == route[route.len() - 1] {
        route.pop();
    }
    if route.len() > 2 && route[0] == route[1] {
        route.remove(0);
    }
    route.into()
}
