//! `gvd cells` from end to end.

mod common;

use common::{Folder, assert_near};
use serde_json::{Value, json};

const CELLS: &str = "cells room.wkt sites.csv";

#[test]
fn cells_come_in_order_with_their_measures_and_attributes() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.values(CELLS, "site"), json!([0, 1]));
    assert_eq!(folder.values(CELLS, "name"), json!(["007", "north"]));
    assert_near(folder.values(CELLS, "area"), [28.0, 28.0]);
    assert_near(folder.values(CELLS, "max_distance"), [65f64.sqrt(); 2]);
    assert_near(folder.values(CELLS, "farthest_x"), [0.0; 2]);
    assert_eq!(folder.features(CELLS)[0]["geometry"]["type"], "Polygon");
    assert_eq!(folder.ok(CELLS).1, "");
}

#[test]
fn a_subcell_lies_behind_the_corner() {
    let folder = Folder::with(&[("one.wkt", "POINT (8 1)")]);
    for engine in ["sweep", "dijkstra"] {
        let line = format!("cells room.wkt one.wkt --subcells --engine {engine} --stats s.json");
        let mut rows: Vec<_> =
            folder.features(&line).iter().map(|f| f["properties"].clone()).collect();
        rows.sort_by_key(|row| row["anchor_distance"] != 0.0);
        let row = |x: f64, y: f64, d: f64| json!({"site": 0, "anchor_x": x, "anchor_y": y, "anchor_distance": d});
        assert_eq!(rows, [row(8.0, 1.0, 0.0), row(4.0, 4.0, 5.0)]);

        let stats: Value = serde_json::from_slice(&folder.read("s.json")).unwrap();
        let sizes = ["engine", "vertices", "sites", "subcells", "retries"].map(|key| &stats[key]);
        assert_eq!(json!(sizes), json!([engine, 6, 1, 2, 0]));
        assert!(["read", "build", "write"].iter().all(|phase| stats["seconds"][phase].is_f64()));
        assert!(stats["counts"].as_object().unwrap().values().any(|count| count != 0));
    }
}

#[test]
fn duplicates_and_skipped_sites_keep_their_rows() {
    let folder = Folder::with(&[("s.csv", "x,y,area\n7,7,a\n1,1,b\n1,1,c\n,,d\n")]);
    let line = "cells room.wkt s.csv --outside skip";
    assert_near(folder.values(line, "area"), [None, Some(56.0), Some(0.0), None]);
    assert_eq!(folder.values(line, "area_1"), json!(["a", "b", "c", "d"]));
    assert!(folder.features(line)[2]["geometry"].is_null());
    assert!(folder.ok(line).1.contains("row 4 is a duplicate of the site at row 3"));
}

#[test]
fn snapping_records_the_move() {
    let folder = Folder::with(&[("s.csv", "x,y\n10,1\n1,1\n1,20\n")]);
    let line = "cells room.wkt s.csv --outside snap --max-snap 2";
    assert_near(folder.values(line, "snap_distance"), [Some(1.0), Some(0.0), None]);
    assert_near(folder.values(line, "area"), [Some(16.0), Some(40.0), None]);
}

#[test]
fn a_late_site_is_overrun() {
    let folder =
        Folder::with(&[("s.csv", "x;y;late\n8;1;0,5\n1;8;99\n"), ("bad.csv", "x,y,late\n1,1,\n")]);
    let line = "cells room.wkt s.csv --offset late";
    assert_near(folder.values(line, "area"), [56.0, 0.0]);
    assert_near(folder.values(line, "max_distance"), [Some(5.5 + 41f64.sqrt()), None]);
    folder.fails("cells room.wkt bad.csv --offset late", 1, &["bad.csv", "row 2", "late"]);
    folder.fails("cells room.wkt s.csv --offset early", 1, &["early", "late"]);
}

#[test]
fn a_sealed_room_is_left_out_or_kept() {
    let folder = Folder::with(&[("wall.wkt", "LINESTRING (0 5, 4 5)"), ("one.wkt", "POINT (8 1)")]);
    let line = "cells room.wkt one.wkt --barriers wall.wkt";
    assert!(folder.ok(line).1.contains("area of 16 "));
    let line = &format!("{line} --keep-unreached");
    assert_eq!(folder.values(line, "site"), json!([0, null]));
    assert_near(folder.values(line, "area"), [40.0, 16.0]);
}

#[test]
fn features_are_dissolved_or_kept_apart() {
    let rooms = "POLYGON ((0 0, 2 0, 2 2, 0 2))\nPOLYGON ((2 0, 8 0, 8 2, 2 2))\nPOLYGON ((8 0, 9 0, 9 2, 8 2))";
    let folder = Folder::with(&[("rooms.wkt", rooms), ("s.wkt", "MULTIPOINT (7 1, 1 1)")]);
    assert_near(folder.values("cells rooms.wkt s.wkt", "area"), [10.0, 8.0]);
    let line = "cells rooms.wkt s.wkt --separate --keep-unreached";
    assert_near(folder.values(line, "area"), [12.0, 4.0, 2.0]);
    assert_eq!(folder.values(line, "domain"), json!([1, 0, null]));
}

