//! Opens a file or a stream, and chooses one of its layers.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::content::Content;
use super::context::{Candidate, Context};
use super::detect::{self, Source};
use super::options::Reader;
use super::plan::{Aside, Plan};
use super::{archive, formats, limits};
use crate::{Error, ErrorKind, Layer, Notes, Result};

impl Reader {
    /// Reads a file, or standard input for `-`. A domain that may be a drawing needs
    /// [`read_with`](Self::read_with).
    ///
    /// # Errors
    /// If the file is missing, damaged, ambiguous, past a limit, or has nothing of the kind wanted.
    pub fn read(&self, path: &Path, notes: &mut Notes) -> Result<Layer> {
        self.read_with(path, &mut Plan::default(), notes)
    }

    /// Reads one of the files of a job, of which the domain's must be the first. If that is a
    /// drawing, it fills `plan` with its walls and obstacles.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_with(&self, path: &Path, plan: &mut Plan, notes: &mut Notes) -> Result<Layer> {
        if path == Path::new("-") {
            return self.read_stream(io::stdin().lock(), "standard input", plan, notes);
        }
        let name = path.display().to_string();
        let unreadable = |error| Error::new(format!("{name}: {error}; check the path"));
        let kind = path.metadata().map_err(unreadable)?;
        if kind.is_dir() {
            return Err(Error::new(format!("{name}: this is a folder; name a file in it")));
        }
        if kind.is_file() {
            return self.read_named(path, &name, plan, notes);
        }
        self.read_stream(File::open(path).map_err(unreadable)?, &name, plan, notes)
    }

    /// Reads a stream as if it were a file called `name`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_from(&self, stream: impl Read, name: &str, notes: &mut Notes) -> Result<Layer> {
        self.read_stream(stream, name, &mut Plan::default(), notes)
    }

    fn read_stream(
        &self,
        stream: impl Read,
        name: &str,
        plan: &mut Plan,
        notes: &mut Notes,
    ) -> Result<Layer> {
        // Several formats need to seek, and text is read twice.
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("input").with_extension(detect::extension(Path::new(name)));
        let mut left = limits::UNPACKED_BYTES;
        limits::copy(stream, &mut File::create(&path)?, &mut left).map_err(|e| e.within(name))?;
        self.read_named(&path, name, plan, notes)
    }

    fn read_named(
        &self,
        path: &Path,
        name: &str,
        plan: &mut Plan,
        notes: &mut Notes,
    ) -> Result<Layer> {
        let whole_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let is_of_domain = plan.path == whole_path;
        if self.content == Content::Polygons {
            plan.path = whole_path;
        }
        let (budget, told, asides) = Default::default();
        let mut context = Context { reader: self, budget, notes: told, plan, is_of_domain, asides };
        let layer = Source::of(path, &mut context)
            .and_then(|source| match source {
                Source::Zip => archive::read(path, &mut context),
                source => formats::layers(source, path, &mut context),
            })
            .and_then(|all| self.choose(all, &mut context.notes));
        let is_chosen = |aside: &Aside| layer.as_ref().is_ok_and(|l| l.name == aside.layer);
        if let Some(mut aside) = std::mem::take(&mut context.asides).into_iter().find(is_chosen) {
            relay(&mut aside.notes, "", &mut context.notes);
            if self.content == Content::Polygons {
                let plan = &mut *context.plan;
                (plan.barriers, plan.layers, plan.unit) = (aside.barriers, aside.layer, aside.unit);
            }
        }
        relay(&mut context.notes, &format!("{name}: "), notes);
        layer.map_err(|error| error.within(name))
    }

    fn choose(&self, mut all: Vec<Candidate>, notes: &mut Notes) -> Result<Layer> {
        let list = |all: &[Candidate]| {
            all.iter().map(|(name, _)| format!("{name:?}")).collect::<Vec<_>>().join(", ")
        };
        let flag = &self.layer_flag;
        if let Some(wanted) = &self.layer {
            let exact = all.iter().position(|(name, _)| name == wanted);
            let loose = || all.iter().position(|(name, _)| name.eq_ignore_ascii_case(wanted));
            let Some(index) = exact.or_else(loose) else {
                return Err(Error::new(match all.as_slice() {
                    [(only, _)] if only.is_empty() => format!("it has no layers; leave out {flag}"),
                    _ => format!("it has no layer {wanted:?}; give {flag} one of {}", list(&all)),
                }));
            };
            all = vec![all.swap_remove(index)];
        }
        let several = all.len() > 1;
        let (mut fitting, mut faults) = (Vec::new(), Vec::new());
        for (name, layer) in all {
            match layer {
                Ok(layer) if self.content.is_in(&layer) => fitting.push((name, Ok(layer))),
                Ok(_) => {}
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                Err(error) if name.is_empty() => faults.push(error),
                Err(error) => faults.push(error.within(format_args!("layer {name:?}"))),
            }
        }
        if let Some(replaced) = self.replaced.as_ref().filter(|_| fitting.len() > 1) {
            fitting.retain(|(name, _)| !name.eq_ignore_ascii_case(replaced));
        }
        if fitting.len() > 1 {
            let (noun, list) = (self.content.noun(), list(&fitting));
            return Err(Error::new(format!(
                "several layers hold {noun}: {list}; choose one with {flag}"
            )));
        }
        let Some((name, layer)) = fitting.pop() else {
            return Err(faults.into_iter().next().unwrap_or_else(|| self.content.missing()));
        };
        faults.iter().for_each(|fault| notes.note(format_args!("passed over {fault}")));
        if several {
            notes.note(format_args!("reading the layer {name:?}"));
        }
        self.content.extract(Layer { name, ..layer? }, notes)
    }
}

fn relay(from: &mut Notes, prefix: &str, to: &mut Notes) {
    for note in from.take() {
        let text = format!("{prefix}{}", note.text);
        if note.is_warning { to.warn(text) } else { to.note(text) }
    }
}
