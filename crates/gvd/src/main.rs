//! The `gvd` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    gvd::run(std::env::args_os()).into()
}
