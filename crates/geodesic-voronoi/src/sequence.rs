//! Sequences that can be searched, cut and joined: threaded treaps in one arena.
//!
//! They stand in for the red-black trees of Section 4.1. Adding or removing an item at a known
//! place takes expected O(1) time; searching, cutting and joining take expected O(log n).

use std::ops::{Index, IndexMut};

use crate::domain::mesh::NONE;
use crate::geometry::Hand;

struct Node<I> {
    item: I,
    parent: u32,
    children: [u32; 2],
    neighbours: [u32; 2],
}

/// A sequence has no handle of its own: any of its items stands for it.
pub(crate) struct Sequences<I> {
    nodes: Vec<Node<I>>,
    spare: Vec<u32>,
}

fn priority(id: u32) -> u32 {
    let mixed = (id ^ (id >> 15)).wrapping_add(1).wrapping_mul(0x9E37_79B1);
    (mixed ^ (mixed >> 13)).wrapping_mul(0x85EB_CA6B)
}

impl<I> Sequences<I> {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), spare: Vec::new() }
    }

    fn node(&self, id: u32) -> &Node<I> {
        &self.nodes[id as usize]
    }

    fn node_mut(&mut self, id: u32) -> &mut Node<I> {
        &mut self.nodes[id as usize]
    }

    /// A sequence of one item.
    pub fn single(&mut self, item: I) -> u32 {
        let node = Node { item, parent: NONE, children: [NONE; 2], neighbours: [NONE; 2] };
        if let Some(id) = self.spare.pop() {
            *self.node_mut(id) = node;
            return id;
        }
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    pub fn beside(&self, id: u32, hand: Hand) -> Option<u32> {
        Some(self.node(id).neighbours[hand]).filter(|&next| next != NONE)
    }

    /// Adds an item beyond `end`, which is the last toward `hand`.
    pub fn push(&mut self, end: u32, hand: Hand, item: I) -> u32 {
        let id = self.single(item);
        let (mut below, mut above) = (NONE, end);
        while above != NONE && priority(above) < priority(id) {
            (below, above) = (above, self.node(above).parent);
        }
        self.adopt(id, !hand, below);
        self.adopt(above, hand, id);
        self.thread(hand.pair(id, end));
        id
    }

    /// Adds an item next to `id`, toward `hand`.
    pub fn insert(&mut self, id: u32, hand: Hand, item: I) -> u32 {
        let Some(next) = self.beside(id, hand) else { return self.push(id, hand, item) };
        let new = self.single(item);
        let is_free = self.node(id).children[hand] == NONE;
        let (mut above, mut side) = if is_free { (id, hand) } else { (next, !hand) };
        while above != NONE && priority(above) < priority(new) {
            let top = self.node(above).parent;
            let on_left = top != NONE && self.node(top).children[Hand::Left] == above;
            self.adopt(above, side, self.node(new).children[!side]);
            self.adopt(new, !side, above);
            (above, side) = (top, if on_left { Hand::Left } else { Hand::Right });
        }
        self.adopt(above, side, new);
        self.thread(hand.pair(new, id));
        self.thread(hand.pair(next, new));
        new
    }

    pub fn remove(&mut self, id: u32) {
        let Node { parent, children, neighbours, .. } = *self.node(id);
        let on_left = parent != NONE && self.node(parent).children[Hand::Left] == id;
        let rest = self.meld(children);
        self.adopt(parent, if on_left { Hand::Left } else { Hand::Right }, rest);
        self.thread(neighbours);
        self.node_mut(id).neighbours = [NONE; 2];
        self.spare.push(id);
    }

    /// Makes `id` the last item toward `hand`. Those beyond it form a sequence of their own.
    pub fn cut(&mut self, id: u32, hand: Hand) {
        let Some(beyond) = self.beside(id, hand) else { return };
        self.node_mut(id).neighbours[hand] = NONE;
        self.node_mut(beyond).neighbours[!hand] = NONE;
        let mut away = std::mem::replace(&mut self.node_mut(id).children[hand], NONE);
        let (mut kept, mut below, mut above) = (id, id, self.node(id).parent);
        while above != NONE {
            let next = self.node(above).parent;
            if self.node(above).children[hand] == below {
                self.adopt(above, hand, std::mem::replace(&mut kept, above));
            } else {
                self.adopt(above, !hand, std::mem::replace(&mut away, above));
            }
            (below, above) = (above, next);
        }
        self.adopt(NONE, hand, kept);
        self.adopt(NONE, hand, away);
    }

    /// Joins two sequences, given the items that become neighbours.
    pub fn join(&mut self, ends: [u32; 2]) {
        self.meld(ends.map(|end| self.root(end)));
        self.thread(ends);
    }

    /// Starts a binary search of the sequence that holds `id`, for the first item toward `hand`
    /// that does not end before some target.
    pub fn search(&self, id: u32, hand: Hand) -> Search {
        Search { hand, probe: self.root(id), found: id }
    }

    fn root(&self, mut id: u32) -> u32 {
        while self.node(id).parent != NONE {
            id = self.node(id).parent;
        }
        id
    }

    /// Recurses to the depth of the treap only.
    fn meld(&mut self, roots: [u32; 2]) -> u32 {
        let [left, right] = roots;
        if left == NONE || right == NONE {
            return left.min(right);
        }
        let top = if priority(left) > priority(right) { Hand::Left } else { Hand::Right };
        let rest = self.meld(top.pair(self.node(roots[top]).children[!top], roots[!top]));
        self.adopt(roots[top], !top, rest);
        roots[top]
    }

    fn adopt(&mut self, parent: u32, hand: Hand, child: u32) {
        if parent != NONE {
            self.node_mut(parent).children[hand] = child;
        }
        if child != NONE {
            self.node_mut(child).parent = parent;
        }
    }

    fn thread(&mut self, pair: [u32; 2]) {
        for hand in Hand::BOTH {
            if pair[hand] != NONE {
                self.node_mut(pair[hand]).neighbours[!hand] = pair[!hand];
            }
        }
    }
}

