//! The subcommands.

mod cells;
mod distance;
mod edges;
mod matrix;
mod nearest;

use std::io::Write;
use std::time::Instant;

use gvd_io::Result;
use serde_json::json;

use crate::args::{Command, Common, DiagramArgs};
use crate::console::Console;
use crate::inputs::{Ground, Points, Source};
use crate::output::{Output, Product};
use crate::solution::{self, Solution};

pub fn run(command: &Command, console: &mut Console) -> Result<()> {
    let output = &Output::new(command)?;
    match command {
        Command::Cells(args) => cells::run(args, output, console),
        Command::Edges(args) => edges::run(args, output, console),
        Command::Nearest(args) => nearest::run(args, output, console),
        Command::Distance(args) => distance::run(args, output, console),
        Command::Matrix(args) => matrix::run(args, output, console),
    }
}

/// What a command with a diagram works from.
struct Solved<'a> {
    ground: &'a Ground,
    solutions: Vec<Solution<'a>>,
    sites: Points,
    /// Any further files of points.
    others: Vec<Points>,
}

/// Reads, builds the diagrams, lets `make` turn them into the result, and writes that and `--stats`.
fn with_diagram(
    (common, args): (&Common, &DiagramArgs),
    other: Option<Source>,
    output: &Output,
    console: &mut Console,
    make: impl FnOnce(Solved, &mut Console) -> Result<Product>,
) -> Result<()> {
    let sources: Vec<_> = [Source::sites(&args.sites, common)].into_iter().chain(other).collect();
    let (ground, mut others) = Ground::load(common, &sources, output, console)?;
    let sites = others.remove(0);
    let solutions = solution::solve(&ground, &sites, args, console)?;
    let mut stats = solution::stats(&ground, &solutions, &sites);
    let product = make(Solved { ground: &ground, solutions, sites, others }, console)?;

    let (build, start) = (ground.build_start.elapsed().as_secs_f64(), Instant::now());
    output.write(product, console)?;
    let write = start.elapsed().as_secs_f64();
    stats["seconds"] = json!({ "read": ground.read_seconds, "build": build, "write": write });
    output.stats.iter().try_for_each(|file| file.write_with(|out| writeln!(out, "{stats:#}")))
}

/// Warns once of the answers that are missing although their points are in the domain.
fn warn_of_unreachable(count: usize, all: usize, what: &str, console: &mut Console) {
    if count > 0 {
        console.notes.warn(format_args!("{count} of {all} {what}; their values are left empty"));
    }
}
