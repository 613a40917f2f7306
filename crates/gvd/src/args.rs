//! The command line.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use geodesic_voronoi_gis::Levels;
use gvd_draw::Size;
use gvd_io::Crs;

use crate::form::{Form, Offer};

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
    /// Divide each cell into bands of distance, such as 0-10 and 10-20 km
    Bands(Bands),
    /// Write lines of equal distance
    Contours(Contours),
    /// Write the longest walk of each cell: from its farthest point to its site
    Walks(Walks),
    /// Write a GeoTIFF with the exact distance or site at the centre of each pixel
    Raster(Raster),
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
    #[command(flatten)]
    pub drawing: DrawingArgs,
    /// Write the parts of each cell whose shortest paths make the same last bend
    #[arg(long)]
    pub subcells: bool,
    /// Add the parts that no site reaches, as a feature whose site is null
    #[arg(long)]
    pub keep_unreached: bool,
    /// Cut the cells off at this distance. A map shows in red what lies beyond
    #[arg(long, value_name = "D", value_parser = positive, conflicts_with = "subcells")]
    pub max_distance: Option<f64>,
}

#[derive(Args)]
#[command(mut_arg("contours", |flag| flag.hide(true)))]
#[command(mut_arg("colour", |flag| flag.help(format!("{COLOUR} [default: distance]"))))]
pub struct Bands {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    #[command(flatten)]
    pub drawing: DrawingArgs,
    #[command(flatten)]
    pub levels: LevelArgs,
    /// Write one feature for each band, not for each site and band
    #[arg(long)]
    pub merge: bool,
    /// Add the parts that no site reaches, as a feature whose distances are null
    #[arg(long)]
    pub keep_unreached: bool,
    /// End the last band at this distance. A map shows in red what lies beyond
    #[arg(long, value_name = "D", value_parser = positive)]
    pub max_distance: Option<f64>,
}

#[derive(Args)]
#[command(mut_arg("contours", |flag| flag.hide(true)))]
pub struct Contours {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    #[command(flatten)]
    pub drawing: DrawingArgs,
    #[command(flatten)]
    pub levels: LevelArgs,
    /// Leave out the lines beyond this distance. A map shows in red what lies there
    #[arg(long, value_name = "D", value_parser = positive)]
    pub max_distance: Option<f64>,
}

#[derive(Args)]
pub struct Walks {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    #[command(flatten)]
    pub drawing: DrawingArgs,
    /// Mark the longer walks in a field `over_limit`. A map shows in red what lies beyond
    #[arg(long, value_name = "D", value_parser = positive)]
    pub max_distance: Option<f64>,
}

#[derive(Args)]
#[command(group(ArgGroup::new("grid").required(true).args(["pixel", "like"])))]
#[command(mut_arg("output", |flag| flag.help(Offer::Raster.help()).required(true)))]
#[command(mut_arg("output_layer", |flag| flag.hide(true)))]
pub struct Raster {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    /// The side of a pixel. For a domain in degrees it is in metres, at the domain's centre
    #[arg(long, value_name = "SIZE", value_parser = positive)]
    pub pixel: Option<f64>,
    /// Take the pixels and the coordinate system of this GeoTIFF
    #[arg(long, value_name = "GRID.tif")]
    pub like: Option<PathBuf>,
    /// The coordinate system of --like
    #[arg(long, value_name = "CRS", value_parser = system, conflicts_with = "pixel", help_heading = "Input")]
    pub like_crs: Option<System>,
    /// What each pixel holds
    #[arg(long, value_enum, default_value = "distance")]
    value: PixelValue,
    /// Write distances with all their digits, and not with 7
    #[arg(long, help_heading = "Output")]
    pub float64: bool,
    /// Pixels beyond this distance are nodata
    #[arg(long, value_name = "D", value_parser = positive)]
    pub max_distance: Option<f64>,
}

#[derive(Args)]
pub struct Edges {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    #[command(flatten)]
    pub drawing: DrawingArgs,
}

#[derive(Args)]
pub struct Nearest {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub diagram: DiagramArgs,
    #[command(flatten)]
    pub drawing: DrawingArgs,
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
    #[command(flatten)]
    pub map: MapArgs,
    /// Write each route as the geometry
    #[arg(long)]
    pub paths: bool,
    #[command(flatten)]
    pub source: PointsSource,
}

#[derive(Args)]
#[command(mut_arg("sites_crs", |flag| flag.help("The coordinate system of FROM")))]
#[command(mut_arg("sites_layer", |flag| flag.help("The layer or sheet of FROM")))]
#[command(mut_arg("group", |flag| flag.requires("to")))]
#[command(mut_arg("all_kinds", |flag| flag.requires("to")))]
#[command(mut_arg("points_crs", |flag| flag.help("The coordinate system of TO")))]
#[command(mut_arg("points_layer", |flag| flag.help("The layer or sheet of TO")))]
#[command(mut_arg("output", |flag| flag.help(Offer::Table.help())))]
pub struct Matrix {
    #[command(flatten)]
    pub common: Common,
    /// The points to start from
    pub from: PathBuf,
    /// The points, lines or polygons to go to [default: the same]
    pub to: Option<PathBuf>,
    #[command(flatten)]
    pub kinds: SiteArgs,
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
    /// The sites: points, lines or polygons, or a table with coordinates
    pub sites: PathBuf,
    #[command(flatten)]
    pub kinds: SiteArgs,
    /// Each site starts later by the distance in this column
    #[arg(long, value_name = "COLUMN")]
    pub offset: Option<String>,
    /// The algorithm. All give the same certified diagram
    #[arg(long, value_enum, default_value = "auto")]
    pub engine: Engine,
    /// Write sizes, operation counts and timings as JSON
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub stats: Option<PathBuf>,
}

