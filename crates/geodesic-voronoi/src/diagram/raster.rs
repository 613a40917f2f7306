//! The nearest sites of a grid of points, by painting one subcell after another.
//!
//! The grid may be bent, as one in degrees is. An affine map fitted to it says which points a wedge
//! may hold, and each of those is tested where it really is. One that is clearly inside gets the
//! wedge's answer, and one that no wedge comes near is outside. The few others are searched for.

use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use geo_types::Coord;
use rayon::prelude::*;

use super::Diagram;
use super::wedge::Wedge;
use crate::geometry::{Bounds, BoxTree, Point};
use crate::handle::Handle;
use crate::map::{Face, Map, MapEdge};

/// So many half-edges in a row share a box.
const RUN: usize = 8;

/// So few points are searched for one by one.
const SMALL_BLOCK: usize = 16;

/// Answers for whole grids of points, with no search for most of them.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::{Coord, Rect};
///
/// let diagram = Domain::new(Rect::new((0.0, 0.0), (4.0, 9.0)))?.voronoi(&[(0.0, 0.0).into()])?;
/// let points = [(0.0, 4.0), (3.0, 4.0), (6.0, 4.0), (0.0, 0.0), (3.0, 0.0), (6.0, 0.0)];
/// let found = diagram.rasteriser().fill(&points.map(Coord::from), 3, 0.0);
/// assert_eq!(found[..3], [Some((0, 4.0)), Some((0, 5.0)), None]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Rasteriser<'a> {
    diagram: &'a Diagram,
    /// For each map, the boxes around the wedges of each run.
    boxes: Vec<BoxTree>,
    /// The tolerance of the arcs, in the frame.
    bulge: f64,
}

/// The site and the distance.
type Answer = Option<(usize, f64)>;

/// One call's points and answers.
struct Canvas<'a> {
    points: &'a [Coord],
    columns: usize,
    answers: Vec<Answer>,
    in_doubt: Vec<bool>,
    /// How far outside the domain a point may still have an answer, in the frame.
    reach: f64,
}

/// Some columns of some rows.
type Block = [Range<usize>; 2];

/// An affine map from the frame to columns and rows.
struct Fit {
    origin: Point,
    gradients: [Point; 2],
    shift: [f64; 2],
    /// No point of the block is farther than this from where the map puts it.
    error: [f64; 2],
}

impl Diagram {
    /// Prepares for filling rasters, in linear time. [`Rasteriser`] has an example.
    pub fn rasteriser(&self) -> Rasteriser<'_> {
        let bulge = (10.0 * self.default_tolerance() / self.scale()).max(self.grain());
        let boxes = |map: &Map| {
            let around = |run: usize| {
                let mut bounds = Bounds::EMPTY;
                for edge in run_edges(map, run) {
                    map.wedges(edge, bulge, |wedge| {
                        bounds = bounds.union(Bounds::around(wedge.corners.map(Coord::from)));
                    });
                }
                bounds
            };
            let runs = 0..map.origins.len().div_ceil(RUN);
            BoxTree::new(runs.into_par_iter().with_min_len(512).map(around).collect())
        };
        Rasteriser { diagram: self, boxes: self.maps.iter().map(boxes).collect(), bulge }
    }
}

fn run_edges(map: &Map, run: usize) -> impl Iterator<Item = MapEdge> {
    (run * RUN..map.origins.len().min((run + 1) * RUN)).map(MapEdge::new)
}

