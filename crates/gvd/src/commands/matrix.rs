//! `gvd matrix`

use gvd_io::{Column, Content, Error, Layer, Result};
use rayon::prelude::*;

use super::warn_of_unreachable;
use crate::args::Matrix;
use crate::console::Console;
use crate::inputs::{Ground, Points, Source};
use crate::output::{Output, Product};
use crate::solution::explain;

const MOST_DISTANCES: usize = 50_000_000;

pub fn run(args: &Matrix, output: &Output, console: &mut Console) -> Result<()> {
    let mut sources = vec![Source::starts(&args.from, &args.common)];
    sources.extend(args.to.iter().map(|to| Source::points(to, Content::Points, &args.source)));
    let (ground, points) = Ground::load(&args.common, &sources, output, console)?;
    let (from, to) = (&points[0], &points[points.len() - 1]);
    let (height, width) = (from.placed.len(), to.placed.len());
    if height.saturating_mul(width) > MOST_DISTANCES {
        let fault = format!("{height} by {width} distances are past the limit of 50 million");
        return Err(
            Error::new(fault + "; split the points, or use gvd nearest").within(&from.input.name)
        );
    }
    let labels = |points: &Points| match &args.label {
        Some(name) => points.input.column(name, "--label").cloned(),
        None => Ok(Column::indices("", (0..points.placed.len()).map(Some))),
    };
    let (starts, ends) = (labels(from)?, labels(to)?);

    // The work grows with the number of starts, and a path is as long either way.
    let transposed = width < height;
    let table = if transposed {
        table(&ground, to, from, console)
    } else {
        table(&ground, from, to, console)
    }?;
    let distance = |start: usize, end: usize| match () {
        () if args.to.is_none() => table[start.min(end)][start.max(end)],
        () if transposed => table[end][start],
        () => table[start][end],
    };
    let pairs = || (0..height).flat_map(|start| (0..width).map(move |end| (start, end)));
    let inside = |points: &Points| points.placed.iter().flatten().count();
    let unreached = inside(from) * inside(to) - pairs().filter_map(|(a, b)| distance(a, b)).count();
    warn_of_unreachable(unreached, height * width, "pairs have no path between them", console);

    let mut layer = Layer::new("", None);
    if args.wide {
        layer.columns.push(starts.named("from"));
        let column = |end: usize| {
            Column::reals(&ends.values[end].text(), (0..height).map(|start| distance(start, end)))
        };
        layer.adopt((0..width).map(column).collect(), 1, &mut console.notes);
    } else {
        layer.columns = vec![
            starts.pick(pairs().map(|(start, _)| Some(start))).named("from"),
            ends.pick(pairs().map(|(_, end)| Some(end))).named("to"),
            Column::reals("distance", pairs().map(|(start, end)| distance(start, end))),
        ];
        let of_starts = ground.placement(pairs().map(|(start, _)| from.placed[start]));
        let of_ends = ground.placement(pairs().map(|(_, end)| to.placed[end]));
        for (side, columns) in [("from", of_starts), ("to", of_ends)] {
            layer.columns.extend(columns.into_iter().map(|column| {
                let name = format!("{side}_{}", column.name);
                column.named(&name)
            }));
        }
    }
    output.write(Product::Layer(layer), console)
}

/// A row for each of `from`.
fn table(
    ground: &Ground,
    from: &Points,
    to: &Points,
    console: &mut Console,
) -> Result<Vec<Vec<Option<f64>>>> {
    let progress = console.batch("measuring from each point", from.placed.len());
    let groups = to.by_region(ground.regions.len());
    let row = |start: &Option<gvd_io::Placed>| {
        let mut row = vec![None; to.placed.len()];
        if let Some(start) = start {
            let (indices, places) = &groups[start.region];
            let distances = ground.regions[start.region].domain().distances(start.at, places);
            let distances = distances.map_err(|error| explain(&error))?;
            indices.iter().zip(distances).for_each(|(&index, distance)| row[index] = distance);
        }
        progress.inc(1);
        Ok(row)
    };
    from.placed.par_iter().map(row).collect()
}
