//! Sequences that can be searched, cut and joined: threaded treaps in one arena.
//!
//! They stand in for the red-black trees of Section 4.1. Adding or removing an item at a known
//! place takes expected O(1) time; searching, cutting and joining take expected O(log n).

use std::ops::{Index, IndexMut};

use crate::geometry::Hand;
use crate::handle::Handle;

struct Node<H, I> {
    item: I,
    parent: Option<H>,
    children: [Option<H>; 2],
    neighbours: [Option<H>; 2],
}

/// No node outranks its parent, and `neighbours` follow the order of the tree.
///
/// A sequence has no handle of its own: any of its items stands for it.
pub(crate) struct Sequences<H, I> {
    nodes: Vec<Node<H, I>>,
    spare: Vec<H>,
}

fn priority(id: impl Handle) -> u32 {
    let bits = id.index() as u32;
    let mixed = (bits ^ (bits >> 15)).wrapping_add(1).wrapping_mul(0x9E37_79B1);
    (mixed ^ (mixed >> 13)).wrapping_mul(0x85EB_CA6B)
}

impl<H: Handle, I> Sequences<H, I> {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), spare: Vec::new() }
    }

    fn node(&self, id: H) -> &Node<H, I> {
        &self.nodes[id.index()]
    }

    fn node_mut(&mut self, id: H) -> &mut Node<H, I> {
        &mut self.nodes[id.index()]
    }

    /// A sequence of one item.
    pub fn single(&mut self, item: I) -> H {
        let node = Node { item, parent: None, children: [None; 2], neighbours: [None; 2] };
        if let Some(id) = self.spare.pop() {
            *self.node_mut(id) = node;
            return id;
        }
        self.nodes.push(node);
        H::new(self.nodes.len() - 1)
    }

    pub fn beside(&self, id: H, hand: Hand) -> Option<H> {
        self.node(id).neighbours[hand]
    }

    /// Adds an item beyond `end`, which is the last toward `hand`.
    pub fn push(&mut self, end: H, hand: Hand, item: I) -> H {
        let id = self.single(item);
        let (mut below, mut above) = (None, Some(end));
        while let Some(node) = above.filter(|&node| priority(node) < priority(id)) {
            (below, above) = (above, self.node(node).parent);
        }
        self.adopt(Some(id), !hand, below);
        self.adopt(above, hand, Some(id));
        self.thread(hand.pair(Some(id), Some(end)));
        id
    }

    /// Adds an item next to `id`, toward `hand`.
    pub fn insert(&mut self, id: H, hand: Hand, item: I) -> H {
        let Some(next) = self.beside(id, hand) else { return self.push(id, hand, item) };
        let new = self.single(item);
        let is_free = self.node(id).children[hand].is_none();
        let (mut above, mut side) = if is_free { (Some(id), hand) } else { (Some(next), !hand) };
        while let Some(node) = above.filter(|&node| priority(node) < priority(new)) {
            let higher = self.hanging(node);
            self.adopt(above, side, self.node(new).children[!side]);
            self.adopt(Some(new), !side, above);
            (above, side) = higher;
        }
        self.adopt(above, side, Some(new));
        self.thread(hand.pair(Some(new), Some(id)));
        self.thread(hand.pair(Some(next), Some(new)));
        new
    }

    pub fn remove(&mut self, id: H) {
        let (Node { children, neighbours, .. }, (parent, side)) = (self.node(id), self.hanging(id));
        let (children, neighbours) = (*children, *neighbours);
        let rest = self.meld(children);
        self.adopt(parent, side, rest);
        self.thread(neighbours);
        self.node_mut(id).neighbours = [None; 2];
        self.spare.push(id);
    }

    /// Makes `id` the last item toward `hand`. Those beyond it form a sequence of their own.
    pub fn cut(&mut self, id: H, hand: Hand) {
        let Some(beyond) = self.node_mut(id).neighbours[hand].take() else { return };
        self.node_mut(beyond).neighbours[!hand] = None;
        let mut away = self.node_mut(id).children[hand].take();
        let (mut kept, mut below, mut above) = (Some(id), Some(id), self.node(id).parent);
        while let Some(node) = above {
            let next = self.node(node).parent;
            if self.node(node).children[hand] == below {
                self.adopt(above, hand, kept.replace(node));
            } else {
                self.adopt(above, !hand, away.replace(node));
            }
            (below, above) = (above, next);
        }
        self.adopt(None, hand, kept);
        self.adopt(None, hand, away);
    }

    /// Joins two sequences, given the items that become neighbours.
    pub fn join(&mut self, ends: [H; 2]) {
        self.meld(ends.map(|end| Some(self.root(end))));
        self.thread(ends.map(Some));
    }

    /// Starts a binary search of the sequence that holds `id`, for the first item toward `hand`
    /// that does not end before some target.
    pub fn search(&self, id: H, hand: Hand) -> Search<H> {
        Search { hand, probe: Some(self.root(id)), found: id }
    }

    fn root(&self, mut id: H) -> H {
        while let Some(parent) = self.node(id).parent {
            id = parent;
        }
        id
    }

    /// The parent of a node, and the hand on which the node hangs from it.
    fn hanging(&self, id: H) -> (Option<H>, Hand) {
        let parent = self.node(id).parent;
        let on_left = parent.is_some_and(|above| self.node(above).children[Hand::Left] == Some(id));
        (parent, if on_left { Hand::Left } else { Hand::Right })
    }

    /// Recurses to the depth of the treap only.
    fn meld(&mut self, roots: [Option<H>; 2]) -> Option<H> {
        let [Some(left), Some(right)] = roots else { return roots[0].or(roots[1]) };
        let top = if priority(left) > priority(right) { Hand::Left } else { Hand::Right };
        let rest = self.meld(top.pair(self.node([left, right][top]).children[!top], roots[!top]));
        self.adopt(roots[top], !top, rest);
        roots[top]
    }

    fn adopt(&mut self, parent: Option<H>, hand: Hand, child: Option<H>) {
        if let Some(parent) = parent {
            self.node_mut(parent).children[hand] = child;
        }
        if let Some(child) = child {
            self.node_mut(child).parent = parent;
        }
    }

    fn thread(&mut self, pair: [Option<H>; 2]) {
        for hand in Hand::BOTH {
            if let Some(id) = pair[hand] {
                self.node_mut(id).neighbours[!hand] = pair[!hand];
            }
        }
    }
}

