//! The command line.

use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use gvd_io::Crs;

use crate::output::Form;

/// Which site does each point reach first by the shortest path that stays inside a shape?
#[derive(Parser)]
#[command(name = "gvd", bin_name = "gvd", version, after_help = FORMATS, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How many threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", help_heading = "Running",
        value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Print no notes and no progress, only warnings and errors
    #[arg(short, long, global = true, help_heading = "Running")]
    pub quiet: bool,
}

const FORMATS: &str = "\
Reads GeoJSON, WKT, WKB, Shapefile, GeoPackage, FlatGeobuf, GeoParquet, KML, GPX, DXF, CSV and
workbooks; `-` is standard input. Longitude and latitude give distances in metres.

Example: gvd cells lake.shp stations.csv --outside snap -o cells.gpkg";

#[derive(Subcommand)]
pub enum Command {
    /// Divide the domain into one cell for each site
    #[command(after_help = FORMATS)]
    Cells(Cells),
    /// Write the borders between cells as lines, each with its two sites
    Edges(Edges),
    /// Find each point's nearest site, with the distance and the route
    Nearest(Nearest),
    /// Measure the shortest path between the two points of each row
    Distance(Distance),
    /// Measure the shortest path from every point to every other
    Matrix(Matrix),
}

#[derive(Args)]
pub struct Cells {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    /// Write the parts of each cell whose shortest paths make the same last bend
    #[arg(long)]
    pub subcells: bool,
    /// Add the parts that no site reaches, as a feature whose site is null
    #[arg(long)]
    pub keep_unreached: bool,
    /// Cut the cells off at this distance
    #[arg(long, value_name = "D", value_parser = positive, conflicts_with = "subcells")]
    pub max_distance: Option<f64>,
}

#[derive(Args)]
pub struct Edges {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
}

#[derive(Args)]
pub struct Nearest {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    /// The points to answer for
    pub points: PathBuf,
    /// Write each route as the geometry
    #[arg(long)]
    pub paths: bool,
    #[command(flatten)]
    pub source: PointsSource,
}

#[derive(Args)]
#[command(mut_arg("sites_crs", |flag| flag.hide(true)))]
#[command(mut_arg("sites_layer", |flag| flag.hide(true)))]
pub struct Distance {
    #[command(flatten)]
    pub common: Common,
    /// A table with the columns x1,y1,x2,y2, or lines whose ends are the pairs
    pub pairs: PathBuf,
    /// Write each route as the geometry
    #[arg(long)]
    pub paths: bool,
    #[command(flatten)]
    pub source: PointsSource,
}

#[derive(Args)]
#[command(mut_arg("sites_crs", |flag| flag.help("The coordinate system of FROM")))]
#[command(mut_arg("sites_layer", |flag| flag.help("The layer or sheet of FROM")))]
#[command(mut_arg("points_crs", |flag| flag.help("The coordinate system of TO")))]
#[command(mut_arg("points_layer", |flag| flag.help("The layer or sheet of TO")))]
pub struct Matrix {
    #[command(flatten)]
    pub common: Common,
    /// The points to start from
    pub from: PathBuf,
    /// The points to go to [default: the same]
    pub to: Option<PathBuf>,
    /// Write a row for each start and a column for each end
    #[arg(long)]
    pub wide: bool,
    /// Name the points by this column, not by their index
    #[arg(long, value_name = "COLUMN")]
    pub label: Option<String>,
    #[command(flatten)]
    pub source: PointsSource,
}