impl Rasteriser<'_> {
    /// The site and distance that [`Diagram::nearest`] gives for each of `points`, which come in
    /// rows of `columns`. A point that is outside the domain by at most `reach` gets the answer of
    /// the domain's closest point.
    ///
    /// Any points will do, but it is quick only if they nearly form a grid. It takes one thread, so
    /// give each thread tiles of some 256 points square.
    pub fn fill(&self, points: &[Coord], columns: usize, reach: f64) -> Vec<Option<(usize, f64)>> {
        let (count, columns) = (points.len(), columns.max(1));
        let mut canvas = Canvas {
            points,
            columns,
            answers: vec![None; count],
            in_doubt: vec![false; count],
            reach: reach.max(0.0) / self.diagram.scale(),
        };
        canvas.in_doubt[count / columns * columns..].fill(true);
        self.paint(&mut canvas, [0..columns, 0..count / columns]);
        let Canvas { mut answers, in_doubt, .. } = canvas;
        for index in (0..count).filter(|&index| in_doubt[index]) {
            answers[index] = answers[index].or_else(|| self.search(points[index], reach));
        }
        answers
    }

    fn search(&self, point: Coord, reach: f64) -> Answer {
        let beside = || {
            let foot = (reach > 0.0).then(|| self.diagram.domain.closest_point(point))?;
            let is_near = (foot.x - point.x).hypot(foot.y - point.y) <= reach;
            is_near.then(|| self.diagram.nearest(foot))?
        };
        let found = self.diagram.nearest(point).or_else(beside)?;
        Some((found.site(), found.distance()))
    }

    fn inward(&self, point: Coord) -> Point {
        self.diagram.domain.frame().inward(point).into()
    }

    /// More than the certificate's tolerance, and than a barrier's reach to its other side.
    fn margin(&self, map: &Map) -> f64 {
        4096.0 * map.grain + 4.0 * self.diagram.domain.slack()
    }

    fn paint(&self, canvas: &mut Canvas, block: Block) {
        let points = rows(&block, canvas.columns).flat_map(|row| &canvas.points[row]);
        let runs = self.runs_near(Bounds::around(points.copied()), canvas.reach);
        if runs.is_empty() {
            return;
        }
        let [width, height] = [block[0].len(), block[1].len()];
        // Where wedges outnumber the points, searching is the quicker.
        if width.min(height) < 2 || width * height <= SMALL_BLOCK.max(runs.len() * RUN) {
            return rows(&block, canvas.columns).for_each(|row| canvas.in_doubt[row].fill(true));
        }
        let at = |column, row| self.inward(canvas.points[row * canvas.columns + column]);
        let Some(fit) = Fit::new(&block, at) else {
            let axis = usize::from(height > width);
            let (mut first, mut second) = (block.clone(), block);
            first[axis].end -= first[axis].len() / 2;
            second[axis].start = first[axis].end;
            return [first, second].into_iter().for_each(|half| self.paint(canvas, half));
        };
        for (map, run) in runs {
            for edge in run_edges(map, run) {
                let host = &map.faces[map.face_of(edge).host];
                map.wedges(edge, self.bulge, |wedge| {
                    self.paint_wedge(canvas, (&block, &fit), &wedge, (host, self.margin(map)));
                });
            }
        }
    }

    fn runs_near(&self, bounds: Bounds, reach: f64) -> Vec<(&Map, usize)> {
        let (low, high, mut runs) = (self.inward(bounds.low), self.inward(bounds.high), Vec::new());
        for (map, boxes) in self.diagram.maps.iter().zip(&self.boxes) {
            let pad = reach + self.margin(map) + self.bulge;
            let mut meets = |other: &Bounds| {
                (other.low.x - pad <= high.x && low.x <= other.high.x + pad)
                    && (other.low.y - pad <= high.y && low.y <= other.high.y + pad)
            };
            let ControlFlow::<Infallible>::Continue(()) = boxes.search(&mut meets, &mut |run| {
                runs.push((map, run));
                ControlFlow::Continue(())
            });
        }
        runs
    }

    fn paint_wedge(
        &self,
        canvas: &mut Canvas,
        (block, fit): (&Block, &Fit),
        wedge: &Wedge,
        (host, margin): (&Face, f64),
    ) {
        let (reach, scale) = (canvas.reach + margin, self.diagram.scale());
        let corners = wedge.corners.map(|corner| fit.place(corner));
        let pad = [0, 1].map(|k| fit.error[k] + (reach + wedge.bulge) * fit.gradients[k].length());
        let between = |axis: usize, (low, high): (f64, f64)| {
            let end = (high + pad[axis] + 1.0).min(block[axis].end as f64);
            ((low - pad[axis]).ceil() as usize).max(block[axis].start)..end as usize
        };
        let extent = |axis: usize| span(corners.iter().map(|corner| corner[axis]));
        if between(0, extent(0)).is_empty() {
            return;
        }
        for row in between(1, extent(1)) {
            let strip = (row as f64 - pad[1], row as f64 + pad[1]);
            for column in between(0, width_within(corners, strip)) {
                let index = row * canvas.columns + column;
                let point = self.inward(canvas.points[index]);
                let depth = wedge.depth(point);
                if depth > margin {
                    let distance = host.distance(point) * scale;
                    canvas.answers[index] = Some((host.site.index(), distance));
                } else if depth >= -reach {
                    canvas.in_doubt[index] = true;
                }
            }
        }
    }
}

