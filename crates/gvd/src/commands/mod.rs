//! The subcommands.

mod distance;
mod matrix;

use gvd_io::Result;

use crate::args::Command;
use crate::console::Console;
use crate::output::Output;

pub fn run(command: &Command, console: &mut Console) -> Result<()> {
    let output = &Output::new(command)?;
    match command {
        Command::Distance(args) => distance::run(args, output, console),
        Command::Matrix(args) => matrix::run(args, output, console),
    }
}

/// Warns once of the answers that are missing although their points are in the domain.
fn warn_of_unreachable(count: usize, all: usize, what: &str, console: &mut Console) {
    if count > 0 {
        console.notes.warn(format_args!("{count} of {all} {what}; their values are left empty"));
    }
}
