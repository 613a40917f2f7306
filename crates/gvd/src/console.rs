//! Messages and progress, all on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use gvd_io::{Error, Notes};
use indicatif::{ProgressBar, ProgressStyle};

pub struct Console {
    /// Printed at the next step.
    pub notes: Notes,
    quiet: bool,
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { notes: Notes::default(), quiet, bar: ProgressBar::hidden() }
    }

    /// Starts a step of unknown length.
    pub fn step(&mut self, doing: impl Display) {
        self.show(ProgressBar::new_spinner(), "{spinner} {msg} {elapsed}", doing);
    }

    /// Starts a step of `count` items, which the caller counts off on the bar.
    pub fn batch(&mut self, doing: impl Display, count: usize) -> ProgressBar {
        let template = "{msg} {wide_bar} {human_pos}/{human_len}, {eta} left";
        self.show(ProgressBar::new(count as u64), template, doing);
        self.bar.clone()
    }

    fn show(&mut self, bar: ProgressBar, template: &str, doing: impl Display) {
        self.flush();
        if !self.quiet && !bar.is_hidden() {
            ProgressStyle::with_template(template)
                .into_iter()
                .for_each(|style| bar.set_style(style));
            bar.set_message(printable(&doing.to_string()));
            bar.enable_steady_tick(Duration::from_millis(100));
            self.bar = bar;
        }
    }

    /// Takes the progress off the screen, and prints what has been noted.
    pub fn flush(&mut self) {
        std::mem::replace(&mut self.bar, ProgressBar::hidden()).finish_and_clear();
        for note in self.notes.take().iter().filter(|note| note.is_warning || !self.quiet) {
            say(if note.is_warning { "warning" } else { "note" }, &note.text);
        }
    }

    pub fn finish(mut self, error: Option<&Error>) {
        self.flush();
        error.into_iter().for_each(|error| say("error", &error.to_string()));
    }
}

fn say(level: &str, text: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{level}: {}", printable(text));
}

/// Messages quote files, whose control characters must not reach a terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
