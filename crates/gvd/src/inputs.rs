//! Reads a command's files, builds its regions and places its points.

use std::path::Path;
use std::time::Instant;

use geo_types::{Coord, Geometry, GeometryCollection};
use gvd_io::{
    Column, Content, Crs, Error, ErrorKind, Layer, Placed, Placer, Reader, Region, RegionOptions,
    Result, Transform,
};

use crate::args::{self, Common, PointsSource, System};
use crate::console::Console;
use crate::output::Output;
use crate::systems;

const NOWHERE: Coord = Coord { x: f64::NAN, y: f64::NAN };

/// One file to read, and the flags that apply to it.
pub struct Source<'a> {
    path: &'a Path,
    content: Content,
    /// As in `--sites-layer`.
    role: &'static str,
    /// Whether a point outside the domain is an error unless the user says otherwise.
    strict: bool,
    layer: Option<&'a String>,
    flag: Option<&'a System>,
}

impl<'a> Source<'a> {
    pub fn sites(path: &'a Path, common: &'a Common) -> Self {
        let (layer, flag) = (common.sites_layer.as_ref(), common.sites_crs.as_ref());
        Self { path, content: Content::Points, role: "sites", strict: true, layer, flag }
    }

    /// The first of a matrix's two files, which takes the flags for sites.
    pub fn starts(path: &'a Path, common: &'a Common) -> Self {
        Self { strict: false, ..Self::sites(path, common) }
    }

    pub fn points(path: &'a Path, content: Content, source: &'a PointsSource) -> Self {
        let (layer, flag) = (source.points_layer.as_ref(), source.points_crs.as_ref());
        Self { path, content, role: "points", strict: false, layer, flag }
    }

    fn read(
        &self,
        common: &Common,
        is_one_of_several: bool,
        console: &mut Console,
    ) -> Result<Input> {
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
        Ok(Input {
            layer: reader.read(self.path, &mut console.notes)?,
            name,
            flag: self.flag.cloned(),
        })
    }
}

/// A file that has been read.
pub struct Input {
    pub name: String,
    pub layer: Layer,
    pub flag: Option<System>,
}

impl Input {
    /// Whether over half of the features start at what could be a longitude and a latitude, in
    /// either order.
    pub fn mostly_degrees(&self) -> bool {
        let starts = self.layer.geometries.iter().flatten().map(|geometry| match geometry {
            Geometry::Point(point) => Some(point.0),
            Geometry::Line(line) => Some(line.start),
            _ => None,
        });
        let Some(starts) = starts.collect::<Option<Vec<_>>>() else {
            return self.layer.fits_degrees();
        };
        2 * starts.iter().filter(|p| p.x.abs().max(p.y.abs()) <= 360.0).count() > starts.len()
    }

    /// One for each feature, or two for each pair.
    fn coordinates(&self, content: Content) -> Vec<Coord> {
        let ends = |geometry: &Option<Geometry>| match geometry {
            Some(Geometry::Point(point)) => [point.0; 2],
            Some(Geometry::Line(line)) => [line.start, line.end],
            _ => [NOWHERE; 2],
        };
        let count = if content == Content::Pairs { 2 } else { 1 };
        self.layer
            .geometries
            .iter()
            .flat_map(|geometry| ends(geometry).into_iter().take(count))
            .collect()
    }

    pub fn column(&self, name: &str, flag: &str) -> Result<&Column> {
        self.layer.column(name).ok_or_else(|| {
            let names: Vec<_> =
                self.layer.columns.iter().take(30).map(|column| &column.name).collect();
            Error::new(format!(
                "{}: it has no column {name:?}; give {flag} one of {names:?}",
                self.name
            ))
        })
    }
}

/// A file of points, with the place of each in the regions.
pub struct Points {
    pub input: Input,
    pub placed: Vec<Option<Placed>>,
    /// The system that they are in, if it is not the domain's.
    pub crs: Option<Crs>,
}

impl Points {
    /// The indices and places of the points in each region.
    pub fn by_region(&self, regions: usize) -> Vec<(Vec<usize>, Vec<Coord>)> {
        let mut groups = vec![(Vec::new(), Vec::new()); regions];
        for (index, placed) in self.placed.iter().enumerate() {
            if let Some(placed) = placed {
                groups[placed.region].0.push(index);
                groups[placed.region].1.push(placed.at);
            }
        }
        groups
    }
}

/// The domain, ready for work.
pub struct Ground {
    pub name: String,
    pub regions: Vec<Region>,
    pub crs: Option<Crs>,
    pub read_seconds: f64,
    /// When the last file had been read.
    pub build_start: Instant,
    snaps: bool,
}

