//! `gvd cells`

use geo_types::{Geometry, MultiPolygon};
use gvd_io::{Column, Layer, Notes, Result, Value, rounded};
use rayon::prelude::*;

use super::{Solved, with_diagram};
use crate::args::Cells;
use crate::console::Console;
use crate::output::{Output, Product};
use crate::picture::{self, Extras};
use crate::results::Measures;
use crate::solution::{Solution, area, explain, whole};

pub fn run(args: &Cells, output: &Output, console: &mut Console) -> Result<()> {
    with_diagram((&args.common, &args.diagram), None, output, console, |solved, console| {
        let unreached =
            unreached(&solved, args.keep_unreached && !output.is_picture(), &mut console.notes)?;
        if output.is_picture() {
            let extras = Extras { subcells: args.subcells, max_distance: args.max_distance };
            let Solved { ground, solutions, sites, .. } = &solved;
            return picture::diagram(ground, solutions, sites, &args.diagram, extras, output)
                .map(Product::Scene);
        }
        let layer = if args.subcells {
            subcells(solved, unreached)
        } else {
            cells(solved, args.max_distance, unreached, &mut console.notes)
        };
        layer.map(Product::Layer)
    })
}

/// What no site reaches, in the input's coordinates.
struct Unreached {
    shape: Geometry,
    area: f64,
}

/// Warns of the parts without a site, or returns them if they are to be kept.
fn unreached(solved: &Solved, keep: bool, notes: &mut Notes) -> Result<Option<Unreached>> {
    let (mut parts, mut total) = (Vec::new(), 0.0);
    let mut solutions = solved.solutions.iter().peekable();
    for (index, region) in solved.ground.regions.iter().enumerate() {
        let shape = match solutions.next_if(|solution| solution.index == index) {
            Some(solution) => solution.diagram.unreached(),
            None if keep => whole(region)?,
            None => {
                total += region.domain().area();
                continue;
            }
        };
        total += area(&shape);
        parts.extend(MultiPolygon::try_from(region.restore(shape)).into_iter().flatten());
    }
    if total > 0.0 && !keep {
        let unit = if solved.ground.unit().is_empty() { "" } else { " m²" };
        notes.warn(format_args!(
            "parts of the domain with an area of {}{unit} hold no site and are left out; \
             --keep-unreached writes them",
            rounded(total)
        ));
    }
    let shape = simplest(MultiPolygon(parts).into()).filter(|_| keep);
    Ok(shape.map(|shape| Unreached { shape, area: total }))
}

fn cells(
    solved: Solved,
    limit: Option<f64>,
    unreached: Option<Unreached>,
    notes: &mut Notes,
) -> Result<Layer> {
    let Solved { ground, solutions, sites, .. } = solved;
    let count = sites.placed.len();
    let mut layer = Layer::new("", ground.crs.clone());
    let mut measures = vec![None; count];
    layer.geometries.resize(count, None);
    for solution @ Solution { region, rows, .. } in &solutions {
        let cells = measured(solution, limit)?.into_iter().zip(rows);
        let shapes = cells.map(|((shape, cell), &row)| {
            let farthest = cell.farthest.map(|(at, far)| (region.restore_point(at), far));
            measures[row] = Some(Measures { farthest, ..cell });
            shape
        });
        let restored = region.restore_faces(shapes).into_iter().map(simplest);
        rows.iter().zip(restored).for_each(|(&row, cell)| layer.geometries[row] = cell);
    }

    if let Some(Unreached { shape, area }) = unreached {
        layer.geometries.push(Some(shape));
        measures.push(Some(Measures { area, farthest: None }));
    }
    let rows = (0..measures.len()).map(|row| (row < count).then_some(row));
    let fields: [(_, fn(Measures) -> _); 4] = [
        ("area", |cell| Some(cell.area)),
        ("max_distance", |cell| Some(cell.farthest?.1)),
        ("farthest_x", |cell| Some(cell.farthest?.0.x)),
        ("farthest_y", |cell| Some(cell.farthest?.0.y)),
    ];
    layer.columns = vec![Column::indices("site", rows.clone())];
    layer.columns.par_extend(fields.into_par_iter().map(|(name, field)| {
        Column::reals(name, measures.iter().map(|cell| cell.and_then(field)))
    }));
    layer.columns.extend(ground.placement(rows.map(|row| sites.placed[row?])));
    let mut attributes = sites.input.layer.columns;
    for column in &mut attributes {
        column.values.resize(measures.len(), Value::Null);
    }
    layer.adopt(attributes, layer.columns.len(), notes);
    Ok(layer)
}

/// Each cell of one diagram, in the plane.
fn measured(solution: &Solution, limit: Option<f64>) -> Result<Vec<(Geometry, Measures)>> {
    let Solution { diagram, tolerance, .. } = solution;
    if let Some(limit) = limit {
        let polygons = solution.cells(Some(limit))?;
        let measures = Measures::within(diagram, limit, &polygons);
        return Ok(polygons.into_iter().map(Into::into).zip(measures).collect());
    }
    // Unwrapping a polygon is quickest while it is fresh in the cache.
    let read = |cell, polygons: MultiPolygon| {
        let shape = simplest(polygons.into()).unwrap_or(MultiPolygon(Vec::new()).into());
        (shape, Measures::of(&cell))
    };
    diagram.map_cell_polygons(*tolerance, read).map_err(|error| explain(&error))
}

fn subcells(solved: Solved, unreached: Option<Unreached>) -> Result<Layer> {
    let mut layer = Layer::new("", solved.ground.crs.clone());
    let reals = |name| Column::reals(name, []);
    layer.columns = vec![
        Column::indices("site", []),
        reals("anchor_x"),
        reals("anchor_y"),
        reals("anchor_distance"),
    ];
    for Solution { region, diagram, rows, tolerance, .. } in solved.solutions {
        let polygons = diagram.subcell_polygons(tolerance).map_err(|error| explain(&error))?;
        for (subcell, polygon) in diagram.subcells().zip(region.restore_faces(polygons)) {
            let Some(polygon) = simplest(polygon) else { continue };
            let anchor = region.restore_point(subcell.anchor());
            let values = [
                rows[subcell.site()].into(),
                anchor.x.into(),
                anchor.y.into(),
                subcell.anchor_distance().into(),
            ];
            layer
                .columns
                .iter_mut()
                .zip(values)
                .for_each(|(column, value)| column.values.push(value));
            layer.geometries.push(Some(polygon));
        }
    }
    if let Some(Unreached { shape, .. }) = unreached {
        layer.geometries.push(Some(shape));
        layer.columns.iter_mut().for_each(|column| column.values.push(Default::default()));
    }
    Ok(layer)
}

/// A multipolygon only where there are several parts.
fn simplest(shape: Geometry) -> Option<Geometry> {
    match shape {
        Geometry::MultiPolygon(mut parts) if parts.0.len() < 2 => parts.0.pop().map(Into::into),
        shape => Some(shape),
    }
}