/// Which features make the sites, or TO of a matrix.
#[derive(Args)]
pub struct SiteArgs {
    /// Make one site of all rows that share a value in this column
    #[arg(long, value_name = "COLUMN")]
    pub group: Option<String>,
    /// Take the lines and polygons of a layer that also holds points
    #[arg(long, help_heading = "Input")]
    pub all_kinds: bool,
}

const COLOUR: &str = "Colour by `site`, by `distance`, or by a column of the sites or cells";

/// What every command takes that draws the diagram, as shapes or as a map.
#[derive(Args)]
pub struct DrawingArgs {
    /// How far a chord may stray from its arc [default: a millionth of the domain's diagonal]
    #[arg(long, value_name = "T", value_parser = positive)]
    pub tolerance: Option<f64>,
    /// The column that names the sites in maps, edges and nearest
    #[arg(long, value_name = "COLUMN", help_heading = "Output")]
    pub label: Option<String>,
    /// Draw a line at every multiple of this distance
    #[arg(long, value_name = "STEP", value_parser = positive, help_heading = "Map")]
    pub contours: Option<f64>,
    #[arg(long, visible_alias = "color", value_name = "BY", help_heading = "Map",
        help = format!("{COLOUR} [default: site]"))]
    pub colour: Option<String>,
    #[command(flatten)]
    pub map: MapArgs,
}

#[derive(Args)]
pub struct MapArgs {
    /// The heading; "" gives none
    #[arg(long, value_name = "TEXT", help_heading = "Map")]
    pub title: Option<String>,
    /// Pixels as 1600 or 1600x900, millimetres as 160mm or 160x90mm, or paper as a4 or letter
    #[arg(long, help_heading = "Map")]
    pub size: Option<Size>,
    /// The unit of the coordinates, such as m, where no coordinate system tells it
    #[arg(long, help_heading = "Map")]
    pub unit: Option<String>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct LevelArgs {
    /// At every multiple of this distance
    #[arg(long, value_name = "S", value_parser = positive)]
    step: Option<f64>,
    /// At these distances, in ascending order
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', allow_hyphen_values = true)]
    breaks: Vec<f64>,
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
    #[arg(short, long, value_name = "OUT", help_heading = "Output", help = Offer::Shapes.help())]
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
enum PixelValue {
    /// To the nearest site, with its offset
    Distance,
    /// The nearest site's row in SITES, from 0
    Site,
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

impl LevelArgs {
    pub fn get(&self) -> Levels {
        self.step.map_or_else(|| Levels::Breaks(self.breaks.clone()), Levels::Step)
    }
}

impl Raster {
    pub fn is_of_sites(&self) -> bool {
        self.value == PixelValue::Site
    }
}

/// The flags of a command that others have too.
pub struct Parts<'a> {
    pub common: &'a Common,
    pub diagram: Option<&'a DiagramArgs>,
    pub drawing: Option<&'a DrawingArgs>,
    pub map: Option<&'a MapArgs>,
    /// Whether it takes `--step`.
    pub has_levels: bool,
    /// All files that it reads.
    pub inputs: Vec<&'a Path>,
}

impl Command {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Cells(_) => "cells",
            Self::Bands(_) => "bands",
            Self::Contours(_) => "contours",
            Self::Walks(_) => "walks",
            Self::Raster(_) => "raster",
            Self::Edges(_) => "edges",
            Self::Nearest(_) => "nearest",
            Self::Distance(_) => "distance",
            Self::Matrix(_) => "matrix",
        }
    }

    pub fn parts(&self) -> Parts<'_> {
        let (common, diagram, drawing) = match self {
            Self::Cells(Cells { common, diagram, drawing, .. })
            | Self::Bands(Bands { common, diagram, drawing, .. })
            | Self::Contours(Contours { common, diagram, drawing, .. })
            | Self::Walks(Walks { common, diagram, drawing, .. })
            | Self::Edges(Edges { common, diagram, drawing })
            | Self::Nearest(Nearest { common, diagram, drawing, .. }) => {
                (common, Some(diagram), Some(drawing))
            }
            Self::Raster(args) => (&args.common, Some(&args.diagram), None),
            Self::Distance(Distance { common, .. }) | Self::Matrix(Matrix { common, .. }) => {
                (common, None, None)
            }
        };
        let (map, others) = match self {
            Self::Raster(args) => (None, [args.like.as_ref(), None]),
            Self::Nearest(args) => (None, [Some(&args.points), None]),
            Self::Distance(args) => (Some(&args.map), [Some(&args.pairs), None]),
            Self::Matrix(args) => (None, [Some(&args.from), args.to.as_ref()]),
            _ => (None, [None, None]),
        };
        let inputs = [Some(&common.domain), common.barriers.as_ref(), diagram.map(|d| &d.sites)];
        Parts {
            common,
            diagram,
            drawing,
            map: map.or(drawing.map(|drawing| &drawing.map)),
            has_levels: matches!(self, Self::Bands(_) | Self::Contours(_)),
            inputs: inputs.into_iter().chain(others).flatten().map(PathBuf::as_path).collect(),
        }
    }

    /// The form that the user asked for, if any.
    pub fn form(&self) -> Result<Option<Form>, String> {
        let offer = match self {
            Self::Raster(_) => Offer::Raster,
            Self::Matrix(_) => Offer::Table,
            _ => Offer::Shapes,
        };
        let Common { output, format, .. } = self.parts().common;
        Form::of(output.as_deref(), format.as_deref(), offer)
    }
}
