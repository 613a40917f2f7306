//! The subcommands: each hands its files to the job, and writes what comes back.

use std::io::Write;
use std::time::Instant;

use geodesic_voronoi_gis::{
    DiagramOptions, Engine, ErrorKind, Ground, Input, Levels, Monitor, Solution, TableOptions,
};
use gvd_draw::{Colouring, Details, Picture, Scene};
use gvd_io::{Content, Error, Format, GeoTiff, Layer, Result, Sample, Template};
use serde_json::json;

use crate::args::{self, Command, DiagramArgs, Parts};
use crate::console::Console;
use crate::form::Form;
use crate::inputs::{Loaded, Source};
use crate::output::{Output, Product};

pub fn run(command: &Command, console: &mut Console) -> Result<()> {
    let output = &Output::new(command)?;
    let mut run = Run { parts: command.parts(), output, console, unit: None };
    match command {
        Command::Cells(args) => run.cells(args),
        Command::Bands(args) => run.bands(args),
        Command::Contours(args) => run.contours(args),
        Command::Walks(args) => run.walks(args),
        Command::Edges(args) => run.edges(args),
        Command::Raster(args) => run.raster(args),
        Command::Nearest(args) => run.nearest(args),
        Command::Distance(args) => run.distance(args),
        Command::Matrix(args) => run.matrix(args),
    }
}

struct Run<'a> {
    parts: Parts<'a>,
    output: &'a Output,
    console: &'a mut Console,
    /// That of a drawing, once the domain has been read.
    unit: Option<&'static str>,
}

