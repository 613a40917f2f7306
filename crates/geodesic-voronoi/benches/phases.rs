//! Each phase of a build by itself: `cargo bench -p geodesic-voronoi --bench phases`.

mod common;

use criterion::Criterion;
use geo_types::{Coord, Polygon};
use geodesic_voronoi::Domain;

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let shore = common::coast(1 << 16, Coord::zero(), 100.0);
    let place = |k: u8| Coord { x: f64::from(k % 8) - 3.5, y: f64::from(k / 8) - 3.5 } * 6.0;
    let islands = (0..64).map(|k| common::coast(256, place(k), 2.0)).collect();
    for (name, holes) in [("sweep", Vec::new()), ("dijkstra", islands)] {
        let shape = Polygon::new(shore.clone(), holes);
        let domain = Domain::new(shape.clone()).expect("the shape is valid");
        let points = common::scatter(&domain, 100_000);
        let build = |sites: usize| domain.voronoi(&points[..sites]).expect("the sites are inside");
        let diagram = build(1000);
        let mut group = criterion.benchmark_group(name);
        group.bench_function("domain", |run| run.iter(|| Domain::new(shape.clone())));
        group.bench_function("10 sites", |run| run.iter(|| build(10)));
        group.bench_function("10,000 sites", |run| run.iter(|| build(10_000)));
        group.bench_function("polygons", |run| {
            run.iter(|| diagram.cell_polygons(diagram.default_tolerance()))
        });
        group.bench_function("100,000 queries", |run| run.iter(|| diagram.nearest_all(&points)));
        group.finish();
    }
    criterion.final_summary();
}
