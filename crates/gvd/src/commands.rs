//! The subcommands: each hands its files to the job, and writes what comes back.

use std::io::Write;
use std::time::Instant;

use geodesic_voronoi_gis::{
    DiagramOptions, Engine, ErrorKind, Ground, Input, Solution, TableOptions,
};
use gvd_draw::{Details, Scene};
use gvd_io::{Column, Content, Error, Format, Result};
use serde_json::json;

use crate::args::{self, Command, Common, DiagramArgs};
use crate::console::Console;
use crate::inputs::{Loaded, Source};
use crate::output::{Form, Output, Picture, Product};

pub fn run(command: &Command, console: &mut Console) -> Result<()> {
    let output = &Output::new(command)?;
    let mut run = Run { output, console };
    match command {
        Command::Cells(args) => run.cells(args),
        Command::Edges(args) => run.edges(args),
        Command::Nearest(args) => run.nearest(args),
        Command::Distance(args) => run.distance(args),
        Command::Matrix(args) => run.matrix(args),
    }
}

struct Run<'a> {
    output: &'a Output,
    console: &'a mut Console,
}

impl Run<'_> {
    fn cells(&mut self, args: &args::Cells) -> Result<()> {
        let keep = args.keep_unreached && !self.output.is_picture();
        let options = table_options(&args.diagram).max_distance(args.max_distance);
        self.with_diagram((&args.common, &args.diagram), None, keep, |run, solution, _| {
            let monitor = &mut run.console.monitor;
            if run.output.is_picture() {
                run.scene(&solution, &args.diagram, options, args.subcells).map(Product::Scene)
            } else if args.subcells {
                solution.subcells(&options, monitor).map(Product::Layer)
            } else {
                solution.into_cells(&options, monitor).map(Product::Layer)
            }
        })
    }

    fn edges(&mut self, args: &args::Edges) -> Result<()> {
        let options = table_options(&args.diagram);
        self.with_diagram((&args.common, &args.diagram), None, false, |run, solution, _| {
            if run.output.is_picture() {
                return run.scene(&solution, &args.diagram, options, false).map(Product::Scene);
            }
            solution.edges(&options, &mut run.console.monitor).map(Product::Layer)
        })
    }

    fn nearest(&mut self, args: &args::Nearest) -> Result<()> {
        let source = Source::points(&args.points, Content::Points, &args.source);
        let options = table_options(&args.diagram).paths(args.paths);
        let parts = (&args.common, &args.diagram);
        self.with_diagram(parts, Some(source), false, |run, solution, mut loaded| {
            let points = loaded.points.remove(0);
            if run.output.is_picture() {
                let routes = solution.routes_in_plane(points, &mut run.console.monitor)?;
                let mut scene = run.scene(&solution, &args.diagram, options, false)?;
                scene.routes = routes.into_iter().map(|(route, ..)| route).collect();
                return Ok(Product::Scene(scene));
            }
            let mut table = solution.nearest(points, &options, &mut run.console.monitor)?;
            // The row holds its coordinates already.
            if loaded.last_is_table && !args.paths && run.output.form == Form::Data(Format::Csv) {
                table.geometries.clear();
            }
            Ok(Product::Layer(table))
        })
    }

    fn distance(&mut self, args: &args::Distance) -> Result<()> {
        let source = Source::points(&args.pairs, Content::Pairs, &args.source);
        let (ground, mut loaded) = self.load(&args.common, &[source])?;
        let (pairs, monitor) = (loaded.points.remove(0), &mut self.console.monitor);
        let product = if self.output.is_picture() {
            let (ends, routes) = ground.routes_in_plane(pairs, monitor)?;
            Product::Scene(Scene::of_routes(&ground, &ends, routes)?)
        } else {
            let options = TableOptions::default().paths(args.paths);
            Product::Layer(ground.distances(pairs, &options, monitor)?)
        };
        self.output.write(product, self.console)
    }

    fn matrix(&mut self, args: &args::Matrix) -> Result<()> {
        let mut sources = vec![Source::sites(&args.from, &args.common)];
        sources.extend(args.to.iter().map(|to| Source::points(to, Content::Points, &args.source)));
        let (ground, Loaded { mut points, .. }) = self.load(&args.common, &sources)?;
        let options = args.label.iter().fold(TableOptions::default(), TableOptions::label);
        let (from, monitor) = (points.remove(0), &mut self.console.monitor);
        let table = ground.matrix(from, points.pop(), &options.wide(args.wide), monitor)?;
        self.output.write(Product::Layer(table), self.console)
    }

    fn load(&mut self, common: &Common, sources: &[Source]) -> Result<(Ground, Loaded)> {
        let (job, loaded) = Loaded::read(common, sources, self.output, self.console)?;
        self.console.follow();
        let points: Vec<&Input> = loaded.points.iter().collect();
        let ground = job.prepare(&points, &mut self.console.monitor)?;
        self.console.follow();
        Ok((ground, loaded))
    }

    /// Reads, builds the diagram, lets `make` turn it into the result, and writes that and `--stats`.
    fn with_diagram(
        &mut self,
        (common, args): (&Common, &DiagramArgs),
        other: Option<Source>,
        keep_unreached: bool,
        make: impl FnOnce(&mut Self, Solution, Loaded) -> Result<Product>,
    ) -> Result<()> {
        let sources: Vec<_> = [Source::sites(&args.sites, common).numeric(args.offset.as_ref())]
            .into_iter()
            .chain(other)
            .collect();
        let (ground, mut loaded) = self.load(common, &sources)?;
        let (sites, monitor) = (loaded.points.remove(0), &mut self.console.monitor);
        // A wrong name should show before the long work.
        table_options(args).labels(&sites, monitor)?;
        let engine = match args.engine {
            args::Engine::Auto => Engine::Auto,
            args::Engine::Sweep => Engine::Sweep,
            args::Engine::Dijkstra => Engine::Dijkstra,
        };
        let options = DiagramOptions::default().engine(engine).keep_unreached(keep_unreached);
        let options = args.offset.iter().fold(options, DiagramOptions::offset_column);
        let solution = ground.voronoi(sites, &options, monitor)?;
        self.console.follow();

        let (mut stats, read, start) = (stats(&solution), loaded.seconds, loaded.end);
        let product = make(self, solution, loaded).map_err(|error| match error.kind() {
            ErrorKind::Limit => Error::new(format!("{error} (--tolerance, --contours)")),
            _ => error,
        })?;
        let (build, start) = (start.elapsed().as_secs_f64(), Instant::now());
        self.output.write(product, self.console)?;
        let write = start.elapsed().as_secs_f64();
        stats["seconds"] = json!({ "read": read, "build": build, "write": write });
        self.output
            .stats
            .iter()
            .try_for_each(|file| file.write_with(|out| writeln!(out, "{stats:#}")))
    }

    fn scene(
        &self,
        solution: &Solution,
        args: &DiagramArgs,
        options: TableOptions,
        subcells: bool,
    ) -> Result<Scene> {
        let texts = |names: &Column| names.values.iter().map(|name| name.text().into()).collect();
        let labels = solution.names(&options, &self.console.monitor)?.map(texts);
        let is_page = self.output.form == Form::Picture(Picture::Html);
        let details = Details { options, labels, subcells, is_page, contours: args.contours };
        Scene::of_diagram(solution, &details)
    }
}

fn table_options(args: &DiagramArgs) -> TableOptions {
    args.label.iter().fold(TableOptions::default().tolerance(args.tolerance), TableOptions::label)
}

/// What `--stats` tells about the diagrams, summed over the regions.
fn stats(solution: &Solution) -> serde_json::Value {
    let (engine, retries, counts) = solution.stats();
    let subcells = solution.parts().iter().map(|part| part.diagram.subcells().count());
    json!({
        "engine": engine,
        "vertices": solution.ground().vertex_count(),
        "sites": solution.placed().len(),
        "subcells": subcells.sum::<usize>(),
        "retries": retries,
        "counts": counts,
        "scale_error": solution.ground().scale_error(),
    })
}
