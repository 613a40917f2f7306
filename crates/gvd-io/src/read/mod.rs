//! Reads one layer from a file of any supported format.

mod archive;
mod bytes;
mod content;
mod dbase;
mod detect;
mod dxf;
mod encoding;
mod flatgeobuf;
mod geojson;
mod geopackage;
mod gpx;
mod guarded;
mod json;
mod kml;
mod limits;
mod pages;
mod parquet;
mod projjson;
mod rings;
mod scanner;
mod shapefile;
mod sparse;
mod system;
mod table;
mod text;
mod wkb;
mod wkt;
mod xml;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{Error, ErrorKind, Layer, Notes, Result};
pub use content::Content;
use detect::Source;
pub use dxf::{Plan, Unit};
use encoding::Encoding;
use limits::Budget;
pub use table::Decimal;

/// Reads the features of one kind from a file. The format is told from the content and the name.
///
/// ```
/// use gvd_io::{Content, Notes, Reader};
///
/// let table = "Stations\nName;Lat;Lon\n007;60,5;10,25\n";
/// let reader = Reader::new(Content::Points);
/// let layer = reader.read_from(table.as_bytes(), "stations.csv", &mut Notes::default())?;
/// assert_eq!(layer.geometries, [Some(geo_types::Point::new(10.25, 60.5).into())]);
/// assert_eq!(layer.columns[0].values[0].text(), "007");
/// # Ok::<(), gvd_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader {
    content: Content,
    layer: Option<String>,
    layer_flag: String,
    coordinates: Option<[String; 2]>,
    coordinates_optional: bool,
    encoding: Option<Encoding>,
    decimal: Option<Decimal>,
    numeric: Option<String>,
    replaced: Option<String>,
    unit: Option<Unit>,
}

/// What the readers of one file share.
struct Context<'a> {
    reader: &'a Reader,
    budget: Budget,
    notes: Notes,
    plan: &'a mut Plan,
    /// Whether the domain has been read from the same file.
    is_of_domain: bool,
    asides: Vec<dxf::Aside>,
}

/// A layer's name, and the layer or why it cannot be read.
type Candidate = (String, Result<Layer>);

impl Reader {
    /// A reader for features of this kind. Others are left out.
    pub fn new(content: Content) -> Self {
        Self {
            content,
            layer: None,
            layer_flag: "--layer".to_owned(),
            coordinates: None,
            coordinates_optional: false,
            encoding: None,
            decimal: None,
            numeric: None,
            replaced: None,
            unit: None,
        }
    }

    /// The layer to take from a file that has several, and the flag by which a user names it.
    #[must_use]
    pub fn layer(self, layer: Option<String>, flag: &str) -> Self {
        Self { layer, layer_flag: flag.to_owned(), ..self }
    }

    /// A table's x and y columns, by name or by number from 1. If they are `optional`, a table
    /// that lacks them is read by its usual column names.
    #[must_use]
    pub fn coordinates(self, coordinates: Option<[String; 2]>, optional: bool) -> Self {
        Self { coordinates, coordinates_optional: optional, ..self }
    }

    /// A table's decimal mark, if its numbers leave that open.
    #[must_use]
    pub fn decimal(self, decimal: Option<Decimal>) -> Self {
        Self { decimal, ..self }
    }

    /// A table's column that must hold numbers, which may then be typed in any way that
    /// coordinates may.
    #[must_use]
    pub fn numeric(self, column: Option<String>) -> Self {
        Self { numeric: column, ..self }
    }

    /// A layer that the output will replace. It is read only if it is named, or no other would do.
    #[must_use]
    pub fn replaced(self, layer: Option<String>) -> Self {
        Self { replaced: layer, ..self }
    }

    /// The unit that drawings are converted to.
    #[must_use]
    pub fn unit(self, unit: Option<Unit>) -> Self {
        Self { unit, ..self }
    }

    /// The encoding of text that is not Unicode, such as `windows-1250` or `cp932`.
    ///
    /// # Errors
    /// If there is no such encoding.
    pub fn encoding(self, label: Option<&str>) -> Result<Self> {
        let known = |label| {
            let advice = "name one such as utf-8, windows-1252, cp850 or shift_jis";
            Encoding::named(label)
                .ok_or_else(|| Error::new(format!("{label:?} is no encoding; {advice}")))
        };
        Ok(Self { encoding: label.map(known).transpose()?, ..self })
    }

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
            .and_then(|source| layers(source, path, &mut context))
            .and_then(|all| self.choose(all, &mut context.notes));
        let is_chosen = |aside: &dxf::Aside| layer.as_ref().is_ok_and(|l| l.name == aside.layer);
        if let Some(aside) = std::mem::take(&mut context.asides).into_iter().find(is_chosen) {
            aside.accept(&mut context);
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

impl Context<'_> {
    /// The attributes of domains and barriers are never used.
    fn wants_attributes(&self) -> bool {
        matches!(self.reader.content, Content::Points | Content::Pairs)
    }

    /// Whether the user asked for this layer.
    fn is_named(&self, name: &str) -> bool {
        self.reader.layer.is_some() && !self.passes_over(name)
    }

    /// Whether a layer can be left unread because the user named another.
    fn passes_over(&self, name: &str) -> bool {
        self.reader.layer.as_ref().is_some_and(|wanted| !wanted.eq_ignore_ascii_case(name))
    }
}

fn relay(from: &mut Notes, prefix: &str, to: &mut Notes) {
    for note in from.take() {
        let text = format!("{prefix}{}", note.text);
        if note.is_warning { to.warn(text) } else { to.note(text) }
    }
}

fn layers(source: Source, path: &Path, context: &mut Context) -> Result<Vec<Candidate>> {
    let layer = match source {
        Source::Zip => return archive::read(path, context),
        Source::Xls => return table::Workbook::Xls.read(path, context),
        Source::GeoPackage => return Ok(geopackage::read(path, context)?),
        Source::Kml(text) => return kml::read(text.open()?, context),
        Source::Gpx(text) => return gpx::read(text.open()?, context),
        Source::Dxf(text) => return dxf::read(path, text, context),
        Source::Parquet => parquet::read(path, context),
        Source::Shapefile(path) => shapefile::read(&path, context),
        Source::FlatGeobuf => flatgeobuf::read(path, context),
        Source::Wkb => wkb::read(path, context),
        Source::Hex(text) => wkb::read_hex(text.open()?, context),
        Source::GeoJson(text) => geojson::read(text.open()?, context),
        Source::Wkt(text) => wkt::read(text.open()?, context),
        Source::Table(text) => table::read_delimited(&text, context),
    };
    Ok(vec![(String::new(), layer)])
}