/// A binary search that holds no borrow, so that each probe may update the wavefront.
pub(crate) struct Search {
    hand: Hand,
    probe: u32,
    pub found: u32,
}

impl Search {
    /// The next item to ask about, and its neighbour in the direction of the search.
    pub fn probe<I>(&mut self, items: &Sequences<I>) -> Option<(u32, u32)> {
        while self.probe != NONE {
            match items.beside(self.probe, self.hand) {
                Some(next) => return Some((self.probe, next)),
                None => self.answer(items, false),
            }
        }
        None
    }

    /// Says whether the target lies beyond the boundary between the two items of the last probe.
    pub fn answer<I>(&mut self, items: &Sequences<I>, beyond: bool) {
        if !beyond {
            self.found = self.probe;
        }
        self.probe = items.node(self.probe).children[if beyond { self.hand } else { !self.hand }];
    }
}

impl<I> Index<u32> for Sequences<I> {
    type Output = I;

    fn index(&self, id: u32) -> &I {
        &self.node(id).item
    }
}

impl<I> IndexMut<u32> for Sequences<I> {
    fn index_mut(&mut self, id: u32) -> &mut I {
        &mut self.node_mut(id).item
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The item found for `target`, and the number of probes.
    fn find(items: &Sequences<u32>, any: u32, target: u32) -> (u32, usize) {
        let (mut search, mut probes) = (items.search(any, Hand::Right), 0);
        while let Some((item, _)) = search.probe(items) {
            search.answer(items, target > items[item]);
            probes += 1;
        }
        (items[search.found], probes)
    }

    #[test]
    fn stays_ordered_and_shallow_through_cuts_joins_and_removals() {
        let mut items = Sequences::new();
        let mut ids = vec![items.single(0)];
        for value in 1..10_000 {
            ids.push(items.push(ids[ids.len() - 1], Hand::Right, value));
        }
        for place in (5..9_000).step_by(97) {
            items.cut(ids[place], Hand::Right);
            assert_eq!(find(&items, ids[0], 9_999).0, place as u32);
            assert_eq!(find(&items, ids[9_999], 0).0, place as u32 + 1);
            items.join([ids[place], ids[place + 1]]);
            items.remove(ids[place - 1]);
        }
        for target in 0..10_000 {
            let (found, probes) = find(&items, ids[0], target);
            assert_eq!(found, target + u32::from(target % 97 == 4 && target < 9_000));
            assert!(probes < 45);
        }
    }
}