/// The indices of a block's points, row by row.
fn rows([across, down]: &Block, columns: usize) -> impl Iterator<Item = Range<usize>> {
    down.clone().map(move |row| row * columns + across.start..row * columns + across.end)
}

fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| (low.min(v), high.max(v)))
}

/// The least and greatest column of a wedge between two rows.
fn width_within(corners: [[f64; 2]; 4], (top, bottom): (f64, f64)) -> (f64, f64) {
    let mut width = (f64::INFINITY, f64::NEG_INFINITY);
    for (a, b) in [(0, 1), (1, 2), (2, 3), (3, 0)].map(|(a, b)| (corners[a], corners[b])) {
        let (a, b) = if a[1] <= b[1] { (a, b) } else { (b, a) };
        if a[1] <= bottom && top <= b[1] {
            let at = |row: f64| a[0] + (b[0] - a[0]) * ((row - a[1]) / (b[1] - a[1]));
            let from = if a[1] < top { at(top) } else { a[0] };
            let to = if b[1] > bottom { at(bottom) } else { b[0] };
            width = (width.0.min(from.min(to)), width.1.max(from.max(to)));
        }
    }
    width
}

impl Fit {
    /// `None` if the block is too bent for one, or has a point that is not finite.
    fn new([across, down]: &Block, at: impl Fn(usize, usize) -> Point) -> Option<Self> {
        let [left, right, top, bottom] = [across.start, across.end - 1, down.start, down.end - 1];
        let [a, b, c, d] = [at(left, top), at(right, top), at(left, bottom), at(right, bottom)];
        let step_across = ((b - a) + (d - c)) / (2 * (right - left)) as f64;
        let step_down = ((c - a) + (d - b)) / (2 * (bottom - top)) as f64;
        let area = step_across.cross(step_down);
        let gradients = [step_down.turned() / -area, step_across.turned() / area];
        let mut fit = Self { origin: a, gradients, shift: [0.0; 2], error: [0.0; 2] };
        let (mut misses, mut sum) = (Bounds::EMPTY, 0.0);
        for row in down.clone() {
            for column in across.clone() {
                let [x, y] = fit.place(at(column, row));
                let miss = Coord { x: column as f64 - x, y: row as f64 - y };
                misses = misses.union(Bounds { low: miss, high: miss });
                // Bounds pass over NaN, and a sum does not.
                sum += x + y;
            }
        }
        for (k, (low, high)) in
            [(misses.low.x, misses.high.x), (misses.low.y, misses.high.y)].into_iter().enumerate()
        {
            // The last term covers the rounding of `place` anywhere in the frame.
            fit.error[k] = (high - low) / 2.0 + 1e-6 + 1e-14 * gradients[k].length();
            fit.shift[k] = (high + low) / 2.0;
        }
        (sum.is_finite() && fit.error.iter().all(|&error| error < 0.5)).then_some(fit)
    }

    #[inline]
    fn place(&self, point: Point) -> [f64; 2] {
        [0, 1].map(|k| self.gradients[k].dot(point - self.origin) + self.shift[k])
    }
}
