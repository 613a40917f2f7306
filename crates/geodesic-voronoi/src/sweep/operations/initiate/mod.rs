//! Initiate (Section 5.1): the Euclidean diagram of the sites in a triangle, trimmed to it.
//!
//! ```text
//!                 +
//!                / \            Many sites come as a patch. The others are halved by a straight
//!    chains[2]  / . \ chains[1]     cut (:) across their longer extent, so that no merge curve
//!              /  :  \              is closed and most are short. The halves are merged as in
//!             / . : . \             Merge, where both end on all three sides.
//!            +----:----+
//!          first     second     chains[0]
//! ```

mod patch;

pub(in crate::sweep) use patch::Patches;

use super::partial::{Contact, Partial};
use crate::error::Inconsistent;
use crate::geometry::{Hand, Point};
use crate::mesh::Triangle;
use crate::metric::Anchor;
use crate::sweep::diagonal::overlay;
use crate::sweep::subdivision::{Chain, Kind, Subdivision};
use crate::sweep::task::Source;
use crate::sweep::tracer::Tracer;
use crate::sweep::tree::Tree;

/// The partial diagram of the `sites` of one triangle, if it has any.
pub(in crate::sweep) fn initiate(
    draft: &mut Subdivision,
    tracer: &mut Tracer,
    patches: &mut Patches,
    tree: &Tree,
    sites: &[Source],
) -> Result<Option<Partial>, Inconsistent> {
    let Some(&Source { triangle, .. }) = sites.first() else { return Ok(None) };
    let kinds = triangle.sides().map(|side| tree.kind_on(side));
    let chains = match patches.import(draft, triangle, kinds) {
        Some(chains) => chains,
        None => {
            let mut anchors: Vec<_> = sites.iter().map(|site| site.anchor).collect();
            by_halves(draft, tracer, triangle, kinds, &mut anchors)?
        }
    };
    #[cfg(test)]
    crate::sweep::inspect::after("Initiate", draft, &[tracer, &chains]);
    Ok(Some(chains.map(Contact::Ends)))
}

/// Recurses to a depth of log₂ m.
fn by_halves(
    draft: &mut Subdivision,
    tracer: &mut Tracer,
    triangle: Triangle,
    kinds: [Kind; 3],
    sites: &mut [Anchor],
) -> Result<[Chain; 3], Inconsistent> {
    let sides = triangle.sides();
    if let [anchor] = *sites {
        let links = [0, 1, 2].map(|k| draft.add(anchor, kinds[k], draft.line(sides[k]).from));
        for k in 0..3 {
            let next = links[(k + 1) % 3];
            draft.connect(links[k], Hand::Left, next, draft[next].origin);
        }
        return Ok(links.map(Chain));
    }
    let metric = draft.metric();
    let extent = |coordinate: fn(Point) -> f64| {
        let values = sites.iter().map(|&site| coordinate(metric.spot_of(site).estimate()));
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
        high - low
    };
    let (upright, middle) = (extent(|point| point.y) > extent(|point| point.x), sites.len() / 2);
    sites.select_nth_unstable_by(middle, |&a, &b| metric.compare_along_axis(upright, a, b));
    let (first, second) = sites.split_at_mut(middle);
    let first = by_halves(draft, tracer, triangle, kinds, first)?;
    let second = by_halves(draft, tracer, triangle, kinds, second)?;
    let chains = [0, 1, 2].map(|k| overlay(draft, tracer, [first[k], second[k]], sides[k]));
    tracer.trace_loose_arcs(draft, &[None; 3])?;
    Ok(chains)
}
