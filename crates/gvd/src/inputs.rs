//! Reads a command's files, and makes a job of them.

use std::path::Path;
use std::time::Instant;

use geodesic_voronoi_gis::{Input, Job, Outside};
use gvd_io::{Content, Error, Layer, Reader, Result};

use crate::args::{self, Common, PointsSource, System};
use crate::console::Console;
use crate::output::Output;

/// One file to read, and the flags that apply to it.
pub struct Source<'a> {
    path: &'a Path,
    content: Content,
    /// As in `--sites-layer`.
    role: &'static str,
    layer: Option<&'a String>,
    flag: Option<&'a System>,
}

impl<'a> Source<'a> {
    pub fn sites(path: &'a Path, common: &'a Common) -> Self {
        let (layer, flag) = (common.sites_layer.as_ref(), common.sites_crs.as_ref());
        Self { path, content: Content::Points, role: "sites", layer, flag }
    }

    pub fn points(path: &'a Path, content: Content, source: &'a PointsSource) -> Self {
        let (layer, flag) = (source.points_layer.as_ref(), source.points_crs.as_ref());
        Self { path, content, role: "points", layer, flag }
    }

    fn read(
        &self,
        common: &Common,
        is_one_of_several: bool,
        console: &mut Console,
    ) -> Result<File> {
        let is_piped = self.path == Path::new("-");
        let name = if is_piped { "standard input".into() } else { self.path.display().to_string() };
        console.step(format_args!("reading {name}"));
        let decimal = common.decimal.map(|decimal| match decimal {
            args::Decimal::Point => gvd_io::Decimal::Point,
            args::Decimal::Comma => gvd_io::Decimal::Comma,
        });
        let columns =
            common.x.clone().zip(common.y.clone()).filter(|_| self.content == Content::Points);
        let reader = Reader::new(self.content)
            .layer(self.layer.cloned(), &format!("--{}-layer", self.role))
            .coordinates(columns.map(Into::into), is_one_of_several)
            .decimal(decimal)
            .encoding(common.encoding.as_deref())?;
        Ok(File {
            layer: reader.read(self.path, &mut console.monitor.notes)?,
            name,
            flag: self.flag.cloned(),
        })
    }
}

/// A file that has been read.
struct File {
    name: String,
    layer: Layer,
    flag: Option<System>,
}

impl File {
    fn into_input(self) -> Input {
        let input = Input::new(self.layer).named(self.name);
        self.flag.into_iter().fold(input, |input, flag| input.crs(flag.0))
    }
}

/// The files of points, and what reading took.
pub struct Loaded {
    pub points: Vec<Input>,
    /// Whether the last of them has its coordinates in columns.
    pub last_is_table: bool,
    pub seconds: f64,
    /// When the last file had been read.
    pub end: Instant,
}

impl Loaded {
    /// Reads everything first, so that a fault in any file shows before the long work starts.
    pub fn read(
        common: &Common,
        sources: &[Source],
        output: &Output,
        console: &mut Console,
    ) -> Result<(Job, Self)> {
        let start = Instant::now();
        let mut read = |source: &Source, several| {
            let file = source.read(common, several, console)?;
            output.spare(source.path, &file.layer.name).map(|()| file)
        };
        let (path, layer, flag) =
            (&common.domain, common.domain_layer.as_ref(), common.crs.as_ref());
        let domain = Source { path, content: Content::Polygons, role: "domain", layer, flag };
        let mut job = Job::new(read(&domain, false)?.into_input());
        if let Some(path) = &common.barriers {
            let (content, layer) = (Content::Barriers, common.barriers_layer.as_ref());
            let barriers = Source { path, content, role: "barriers", layer, flag: None };
            job = job.barriers(read(&barriers, false)?.into_input());
        }
        let job =
            job.repair(common.repair).separate(common.separate).keep_outline(output.is_picture());

        let files = sources.iter().map(|source| read(source, sources.len() > 1));
        let files = files.collect::<Result<Vec<_>>>()?;
        require_named_columns(common, &files)?;
        let last_is_table = files.last().is_some_and(|file| file.layer.has_coordinate_columns);
        let outside = common.outside.map(|outside| match outside {
            args::Outside::Error => Outside::Error,
            args::Outside::Skip => Outside::Skip,
            args::Outside::Snap => Outside::Snap,
        });
        let points = files.into_iter().map(|file| {
            let input = outside.into_iter().fold(file.into_input(), Input::outside);
            common.max_snap.into_iter().fold(input, Input::max_snap)
        });
        let (points, seconds) = (points.collect(), start.elapsed().as_secs_f64());
        Ok((job, Self { points, last_is_table, seconds, end: Instant::now() }))
    }
}

/// One of several files may do without the columns `--x` and `--y`, but a typo must not pass.
fn require_named_columns(common: &Common, inputs: &[File]) -> Result<()> {
    let (Some(x), Some(y)) = (&common.x, &common.y) else { return Ok(()) };
    let has = |layer: &Layer, name: &str| {
        let name = name.trim().to_lowercase();
        name.parse::<usize>().is_ok() || layer.columns.iter().any(|c| c.name.to_lowercase() == name)
    };
    let mut tables = inputs.iter().map(|input| &input.layer).filter(|l| l.has_coordinate_columns);
    if tables.any(|table| has(table, x) && has(table, y)) {
        return Ok(());
    }
    let names: Vec<_> = inputs.iter().map(|input| input.name.as_str()).collect();
    let fault =
        format!("no table has the columns {x:?} and {y:?}; correct or leave out --x and --y");
    Err(Error::new(fault).within(names.join(", ")))
}
