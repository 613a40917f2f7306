//! Fills a scene. Pictures are drawn in the plane, so longitude and latitude are not stretched.

use geo_types::{Coord, MultiPolygon};
use gvd_draw::{Scene, Site};
use gvd_io::{Column, Error, Region, Result, Value};

use crate::args::DiagramArgs;
use crate::inputs::{Ground, Points};
use crate::output::{Form, Output, Picture};
use crate::results::Details;
use crate::solution::{Solution, explain};

/// The domain and its barriers.
pub fn backdrop(ground: &Ground) -> Result<Scene> {
    if ground.regions.len() > 1 && ground.regions[0].scale_error().is_some() {
        let fault = "with --separate, each feature in degrees has a plane of its own, so they cannot \
            share a picture; write .geojson or .gpkg";
        return Err(Error::new(fault).within(&ground.name));
    }
    let outlines = || ground.regions.iter().filter_map(Region::outline);
    let mut scene =
        Scene::new(MultiPolygon::from_iter(outlines().flat_map(|(shape, _)| shape.clone())));
    scene.barriers.extend(outlines().take(1).flat_map(|(_, barriers)| barriers.to_vec()));
    scene.unit = ground.unit().to_owned();
    Ok(scene)
}

/// What a picture of a diagram shows besides the cells.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub subcells: bool,
    pub max_distance: Option<f64>,
}

pub fn diagram(
    ground: &Ground,
    solutions: &[Solution],
    sites: &Points,
    args: &DiagramArgs,
    extras: Extras,
    output: &Output,
) -> Result<Scene> {
    let mut scene = backdrop(ground)?;
    scene.show_subcells = extras.subcells;
    let details = Details {
        subcells: extras.subcells || output.form == Form::Picture(Picture::Html),
        contours: args.contours,
        max_distance: extras.max_distance,
    };
    let mut cells = vec![MultiPolygon::<f64>(Vec::new()); sites.placed.len()];
    for solution @ Solution { diagram, rows, tolerance, .. } in solutions {
        rows.iter()
            .zip(solution.cells(extras.max_distance)?)
            .for_each(|(&row, cell)| cells[row] = cell);
        details.add_to(&mut scene, diagram, rows, *tolerance).map_err(|error| explain(&error))?;
    }
    let labels = labels(sites, args);
    let site = |(row, cell): (usize, MultiPolygon)| {
        let at = sites.placed[row].map_or(Coord { x: f64::NAN, y: f64::NAN }, |placed| placed.at);
        let label =
            labels.map(|labels| labels.values[row].text()).filter(|label| !label.is_empty());
        Site::new(at, label.map_or_else(|| format!("site {row}"), Into::into), cell)
    };
    scene.sites = cells.into_iter().enumerate().map(site).collect();
    Ok(scene)
}

/// The column asked for, or else `name`, or else the first that holds text.
fn labels<'a>(sites: &'a Points, args: &DiagramArgs) -> Option<&'a Column> {
    let layer = &sites.input.layer;
    let has_text =
        |column: &&Column| column.values.iter().any(|value| matches!(value, Value::Text(_)));
    layer
        .column(args.label.as_deref().unwrap_or("name"))
        .or_else(|| layer.columns.iter().find(has_text))
}