impl Run<'_> {
    fn cells(&mut self, args: &args::Cells) -> Result<()> {
        let options = self.options().max_distance(args.max_distance);
        let details = Details { options, subcells: args.subcells, ..self.details() };
        self.shapes(&args.diagram, args.keep_unreached, details, |solution, options, monitor| {
            match args.subcells {
                true => solution.subcells(options, monitor),
                false => solution.into_cells(options, monitor),
            }
        })
    }

    fn bands(&mut self, args: &args::Bands) -> Result<()> {
        let options = self.options().max_distance(args.max_distance).merge(args.merge);
        let (levels, colouring) = (Some(args.levels.get()), Colouring::Distance);
        let details = Details { options, levels, colouring, ..self.details() };
        self.shapes(&args.diagram, args.keep_unreached, details, |solution, options, monitor| {
            solution.bands(args.levels.get(), options, monitor)
        })
    }

    fn contours(&mut self, args: &args::Contours) -> Result<()> {
        let options = self.options().max_distance(args.max_distance);
        let details = Details { options, levels: Some(args.levels.get()), ..self.details() };
        self.shapes(&args.diagram, false, details, |solution, options, monitor| {
            solution.contours(args.levels.get(), options, monitor)
        })
    }

    fn walks(&mut self, args: &args::Walks) -> Result<()> {
        let options = self.options().max_distance(args.max_distance);
        let details = Details { options, walks: true, ..self.details() };
        self.shapes(&args.diagram, false, details, |solution, options, monitor| {
            solution.longest_walks(options, monitor)
        })
    }

    fn edges(&mut self, args: &args::Edges) -> Result<()> {
        self.shapes(&args.diagram, false, self.details(), |solution, options, monitor| {
            solution.edges(options, monitor)
        })
    }

    fn raster(&mut self, args: &args::Raster) -> Result<()> {
        let crs = args.like_crs.clone().map(|system| system.0);
        let like =
            args.like.as_ref().map(|path| Template::read(path, crs, "--like-crs")).transpose()?;
        let (ground, loaded) = self.load(&[self.sites(&args.diagram)])?;
        // A wrong size should show before the long work.
        let template = match like {
            Some(template) => template,
            None => {
                ground.grid(args.pixel.unwrap_or_default()).map_err(|e| e.within("--pixel"))?.into()
            }
        };
        let name = args.like.as_ref().map_or("the grid".into(), |path| path.to_string_lossy());
        let sample = match args.float64 {
            _ if args.is_of_sites() => Sample::Site,
            true => Sample::PreciseDistance,
            false => Sample::Distance,
        };
        let file = GeoTiff::new(template, sample, (&ground, &name), &mut self.console.monitor)?;
        let options = TableOptions::default().max_distance(args.max_distance);
        self.with_diagram((&ground, loaded), &args.diagram, false, |_, solution, _| {
            Ok(Product::Raster(Box::new((file, solution, options))))
        })
    }

    fn nearest(&mut self, args: &args::Nearest) -> Result<()> {
        let source = Source::points(&args.points, Content::Points, &args.source);
        let (ground, loaded) = self.load(&[self.sites(&args.diagram), source])?;
        self.with_diagram((&ground, loaded), &args.diagram, false, |run, solution, mut loaded| {
            let points = loaded.points.remove(0);
            if run.output.is_picture() {
                let routes = solution.routes_in_plane(points, &mut run.console.monitor)?;
                let mut scene = run.scene(&solution, run.details())?;
                scene.add_routes(routes, "Route to the nearest site");
                return Ok(Product::Scene(scene));
            }
            let options = run.options().paths(args.paths);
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
        let (ground, mut loaded) = self.load(&[source])?;
        let (pairs, details) = (loaded.points.remove(0), self.with_unit(self.details()));
        let monitor = &mut self.console.monitor;
        let product = if self.output.is_picture() {
            let routes = ground.routes_in_plane(pairs, monitor)?;
            Product::Scene(Scene::of_routes(&ground, routes, &details)?)
        } else {
            let options = TableOptions::default().paths(args.paths);
            Product::Layer(ground.distances(pairs, &options, monitor)?)
        };
        self.output.write(product, self.console)
    }

    fn matrix(&mut self, args: &args::Matrix) -> Result<()> {
        let mut sources = vec![Source::sites(&args.from, &args.common)];
        sources.extend(
            args.to.iter().map(|to| {
                Source::points(to, Content::Points, &args.source).of_any_kind(&args.kinds)
            }),
        );
        let (ground, Loaded { mut points, .. }) = self.load(&sources)?;
        let options = args.label.iter().fold(TableOptions::default(), TableOptions::label);
        let (from, monitor) = (points.remove(0), &mut self.console.monitor);
        let table = ground.matrix(from, points.pop(), &options.wide(args.wide), monitor)?;
        self.output.write(Product::Layer(table), self.console)
    }
}

/// What the subcommands share.
impl<'a> Run<'a> {
    fn sites<'b>(&self, args: &'b DiagramArgs) -> Source<'b>
    where
        'a: 'b,
    {
        Source::sites(&args.sites, self.parts.common)
            .numeric(args.offset.as_ref())
            .of_any_kind(&args.kinds)
    }

    fn load(&mut self, sources: &[Source]) -> Result<(Ground, Loaded)> {
        let (job, loaded) = Loaded::read(self.parts.common, sources, self.output, self.console)?;
        self.console.follow();
        let points: Vec<&Input> = loaded.points.iter().collect();
        let ground = job.prepare(&points, &mut self.console.monitor)?;
        self.unit = loaded.unit.filter(|_| ground.unit().is_none());
        self.console.follow();
        Ok((ground, loaded))
    }

    /// Writes a map with these `details`, or else the `table` that their options give.
    fn shapes(
        &mut self,
        args: &DiagramArgs,
        keep_unreached: bool,
        details: Details,
        table: impl FnOnce(Solution, &TableOptions, &mut Monitor) -> Result<Layer>,
    ) -> Result<()> {
        let (ground, loaded) = self.load(&[self.sites(args)])?;
        let keep = keep_unreached && !self.output.is_picture();
        self.with_diagram((&ground, loaded), args, keep, |run, solution, _| {
            match run.output.is_picture() {
                true => Ok(Product::Scene(run.scene(&solution, details)?)),
                false => {
                    table(solution, &details.options, &mut run.console.monitor).map(Product::Layer)
                }
            }
        })
    }

    /// Builds the diagram, lets `make` turn it into the result, and writes that and `--stats`.
    fn with_diagram(
        &mut self,
        (ground, mut loaded): (&Ground, Loaded),
        args: &DiagramArgs,
        keep_unreached: bool,
        make: impl FnOnce(&mut Self, Solution, Loaded) -> Result<Product>,
    ) -> Result<()> {
        let sites = loaded.points.remove(0);
        // A wrong name should show before the long work.
        self.options().labels(&sites, &self.console.monitor)?;
        let engine = match args.engine {
            args::Engine::Auto => Engine::Auto,
            args::Engine::Sweep => Engine::Sweep,
            args::Engine::Dijkstra => Engine::Dijkstra,
        };
        let options = DiagramOptions::default().engine(engine).keep_unreached(keep_unreached);
        let options = args.offset.iter().fold(options, DiagramOptions::offset_column);
        let solution = ground.voronoi(sites, &options, &mut self.console.monitor)?;
        self.console.follow();

        let (mut stats, read, start) = (stats(&solution), loaded.seconds, loaded.end);
        let step = if self.parts.has_levels { "--step" } else { "--contours" };
        let product = make(self, solution, loaded).map_err(|error| match error.kind() {
            ErrorKind::Limit => Error::new(format!("{error} (--tolerance, {step})")),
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

    fn options(&self) -> TableOptions {
        let Some(args) = self.parts.drawing else { return TableOptions::default() };
        args.label
            .iter()
            .fold(TableOptions::default().tolerance(args.tolerance), TableOptions::label)
    }

    /// What the flags of all maps ask for.
    fn details(&self) -> Details {
        let Parts { drawing, map, .. } = self.parts;
        Details {
            options: self.options(),
            all_names: drawing.is_some_and(|args| args.label.is_some()),
            levels: drawing.and_then(|args| args.contours).map(Levels::Step),
            is_page: self.output.form == Form::Picture(Picture::Html),
            title: map.and_then(|args| args.title.clone()),
            unit: map.and_then(|args| args.unit.clone()),
            ..Details::default()
        }
    }

    fn with_unit(&self, details: Details) -> Details {
        Details { unit: details.unit.or(self.unit.map(str::to_owned)), ..details }
    }

    fn scene(&self, solution: &Solution, mut details: Details) -> Result<Scene> {
        let monitor = &self.console.monitor;
        if let Some(name) = self.parts.drawing.and_then(|args| args.colour.as_deref()) {
            details.colouring = Colouring::named(name, solution, monitor)?;
        }
        Scene::of_diagram(solution, &self.with_unit(details), monitor)
    }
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
