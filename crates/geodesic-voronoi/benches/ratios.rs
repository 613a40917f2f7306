//! A build beside spade's Delaunay triangulation of its sites, and beside a million queries.
//!
//! `cargo bench -p geodesic-voronoi --bench ratios [-- /path/to/NAME.wkt]` takes a million sites in
//! a coast of about 1,000 vertices, or that shape with the `x` and `y` of `NAME.sites.csv`.

mod common;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::time::Instant;

use geo_types::{Coord, Geometry, MultiPolygon, Polygon};
use geodesic_voronoi::{Diagram, Domain};
use spade::{DelaunayTriangulation, Point2, Triangulation};
use wkt::TryFromWkt;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn read(path: &Path) -> Result<(MultiPolygon, Vec<Coord>)> {
    let shape = match Geometry::try_from_wkt_str(&fs::read_to_string(path)?)? {
        Geometry::Polygon(polygon) => polygon.into(),
        other => other.try_into()?,
    };
    let table = fs::read_to_string(path.with_extension("sites.csv"))?;
    let mut rows = table.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let header = rows.next().unwrap_or_default();
    let column = |name| header.iter().position(|&title| title == name).ok_or("no x or y column");
    let (x, y) = (column("x")?, column("y")?);
    let sites = rows.map(|row| Ok(Coord { x: row[x].parse()?, y: row[y].parse()? }));
    Ok((shape, sites.collect::<Result<_>>()?))
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn build(shape: MultiPolygon, sites: &[Coord]) -> Result<(Diagram, Vec<MultiPolygon>)> {
    let diagram = Domain::new(shape)?.voronoi(sites)?;
    let cells = diagram.cell_polygons(diagram.default_tolerance())?;
    Ok((diagram, cells))
}

fn main() -> Result<()> {
    let (shape, sites) = match std::env::args().skip(1).find(|word| !word.starts_with('-')) {
        Some(path) => read(path.as_ref())?,
        None => {
            let shape = Polygon::new(common::coast(1024, Coord::zero(), 1000.0), Vec::new());
            (shape.clone().into(), common::scatter(&Domain::new(shape)?, 1_000_000))
        }
    };
    // The first million would be the generated sites themselves.
    let queries = common::scatter(&Domain::new(shape.clone())?, 2_000_000).split_off(1_000_000);
    let mut best = [f64::MAX; 3];
    for _ in 0..3 {
        let points = sites.iter().map(|site| Point2::new(site.x, site.y)).collect();
        let (_, delaunay) = timed(|| DelaunayTriangulation::<Point2<f64>>::bulk_load(points));
        let (built, seconds) = timed(|| build(shape.clone(), &sites));
        let (diagram, _) = built?;
        let (_, nearest) = timed(|| diagram.nearest_all(&queries));
        best = [best[0].min(seconds), best[1].min(delaunay), best[2].min(nearest)];
    }
    let [build, delaunay, nearest] = best;
    println!("build {build:.3} s");
    println!("Delaunay of the sites {delaunay:.3} s; build / Delaunay {:.2}", build / delaunay);
    println!("a million queries, with their index, {nearest:.3} s; / build {:.2}", nearest / build);
    Ok(())
}
