//! The `gvd` command as a function, so that the Python package can carry it.
//!
//! **Internal to the `gvd` command and the Python package: any release may change it.**

#![forbid(unsafe_code)]

mod args;
mod commands;
mod console;
mod form;
mod inputs;
mod output;
mod usage;

use std::ffi::OsString;

use clap::Parser;

use args::Cli;
use console::Console;

/// Runs the command, and returns its exit status: 0 for success, 1 for bad input and 2 for bad
/// usage. The first argument is the program's name. It never ends the process itself.
///
/// ```
/// assert_eq!(gvd::run(["gvd", "--version"]), 0);
/// assert_eq!(gvd::run(["gvd", "cells", "missing.wkt", "missing.csv"]), 1);
/// assert_eq!(gvd::run(["gvd", "cells"]), 2);
/// ```
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let cli = match Cli::try_parse_from(args).and_then(usage::checked) {
        Ok(cli) => cli,
        Err(usage) => {
            let _ = usage.print();
            return if usage.use_stderr() { 2 } else { 0 };
        }
    };
    let mut console = Console::new(cli.quiet);
    // A pool of its own, since a host program may run the command more than once.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from));
    let result = match pool.stack_size(8 << 20).build() {
        Ok(pool) => pool.install(|| commands::run(&cli.command, &mut console)),
        Err(error) => Err(gvd_io::Error::new(format!("{error}; pass --threads 1"))),
    };
    console.finish(result.as_ref().err());
    result.is_err().into()
}
