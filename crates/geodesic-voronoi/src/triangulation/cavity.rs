//! Triangulates the cavity on one side of a new wall.
//!
//! Its corners are numbered counterclockwise, and the wall runs from the last to the first. Every
//! corner sees the wall.

use geo_types::Coord;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::predicates::{in_circle, orient};
use crate::geometry::scramble;

/// Up to so many corners, flips make the triangles Delaunay sooner than chance does.
const SMALL: usize = 24;

/// Three corners in ascending order. Nothing but the middle one is left between the others.
pub(super) type Ear = [usize; 3];

/// Lists the triangles in an order in which they can be clipped off.
pub(super) fn ears(corners: &[Coord], ears: &mut Vec<Ear>) {
    let is_sound = |ear: &Ear| orient(corners[ear[0]], corners[ear[1]], corners[ear[2]]) > 0.0;
    ears.clear();
    if corners.len() > SMALL {
        delaunay_ears(corners, ears);
        // Rounded heights steer that method, so its result is tested.
        if ears.len() == corners.len() - 2 && ears.iter().all(is_sound) {
            return;
        }
        ears.clear();
    }
    // Every convex corner is an ear.
    let mut kept = vec![0, 1];
    for next in 2..corners.len() {
        while let [.., previous, corner] = kept[..]
            && is_sound(&[previous, corner, next])
        {
            ears.push([previous, corner, next]);
            kept.pop();
        }
        kept.push(next);
    }
}

/// Shewchuk and Brown's method (2015), in expected linear time: the corners are taken out in random
/// order, and put back as Bowyer and Watson would.
fn delaunay_ears(corners: &[Coord], ears: &mut Vec<Ear>) {
    let (last, mut fill) =
        (corners.len() - 1, Fill { corners, apexes: FxHashMap::default(), draws: 0 });
    let heights: Vec<_> = corners.iter().map(|&at| orient(corners[0], at, corners[last])).collect();
    fill.polygon(&Vec::from_iter(0..=last), Some(&heights));
    let mut waiting = vec![[0, last]];
    while let Some([low, high]) = waiting.pop() {
        if let Some(&middle) = fill.apexes.get(&[high, low]).filter(|&&k| low < k && k < high) {
            ears.push([low, middle, high]);
            waiting.extend([[low, middle], [middle, high]]);
        }
    }
    ears.reverse();
}

struct Fill<'a> {
    corners: &'a [Coord],
    /// For each side of each triangle, counterclockwise, its third corner.
    apexes: FxHashMap<[usize; 2], usize>,
    draws: u64,
}

impl Fill<'_> {
    fn add(&mut self, [a, b, c]: [usize; 3]) {
        self.apexes.extend([([a, b], c), ([b, c], a), ([c, a], b)]);
    }

    fn remove(&mut self, [a, b, c]: [usize; 3]) {
        [[a, b], [b, c], [c, a]].iter().for_each(|side| _ = self.apexes.remove(side));
    }

    /// Fills the polygon of these corners. Unless it is convex, they have `heights` over the wall.
    fn polygon(&mut self, ring: &[usize], heights: Option<&[f64]>) {
        // A corner that is nearer to the wall than both its neighbours could not be put back.
        let must_stay = |[previous, corner, next]: [usize; 3]| {
            heights.is_some_and(|of| of[corner] < of[previous] && of[corner] < of[next])
        };
        let mut neighbours: Vec<_> = (0..ring.len()).map(|k| [k.wrapping_sub(1), k + 1]).collect();
        let (mut left, mut taken) = (Vec::from_iter(1..ring.len() - 1), Vec::new());
        while !left.is_empty() {
            self.draws += 1;
            let draw = scramble(self.draws) as usize % left.len();
            let [previous, next] = neighbours[left[draw]];
            let ear = [previous, left[draw], next].map(|k| ring[k]);
            if left.len() == 1 || !must_stay(ear) {
                (neighbours[previous][1], neighbours[next][0]) = (next, previous);
                left.swap_remove(draw);
                taken.push(ear);
            }
        }
        // A fan is filled apart from the triangles around it.
        let mut own = Fill { apexes: FxHashMap::default(), ..*self };
        taken.into_iter().rev().for_each(|ear| own.put_back(ear, heights.is_none()));
        self.apexes.extend(own.apexes);
    }

    /// Joins a corner to all that it opens up between its neighbours. Triangles that gave way only
    /// because they were turned over leave a convex part of that fan, which is filled anew.
    fn put_back(&mut self, [previous, corner, next]: [usize; 3], is_convex: bool) {
        let (mut fan, mut ahead, mut is_marked) =
            (vec![next], vec![previous], FxHashSet::default());
        while let Some((&from, &to)) = fan.last().zip(ahead.last()) {
            let [u, v, w] = [corner, from, to].map(|k| self.corners[k]);
            let beyond =
                self.apexes.get(&[to, from]).map(|&x| (x, in_circle(w, v, self.corners[x], u)));
            match beyond {
                Some((apex, is_in_circle)) if is_in_circle || orient(u, v, w) <= 0.0 => {
                    self.remove([to, from, apex]);
                    ahead.push(apex);
                    if !is_in_circle && !is_convex {
                        is_marked.extend([from, apex, to]);
                    }
                }
                _ => fan.extend(ahead.pop()),
            }
        }
        let mut start = 0;
        for end in 1..fan.len() {
            let goes_on = fan
                .get(end - 1..end + 2)
                .is_some_and(|three| three.iter().all(|k| is_marked.contains(k)));
            if goes_on {
                continue;
            }
            match fan[start..=end] {
                [from, to] => self.add([corner, from, to]),
                _ => self.polygon(&[&[corner], &fan[start..=end]].concat(), None),
            }
            start = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::tests::shapes::{Random, seeds};

    /// Corners in order along the wall all see it, and so do those that lean a little.
    #[test]
    fn a_large_cavity_needs_no_flips() {
        for seed in seeds(300) {
            let random = &mut Random::new(seed);
            let (count, scale) = (30 + random.below(200), 10f64.powi(random.below(4) as i32 - 2));
            let (eye, mut corners) =
                (Coord { x: random.share(), y: 0.1 + random.share() }, Vec::new());
            for k in 0..=count {
                let foot = Coord { x: k as f64 / count as f64, y: 0.0 };
                let height =
                    if k % count == 0 { 0.0 } else { scale * (0.01 + random.share()).powi(2) };
                corners.push(foot + (foot - eye) * height);
            }
            let mut found = Vec::new();
            delaunay_ears(&corners, &mut found);
            assert_eq!(found.len(), count - 1, "seed {seed}");
            let below: FxHashMap<_, _> = found.iter().map(|&[a, b, c]| ([a, c], b)).collect();
            for [a, b, c] in found {
                assert!(orient(corners[a], corners[b], corners[c]) > 0.0, "seed {seed}");
                for &d in [[a, b], [b, c]].iter().filter_map(|side| below.get(side)) {
                    assert!(
                        !in_circle(corners[a], corners[b], corners[c], corners[d]),
                        "seed {seed}"
                    );
                }
            }
        }
    }
}
