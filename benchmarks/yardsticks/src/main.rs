//! `gvd-yardsticks CRATE FILE` prints how many triangles a crate makes, and in how many seconds.
//!
//! The file holds x and y of each point as little-endian doubles. A point of NaNs ends a ring, and
//! holes run against their shells. `benchmarks/floor.py` writes it, and reading it is not timed.

use std::hint::black_box;
use std::time::{Duration, Instant};

use i_triangle::float::triangulator::Triangulator;

type Point = [f64; 2];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let usage = "usage: gvd-yardsticks i_triangle|delaunator FILE";
    let [name, path] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err(usage.into());
    };
    let (corners, time) = match name.as_str() {
        "i_triangle" => triangulate_rings(&read(path)?),
        "delaunator" => triangulate_sites(&read(path)?),
        _ => return Err(usage.into()),
    };
    if corners == 0 {
        return Err(format!("{name} made no triangle of {path}").into());
    }
    println!("{} {}", corners / 3, time.as_secs_f64());
    Ok(())
}

fn read(path: &str) -> std::io::Result<Vec<Point>> {
    let bytes = std::fs::read(path)?;
    let (doubles, _) = bytes.as_chunks();
    Ok(doubles.as_chunks().0.iter().map(|point| point.map(f64::from_le_bytes)).collect())
}

/// The number of corners of all triangles, and the time, which includes the crate's validation.
fn triangulate_rings(points: &[Point]) -> (usize, Duration) {
    let rings = points.split(|[x, _]| x.is_nan()).filter(|ring| !ring.is_empty());
    let rings: Vec<_> = rings.map(<[Point]>::to_vec).collect();
    let mut triangulator = Triangulator::<u32, i64>::default();
    let start = Instant::now();
    let mesh = black_box(triangulator.triangulate(&rings));
    (mesh.indices.len(), start.elapsed())
}

/// The number of corners of all Delaunay triangles, and the time.
fn triangulate_sites(points: &[Point]) -> (usize, Duration) {
    let sites: Vec<_> = points.iter().map(|&[x, y]| delaunator::Point { x, y }).collect();
    let start = Instant::now();
    let mesh = black_box(delaunator::triangulate(&sites));
    (mesh.triangles.len(), start.elapsed())
}
