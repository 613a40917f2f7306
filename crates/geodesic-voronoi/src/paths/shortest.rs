//! The shortest path between two points: by the routers, or from a diagram if they take long.

use geo_types::Coord;

use crate::mesh::Mesh;
use crate::routers::budget::{Budget, Spent};
use crate::routers::holes::measure;
use crate::routers::place::Place;
use crate::{Domain, Error};

impl Domain {
    /// The least length in the frame, and its path there if wanted.
    pub(super) fn shortest(
        &self,
        ends: [Coord; 2],
        mut points: Option<&mut Vec<Coord>>,
    ) -> Option<f64> {
        (self.search(ends, points.as_deref_mut(), Budget::of))
            .or_else(|Spent| self.read_off_diagram(ends, points.as_deref_mut()))
            // A diagram that fails its certificate costs time, but not the answer.
            .or_else(|_| self.search(ends, points, Budget::endless))
            .ok()?
    }

    /// Tries each side of the start with each side of the goal, on one budget for each part.
    pub(super) fn search(
        &self,
        ends: [Coord; 2],
        mut points: Option<&mut Vec<Coord>>,
        budget: fn(&Mesh) -> Budget,
    ) -> Result<Option<f64>, Spent> {
        let [a, b] = ends.map(|point| self.frame().inward(point));
        let (starts, goals) = (self.locate(a), self.locate(b));
        let mut least = None;
        for starts in starts.chunk_by(|one, other| one.part == other.part) {
            let part = starts[0].part;
            let goals = &goals[goals.partition_point(|goal| goal.part < part)..];
            let goals = &goals[..goals.partition_point(|goal| goal.part == part)];
            let mesh = &self.parts()[part];
            let budget = &mut budget(mesh);
            for (start, goal) in starts.iter().flat_map(|s| goals.iter().map(move |g| (s, g))) {
                let places = [(start, a), (goal, b)]
                    .map(|(end, point)| Place::new(mesh, end.triangle, point, self.slack()));
                let mut found = points.as_ref().map(|_| Vec::new());
                let length = self.router(part).route(mesh, places, found.as_mut(), budget)?;
                if length < least.unwrap_or(f64::INFINITY) {
                    least = Some(length);
                    if let (Some(points), Some(found)) = (points.as_deref_mut(), found) {
                        *points = found;
                    }
                }
            }
        }
        Ok(least)
    }

    /// The diagram gives only the bends, so that the length is summed as that of a search is.
    pub(super) fn read_off_diagram(
        &self,
        [a, b]: [Coord; 2],
        mut points: Option<&mut Vec<Coord>>,
    ) -> Result<Option<f64>, Error> {
        let diagram = self.voronoi(&[a])?;
        let Some(nearest) = diagram.nearest(b) else { return Ok(None) };
        let stops = nearest.route().0.into_iter().rev().map(|stop| self.frame().inward(stop));
        points.iter_mut().for_each(|points| points.clear());
        Ok(Some(measure(stops.collect(), points)))
    }
}
