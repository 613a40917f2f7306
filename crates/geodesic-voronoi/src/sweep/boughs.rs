//! Parts the tree into a *trunk*, which holds the sites, and *boughs*, which hold none.
//!
//! Propagate needs nothing but the chain on the diagonal above its subtree. So the trunk is swept
//! with those diagonals as walls, and then the boughs side by side. Each link of such a chain ends
//! at a vertex in its bough, which pays for it.

use std::ops::Range;

use super::task::Source;
use crate::handle::Handle;
use crate::mesh::{Mesh, Side, Triangle};

/// A smaller subtree stays with the trunk, since a seam costs as much as a few triangles. The
/// shapes of the tests are tiny.
const SMALLEST: usize = if cfg!(test) { 3 } else { 24 };

/// A larger one is parted further, so that each thread gets many.
pub(super) const LARGEST: usize = if cfg!(test) { 12 } else { 4096 };

pub(super) struct Bough {
    /// The side of the trunk through which paths leave for it.
    pub exit: Side,
    /// In the whole mesh.
    pub triangles: Range<Triangle>,
}

pub(super) struct Trunk {
    /// It has sides only, and keeps the order of the whole mesh.
    pub mesh: Mesh,
    pub sources: Vec<Source>,
    pub boughs: Vec<Bough>,
}

impl Trunk {
    /// `None` if the mesh is too small to share out. It takes time linear in the trunk.
    pub fn of(whole: &Mesh, mut sources: &[Source]) -> Option<Self> {
        (whole.triangle_count() > 2 * LARGEST).then_some(())?;
        let (mesh, boughs) = (Mesh::default(), Vec::new());
        let mut trunk = Self { mesh, sources: Vec::with_capacity(sources.len()), boughs };
        let mut waiting = vec![(None, Triangle::new(0)..Triangle::new(whole.triangle_count()))];
        while let Some((exit, Range { start, mut end })) = waiting.pop() {
            if let Some(exit) = exit
                && (SMALLEST..=LARGEST).contains(&(end.index() - start.index()))
                && sources.first().is_none_or(|source| source.triangle >= end)
            {
                trunk.boughs.push(Bough { exit, triangles: start..end });
                continue;
            }
            let (triangle, mesh) = (Triangle::new(trunk.mesh.triangle_count()), &mut trunk.mesh);
            mesh.origins.extend(start.sides().map(|side| whole.origin(side)));
            mesh.twins.extend([exit, None, None]);
            exit.inspect(|&exit| mesh.twins[exit] = Some(triangle.root_side()));
            while let Some(source) = sources.first().filter(|source| source.triangle == start) {
                trunk.sources.push(Source { triangle, ..*source });
                sources = &sources[1..];
            }
            let [first, second] =
                [1, 2].map(|k| (whole.beyond(start.sides()[k]), triangle.sides()[k]));
            for (child, exit) in [first.max(second), first.min(second)] {
                if let Some(child) = child {
                    waiting.push((Some(exit), child..std::mem::replace(&mut end, child)));
                }
            }
        }
        Some(trunk)
    }
}
