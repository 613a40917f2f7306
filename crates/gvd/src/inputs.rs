//! Reads a command's files, and makes a job of them.

use std::path::Path;
use std::time::Instant;

use geodesic_voronoi_gis::{Input, Job, Outside};
use gvd_io::{Content, CrsClaim, Error, Layer, Plan, Reader, Result};

use crate::args::{self, Common, PointsSource, SiteArgs, System};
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
    /// A column that must hold numbers.
    numeric: Option<&'a String>,
    /// If lines and polygons will do too.
    kinds: Option<&'a SiteArgs>,
}

impl<'a> Source<'a> {
    pub fn sites(path: &'a Path, common: &'a Common) -> Self {
        let (layer, flag) = (common.sites_layer.as_ref(), common.sites_crs.as_ref());
        Self {
            path,
            content: Content::Points,
            role: "sites",
            layer,
            flag,
            numeric: None,
            kinds: None,
        }
    }

    pub fn points(path: &'a Path, content: Content, source: &'a PointsSource) -> Self {
        let (layer, flag) = (source.points_layer.as_ref(), source.points_crs.as_ref());
        Self { path, content, role: "points", layer, flag, numeric: None, kinds: None }
    }

    pub fn numeric(self, numeric: Option<&'a String>) -> Self {
        Self { numeric, ..self }
    }

    pub fn of_any_kind(self, kinds: &'a SiteArgs) -> Self {
        Self { kinds: Some(kinds), ..self }
    }

    fn read(
        &self,
        common: &Common,
        is_one_of_several: bool,
        (output, plan): (&Output, &mut Plan),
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
            .numeric(self.numeric.cloned())
            .replaced(output.replaces(self.path))
            .unit(common.dxf_unit)
            .encoding(common.encoding.as_deref())?;
        let reader = self.kinds.iter().fold(reader, |reader, kinds| reader.sites(kinds.all_kinds));
        let layer = reader.read_with(self.path, plan, &mut console.monitor.notes)?;
        output.spare(self.path, &layer.name)?;
        Ok(File { layer, name, flag: self.flag.cloned() })
    }
}

/// A file that has been read.
struct File {
    name: String,
    layer: Layer,
    flag: Option<System>,
}

impl File {
    /// The barriers of a job on this domain: those given, and those that its drawing has.
    fn with_own(&self, given: Option<Self>, plan: &mut Plan) -> Result<Option<Self>> {
        if plan.barriers.is_empty() {
            return Ok(given);
        }
        let name = self.name.clone();
        let mut all = given.unwrap_or(Self { name, layer: Layer::default(), flag: None });
        let own = self.flag.as_ref().map_or(self.layer.stated_crs(), |flag| flag.0.as_ref());
        match (&all.layer.crs, own) {
            (CrsClaim::None, _) | (_, None) => {}
            (CrsClaim::Stated(crs), Some(own)) if crs == own => {}
            (_, Some(own)) => {
                let fault =
                    format!("{} has barriers of its own; give these in {own} too", self.name);
                return Err(Error::new(fault).within(all.name));
            }
        }
        all.layer.geometries.extend(plan.barriers.drain(..).map(Some));
        Ok(Some(all))
    }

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
    /// The unit of a domain that is a drawing.
    pub unit: Option<&'static str>,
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
        let plan = &mut Plan::default();
        let shapes = |path, content, role, layer| Source {
            path,
            content,
            role,
            layer,
            flag: None,
            numeric: None,
            kinds: None,
        };
        let domain =
            shapes(&common.domain, Content::Polygons, "domain", common.domain_layer.as_ref());
        let domain = Source { flag: common.crs.as_ref(), ..domain };
        let domain = domain.read(common, false, (output, plan), console)?;
        let barriers = common.barriers.as_ref().map(|path| {
            let source =
                shapes(path, Content::Barriers, "barriers", common.barriers_layer.as_ref());
            source.read(common, false, (output, plan), console)
        });
        let barriers = domain.with_own(barriers.transpose()?, plan)?.map(File::into_input);
        let job = barriers.into_iter().fold(Job::new(domain.into_input()), Job::barriers);
        let job =
            job.repair(common.repair).separate(common.separate).keep_outline(output.is_picture());

        let files = sources
            .iter()
            .map(|source| source.read(common, sources.len() > 1, (output, plan), console));
        let files = files.collect::<Result<Vec<_>>>()?;
        require_named_columns(common, &files)?;
        let last_is_table = files.last().is_some_and(|file| file.layer.has_coordinate_columns);
        let outside = common.outside.map(|outside| match outside {
            args::Outside::Error => Outside::Error,
            args::Outside::Skip => Outside::Skip,
            args::Outside::Snap => Outside::Snap,
        });
        let points = files.into_iter().zip(sources).map(|(file, source)| {
            let input = outside.into_iter().fold(file.into_input(), Input::outside);
            let input = source
                .kinds
                .and_then(|kinds| kinds.group.as_ref())
                .into_iter()
                .fold(input, Input::group);
            common.max_snap.into_iter().fold(input, Input::max_snap)
        });
        let (points, seconds) = (points.collect(), start.elapsed().as_secs_f64());
        Ok((job, Self { points, last_is_table, unit: plan.unit(), seconds, end: Instant::now() }))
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