/// What every command that builds a diagram takes.
#[derive(Args)]
pub struct DiagramArgs {
    /// The sites: points, or a table with coordinates
    pub sites: PathBuf,
    /// Each site starts later by the distance in this column
    #[arg(long, value_name = "COLUMN")]
    pub offset: Option<String>,
    /// How far a chord may stray from its arc [default: a millionth of the domain's diagonal]
    #[arg(long, value_name = "T", value_parser = positive)]
    pub tolerance: Option<f64>,
    /// The algorithm. All give the same certified diagram
    #[arg(long, value_enum, default_value = "auto")]
    pub engine: Engine,
    /// Write sizes, operation counts and timings as JSON
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub stats: Option<PathBuf>,
    /// Draw a line at every multiple of this distance, in a picture
    #[arg(long, value_name = "STEP", value_parser = positive, help_heading = "Output")]
    pub contours: Option<f64>,
    /// The column that names the sites in pictures, edges and nearest
    #[arg(long, value_name = "COLUMN", help_heading = "Output")]
    pub label: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct PointsSource {
    /// The layer of the query points
    #[arg(long, value_name = "NAME")]
    pub points_layer: Option<String>,
    /// The coordinate system of the query points
    #[arg(long, value_name = "CRS", value_parser = system)]
    pub points_crs: Option<System>,
}

/// What every command takes.
#[derive(Args)]
pub struct Common {
    /// The shape that paths stay inside
    pub domain: PathBuf,
    /// .geojson, .geojsonl, .gpkg, .fgb, .parquet, .shp, .csv, .wkt, or a picture: .svg, .png, .html
    /// [default: standard output]
    #[arg(short, long, value_name = "OUT", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// The output's format, given as an ending, where its name does not tell
    #[arg(long, value_name = "ENDING", help_heading = "Output")]
    pub format: Option<String>,
    /// The name of the layer written to a GeoPackage [default: the subcommand's]
    #[arg(long, value_name = "NAME", help_heading = "Output", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub output_layer: Option<String>,
    /// Lines in this file are walls, and polygons are cut out of the domain
    #[arg(long, value_name = "FILE")]
    pub barriers: Option<PathBuf>,
    /// What becomes of points outside the domain [default: error for sites, skip for others]
    #[arg(long, value_enum)]
    pub outside: Option<Outside>,
    /// With --outside snap, skip points that are farther out than this
    #[arg(long, value_name = "D", value_parser = not_negative)]
    pub max_snap: Option<f64>,
    /// Mend polygons that cross themselves, or have spikes or overlapping holes
    #[arg(long)]
    pub repair: bool,
    /// Keep each feature as a domain of its own; do not dissolve them
    #[arg(long)]
    pub separate: bool,
    /// The domain's coordinate system, such as EPSG:27700, or `planar` for none
    #[arg(long, value_parser = system, help_heading = "Input")]
    pub crs: Option<System>,
    /// The coordinate system of the sites
    #[arg(long, value_name = "CRS", value_parser = system, help_heading = "Input")]
    pub sites_crs: Option<System>,
    /// The domain's layer, in a file with several
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub domain_layer: Option<String>,
    /// The layer or sheet of the sites
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub sites_layer: Option<String>,
    /// The layer of the barriers
    #[arg(long, value_name = "NAME", requires = "barriers", help_heading = "Input")]
    pub barriers_layer: Option<String>,
    /// A table's column of eastings or longitudes, by name or by number from 1
    #[arg(long, value_name = "COLUMN", requires = "y", help_heading = "Input")]
    pub x: Option<String>,
    /// A table's column of northings or latitudes
    #[arg(long, value_name = "COLUMN", requires = "x", help_heading = "Input")]
    pub y: Option<String>,
    /// A table's decimal mark, where its numbers leave that open
    #[arg(long, value_enum, help_heading = "Input")]
    pub decimal: Option<Decimal>,
    /// The encoding of text that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub encoding: Option<String>,
    /// Convert drawings from the unit that they name to this one, such as m, mm or ft
    #[arg(long, value_name = "UNIT", help_heading = "Input")]
    pub dxf_unit: Option<gvd_io::Unit>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    /// The sweep where it applies, and dijkstra elsewhere
    Auto,
    /// Two sweeps over a polygon without holes
    Sweep,
    /// A wavefront that takes holes, barriers and offsets
    Dijkstra,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Outside {
    Error,
    Skip,
    Snap,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

/// A coordinate system, or `None` for a plain plane.
#[derive(Clone)]
pub struct System(pub Option<Crs>);

fn system(text: &str) -> gvd_io::Result<System> {
    Ok(System(if text.eq_ignore_ascii_case("planar") { None } else { Some(Crs::parse(text)?) }))
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|n| (0.0..f64::INFINITY).contains(n))
        .ok_or("give a distance such as 2.5")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    not_negative(text).ok().filter(|&n| n > 0.0).ok_or("give a distance above 0, such as 2.5")
}

impl Command {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Cells(_) => "cells",
            Self::Edges(_) => "edges",
            Self::Nearest(_) => "nearest",
            Self::Distance(_) => "distance",
            Self::Matrix(_) => "matrix",
        }
    }

