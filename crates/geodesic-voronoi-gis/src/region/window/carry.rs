//! Carries barriers and sites from their own coordinate system to the domain's.

use geo_types::{Coord, Geometry};

use super::{longitudes, trim};
use crate::message::position;
use crate::shape::{Extent, edit_runs, length};
use crate::{Crs, Error, ErrorKind, Result, Transform};

/// Samples along each side of the domain's window.
const SAMPLES: u32 = 24;

pub(in crate::region) struct Carrier {
    pub there: Transform,
    /// In the domain's system.
    window: Extent,
    to_degrees: bool,
    /// How far a transformed edge may stray from its course.
    allowed: f64,
}

impl Carrier {
    /// Also gives the windows in the system `from` that cover `window`.
    pub fn new(from: &Crs, to: &Crs, window: Extent) -> Result<(Self, Vec<Extent>)> {
        let (there, back) = (Transform::new(from, to)?, Transform::new(to, from)?);
        let mut samples: Vec<_> = window.grid(SAMPLES).filter_map(|at| back.point(at)).collect();
        samples.sort_by(|a, b| a.x.total_cmp(&b.x));
        let allowed = 1e-6 * length(window.high - window.low);
        let carrier = Self { there, window, to_degrees: to.is_geographic(), allowed };
        let windows = match samples.len() {
            0 | 1 => Vec::new(),
            _ if from.is_geographic() => carrier.in_degrees(samples),
            _ => in_a_plane(&samples),
        };
        Ok((carrier, windows))
    }

    fn in_degrees(&self, mut samples: Vec<Coord>) -> Vec<Extent> {
        let (after, gap) = widest_gap(&samples);
        if gap > 360.0 - (samples[samples.len() - 1].x - samples[0].x) {
            samples[..after].iter_mut().for_each(|sample| sample.x += 360.0);
        }
        let tight = Extent::of(samples);
        let mut found = tight.padded(1.0 / 16.0);
        // Some projections have no place for a pole.
        let limit = |pole: f64, reached: f64| {
            let at = self.point(Coord { x: 0.0, y: pole }).ok();
            let is_held = at.is_some_and(|at| self.window.padded(1.0 / 16.0).contains(at));
            (if is_held { pole } else { (pole + reached) / 2.0 }, is_held)
        };
        let (south, north) = (limit(-90.0, tight.low.y), limit(90.0, tight.high.y));
        found.low.y = if south.1 { south.0 } else { found.low.y.max(south.0) };
        found.high.y = if north.1 { north.0 } else { found.high.y.min(north.0) };
        if !south.1 && !north.1 && found.high.x - found.low.x < 300.0 {
            return vec![found];
        }
        // In halves, since a polygon that went all the way round would meet itself.
        let half = |x| Extent::of([(x, found.low.y).into(), (0.0, found.high.y).into()]);
        vec![half(-180.0), half(180.0)]
    }

    /// Moves the vertices, and halves edges until they keep their course. An edge stays whole if
    /// `is_straight` says so of its moved ends.
    pub fn carry(
        &self,
        geometry: &mut Geometry,
        is_straight: &dyn Fn([Coord; 2]) -> bool,
    ) -> Result<()> {
        let mut outcome = Ok(());
        edit_runs(geometry, &mut |run| match self.run(run, is_straight) {
            Ok(moved) => *run = moved,
            Err(error) => outcome = Err(error),
        });
        if self.to_degrees {
            longitudes::shift(geometry, 0.0);
        }
        outcome
    }

    fn run(&self, run: &[Coord], is_straight: &dyn Fn([Coord; 2]) -> bool) -> Result<Vec<Coord>> {
        let Some(&first) = run.first() else { return Ok(Vec::new()) };
        let mut last = [first, self.point(first)?];
        let (mut moved, mut ahead) = (vec![last[1]], Vec::new());
        for &vertex in &run[1..] {
            ahead.push(([vertex, self.point(vertex)?], 0));
            while let Some((next, depth)) = ahead.pop() {
                let is_kept = || depth == 0 && is_straight([last[1], next[1]]);
                if depth < 20 && self.strays(last, next)? && !is_kept() {
                    let middle = (last[0] + next[0]) / 2.0;
                    ahead.extend([(next, depth + 1), ([middle, self.point(middle)?], depth + 1)]);
                    continue;
                }
                let leaps = depth == 20 && length(next[1] - last[1]) > 1e5 * self.allowed;
                if leaps && trim::inside([last[1], next[1]], self.window).is_some() {
                    return Err(lost(next[0], "is where the domain's map is cut open"));
                }
                moved.push(next[1]);
                last = next;
            }
        }
        Ok(moved)
    }

    /// Each end is a point before and after the move. Both directions get the same answer, so that
    /// neighbours still share their edge.
    fn strays(&self, a: [Coord; 2], b: [Coord; 2]) -> Result<bool> {
        let chord = length(b[1] - a[1]);
        // So short an edge strays only on a curve far tighter than the domain is wide.
        if chord < 200.0 * self.allowed {
            return Ok(false);
        }
        for (a, b) in [(a, b), (b, a)] {
            let off = self.point(a[0] * 0.75 + b[0] * 0.25)? - a[1];
            let along = (b[1] - a[1]) / chord;
            let (ahead, aside) =
                (along.x * off.x + along.y * off.y, along.x * off.y - along.y * off.x);
            if aside.abs() > 0.7 * self.allowed || !(0.1..0.5).contains(&(ahead / chord)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn point(&self, point: Coord) -> Result<Coord> {
        let moved = self.there.point(point);
        let mut moved = moved.ok_or_else(|| lost(point, "cannot be transformed"))?;
        if self.to_degrees {
            moved.x += 360.0 * ((self.window.centre().x - moved.x) / 360.0).round();
        }
        Ok(moved)
    }
}

/// A world map that is cut open through the domain has some of it on each side.
fn in_a_plane(samples: &[Coord]) -> Vec<Extent> {
    let (after, gap) = widest_gap(samples);
    let whole = Extent::of(samples.iter().copied());
    let is_cut = 2.0 * gap > whole.high.x - whole.low.x;
    let sides = if is_cut { vec![&samples[..after], &samples[after..]] } else { vec![samples] };
    // Wider than a step between samples, so that each side reaches the cut.
    let margin = (whole.high - whole.low - (if is_cut { gap } else { 0.0 }, 0.0).into()) / 12.0;
    let windows = sides.into_iter().map(|side| {
        let Extent { low, high } = Extent::of(side.iter().copied());
        Extent { low: low - margin, high: high + margin }
    });
    windows.filter(Extent::has_area).collect()
}

/// The index of the sample after the widest gap in `x`, and that gap.
fn widest_gap(samples: &[Coord]) -> (usize, f64) {
    let gaps = (1..samples.len()).map(|index| (index, samples[index].x - samples[index - 1].x));
    gaps.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

fn lost(point: Coord, fault: &str) -> Error {
    let advice = "check its coordinate system, or give it in the domain's";
    Error::of(ErrorKind::Crs, format!("{} {fault}; {advice}", position(point)))
}
