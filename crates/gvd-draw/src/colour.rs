//! The palette, and a colouring of the cells in which neighbours differ.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;

use geo_types::Coord;

use crate::scene::{Scene, Site, rings};

/// An sRGB colour. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub(crate) u32);

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

/// From Paul Tol's "light" scheme, which is distinct under the common colour blindnesses.
pub(crate) const PALETTE: [Colour; 7] = [
    Colour(0x77aadd),
    Colour(0xee8866),
    Colour(0xeedd88),
    Colour(0x44bb99),
    Colour(0xffaabb),
    Colour(0x99ddff),
    Colour(0xbbcc33),
];
pub(crate) const PAPER: Colour = Colour(0xffffff);
pub(crate) const GROUND: Colour = Colour(0xe8e8e8);
pub(crate) const OBSTACLE: Colour = Colour(0x8a8f98);
pub(crate) const INK: Colour = Colour(0x1f2933);
pub(crate) const ROUTE: Colour = Colour(0x882255);

impl Scene {
    /// A colour-blind-safe colour for each site's cell. Cells that share an edge differ.
    pub fn colours(&self) -> Vec<Colour> {
        palette_indices(&self.sites).into_iter().map(|index| PALETTE[index]).collect()
    }
}

/// A planar graph always has a vertex with at most five neighbours. So when cells are coloured in
/// the reverse of the order in which they can be peeled off, one of any six colours is free.
pub(crate) fn palette_indices(sites: &[Site]) -> Vec<usize> {
    let neighbours = neighbours(sites);
    let mut chosen = vec![usize::MAX; sites.len()];
    let mut uses = [0_usize; PALETTE.len()];
    for site in peeling_order(&neighbours).into_iter().rev() {
        let clashes = |colour| neighbours[site].iter().filter(|&&n| chosen[n] == colour).count();
        let best = (0..PALETTE.len()).min_by_key(|&colour| (clashes(colour), uses[colour]));
        chosen[site] = best.unwrap_or(0);
        uses[chosen[site]] += 1;
    }
    chosen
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
