//! `gvd distance` and `gvd matrix` from end to end.

mod common;

use common::{Folder, assert_near};
use serde_json::json;

#[test]
fn each_pair_gets_its_distance_and_route() {
    let folder = Folder::with(&[("p.csv", "id,x1,y1,x2,y2\n01,8,1,1,8\n02,1,1,7,7\n03,1,1,1,1\n")]);
    let (table, warning) = folder.ok("distance room.wkt p.csv");
    assert_eq!(table, "id,x1,y1,x2,y2,distance\n01,8,1,1,8,10.0\n02,1,1,7,7,\n03,1,1,1,1,0.0\n");
    assert!(warning.lines().count() == 1 && warning.contains("row 3"), "{warning}");
    let routes = folder.features("distance room.wkt p.csv --paths");
    assert_eq!(routes[0]["geometry"]["coordinates"], json!([[8.0, 1.0], [4.0, 4.0], [1.0, 8.0]]));
    assert!(routes[1]["geometry"].is_null());
    assert!(folder.ok("distance room.wkt p.csv --format svg").0.starts_with("<svg"));
}

#[test]
fn a_wall_leaves_a_pair_without_a_path() {
    let folder =
        Folder::with(&[("wall.wkt", "LINESTRING (0 5, 4 5)"), ("p.wkt", "LINESTRING (8 1, 1 8)")]);
    let line = "distance room.wkt p.wkt --barriers wall.wkt --format geojson";
    assert_near(folder.values(line, "distance"), [None]);
    assert!(folder.ok(line).1.contains("1 of 1 pairs have no path"));
}

#[test]
fn a_matrix_is_long_or_wide() {
    let folder = Folder::with(&[("to.wkt", "POINT (4 4)")]);
    let wide = folder.ok("matrix room.wkt sites.csv --wide --label name").0;
    assert_eq!(wide, "from,007,north\n007,0.0,10.0\nnorth,10.0,0.0\n");
    assert_eq!(
        folder.ok("matrix room.wkt sites.csv to.wkt").0,
        "from,to,distance\n0,0,5.0\n1,0,5.0\n"
    );
    folder.fails("matrix room.wkt sites.csv --points-crs 4326", 2, &["--sites-crs"]);
}

#[test]
fn a_large_matrix_agrees_with_single_distances() {
    let points: Vec<_> =
        (0..12).map(|k| if k % 2 == 0 { (k / 2 + 4, 3) } else { (2, k / 2 + 4) }).collect();
    let listed: String = points.iter().map(|(x, y)| format!("{x},{y}\n")).collect();
    let pair = |&(x, y)| points.iter().map(move |(u, v)| format!("{x},{y},{u},{v}\n"));
    let folder = Folder::with(&[
        ("a.csv", &listed),
        ("p.csv", &points.iter().flat_map(pair).collect::<String>()),
    ]);
    let single = folder.values("distance room.wkt p.csv --format geojson", "distance");
    let single: [f64; 144] = std::array::from_fn(|k| single[k].as_f64().unwrap());
    assert_near(folder.values("matrix room.wkt a.csv --format geojson", "distance"), single);
}
