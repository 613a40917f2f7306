//! Which features of a layer are sites. Points come first, and lines and polygons count without them.

use geo_types::Geometry;

use super::content::{Content, Kinds, pick_attributes, rename_repeated};
use super::limits::Budget;
use crate::shape::{each_run, take_apart};
use crate::{Layer, Notes, Result};

/// Whether a layer holds points that are not empty.
pub(super) fn has_points(layer: &Layer) -> bool {
    layer.geometries.iter().flatten().any(has_point)
}

/// Whether it holds lines or polygons, besides those that are the domain.
pub(super) fn has_shapes(layer: &Layer, is_domain: bool) -> bool {
    layer.geometries.iter().flatten().any(|feature| has_shape(feature, is_domain))
}

/// `is_domain` tells that the domain was read from this very layer.
pub(super) fn extract(
    mut layer: Layer,
    (kinds, is_domain): (Kinds, bool),
    notes: &mut Notes,
) -> Result<Layer> {
    let all = layer.geometries.len();
    if kinds == Kinds::PointsFirst && has_points(&layer) {
        let others = layer.geometries.iter().flatten().filter(|f| has_shape(f, is_domain)).count();
        if others > 0 {
            notes.warn(format_args!(
                "left out {others} of {all} features, which are not points; \
                 to take lines and polygons as sites too, pass --all-kinds"
            ));
        } else {
            Content::Points.note_others(&layer, notes);
        }
        return Content::Points.extract(layer, notes);
    }
    let is_site = |row: &usize| {
        !(is_domain && layer.geometry(*row).is_some_and(|one| Content::Polygons.accepts(one)))
    };
    let rows: Vec<_> = (0..all).filter(is_site).collect();
    if rows.len() < all {
        let count = all - rows.len();
        notes.note(format_args!("left out {count} of {all} features, which are the domain"));
        pick_attributes(&mut layer, &rows);
        layer.geometries = rows.iter().map(|&row| layer.geometries[row].take()).collect();
    }
    // Each point of a multipoint will be a site, with a copy of its row.
    let (mut budget, mut points) = (Budget::default(), 0);
    for feature in layer.geometries.iter().flatten() {
        each_run(feature, &mut |run| points += usize::from(run.len() == 1));
    }
    budget.features(points)?;
    budget.values(points.saturating_mul(layer.columns.len()))?;
    rename_repeated(&mut layer.columns, notes);
    Ok(layer)
}

fn has_point(feature: &Geometry) -> bool {
    match feature {
        Geometry::GeometryCollection(all) => all.iter().any(has_point),
        Geometry::MultiPoint(points) => !points.is_empty(),
        other => matches!(other, Geometry::Point(_)),
    }
}

fn has_shape(feature: &Geometry, is_domain: bool) -> bool {
    let is_shape = |part: &Geometry| {
        matches!(part, Geometry::Polygon(_))
            || matches!(part, Geometry::LineString(line) if !line.0.is_empty())
    };
    Content::Barriers.accepts(feature)
        && !(is_domain && Content::Polygons.accepts(feature))
        && take_apart(feature).iter().any(is_shape)
}
