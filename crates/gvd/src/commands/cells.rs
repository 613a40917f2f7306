//! `gvd cells`

use geo_types::{Geometry, MultiPolygon};
use gvd_io::{Column, Layer, Notes, Result, rounded};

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
    layer.geometries.resize(count, None);
    let (mut areas, mut farthest) = (vec![None; count], vec![None; count]);
    for solution @ Solution { region, diagram, rows, .. } in &solutions {
        let polygons = solution.cells(limit)?;
        let measures = match limit {
            Some(limit) => Measures::within(diagram, limit, &polygons),
            None => diagram.cells().map(|cell| Measures::of(&cell)).collect(),
        };
        for (&row, cell) in rows.iter().zip(measures) {
            areas[row] = Some(cell.area);
            farthest[row] =
                cell.farthest.map(|(at, distance)| (region.restore_point(at), distance));
        }
        let restored = region.restore_faces(polygons).into_iter().map(simplest);
        rows.iter().zip(restored).for_each(|(&row, cell)| layer.geometries[row] = cell);
    }

    let mut rows: Vec<_> = (0..count).map(Some).collect();
    if let Some(Unreached { shape, area }) = unreached {
        layer.geometries.push(Some(shape));
        areas.push(Some(area));
        farthest.push(None);
        rows.push(None);
    }
    layer.columns = vec![
        Column::indices("site", rows.iter().copied()),
        Column::reals("area", areas),
        Column::reals("max_distance", farthest.iter().map(|far| far.map(|far| far.1))),
        Column::reals("farthest_x", farthest.iter().map(|far| far.map(|far| far.0.x))),
        Column::reals("farthest_y", farthest.iter().map(|far| far.map(|far| far.0.y))),
    ];
    layer.columns.extend(ground.placement(rows.iter().map(|&row| sites.placed[row?])));
    let attributes =
        sites.input.layer.columns.into_iter().map(|column| column.pick(rows.iter().copied()));
    layer.adopt(attributes.collect(), layer.columns.len(), notes);
    Ok(layer)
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
