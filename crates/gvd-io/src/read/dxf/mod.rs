//! DXF floor plans: closed outlines are areas, open lines are walls, and any of these may be sites.

mod curves;
mod entities;
mod features;
mod nesting;
mod outlines;
mod pairs;
mod scale;
mod sieve;

use std::path::Path;

use super::content::Content;
use super::context::{Candidate, Context};
use super::plan::Aside;
use super::text::Text;
use super::unit::Unit;
use super::{guarded, shapefile};
use crate::{CrsClaim, Error, Layer, Notes, Result};
use entities::is_listed;
pub(super) use pairs::SENTINEL;

/// `text` is `None` for a binary file.
pub(super) fn read(
    path: &Path,
    text: Option<Text>,
    context: &mut Context,
) -> Result<Vec<Candidate>> {
    let drawing = match text {
        Some(text) => guarded::call(|| sieve::load(pairs::of_text(text.open()?), context)),
        None => {
            context.budget.hold(path.metadata()?.len() as usize)?;
            let (data, encoding) = (std::fs::read(path)?, context.reader.encoding);
            guarded::call(|| sieve::load(pairs::of_binary(&data, encoding), context))
        }
    }?;
    let (own, crs) =
        (drawing.header.default_drawing_units, shapefile::projection(path, &mut context.notes)?);
    let scale = scale::factor(own, context.reader.unit)?;
    if scale != 1.0 && crs != CrsClaim::None {
        return Err(Error::new("its .prj fixes its unit; leave out --dxf-unit"));
    }
    let (wanted, content) = (context.reader.layer.as_deref(), context.reader.content);
    let mut all = entities::by_layer(&drawing, scale, wanted, &mut context.budget)?;
    if let Some(wanted) = wanted {
        let has = |name: &str| all.iter().any(|(other, _)| is_listed(name, other));
        if !wanted.split(',').all(has) {
            return Ok(all.into_iter().map(|(name, _)| (name, Ok(Layer::default()))).collect());
        }
        all.retain(|(name, _)| is_listed(wanted, name));
    }
    if content == Content::Barriers && context.is_of_domain {
        // Taken as obstacles, the domain's outlines would leave nothing of it.
        all.retain(|(name, shapes)| !is_listed(&context.plan.layers, name) && !shapes.is_empty());
        if all.is_empty() {
            let geometries = context.plan.barriers.drain(..).map(Some).collect();
            let layer = Layer { crs, geometries, ..Layer::default() };
            return Ok(vec![(wanted.unwrap_or_default().to_owned(), Ok(layer))]);
        }
    }
    if content == Content::Points && context.is_of_domain && wanted.is_none() {
        let of_domain = all.iter_mut().filter(|layer| is_listed(&context.plan.layers, &layer.0));
        of_domain.for_each(|(_, shapes)| shapes.lines.clear());
    }
    let groups = match wanted {
        Some(wanted) => vec![(wanted.to_owned(), all)],
        None => all.into_iter().map(|layer| (layer.0.clone(), vec![layer])).collect(),
    };

    let mut found = Vec::new();
    for (name, group) in groups {
        let (mut notes, mut barriers) = (Notes::default(), Vec::new());
        let layer = match content {
            Content::Points => {
                Ok(features::sites(group, (context.reader.kinds, wanted.is_some()), &mut notes))
            }
            _ => features::shapes(group, content, &mut barriers, &mut notes),
        };
        if let Some(layer) = layer.as_ref().ok().filter(|_| !context.is_of_domain) {
            scale::tell(own, context, layer, &mut notes);
        }
        let unit = context.reader.unit.or(Unit::of(own));
        context.asides.push(Aside { layer: name.clone(), notes, barriers, unit });
        found.push((name, layer.map(|layer| Layer { crs: crs.clone(), ..layer })));
    }
    Ok(found)
}

/// Whether a text starts as a drawing does, perhaps after comments.
pub(super) fn starts(head: &str) -> bool {
    let mut pairs = pairs::of_text(head.as_bytes()).map_while(Result::ok);
    pairs.find(|pair| pair.code != 999).is_some_and(|p| p.code == 0 && p.value == "SECTION")
}
