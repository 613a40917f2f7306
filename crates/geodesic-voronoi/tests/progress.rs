//! Following a build from another thread, and stopping it.

use geo_types::{Coord, Polygon};
use geodesic_voronoi::{Domain, Engine, Error, Options, Progress};

#[test]
fn a_build_under_way_is_cancelled() {
    let zigzag = |k: u32, y: f64| Coord { x: f64::from(k), y: y + f64::from(k * k % 7) / 8.0 };
    let (low, high) = ((0..4000).map(|k| zigzag(k, 0.0)), (0..4000).map(|k| zigzag(k, 3.0)));
    let river = Domain::new(Polygon::new(low.chain(high.rev()).collect(), vec![])).unwrap();
    let sites: Vec<_> = (0..400).map(|k| zigzag(10 * k + 1, 1.0)).collect();
    for engine in [Engine::Sweep, Engine::Dijkstra] {
        let progress = Progress::default();
        let options = Options::default().engine(engine).progress(progress.clone());
        std::thread::scope(|scope| {
            // One build may end before this thread gets its turn, so they go on until one fails.
            let builds =
                scope.spawn(|| (0..1000).find_map(|_| river.voronoi_with(&sites, &options).err()));
            while progress.step().done == 0 && !builds.is_finished() {
                std::thread::yield_now();
            }
            progress.cancel();
            assert_eq!(builds.join().unwrap(), Some(Error::Cancelled));
        });
    }
}
