//! Shortest paths from the walls alone, in cubic time. It never looks at a triangle.

use geo_types::Coord;

use crate::Domain;
use crate::geometry::ends::{nearest_point, span};
use crate::geometry::predicates::{dot, orient};

/// A query point this near to a wall, in the frame, is on it.
const ON_WALL: f64 = 1e-14;

pub struct Oracle<'a> {
    domain: &'a Domain,
    /// Each corner's point, and the indices of the corners before and after it.
    corners: Vec<(Coord, usize, usize)>,
    between: Vec<Vec<f64>>,
}

/// A point, and the corners that it sees with their distances.
pub struct View {
    point: Coord,
    links: Vec<(usize, f64)>,
}

impl<'a> Oracle<'a> {
    pub fn new(domain: &'a Domain) -> Self {
        let mut corners = Vec::new();
        for mesh in domain.parts() {
            for ring in mesh.rings() {
                let first = corners.len();
                let index = |k: usize| first + k % ring.len();
                corners.extend(
                    (0..ring.len()).map(|k| (ring[k], index(k + ring.len() - 1), index(k + 1))),
                );
            }
        }
        let mut this = Self { domain, corners, between: Vec::new() };
        let all = 0..this.corners.len();
        let mut between: Vec<Vec<f64>> =
            all.clone().map(|i| all.clone().map(|j| this.edge(i, j)).collect()).collect();
        for via in all.clone() {
            let onward = between[via].clone();
            for row in &mut between {
                let there = row[via];
                row.iter_mut().zip(&onward).for_each(|(best, rest)| *best = best.min(there + rest));
            }
        }
        this.between = between;
        this
    }

    pub fn distance(&self, a: Coord, b: Coord) -> Option<f64> {
        self.distance_between(&self.view(a), &self.view(b))
    }

    pub fn view(&self, point: Coord) -> View {
        View { point, links: self.links(self.domain.frame().inward(point)) }
    }

    pub fn distance_between(&self, a: &View, b: &View) -> Option<f64> {
        let (frame, middle) = (self.domain.frame(), (a.point + b.point) / 2.0);
        let (from, to) = (&a.links, &b.links);
        let [a, b] = [a, b].map(|view| frame.inward(view.point));
        let at_corner = from.iter().chain(to).any(|link| link.1 <= ON_WALL);
        // A wall is a free way, however near a corner comes to it.
        let along_wall =
            || from.iter().any(|&(wall, _)| self.is_on(wall, a) && self.is_on(wall, b));
        let is_direct = !at_corner
            && (self.is_clear(a, b, &[a, b]) && self.domain.contains(middle) || along_wall());
        let bent = from
            .iter()
            .flat_map(|(i, x)| to.iter().map(move |(j, y)| x + self.between[*i][*j] + y));
        let least = bent.chain(is_direct.then(|| span(a, b))).fold(f64::INFINITY, f64::min);
        least.is_finite().then(|| least * frame.scale())
    }

