//! Tells the areas of a drawing from the obstacles in them, by which outline lies within which.

use std::cell::OnceCell;

use geo_types::{Coord, LineString, Polygon};
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};

use super::outlines::reach;
use crate::Notes;
use crate::message::position;
use crate::read::rings::{bounds, is_crossed};
use crate::shape::signed_area;

/// How many edges of an outline are tested against another.
const PROBES: usize = 64;

/// The outermost outlines, and the obstacles. Those are not made holes, since they may touch walls
/// and each other. An outline within an obstacle is a yard in it.
pub(super) fn sort(mut rings: Vec<LineString>, notes: &mut Notes) -> (Vec<Polygon>, Vec<Polygon>) {
    let reach = reach(&rings);
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(signed_area(ring).abs().to_bits()));
    let boxes = rings.iter().map(|ring| Rectangle::from_aabb(bounds(ring)));
    let boxes = RTree::bulk_load(boxes.zip(0..).map(|(b, k)| GeomWithData::new(b, k)).collect());
    let indices: Vec<_> = rings.iter().map(|_| OnceCell::new()).collect();
    let (mut areas, mut obstacles) = (Vec::new(), Vec::<Polygon>::new());
    let (mut roles, mut overlap) = (Vec::new(), None);
    for (index, ring) in rings.iter().enumerate() {
        let near = boxes.locate_in_envelope_intersecting(&bounds(ring)).map(|found| found.data);
        let mut larger: Vec<usize> = near.filter(|&other| other < index).collect();
        larger.sort_unstable();
        let mut role = Role::Area;
        let mut crossing = None;
        for other in larger.into_iter().rev() {
            let edges = indices[other].get_or_init(|| Edges::of(&rings[other]));
            role = match (edges.place(ring, reach), roles[other]) {
                (Place::Outside, _) | (_, Role::Repeat) => continue,
                (Place::Across(at), _) => {
                    crossing = Some(at);
                    continue;
                }
                (Place::Along, _) => Role::Repeat,
                (Place::Inside, Role::Obstacle(around)) => Role::Yard(around),
                (Place::Inside, _) => Role::Obstacle(obstacles.len()),
            };
            break;
        }
        match role {
            Role::Area => {
                overlap = overlap.or(crossing);
                areas.push(Polygon::new(ring.clone(), Vec::new()));
            }
            Role::Obstacle(_) => obstacles.push(Polygon::new(ring.clone(), Vec::new())),
            Role::Yard(around) => obstacles[around].interiors_push(ring.clone()),
            Role::Repeat => {}
        }
        roles.push(role);
    }
    if let Some(at) = overlap {
        notes.warn(format_args!(
            "outlines that overlap, as at {}, all count as floor; \
             if one is an obstacle, put it on a layer for --barriers",
            position(at)
        ));
    }
    (areas, obstacles)
}

#[derive(Clone, Copy)]
enum Role {
    Area,
    /// With its number among the obstacles.
    Obstacle(usize),
    /// Within the obstacle of this number.
    Yard(usize),
    /// Drawn twice.
    Repeat,
}

enum Place {
    Inside,
    Outside,
    Along,
    /// With a point that is inside.
    Across(Coord),
}

struct Edges(RTree<Line<[f64; 2]>>);

impl Edges {
    fn of(ring: &LineString) -> Self {
        let edges = ring.lines().map(|edge| Line::new(edge.start.into(), edge.end.into()));
        Self(RTree::bulk_load(edges.collect()))
    }

    /// Points within `reach` of an edge say nothing.
    fn place(&self, ring: &LineString, reach: f64) -> Place {
        let edges = ring.lines().step_by(ring.0.len().div_ceil(PROBES));
        let probes = edges.flat_map(|edge| [edge.start, (edge.start + edge.end) / 2.0]);
        let is_clear =
            |&at: &Coord| self.0.locate_within_distance(at.into(), reach * reach).next().is_none();
        let (inside, outside): (Vec<_>, Vec<_>) =
            probes.filter(is_clear).partition(|&at| self.enclose(at));
        match (inside.first(), outside.is_empty()) {
            (Some(_), true) => Place::Inside,
            (Some(&at), false) => Place::Across(at),
            (None, true) => Place::Along,
            (None, false) => Place::Outside,
        }
    }

    fn enclose(&self, point: Coord) -> bool {
        let ray = AABB::from_corners(point.into(), [f64::MAX, point.y]);
        let met = self.0.locate_in_envelope_intersecting(&ray);
        met.filter(|edge| is_crossed(geo_types::Line::new(edge.from, edge.to), point)).count() % 2
            == 1
    }
}