#[cfg(test)]
impl<H: Handle, I> Sequences<H, I> {
    /// The items of all sequences.
    pub fn all(&self) -> Vec<H> {
        let mut all: Vec<_> = (0..self.nodes.len()).map(|index| Some(H::new(index))).collect();
        self.spare.iter().for_each(|id| all[id.index()] = None);
        all.into_iter().flatten().collect()
    }

    pub fn validate(&self) {
        for id in self.all() {
            for hand in Hand::BOTH {
                let Node { children, neighbours, .. } = self.node(id);
                assert!(neighbours[hand].is_none_or(|next| self.beside(next, !hand) == Some(id)));
                let Some(child) = children[hand] else { continue };
                assert!(self.node(child).parent == Some(id) && priority(child) <= priority(id));
                let inward = |&node: &H| self.node(node).children[!hand];
                assert!(std::iter::successors(Some(child), inward).last() == neighbours[hand]);
            }
        }
    }
}

/// A binary search that holds no borrow, so that each probe may update the wavefront.
pub(crate) struct Search<H> {
    hand: Hand,
    probe: Option<H>,
    pub found: H,
}

impl<H: Handle> Search<H> {
    /// The next item to ask about, and its neighbour in the direction of the search.
    pub fn probe<I>(&mut self, items: &Sequences<H, I>) -> Option<(H, H)> {
        while let Some(probe) = self.probe {
            match items.beside(probe, self.hand) {
                Some(next) => return Some((probe, next)),
                None => self.answer(items, false),
            }
        }
        None
    }

    /// Says whether the target lies beyond the boundary between the two items of the last probe.
    pub fn answer<I>(&mut self, items: &Sequences<H, I>, beyond: bool) {
        let Some(probe) = self.probe else { return };
        if !beyond {
            self.found = probe;
        }
        self.probe = items.node(probe).children[if beyond { self.hand } else { !self.hand }];
    }
}

impl<H: Handle, I> Index<H> for Sequences<H, I> {
    type Output = I;

    fn index(&self, id: H) -> &I {
        &self.node(id).item
    }
}

impl<H: Handle, I> IndexMut<H> for Sequences<H, I> {
    fn index_mut(&mut self, id: H) -> &mut I {
        &mut self.node_mut(id).item
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    crate::handle::handle!(struct Item);

    /// The item found for `target`, and the number of probes.
    fn find(items: &Sequences<Item, usize>, any: Item, target: usize) -> (usize, usize) {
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
            assert_eq!(find(&items, ids[0], 9_999).0, place);
            assert_eq!(find(&items, ids[9_999], 0).0, place + 1);
            items.join([ids[place], ids[place + 1]]);
            items.remove(ids[place - 1]);
        }
        items.validate();
        for target in 0..10_000 {
            let (found, probes) = find(&items, ids[0], target);
            assert_eq!(found, target + usize::from(target % 97 == 4 && target < 9_000));
            assert!(probes < 45);
        }
    }
}
