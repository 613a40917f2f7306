//! Typed numbers, and the arenas that take them.
//!
//! A handle is 32 bits that are never all zero, so an `Option` of one takes no more space.

use std::ops::{Index, IndexMut, Range};

use typed_index_collections::TiVec;

/// A vector that only handles of type `H` can index.
pub(crate) type Arena<H, T> = TiVec<H, T>;

/// A place in an arena. Handles are ordered as their places are.
pub(crate) trait Handle: Copy + Ord {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;

    /// The one that is `count` places further on.
    #[inline]
    fn plus(self, count: usize) -> Self {
        Self::new(self.index() + count)
    }

    /// From this one up to `end`, which is left out.
    #[inline]
    fn up_to(self, end: Self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index()..end.index()).map(Self::new)
    }
}

/// Declares a type of handle.
macro_rules! handle {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(std::num::NonZeroU32);

        impl $crate::handle::Handle for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                let number = std::num::NonZeroU32::new((index as u32).wrapping_add(1));
                Self(number.expect("no arena has 2^32 entries"))
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }

        impl From<usize> for $name {
            #[inline(always)]
            fn from(index: usize) -> Self {
                $crate::handle::Handle::new(index)
            }
        }

        impl From<$name> for usize {
            #[inline(always)]
            fn from(handle: $name) -> Self {
                $crate::handle::Handle::index(handle)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{} {}", stringify!($name), usize::from(*self))
            }
        }
    };
}
pub(crate) use handle;

/// An arena of `count` equal entries.
pub(crate) fn filled<H, T: Clone>(value: T, count: usize) -> Arena<H, T> {
    vec![value; count].into()
}

/// Disjoint sets, each known by one of its members.
pub(crate) struct Unions<H>(Vec<H>);

impl<H: Handle> Unions<H> {
    pub fn new(count: usize) -> Self {
        Self((0..count).map(H::new).collect())
    }

    /// It halves the way for the next, which makes it amortised O(log n).
    pub fn leader(&mut self, mut member: H) -> H {
        while self.0[member.index()] != member {
            let next = self.0[self.0[member.index()].index()];
            (self.0[member.index()], member) = (next, next);
        }
        member
    }

    /// Puts the set that `follower` leads into that of `leader`.
    pub fn follow(&mut self, follower: H, leader: H) {
        self.0[follower.index()] = leader;
    }
}

/// An arena for the handles of one range, so that work on a few needs no room for all.
pub(crate) struct Window<H, T> {
    first: H,
    entries: Vec<T>,
}

impl<H: Handle, T: Clone> Window<H, T> {
    pub fn new() -> Self {
        Self { first: H::new(0), entries: Vec::new() }
    }

    /// Moves to other handles, whose entries all get `value`.
    pub fn move_to(&mut self, Range { start, end }: Range<H>, value: T) {
        self.first = start;
        self.entries.clear();
        self.entries.resize(end.index() - start.index(), value);
    }

    pub fn get(&self, handle: H) -> Option<&T> {
        self.entries.get(handle.index().wrapping_sub(self.first.index()))
    }

    pub fn iter(&self) -> impl Iterator<Item = (H, &T)> {
        self.entries.iter().enumerate().map(|(index, entry)| (self.first.plus(index), entry))
    }
}

impl<H: Handle, T> Index<H> for Window<H, T> {
    type Output = T;

    #[inline]
    fn index(&self, handle: H) -> &T {
        &self.entries[handle.index() - self.first.index()]
    }
}

impl<H: Handle, T> IndexMut<H> for Window<H, T> {
    #[inline]
    fn index_mut(&mut self, handle: H) -> &mut T {
        &mut self.entries[handle.index() - self.first.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    handle!(struct Key);

    #[test]
    fn a_missing_handle_takes_no_space() {
        assert_eq!(size_of::<Option<Key>>(), size_of::<u32>());
        let letters: Arena<Key, char> = "abc".chars().collect();
        let keys = Key::new(1).up_to(letters.next_key());
        assert_eq!(keys.map(|key| letters[key]).collect::<String>(), "bc");
    }
}
