//! The diagram of each region.

use std::collections::BTreeMap;

use geo_types::{Coord, MultiPolygon};
use geodesic_voronoi::{Diagram, Engine, Options};
use gvd_io::{Error, Region, Result, Value};
use serde_json::json;

use crate::args::{self, DiagramArgs};
use crate::console::Console;
use crate::inputs::{Ground, Points};

/// One region's diagram.
pub struct Solution<'a> {
    /// The region's index.
    pub index: usize,
    pub region: &'a Region,
    pub diagram: Diagram,
    /// For each of the diagram's sites, its row in the file.
    pub rows: Vec<usize>,
    pub tolerance: f64,
}

impl Solution<'_> {
    /// One for each of the diagram's sites, in the plane.
    pub fn cells(&self, max_distance: Option<f64>) -> Result<Vec<MultiPolygon>> {
        let cells = match max_distance {
            Some(limit) => self.diagram.cell_polygons_within(limit, self.tolerance),
            None => self.diagram.cell_polygons(self.tolerance),
        };
        cells.map_err(|error| explain(&error))
    }
}

/// A diagram for each region that has a site.
pub fn solve<'a>(
    ground: &'a Ground,
    sites: &Points,
    args: &DiagramArgs,
    console: &mut Console,
) -> Result<Vec<Solution<'a>>> {
    let offsets = args.offset.as_ref().map(|name| offsets(sites, name)).transpose()?;
    args.label.as_ref().map(|name| sites.input.column(name, "--label")).transpose()?;
    let engine = match args.engine {
        args::Engine::Auto => Engine::Auto,
        args::Engine::Sweep => Engine::Sweep,
        args::Engine::Dijkstra => Engine::Dijkstra,
    };
    console.step("building the diagram");
    let mut solutions = Vec::new();
    for (index, (rows, places)) in sites.by_region(ground.regions.len()).into_iter().enumerate() {
        if rows.is_empty() {
            continue;
        }
        let mut options = Options::default().engine(engine);
        if let Some(offsets) = &offsets {
            options = options.offsets(rows.iter().map(|&row| offsets[row]).collect::<Vec<_>>());
        }
        let region = &ground.regions[index];
        let diagram = region.domain().voronoi_with(&places, &options);
        let diagram = diagram.map_err(|error| explain(&error).within(&ground.name))?;
        let tolerance = args.tolerance.unwrap_or_else(|| diagram.default_tolerance());
        solutions.push(Solution { index, region, diagram, rows, tolerance });
    }
    if solutions.is_empty() {
        let fault = "no site is in the domain; check the files, or pass --outside snap";
        return Err(Error::new(fault).within(&sites.input.name));
    }
    warn_of_duplicates(&solutions, sites, console);
    Ok(solutions)
}

/// The library's error, with the way out in terms of flags.
pub fn explain(error: &geodesic_voronoi::Error) -> Error {
    use geodesic_voronoi::Error::{
        SweepNeedsSimplePolygon, SweepTakesNoOffsets, Tolerance, TooManyPoints,
    };
    Error::new(match error {
        SweepNeedsSimplePolygon | SweepTakesNoOffsets => format!("{error} (--engine auto)"),
        Tolerance { .. } | TooManyPoints { .. } => format!("{error} (--tolerance, --contours)"),
        _ => error.to_string(),
    })
}

fn offsets(sites: &Points, name: &str) -> Result<Vec<f64>> {
    let column = sites.input.column(name, "--offset")?;
    let offset = |(row, value): (usize, &Value)| {
        value.number().or(sites.placed[row].is_none().then_some(0.0)).ok_or_else(|| {
            let (file, place) = (&sites.input.name, sites.input.layer.place_of(row));
            let fault = format!("{:?} is \"{:.40}\", not a number", column.name, value.text());
            Error::new(format!("{file}: {place}: {fault}; give a distance, or 0 for none"))
        })
    };
    column.values.iter().enumerate().map(offset).collect()
}

fn warn_of_duplicates(solutions: &[Solution], sites: &Points, console: &mut Console) {
    let mut pairs = solutions.iter().flat_map(|Solution { diagram, rows, .. }| {
        diagram.cells().filter_map(|cell| Some([rows[cell.duplicate_of()?], rows[cell.site()]]))
    });
    if let Some(pair) = pairs.next() {
        let [first, again] = pair.map(|row| sites.input.layer.place_of(row));
        let more = match pairs.count() {
            0 => String::new(),
            count => format!(", like {count} more"),
        };
        let name = &sites.input.name;
        console.notes.warn(format_args!(
            "{name}: {again} is a duplicate of the site at {first}, and gets no cell{more}"
        ));
    }
}

/// What `--stats` tells about the diagrams, summed over the regions.
pub fn stats(ground: &Ground, solutions: &[Solution], sites: &Points) -> serde_json::Value {
    let (mut engines, mut counts) = (Vec::new(), BTreeMap::<_, u64>::new());
    let (mut retries, mut subcells) = (0, 0);
    for Solution { diagram, .. } in solutions {
        let stats = diagram.stats();
        engines.extend(stats.engine.split('+'));
        stats.counts.iter().for_each(|&(name, count)| *counts.entry(name).or_default() += count);
        retries += stats.retries;
        subcells += diagram.subcells().count();
    }
    engines.sort_unstable_by(|a, b| b.cmp(a));
    engines.dedup();
    json!({
        "engine": engines.join("+"),
        "vertices": ground.regions.iter().map(|region| region.domain().vertex_count()).sum::<usize>(),
        "sites": sites.placed.len(),
        "subcells": subcells,
        "retries": retries,
        "counts": counts,
        "scale_error": ground.regions.iter().filter_map(Region::scale_error).reduce(f64::max),
    })
}

/// The whole of a region, with its barriers cut out: what any one site reaches, and the rest.
pub fn whole(region: &Region) -> Result<MultiPolygon> {
    let site = region.domain().closest_point(region.domain().bounds().center());
    let diagram = region.domain().voronoi(&[site]).map_err(|error| explain(&error))?;
    let cells =
        diagram.cell_polygons(diagram.default_tolerance()).map_err(|error| explain(&error))?;
    Ok(cells.into_iter().flatten().chain(diagram.unreached()).collect())
}

/// The area of polygons whose outer rings run counterclockwise, and holes clockwise.
pub fn area(shape: &MultiPolygon) -> f64 {
    let rings = shape.iter().flat_map(|p| std::iter::once(p.exterior()).chain(p.interiors()));
    let doubled = rings.flat_map(|ring| {
        let cross = |a: Coord, b: Coord| a.x * b.y - a.y * b.x;
        ring.lines().map(move |edge| cross(edge.start - ring.0[0], edge.end - ring.0[0]))
    });
    doubled.fold(0.0, |sum, term| sum + term) / 2.0
}
