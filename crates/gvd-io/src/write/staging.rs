//! Files that appear together, and only when all of them are whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

pub(super) type Sink = BufWriter<Box<dyn Write>>;

#[derive(Default)]
pub(super) struct Staging {
    written: Vec<(TempPath, PathBuf)>,
    stale: Vec<PathBuf>,
}

impl Staging {
    pub fn add(
        &mut self,
        path: &Path,
        content: impl FnOnce(&mut Sink) -> io::Result<()>,
    ) -> io::Result<()> {
        let target = if is_special(path) { path } else { self.reserve(path)? };
        fill(Box::new(File::create(target)?), content)
    }

    /// An empty file that will become `path`.
    pub fn reserve(&mut self, path: &Path) -> io::Result<&Path> {
        let path = resolved(path);
        // Made like any other file, so that it gets the usual permissions.
        let create = |name: &Path| File::create_new(name);
        let file = tempfile::Builder::new().prefix(".gvd").make_in(folder(&path), create)?;
        if let Ok(old) = path.metadata() {
            if old.permissions().readonly() {
                return Err(io::Error::other("it is read-only; choose another name"));
            }
            file.as_file().set_permissions(old.permissions())?;
        }
        self.written.push((file.into_temp_path(), path));
        Ok(&self.written[self.written.len() - 1].0)
    }

    /// Removes a sidecar of the file that is being replaced, since it would no longer be true.
    pub fn remove(&mut self, path: PathBuf) {
        self.stale.extend(Some(path).filter(|path| path.is_file()));
    }

    /// If one of the files cannot be replaced, those before it are put back.
    pub fn commit(self) -> io::Result<()> {
        // Otherwise a crash of the system could leave the new name on an empty file.
        for (file, _) in &self.written {
            File::options().write(true).open(file)?.sync_all()?;
        }
        // The main file comes last, so that it never stands without the others.
        let removals = self.stale.into_iter().map(|path| (None, path));
        let written = self.written.into_iter().rev().map(|(file, path)| (Some(file), path));
        let steps: Vec<_> = removals.chain(written).collect();
        let earlier = &steps[..steps.len().saturating_sub(1)];
        let olds = earlier.iter().map(|(_, path)| path.exists().then(|| keep(path)).transpose());
        let olds = olds.collect::<io::Result<Vec<_>>>()?;
        let mut done = Vec::new();
        for (file, path) in steps {
            if let Err(error) = put(file, &path) {
                // Nothing more can be done for one that fails again.
                olds.into_iter()
                    .zip(done)
                    .for_each(|(old, path): (_, PathBuf)| drop(put(old, &path)));
                return Err(error);
            }
            done.push(path);
        }
        Ok(())
    }
}

/// Gives `file` the name `path`, or leaves nothing there.
fn put(file: Option<TempPath>, path: &Path) -> io::Result<()> {
    file.map_or_else(|| fs::remove_file(path), |file| Ok(file.persist(path)?))
}

/// Whether this is a device or a pipe, which must not be replaced.
pub(super) fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file())
}

/// A second name for a file, by which it can be put back.
fn keep(path: &Path) -> io::Result<TempPath> {
    let link = |name: &Path| {
        fs::hard_link(path, name).or_else(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => Err(error),
            _ => fs::copy(path, name).map(drop),
        })
    };
    Ok(tempfile::Builder::new().prefix(".gvd").make_in(folder(path), link)?.into_temp_path())
}

pub(super) fn fill(
    out: Box<dyn Write>,
    content: impl FnOnce(&mut Sink) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    content(&mut out)?;
    out.flush()
}

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Without links, whether or not the file exists yet.
pub(super) fn resolved(path: &Path) -> PathBuf {
    let in_folder = || Some(folder(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
