//! A colouring of the cells in which neighbours differ.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo_types::Coord;

use crate::colour::{Colour, PALETTE};
use crate::scene::{Site, rings};

/// A planar graph always has a vertex with at most five neighbours. So when cells are coloured in
/// the reverse of the order in which they can be peeled off, one of any six colours is free.
pub(crate) fn distinct_colours(sites: &[Site]) -> Vec<Colour> {
    let neighbours = neighbours(sites);
    let mut chosen = vec![usize::MAX; sites.len()];
    let mut uses = [0_usize; PALETTE.len()];
    for site in peeling_order(&neighbours).into_iter().rev() {
        let clashes = |colour| neighbours[site].iter().filter(|&&n| chosen[n] == colour).count();
        let best = (0..PALETTE.len()).min_by_key(|&colour| (clashes(colour), uses[colour]));
        chosen[site] = best.unwrap_or(0);
        uses[chosen[site]] += 1;
    }
    chosen.into_iter().map(|index| PALETTE[index]).collect()
}

/// Cells are an exact coverage, so neighbours have an edge with the very same end points.
fn neighbours(sites: &[Site]) -> Vec<Vec<usize>> {
    // Adding zero turns -0 into 0.
    let bits = |p: Coord| [(p.x + 0.0).to_bits(), (p.y + 0.0).to_bits()];
    let mut edges = Vec::new();
    for (index, site) in sites.iter().enumerate() {
        for line in rings(&site.cell).flat_map(|ring| ring.lines()) {
            let (a, b) = (bits(line.start), bits(line.end));
            edges.push((a.min(b), a.max(b), index));
        }
    }
    edges.sort_unstable();
    let mut lists = vec![Vec::new(); sites.len()];
    for pair in edges.windows(2) {
        let ((a, b, one), (c, d, other)) = (pair[0], pair[1]);
        if (a, b) == (c, d) && a != b && one != other {
            lists[one].push(other);
            lists[other].push(one);
        }
    }
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists
}

/// Removes again and again the cell with the fewest neighbours left.
fn peeling_order(neighbours: &[Vec<usize>]) -> Vec<usize> {
    let mut degrees: Vec<_> = neighbours.iter().map(|list| Some(list.len())).collect();
    let mut queue: BinaryHeap<_> = neighbours.iter().map(Vec::len).map(Reverse).zip(0..).collect();
    let mut order = Vec::with_capacity(neighbours.len());
    while let Some((_, site)) = queue.pop() {
        if Option::take(&mut degrees[site]).is_none() {
            continue;
        }
        order.push(site);
        for &other in &neighbours[site] {
            if let Some(degree) = &mut degrees[other] {
                *degree -= 1;
                queue.push((Reverse(*degree), other));
            }
        }
    }
    order
}
