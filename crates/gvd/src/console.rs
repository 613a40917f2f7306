//! Messages and progress, all on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use geodesic_voronoi_gis::{Error, Monitor, Spelling, Step};
use indicatif::{ProgressBar, ProgressStyle};

pub struct Console {
    /// Its notes are printed at the next step.
    pub monitor: Monitor,
    quiet: bool,
    /// The thread that draws the progress on a terminal, until the sender is dropped.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { monitor: Monitor::spelled(Spelling::Flags), quiet, painter: None }
    }

    /// Starts a step of the command's own.
    pub fn step(&mut self, doing: impl Display) {
        let doing = printable(&doing.to_string());
        self.show(move || (doing.clone(), Step::default()));
    }

    /// Shows the job's steps as they come.
    pub fn follow(&mut self) {
        let progress = self.monitor.progress().clone();
        self.show(move || (progress.step().name.to_owned(), progress.step()));
    }

    fn show(&mut self, look: impl Fn() -> (String, Step) + Send + 'static) {
        self.flush();
        let bar = ProgressBar::new_spinner();
        if self.quiet || bar.is_hidden() {
            return;
        }
        let (sender, end) = channel();
        let paint = move || {
            while end.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                let (doing, step) = look();
                let template = match step.total {
                    Some(_) => "{msg} {wide_bar} {human_pos}/{human_len}, {eta} left",
                    None => "{spinner} {msg} {elapsed}",
                };
                ProgressStyle::with_template(template).into_iter().for_each(|s| bar.set_style(s));
                bar.set_length(step.total.unwrap_or(0));
                bar.set_position(step.done);
                bar.set_message(doing);
                bar.tick();
            }
            bar.finish_and_clear();
        };
        // The work can do without it.
        self.painter = std::thread::Builder::new().spawn(paint).ok().map(|thread| (sender, thread));
    }

    /// Takes the progress off the screen, and prints what has been noted.
    pub fn flush(&mut self) {
        if let Some((sender, thread)) = self.painter.take() {
            drop(sender);
            let _ = thread.join();
        }
        for note in self.monitor.take_notes().iter().filter(|note| note.is_warning || !self.quiet) {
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
