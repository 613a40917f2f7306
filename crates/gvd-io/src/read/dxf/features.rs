//! Makes a domain, barriers, pairs or sites of the shapes on some layers.

use geo_types::{Geometry, LineString, Point, Polygon};

use super::entities::Shapes;
use super::{nesting, outlines};
use crate::message::position;
use crate::read::content::Content;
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
        if shapes.has_width && content != Content::Pairs {
            notes.warn(format_args!(
                "wide polylines on the layer {name:?} count as their middle lines; \
                 to keep their width, draw their outlines"
            ));
        }
        pieces.extend(shapes.lines);
    }
    let geometries: Vec<Geometry> = match content {
        Content::Polygons => domain(pieces, barriers, notes)?,
        Content::Pairs => pieces.into_iter().map(Into::into).collect(),
        _ => {
            let (closed, open) = outlines::assemble(pieces, false);
            let obstacles = closed.into_iter().map(|ring| Polygon::new(ring, Vec::new()).into());
            obstacles.chain(open.into_iter().map(Into::into)).collect()
        }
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

/// A layer that the user names, and that has no points, gives the centres of its symbols.
pub(super) fn sites(group: Vec<(String, Shapes)>, is_named: bool, notes: &mut Notes) -> Layer {
    let (mut layer, mut names) = (Layer::default(), Vec::new());
    for (name, Shapes { mut points, centres, lines, .. }) in group {
        if points.is_empty() && is_named && !centres.is_empty() {
            notes
                .note(format_args!("the blocks and circles of the layer {name:?} count as points"));
            points = centres;
        } else if points.is_empty() {
            notes.warn(format_args!("the layer {name:?} has no points, blocks or circles"));
        } else if !lines.is_empty() || !centres.is_empty() {
            notes.note(format_args!("of the layer {name:?}, only the points are read"));
        }
        names.extend(points.iter().map(|_| Value::Text(name.as_str().into())));
        layer.geometries.extend(points.into_iter().map(|at| Some(Point(at).into())));
    }
    layer.columns.push(Column::new("layer", names));
    layer
}