impl Ground {
    /// Reads everything first, so that a fault in any file shows before the long work starts.
    pub fn load(
        common: &Common,
        sources: &[Source],
        output: &Output,
        console: &mut Console,
    ) -> Result<(Self, Vec<Points>)> {
        let start = Instant::now();
        let mut read = |source: &Source, several| {
            let input = source.read(common, several, console)?;
            output.spare(source.path, &input.layer.name).map(|()| input)
        };
        let shapes = |path, content, role, layer| Source {
            path,
            content,
            role,
            strict: true,
            layer,
            flag: None,
        };
        let domain =
            shapes(&common.domain, Content::Polygons, "domain", common.domain_layer.as_ref());
        let domain = read(&domain, false)?;
        let barriers = common.barriers.as_deref().map(|path| {
            read(
                &shapes(path, Content::Barriers, "barriers", common.barriers_layer.as_ref()),
                false,
            )
        });
        let barriers = barriers.transpose()?;
        let inputs = sources.iter().map(|source| read(source, sources.len() > 1));
        let inputs = inputs.collect::<Result<Vec<_>>>()?;
        require_named_columns(common, &inputs)?;
        let (read_seconds, build_start) = (start.elapsed().as_secs_f64(), Instant::now());

        let crs = systems::of_domain(common, &domain, &inputs, &mut console.notes)?;
        console.step("checking the domain");
        let name = domain.name.clone();
        let regions =
            regions(common, domain, barriers, crs.as_ref(), output.is_picture(), console)?;
        let snaps = common.outside == Some(args::Outside::Snap);
        let ground = Self { name, regions, crs, read_seconds, build_start, snaps };
        let placed = sources
            .iter()
            .zip(inputs)
            .map(|(source, input)| ground.place(common, source, input, console));
        let points = placed.collect::<Result<_>>()?;
        Ok((ground, points))
    }

    fn place(
        &self,
        common: &Common,
        source: &Source,
        input: Input,
        console: &mut Console,
    ) -> Result<Points> {
        let outside = match (common.outside, source.strict) {
            (Some(args::Outside::Error), _) | (None, true) => gvd_io::Outside::Error,
            (Some(args::Outside::Snap), _) => gvd_io::Outside::Snap,
            _ => gvd_io::Outside::Skip,
        };
        let crs = systems::of_other(&input, self.crs.as_ref(), &mut console.notes);
        let label = |index| {
            input.layer.place_of(if source.content == Content::Pairs { index / 2 } else { index })
        };
        let placer = Placer::default().crs(crs.as_ref()).outside(outside).max_snap(common.max_snap);
        let placer = placer.noun(source.role.trim_end_matches('s')).label(&label);
        let placed =
            placer.place(&self.regions, &input.coordinates(source.content), &mut console.notes);
        Ok(Points { placed: placed.map_err(|error| error.within(&input.name))?, input, crs })
    }

    /// The columns that tell how points were placed: `domain` with `--separate`, and
    /// `snap_distance` with `--outside snap`.
    pub fn placement(&self, placed: impl Iterator<Item = Option<Placed>> + Clone) -> Vec<Column> {
        let features = placed.clone().map(|placed| self.regions[placed?.region].feature());
        let domain = self.regions[0].feature().map(|_| Column::indices("domain", features));
        let moves = placed.map(|placed| Some(placed?.snap_distance));
        domain
            .into_iter()
            .chain(self.snaps.then(|| Column::reals("snap_distance", moves)))
            .collect()
    }

    /// What follows a distance in a message.
    pub fn unit(&self) -> &'static str {
        if self.crs.as_ref().is_some_and(Crs::is_geographic) { "m" } else { "" }
    }
}

/// One of several files may do without the columns `--x` and `--y`, but a typo must not pass.
fn require_named_columns(common: &Common, inputs: &[Input]) -> Result<()> {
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

fn regions(
    common: &Common,
    domain: Input,
    barriers: Option<Input>,
    crs: Option<&Crs>,
    keep_outline: bool,
    console: &mut Console,
) -> Result<Vec<Region>> {
    // Features without a shape stay as empty ones, so that messages count features as the file does.
    let shapes = |layer: Layer| -> Vec<_> {
        let nothing = || Geometry::GeometryCollection(GeometryCollection::default());
        layer.geometries.into_iter().map(|shape| shape.unwrap_or_else(nothing)).collect()
    };
    let mut options =
        RegionOptions::default().crs(crs.cloned()).repair(common.repair).keep_outline(keep_outline);
    let mut barriers_name = String::new();
    if let Some(barriers) = barriers {
        let own = systems::of_other(&barriers, crs, &mut console.notes);
        let mut walls = shapes(barriers.layer);
        barriers_name = barriers.name;
        if let Some((from, to)) = own.as_ref().zip(crs) {
            Transform::new(from, to)
                .and_then(|transform| {
                    walls.iter_mut().try_for_each(|wall| transform.geometry(wall))
                })
                .map_err(|error| error.within(&barriers_name))?;
        }
        options = options.barriers(walls);
    }
    let (count, was_assumed) =
        (domain.layer.len(), !matches!(domain.layer.crs, gvd_io::CrsClaim::Stated(_)));
    let regions = if common.separate {
        options.build_each(shapes(domain.layer), &mut console.notes)
    } else {
        options.build(shapes(domain.layer), &mut console.notes).map(|region| vec![region])
    };
    regions.map_err(|error| match error.kind() {
        ErrorKind::Barrier => error.within(barriers_name),
        ErrorKind::Limit => {
            let separate =
                if count > 1 { ". --separate takes each feature on its own" } else { "" };
            let planar =
                if was_assumed { ". If these are not degrees, pass --crs planar" } else { "" };
            Error::new(format!("{}: {error}{separate}{planar}", domain.name))
        }
        _ => error.within(domain.name),
    })
}
