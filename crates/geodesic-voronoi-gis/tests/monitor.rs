//! Following a job.

use geo_types::{Point, Rect};
use geodesic_voronoi_gis::{DiagramOptions, Input, Job, Monitor};

/// So cancelling that handle stops the engine too, as the core's own test shows.
#[test]
fn the_engine_works_under_the_handle_of_the_monitor() {
    let mut monitor = Monitor::default();
    let job = Job::new(Input::shapes([Rect::new((0.0, 0.0), (4.0, 2.0))]));
    let ground = job.prepare(&[], &mut monitor).unwrap();
    let sites = Input::shapes([Point::new(1.0, 1.0), Point::new(3.0, 1.0)]);
    ground.voronoi(sites, &DiagramOptions::default(), &mut monitor).unwrap();
    assert_eq!(monitor.progress().step().name, "certifying the diagram");
}
