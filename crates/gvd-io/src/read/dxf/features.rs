//! Makes a domain, barriers, pairs or sites of the shapes on some layers.

use geo_types::{Geometry, LineString, Point, Polygon};

use super::entities::Shapes;
use super::{nesting, outlines};
use crate::message::position;
use crate::read::content::{Content, Kinds};
use crate::shape::{Extent, length};
use crate::{Column, Error, Layer, Notes, Result, Value};

/// A domain's own walls and obstacles go to `barriers`.
pub(super) fn shapes(
    group: Vec<(String, Shapes)>,
    content: Content,
    barriers: &mut Vec<Geometry>,
    notes: &mut Notes,
) -> Result<Layer> {
    let (mut pieces, mut losses) = (Vec::new(), Vec::new());
    for (name, shapes) in group {
        losses.extend(shapes.losses(&name));
        if content != Content::Pairs {
            warn_of_width(&name, &shapes, notes);
        }
        pieces.extend(shapes.lines);
    }
    let geometries: Vec<Geometry> = match content {
        Content::Polygons => domain(pieces, barriers, notes)?,
        Content::Pairs => pieces.into_iter().map(Into::into).collect(),
        _ => outlines_and_lines(pieces),
    };
    if geometries.is_empty() && !losses.is_empty() {
        return Err(Error::new(losses.join(". ")));
    }
    losses.iter().for_each(|loss| notes.warn(loss));
    Ok(Layer { geometries: geometries.into_iter().map(Some).collect(), ..Layer::default() })
}

fn domain(
    pieces: Vec<LineString>,
    barriers: &mut Vec<Geometry>,
    notes: &mut Notes,
) -> Result<Vec<Geometry>> {
    let (closed, open) = outlines::assemble(pieces, true);
    let course = |line: &LineString| {
        format!("from {} to {}", position(line.0[0]), position(line.0[line.0.len() - 1]))
    };
    let around = Extent::of(closed.iter().flatten().copied());
    let margin = 0.01 * length(around.high - around.low);
    let is_beyond = |line: &&LineString| line.0.iter().any(|&at| around.distance(at) > margin);
    match open.iter().max_by_key(|line| line.0.len()) {
        Some(line) if closed.is_empty() => {
            let fault = format!("its lines close no outline: one runs {}", course(line));
            return Err(Error::new(fault + "; join its ends"));
        }
        _ => {}
    }
    // An outer wall with a gap would otherwise leave the pillars as the domain.
    if let Some(line) = open.iter().find(is_beyond) {
        notes.warn(format_args!(
            "the line {} lies beyond all closed outlines; if it is to be one, join its ends",
            course(line)
        ));
    }
    let (areas, obstacles) = nesting::sort(closed, notes);
    if !obstacles.is_empty() {
        let count = obstacles.len();
        notes.note(format_args!("outlines within others are obstacles: {count}"));
    }
    if let Some(first) = open.first() {
        let (count, first) = (open.len(), course(first));
        notes.note(format_args!("open lines are walls: {count}, the first {first}"));
    }
    barriers.extend(obstacles.into_iter().map(Geometry::from));
    barriers.extend(open.into_iter().map(Geometry::from));
    Ok(areas.into_iter().map(Into::into).collect())
}

/// A layer that the user names, and that has no points, gives the centres of its symbols. One that
/// has neither gives its outlines and lines, if those may be sites.
pub(super) fn sites(
    group: Vec<(String, Shapes)>,
    (kinds, is_named): (Kinds, bool),
    notes: &mut Notes,
) -> Layer {
    let (mut layer, mut names) = (Layer::default(), Vec::new());
    for (name, mut shapes) in group {
        let has_symbols = is_named && !shapes.centres.is_empty();
        let are_centres = shapes.points.is_empty() && has_symbols && kinds != Kinds::All;
        if are_centres {
            notes.note(format_args!(
                "the blocks and circles of the layer {name:?} count as points{}",
                if kinds == Kinds::Points { "" } else { "; --all-kinds takes their lines" }
            ));
            shapes.points = std::mem::take(&mut shapes.centres);
        } else if kinds != Kinds::Points {
            // Of a layer with points, the reader leaves these out and says so.
            if shapes.points.is_empty() || kinds == Kinds::All {
                warn_of_width(&name, &shapes, notes);
                shapes.losses(&name).iter().for_each(|loss| notes.warn(loss));
            }
        } else if !shapes.points.is_empty() && !shapes.is_empty() {
            notes.note(format_args!("of the layer {name:?}, only the points are read"));
        }
        let mut found: Vec<Geometry> = shapes.points.iter().map(|&at| Point(at).into()).collect();
        if kinds != Kinds::Points && !are_centres {
            found.extend(outlines_and_lines(shapes.lines));
        }
        if found.is_empty() {
            notes.warn(format_args!("the layer {name:?} has no points, blocks or circles"));
        }
        names.extend(found.iter().map(|_| Value::Text(name.as_str().into())));
        layer.geometries.extend(found.into_iter().map(Some));
    }
    layer.columns.push(Column::new("layer", names));
    layer
}

fn outlines_and_lines(pieces: Vec<LineString>) -> Vec<Geometry> {
    let (closed, open) = outlines::assemble(pieces, false);
    let areas = closed.into_iter().map(|ring| Polygon::new(ring, Vec::new()).into());
    areas.chain(open.into_iter().map(Into::into)).collect()
}

fn warn_of_width(name: &str, shapes: &Shapes, notes: &mut Notes) {
    if shapes.has_width {
        notes.warn(format_args!(
            "wide polylines on the layer {name:?} count as their middle lines; \
             to keep their width, draw their outlines"
        ));
    }
}
