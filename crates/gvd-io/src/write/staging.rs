//! Files that appear together, and only when all of them are whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::Sink;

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
        // A device or a pipe must not be replaced.
        let is_special = path.metadata().is_ok_and(|found| !found.is_file());
        let target = if is_special { path } else { self.reserve(path)? };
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

    pub fn commit(self) -> io::Result<()> {
        self.written.into_iter().try_for_each(|(file, path)| file.persist(path))?;
        self.stale.into_iter().try_for_each(fs::remove_file)
    }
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
