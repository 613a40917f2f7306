//! Orders of work that are random enough for the expected bounds and still kind to the cache.

use std::ops::Range;

use geo_types::Coord;
use rayon::slice::ParallelSliceMut;

use super::bounds::Bounds;
use super::real::ordered;

/// Fewer items than this are not worth handing to another thread.
const PARALLEL_FROM: usize = 1 << 14;

/// The indices of `points` along a Hilbert curve. Equal points are next to each other.
pub(crate) fn along_hilbert_curve(points: &[Coord]) -> Vec<u32> {
    let mut keyed: Vec<u64> = (0..points.len() as u64).collect();
    sort_along_curve(points, &mut keyed);
    keyed.iter().map(|&key| key as u32).collect()
}

/// Each item holds an index in its low half, and gets its place on the curve in the high half.
fn sort_along_curve(points: &[Coord], items: &mut [u64]) {
    const CROWD: usize = 64;
    let point = |item: u64| points[item as u32 as usize];
    let Bounds { low, high } = Bounds::around(items.iter().map(|&item| point(item)));
    let cells_per_unit = f64::from(u16::MAX) / (high.x - low.x).max(high.y - low.y);
    for item in items.iter_mut() {
        let cell = (point(*item) - low) * cells_per_unit;
        let place = hilbert_index(cell.x as u16, cell.y as u16);
        *item = u64::from(place) << 32 | u64::from(*item as u32);
    }
    if items.len() < PARALLEL_FROM {
        items.sort_unstable();
    } else {
        items.par_sort_unstable();
    }
    // A crowded cell gets a curve of its own. Each level resolves 16 more bits of an `f64`.
    let all = items.len();
    for cell in items.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        if cell.len() > CROWD && cell.len() < all {
            sort_along_curve(points, cell);
        } else if cell.len() > 1 {
            cell.sort_unstable_by_key(|&item| {
                (ordered(point(item).x), ordered(point(item).y), item)
            });
        }
    }
}

fn hilbert_index(x: u16, y: u16) -> u32 {
    let (mut index, mut state) = (0, 0);
    for shift in [12, 8, 4, 0] {
        let cell = usize::from((x >> shift & 15) << 4 | y >> shift & 15);
        let step = HILBERT_STEPS[state << 8 | cell];
        index = index << 8 | u32::from(step & 255);
        state = usize::from(step >> 8 & 3);
    }
    index
}

/// Four levels of the curve at once: from a state and 4 bits each of x and y, to the next state
/// and 8 bits of the index. A state says whether the axes are swapped (1) and reversed (2).
static HILBERT_STEPS: [u16; 1024] = {
    let mut steps = [0; 1024];
    let mut entry = 0;
    while entry < 1024 {
        let (mut state, mut index, mut level) = (entry >> 8, 0, 4);
        while level > 0 {
            level -= 1;
            let x = (entry >> (4 + level) & 1) ^ (state >> 1);
            let y = (entry >> level & 1) ^ (state >> 1);
            let (x, y) = if state & 1 == 1 { (y, x) } else { (x, y) };
            index = index << 2 | (3 * x) ^ y;
            if y == 0 {
                state ^= 1 | x << 1;
            }
        }
        steps[entry] = (state << 8 | index) as u16;
        entry += 1;
    }
    steps
};

/// Deals `items` at random into rounds that grow by the factor `2^growth_bits`, and keeps their
/// order within each round: Amenta, Choi and Rote's biased randomised insertion order.
pub(crate) fn in_random_rounds(items: &[u32], growth_bits: u32) -> Vec<u32> {
    let round = |item: u32| ((scramble(item.into()) | 1).leading_zeros() / growth_bits) as usize;
    let mut next = [0; 64];
    for &item in items {
        next[round(item)] += 1;
    }
    let mut start = 0;
    for slot in next.iter_mut().rev() {
        start += std::mem::replace(slot, start);
    }
    let mut dealt = vec![0; items.len()];
    for &item in items {
        let slot = &mut next[round(item)];
        dealt[*slot] = item;
        *slot += 1;
    }
    dealt
}

/// Does both, and side by side if that `is_worth_it`.
pub(crate) fn join_if<A: Send, B: Send>(
    is_worth_it: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_worth_it { rayon::join(first, second) } else { (first(), second()) }
}

/// Cuts a list of jobs into runs that each cost `least` or more, but for the last. They do not
/// depend on the number of threads, so nor does anything that is numbered run by run.
pub(crate) fn in_runs(costs: impl Iterator<Item = usize>, least: usize) -> Vec<Range<usize>> {
    let (mut runs, mut sum) = (Vec::<Range<usize>>::new(), least);
    for (index, cost) in costs.enumerate() {
        match runs.last_mut().filter(|_| sum < least) {
            Some(run) => (run.end, sum) = (index + 1, sum + cost),
            None => {
                runs.push(index..index + 1);
                sum = cost;
            }
        }
    }
    runs
}

/// Moves the items that pass `test` to the front, and splits there.
pub(super) fn partition<T>(items: &mut [T], test: impl Fn(&T) -> bool) -> (&mut [T], &mut [T]) {
    let mut count = 0;
    for index in 0..items.len() {
        if test(&items[index]) {
            items.swap(count, index);
            count += 1;
        }
    }
    items.split_at_mut(count)
}

/// SplitMix64's output for a counter: the only source of chance, so every run is the same.
pub(crate) fn scramble(counter: u64) -> u64 {
    let mut bits = counter.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}
