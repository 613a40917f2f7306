//! `gvd nearest`

use geo_types::LineString;
use gvd_io::{Column, Content, Format, Layer, Result, Transform};
use rayon::prelude::*;

use super::{Solved, warn_of_unreachable, with_diagram};
use crate::args::Nearest;
use crate::console::Console;
use crate::inputs::{Points, Source};
use crate::output::{Form, Output, Product};
use crate::picture::{self, Extras};
use crate::solution::Solution;

/// Points between two updates of the progress bar.
const BATCH: usize = 1 << 18;

struct Answers {
    /// The site's row, and the distance.
    nearest: Vec<Option<(usize, f64)>>,
    /// In the plane. Empty unless they were asked for.
    routes: Vec<Option<LineString>>,
}

pub fn run(args: &Nearest, output: &Output, console: &mut Console) -> Result<()> {
    let source = Source::points(&args.points, Content::Points, &args.source);
    with_diagram(
        (&args.common, &args.diagram),
        Some(source),
        output,
        console,
        |mut solved, console| {
            let points = solved.others.remove(0);
            let Answers { nearest, routes } =
                answer(&solved, &points, args.paths || output.is_picture(), console);
            let Solved { ground, solutions, sites, .. } = &solved;
            if output.is_picture() {
                let mut scene = picture::diagram(
                    ground,
                    solutions,
                    sites,
                    &args.diagram,
                    Extras::default(),
                    output,
                )?;
                scene.routes.extend(routes.into_iter().flatten());
                return Ok(Product::Scene(scene));
            }

            let Points { input, placed, crs } = points;
            let mut layer = Layer::new("", ground.crs.clone());
            let rows = || nearest.iter().map(|found| found.map(|(row, _)| row));
            layer.columns.push(Column::indices("site", rows()));
            layer
                .columns
                .push(Column::reals("distance", nearest.iter().map(|found| found.map(|f| f.1))));
            if let Some(name) = &args.diagram.label {
                layer
                    .columns
                    .push(sites.input.column(name, "--label")?.pick(rows()).named("label"));
            }
            layer.columns.extend(ground.placement(placed.iter().copied()));
            layer.adopt(input.layer.columns, 0, &mut console.notes);
            if args.paths {
                let routes = routes.into_par_iter().zip(placed);
                layer.geometries = routes
                    .map(|(route, at)| Some(ground.regions[at?.region].restore(route?)))
                    .collect();
            } else if !(input.layer.has_coordinate_columns
                && output.form == Form::Data(Format::Csv))
            {
                layer.geometries = input.layer.geometries;
                if let Some((from, to)) = crs.as_ref().zip(ground.crs.as_ref()) {
                    let transform = Transform::new(from, to)?;
                    for point in &mut layer.geometries {
                        point.take_if(|point| transform.geometry(point).is_err());
                    }
                }
            }
            Ok(Product::Layer(layer))
        },
    )
}

fn answer(solved: &Solved, points: &Points, with_routes: bool, console: &mut Console) -> Answers {
    let (count, inside) = (points.placed.len(), points.placed.iter().flatten().count());
    let mut answers = Answers {
        nearest: vec![None; count],
        routes: vec![None; if with_routes { count } else { 0 }],
    };
    let progress = console.batch("finding nearest sites", inside);
    let groups = points.by_region(solved.ground.regions.len());
    for Solution { index, diagram, rows, .. } in &solved.solutions {
        let (indices, places) = &groups[*index];
        for (indices, places) in indices.chunks(BATCH).zip(places.chunks(BATCH)) {
            let found = diagram.nearest_all(places);
            for (&index, found) in indices.iter().zip(&found) {
                answers.nearest[index] =
                    found.as_ref().map(|found| (rows[found.site()], found.distance()));
            }
            if with_routes {
                let routes: Vec<_> =
                    found.par_iter().map(|found| Some(found.as_ref()?.route())).collect();
                indices
                    .iter()
                    .zip(routes)
                    .for_each(|(&index, route)| answers.routes[index] = route);
            }
            progress.inc(places.len() as u64);
        }
    }
    let unreached = inside - answers.nearest.iter().flatten().count();
    warn_of_unreachable(unreached, count, "points can reach no site", console);
    answers
}