    /// The distance to each of `views` from the nearest point of the boundary that is `on_site`.
    pub fn distances_from_walls(
        &self,
        on_site: impl Fn(Coord) -> bool,
        views: &[View],
    ) -> Vec<f64> {
        let (frame, all) = (self.domain.frame(), 0..self.corners.len());
        let on_site = |point: Coord| on_site(frame.outward(point));
        let is_held = |&[a, b]: &[Coord; 2]| [a, a * 0.618 + b * 0.382, b].into_iter().all(on_site);
        let walls: Vec<_> = all.clone().map(|wall| self.wall(wall)).filter(is_held).collect();
        let straight = |point: Coord, corner: Option<usize>| {
            let feet = walls.iter().filter_map(|&[a, b]| {
                let foot = nearest_point([a, b], point);
                if corner.is_none() && span(foot, point) <= ON_WALL {
                    return Some(0.0);
                }
                let is_square =
                    span(foot, a).min(span(foot, b)) > ON_WALL && orient(a, b, point) > 0.0;
                let sets_out = corner
                    .map_or(self.domain.contains(frame.outward(point * 0.5 + foot * 0.5)), |k| {
                        self.faces(k, foot)
                    });
                let ends = [foot, point];
                let is_clear = || self.is_clear(point, foot, &ends[..2 - corner.iter().len()]);
                (is_square && sets_out && is_clear()).then(|| span(foot, point))
            });
            feet.fold(f64::INFINITY, f64::min)
        };
        let first = |k: usize| {
            Some(self.corners[k].0)
                .filter(|&at| !on_site(at))
                .map_or(0.0, |at| straight(at, Some(k)))
        };
        let firsts: Vec<_> = all.clone().map(first).collect();
        let least = |k: usize| {
            all.clone().map(|j| firsts[j] + self.between[j][k]).fold(f64::INFINITY, f64::min)
        };
        let to_view = |view: &View| {
            let at_corner = view.links.iter().any(|link| link.1 <= ON_WALL);
            let direct =
                if at_corner { f64::INFINITY } else { straight(frame.inward(view.point), None) };
            view.links.iter().map(|&(k, leg)| least(k) + leg).fold(direct, f64::min) * frame.scale()
        };
        views.iter().map(to_view).collect()
    }

    fn edge(&self, i: usize, j: usize) -> f64 {
        let ((from, before, after), to) = (self.corners[i], self.corners[j].0);
        let sees = || self.faces(i, to) && self.faces(j, from) && self.is_clear(from, to, &[]);
        if [i, before, after].contains(&j) || sees() { span(from, to) } else { f64::INFINITY }
    }

    /// The corners that `point` sees, with their distances.
    fn links(&self, point: Coord) -> Vec<(usize, f64)> {
        let all = self.corners.iter().map(|corner| span(corner.0, point)).enumerate();
        if all.clone().any(|link| link.1 <= ON_WALL) {
            return all.filter(|link| link.1 <= ON_WALL).collect();
        }
        let sees = |&(k, _): &(usize, f64)| {
            let (corner, before, _) = self.corners[k];
            self.is_on(before, point)
                || self.is_on(k, point)
                || self.faces(k, point) && self.is_clear(corner, point, &[point])
        };
        all.filter(sees).collect()
    }

    fn wall(&self, wall: usize) -> [Coord; 2] {
        [self.corners[wall].0, self.corners[self.corners[wall].2].0]
    }

    fn is_on(&self, wall: usize, point: Coord) -> bool {
        span(nearest_point(self.wall(wall), point), point) <= ON_WALL
    }

    /// Whether `point` lies strictly within the angle of a corner.
    fn faces(&self, corner: usize, point: Coord) -> bool {
        let ([a, b], c) = (self.wall(self.corners[corner].1), self.wall(corner)[1]);
        let (first, second) = (orient(a, b, point) > 0.0, orient(b, c, point) > 0.0);
        let past_tip = a == c && dot(b - a, point - b) > 0.0;
        if orient(a, b, c) > 0.0 { first && second } else { first || second || past_tip }
    }

    /// Whether the segment meets no corner, and crosses no wall but those under `query_points`.
    fn is_clear(&self, a: Coord, b: Coord, query_points: &[Coord]) -> bool {
        (0..self.corners.len()).all(|wall| {
            let [c, d] = self.wall(wall);
            let is_apart =
                |[a, b, c, d]: [f64; 4]| a.min(b) > c.max(d) + 1e-9 || a.max(b) < c.min(d) - 1e-9;
            if is_apart([a.x, b.x, c.x, d.x]) || is_apart([a.y, b.y, c.y, d.y]) {
                return true;
            }
            let grazes = !query_points.is_empty() && span(nearest_point([a, b], c), c) <= ON_WALL;
            let touches = (grazes || orient(a, b, c) == 0.0) && dot(a - c, b - c) < 0.0;
            let crosses =
                orient(a, b, c) * orient(a, b, d) < 0.0 && orient(c, d, a) * orient(c, d, b) < 0.0;
            !touches && (!crosses || query_points.iter().any(|&point| self.is_on(wall, point)))
        })
    }
}