#[test]
fn degrees_give_metres_unless_they_are_called_planar() {
    let square = r#"{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,1],[0,0]]]}"#;
    let folder = Folder::with(&[("a.json", square), ("s.csv", "x,y\n0.5,0.5\n")]);
    let area = folder.values("cells a.json s.csv", "area")[0].as_f64().unwrap();
    // The area of one square degree at the equator of WGS 84.
    assert!((area / 12_308.46e6 - 1.0).abs() < 1e-4, "{area}");
    assert!(folder.ok("cells a.json s.csv").1.contains("scale error"));
    assert_near(folder.values("cells a.json s.csv --crs planar", "area"), [1.0]);
    assert!(folder.ok("cells a.json s.csv --crs EPSG:3857").1.contains("Web Mercator"));
}

#[test]
fn every_output_is_the_same_with_any_number_of_threads() {
    let rows: String = (0..300)
        .map(|k| format!("{},{}\n", f64::from(k * 37 % 89) / 10.0, f64::from(k) / 76.0))
        .collect();
    let folder = Folder::with(&[("s.csv", &format!("x,y\n{rows}"))]);
    for ending in ["geojson", "wkt", "csv", "gpkg", "fgb", "shp", "svg", "png", "pdf", "html"] {
        let written = [1, 3].map(|threads| {
            folder.ok(&format!("cells room.wkt s.csv --threads {threads} -o {threads}.{ending}"));
            folder.read(&format!("{threads}.{ending}"))
        });
        assert!(written[0].len() > 5000 && written[0] == written[1], "{ending}");
    }
    assert_eq!(folder.ok("cells - s.csv < room.wkt").0.as_bytes(), folder.read("1.geojson"));
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let folder = Folder::with(&[
        ("tie.wkt", "POLYGON ((0 0, 10 10, 10 0, 0 10))"),
        ("flat.wkt", "POLYGON ((0 0, 1 1, 2 2))"),
        ("holed.wkt", "POLYGON ((0 0, 9 0, 9 9, 0 9), (4 4, 5 4, 5 5))"),
        ("cut.json", r#"{"type":"Polygon","coordinates":[[[0,0],[1,"#),
        ("out.csv", "x,y\n1,1\n7,6\n"),
        ("lonlat.csv", "lon,lat\n1,1\n"),
        ("large.wkt", "POLYGON ((0 0, 5000 0, 0 5000))"),
    ]);
    for (line, words) in [
        ("tie.wkt sites.csv", &["tie.wkt", "(5, 5)", "--repair"][..]),
        ("flat.wkt sites.csv", &["flat.wkt", "no area"]),
        ("cut.json sites.csv", &["cut.json", "cut off"]),
        ("none.wkt sites.csv", &["none.wkt", "check the path"]),
        ("sites.csv room.wkt", &["sites.csv", "order of the files"]),
        ("room.wkt out.csv", &["out.csv", "row 3 at (7, 6) is 2 out", "--outside snap"]),
        ("large.wkt lonlat.csv", &["large.wkt", "--crs"]),
        ("holed.wkt sites.csv --engine sweep", &["holed.wkt", "--engine auto"]),
        ("room.wkt sites.csv --stats sites.csv", &["sites.csv", "is an input"]),
    ] {
        folder.fails(&format!("cells {line} -o cells.geojson"), 1, words);
    }
    folder.fails("cells room.wkt sites.csv -o ./sites.csv", 1, &["is an input"]);
    folder.fails("cells room.wkt sites.csv -o nowhere/a.csv", 1, &["folder"]);
}

#[test]
fn bad_usage_is_status_two() {
    let folder = Folder::with(&[]);
    for flags in [
        "-o a.docx",
        "--tolerance 0",
        "--tolerance nan",
        "--engine fast",
        "--x a",
        "--max-snap 1",
        "--crs mars",
        "--threads 0",
        "--contours 1",
    ] {
        folder.fails(&format!("{CELLS} {flags}"), 2, &["error"]);
    }
}

#[test]
fn a_long_hall_in_geojson_is_planar() {
    let hall = r#"{"type":"Polygon","coordinates":[[[0,0],[300,0],[300,10],[0,10]]]}"#;
    let folder =
        Folder::with(&[("a.json", hall), ("s.json", r#"{"type":"Point","coordinates":[5,5]}"#)]);
    assert_near(folder.values("cells a.json s.json", "area"), [3000.0]);
    assert!(folder.ok("cells a.json s.json").1.contains("read as planar"));
}

#[test]
fn flags_that_would_mislead_are_refused() {
    let folder = Folder::with(&[]);
    for (flags, status, words) in [
        ("-o cells", 2, &["cells has no ending", "Usage: gvd cells"][..]),
        ("-o a.gpkg --format csv", 2, &["contradicts", "a.gpkg"]),
        ("-o a --format shp", 2, &["NAME.shp"]),
        ("--format gpkg", 2, &["pass -o"]),
        ("-o a.csv --output-layer a", 2, &["GeoPackage"]),
        ("--stats -", 1, &["standard output"]),
        ("-o a.svg --contours 1e-9", 1, &["--contours"]),
    ] {
        folder.fails(&format!("{CELLS} {flags}"), status, words);
    }
    folder.fails("distance room.wkt sites.csv --sites-crs 4326", 2, &["--points-crs"]);
    folder.ok(&format!("{CELLS} -o a.txt --format csv"));
    assert!(folder.read("a.txt").starts_with(b"site,area,"));
}
