//! Times two-point queries beside the `polyanya` crate, and checks both against known lengths.

use std::error::Error;
use std::fs::read_to_string;
use std::str::FromStr;
use std::time::{Duration, Instant};

use geo_types::{Coord, CoordNum, MultiPolygon, Polygon};
use geodesic_voronoi::Domain;
use glam::Vec2;
use polyanya::{Mesh, Triangulation};
use wkt::TryFromWkt;

const USAGE: &str = "usage: beside-polyanya SHAPE.wkt PAIRS.csv (columns x1,y1,x2,y2,length)";
const ROUNDS: usize = 5;

struct Pair {
    ends: [Coord; 2],
    length: f64,
    /// The polygon that holds it.
    polygon: usize,
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, shape, pairs] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err(USAGE.into());
    };
    let shape = read_to_string(shape)?;
    let pairs = read_pairs(&read_to_string(pairs)?, &read_shape::<f64>(&shape)?)?;
    let domain = Domain::new(read_shape(&shape)?)?;
    let meshes: Vec<Mesh> = read_shape(&shape)?.into_iter().map(navigation_mesh).collect();

    let ours = |pair: &Pair| {
        let path = domain.path(pair.ends[0], pair.ends[1])?;
        Some(path.lines().map(|line| line.dx().hypot(line.dy())).sum())
    };
    let theirs = |pair: &Pair| {
        let [from, to] = pair.ends.map(|end| Vec2::new(end.x as f32, end.y as f32));
        Some(f64::from(meshes[pair.polygon].path(from, to)?.length))
    };
    let rounds: Vec<_> = (0..ROUNDS).map(|_| [run(&pairs, ours), run(&pairs, theirs)]).collect();
    let best = [0, 1].map(|k| rounds.iter().map(|round| round[k]).min().unwrap_or_default());
    for (name, (time, wrong)) in ["geodesic-voronoi", "polyanya"].into_iter().zip(best) {
        println!("{name:16} {time:9.1?} a query, {wrong} of {} off by over 1e-5", pairs.len());
    }
    println!("ratio {:.2}", best[0].0.div_duration_f64(best[1].0));
    Ok(())
}

/// The mean time of a query, and the number of wrong answers.
fn run(pairs: &[Pair], query: impl Fn(&Pair) -> Option<f64>) -> (Duration, usize) {
    let start = Instant::now();
    let is_wrong = |pair: &&Pair| {
        query(pair).is_none_or(|length| (length - pair.length).abs() > 1e-5 * pair.length)
    };
    let wrong = pairs.iter().filter(is_wrong).count();
    (start.elapsed() / pairs.len().max(1) as u32, wrong)
}

/// The peer at its fastest: triangles merged into convex polygons, and its indices built.
fn navigation_mesh(polygon: Polygon<f32>) -> Mesh {
    let mut mesh = Triangulation::from_geo_polygon(polygon).as_navmesh();
    while mesh.merge_polygons() {}
    mesh.bake();
    mesh
}

fn read_shape<T: CoordNum + FromStr + Default>(text: &str) -> Result<MultiPolygon<T>, String> {
    let one = Polygon::try_from_wkt_str(text).map(MultiPolygon::from);
    one.or_else(|_| MultiPolygon::try_from_wkt_str(text)).map_err(|error| error.to_string())
}

fn read_pairs(text: &str, shape: &MultiPolygon) -> Result<Vec<Pair>, Box<dyn Error>> {
    let polygons = shape.iter().cloned().map(Domain::new).collect::<Result<Vec<_>, _>>()?;
    let read = |row: &str| {
        let fields = row.split(',').map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        let [x1, y1, x2, y2, length] = fields[..] else { return Err(USAGE.into()) };
        let ends = [Coord { x: x1, y: y1 }, Coord { x: x2, y: y2 }];
        let holds = |polygon: &Domain| ends.iter().all(|&end| polygon.contains(end));
        let polygon = polygons.iter().position(holds).ok_or(format!("no polygon holds {row}"))?;
        Ok(Pair { ends, length, polygon })
    };
    text.lines().skip(1).map(read).collect()
}
