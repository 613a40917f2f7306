//! Opens a file or a stream, and chooses one of its layers.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::content::{Content, Kinds};
use super::context::{Candidate, Context};
use super::detect::{self, Source};
use super::options::Reader;
use super::plan::{Aside, Plan};
use super::{archive, formats, limits, sites};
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
            .and_then(|all| self.choose(all, &mut context));
        let is_chosen = |aside: &Aside| layer.as_ref().is_ok_and(|l| l.name == aside.layer);
        if let Some(mut aside) = std::mem::take(&mut context.asides).into_iter().find(is_chosen) {
            relay(&mut aside.notes, "", &mut context.notes);
            if self.content == Content::Polygons {
                let plan = &mut *context.plan;
                (plan.barriers, plan.unit) = (aside.barriers, aside.unit);
            }
        }
        if let Some(layer) = layer.as_ref().ok().filter(|_| self.content == Content::Polygons) {
            context.plan.layers.clone_from(&layer.name);
        }
        relay(&mut context.notes, &format!("{name}: "), notes);
        layer.map_err(|error| error.within(name))
    }

    fn choose(&self, mut all: Vec<Candidate>, context: &mut Context) -> Result<Layer> {
        let (notes, of_sites) = (&mut context.notes, self.kinds != Kinds::Points);
        let is_domain = |name: &str| context.is_of_domain && name == context.plan.layers;
        let fits = |name: &str, layer: &Layer| {
            self.content.is_in(layer) || of_sites && sites::has_shapes(layer, is_domain(name))
        };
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
        let (mut fitting, mut faults, mut has_shapes) = (Vec::new(), Vec::new(), false);
        for (name, layer) in all {
            match layer {
                Ok(layer) if fits(&name, &layer) => fitting.push((name, Ok(layer))),
                Ok(layer) => has_shapes |= Content::Barriers.is_in(&layer),
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                Err(error) if name.is_empty() => faults.push(error),
                Err(error) => faults.push(error.within(format_args!("layer {name:?}"))),
            }
        }
        let has_points = |(_, layer): &Candidate| layer.as_ref().is_ok_and(sites::has_points);
        let is_of_shapes = of_sites && !fitting.iter().any(has_points);
        if is_of_shapes && self.layer.is_none() && !faults.is_empty() {
            // The layer that could not be read may be the one with the points.
            let fault = faults.remove(0);
            let advice = format!("{fault}. Or choose another layer with {flag}");
            return Err(if fitting.is_empty() { fault } else { Error::of(fault.kind(), advice) });
        }
        fitting.retain(|candidate| !of_sites || is_of_shapes || has_points(candidate));
        if let Some(replaced) = self.replaced.as_ref().filter(|_| fitting.len() > 1) {
            fitting.retain(|(name, _)| !name.eq_ignore_ascii_case(replaced));
        }
        if fitting.len() > 1 {
            let noun = if is_of_shapes { Content::Barriers.noun() } else { self.content.noun() };
            let list = list(&fitting);
            return Err(Error::new(format!(
                "several layers hold {noun}: {list}; choose one with {flag}"
            )));
        }
        let Some((name, layer)) = fitting.pop() else {
            let missing = || match self.content {
                _ if of_sites && has_shapes => Error::new(
                    "it holds no points or lines, and its polygons are the domain; for the \
                     distance to their edge, give that as lines",
                ),
                _ if of_sites => Error::new(
                    "it holds no points, lines or polygons as sites; give them after the domain",
                ),
                Content::Points if has_shapes => Error::new(
                    "it holds no points; lines and polygons can be SITES, or TO of a matrix, but \
                     paths start at points: check the order of the files, or give a point of each",
                ),
                content => content.missing(),
            };
            return Err(faults.into_iter().next().unwrap_or_else(missing));
        };
        faults.iter().for_each(|fault| notes.note(format_args!("passed over {fault}")));
        if several {
            notes.note(format_args!("reading the layer {name:?}"));
        }
        let (is_domain, layer) = (is_domain(&name), Layer { name, ..layer? });
        if of_sites {
            return sites::extract(layer, (self.kinds, is_domain), notes);
        }
        self.content.note_others(&layer, notes);
        self.content.extract(layer, notes)
    }
}

fn relay(from: &mut Notes, prefix: &str, to: &mut Notes) {
    for note in from.take() {
        let text = format!("{prefix}{}", note.text);
        if note.is_warning { to.warn(text) } else { to.note(text) }
    }
}