    /// The flags that all commands share, those of the diagram if there is one, and all inputs.
    pub fn parts(&self) -> (&Common, Option<&DiagramArgs>, Vec<&Path>) {
        let (common, diagram, others) = match self {
            Self::Cells(args) => (&args.common, Some(&args.diagram), [None, None]),
            Self::Edges(args) => (&args.common, Some(&args.diagram), [None, None]),
            Self::Nearest(args) => (&args.common, Some(&args.diagram), [Some(&args.points), None]),
            Self::Distance(args) => (&args.common, None, [Some(&args.pairs), None]),
            Self::Matrix(args) => (&args.common, None, [Some(&args.from), args.to.as_ref()]),
        };
        let inputs = [Some(&common.domain), common.barriers.as_ref(), diagram.map(|d| &d.sites)];
        (
            common,
            diagram,
            inputs.into_iter().chain(others).flatten().map(PathBuf::as_path).collect(),
        )
    }
}

impl Cli {
    /// Refuses flags that cannot work together, before any file is read.
    pub fn checked(self) -> Result<Self, clap::Error> {
        let (common, diagram, inputs) = self.command.parts();
        let usage = |text: &str| {
            let mut gvd = Self::command();
            gvd.build();
            let mut command = gvd.find_subcommand(self.command.name()).unwrap_or(&gvd).clone();
            command.error(clap::error::ErrorKind::ArgumentConflict, text)
        };
        let form = Form::of(common).map_err(|text| usage(&text))?;
        let is_picture = matches!(form, Some(Form::Picture(_)));
        let needs_geometry = is_picture || matches!(form, Some(Form::Data(gvd_io::Format::Wkt)));
        Err(usage(match &self.command {
            _ if inputs.iter().filter(|&&input| input == Path::new("-")).count() > 1 => {
                "only one input can be `-`, standard input"
            }
            _ if common.max_snap.is_some() && common.outside != Some(Outside::Snap) => {
                "--max-snap needs --outside snap"
            }
            _ if diagram.is_some_and(|diagram| diagram.contours.is_some()) && !is_picture => {
                "--contours needs a picture: -o map.svg, .png or .html"
            }
            _ if common.output_layer.is_some()
                && form != Some(Form::Data(gvd_io::Format::GeoPackage)) =>
            {
                "--output-layer needs a GeoPackage: -o result.gpkg"
            }
            Command::Distance(_) if common.sites_crs.is_some() || common.sites_layer.is_some() => {
                "pairs are not sites; use --points-crs and --points-layer"
            }
            Command::Matrix(Matrix { to: None, source, .. })
                if source.points_crs.is_some() || source.points_layer.is_some() =>
            {
                "--points-crs and --points-layer are for TO; FROM takes --sites-crs and --sites-layer"
            }
            Command::Matrix(_) if needs_geometry => "a matrix has no geometry; write it as .csv",
            Command::Distance(args) if needs_geometry && !is_picture && !args.paths => {
                "WKT holds only geometry; pass --paths, or write .csv"
            }
            Command::Distance(_) if common.x.is_some() => {
                "name the columns of pairs x1, y1, x2, y2"
            }
            _ => return Ok(self),
        }))
    }
}
