//! `gvd nearest`, `gvd edges`, reach and contours from end to end.

mod common;

use common::{Folder, assert_near};
use serde_json::json;

#[test]
fn each_point_gets_its_site_distance_and_route() {
    let folder = Folder::with(&[
        ("one.csv", "name,x,y\na,7,7\nb,8,1\n"),
        ("p.csv", "site,x,y\nu,1,8\nv,9,9\n"),
    ]);
    let line = "nearest room.wkt one.csv p.csv --outside skip";
    let table = folder.ok(&format!("{line} --label name --format csv")).0;
    assert_eq!(table, "site_1,x,y,site,distance,label\nu,1,8,1,10.0,b\nv,9,9,,,\n");
    assert_eq!(folder.features(line)[1]["geometry"]["coordinates"], json!([9.0, 9.0]));
    let route = &folder.features(&format!("{line} --paths"))[0]["geometry"]["coordinates"];
    assert_eq!((route.as_array().unwrap().len(), &route[1]), (3, &json!([4.0, 4.0])));
}

#[test]
fn an_edge_joins_two_sites() {
    let folder = Folder::with(&[]);
    let line = "edges room.wkt sites.csv --label name";
    assert_near(folder.values(line, "length"), [32f64.sqrt()]);
    let edge = &folder.features(line)[0]["properties"];
    assert_eq!(json!([edge["site_a"], edge["site_b"], edge["label_b"]]), json!([0, 1, "north"]));
}

#[test]
fn one_site_has_no_edges() {
    let table =
        Folder::with(&[("one.wkt", "POINT (1 1)")]).ok("edges room.wkt one.wkt --format csv");
    assert_eq!(table.0, "site_a,site_b,length,WKT\n");
}

#[test]
fn cells_are_cut_off_at_a_distance() {
    let (folder, line) = (Folder::with(&[]), "cells room.wkt sites.csv --max-distance 1");
    assert_near(folder.values(line, "max_distance"), [1.0; 2]);
    let [x, y] =
        ["farthest_x", "farthest_y"].map(|axis| folder.values(line, axis)[0].as_f64().unwrap());
    assert_near(json!([(x - 8.0).hypot(y - 1.0)]), [1.0]);
    let areas = folder.values(line, "area");
    assert!((areas[0].as_f64().unwrap() - std::f64::consts::PI).abs() < 1e-4, "{areas}");
}

#[test]
fn contours_and_routes_add_to_a_picture() {
    let folder = Folder::with(&[("p.wkt", "POINT (2 1)")]);
    let size = |line: &str| folder.ok(&format!("{line} --format svg")).0.len();
    let plain = size("cells room.wkt sites.csv");
    assert!(size("cells room.wkt sites.csv --contours 1") > plain);
    assert!(size("nearest room.wkt sites.csv p.wkt") > plain);
}

#[test]
fn chosen_columns_must_be_in_one_of_the_tables() {
    let folder = Folder::with(&[("p.csv", "x,y,Øst,Nord\n8,1,1,7\n")]);
    let line = "nearest room.wkt sites.csv p.csv";
    assert_eq!(folder.values(&format!("{line} --x øst --y nord"), "site"), json!([1]));
    folder.fails(&format!("{line} --x ost --y nord"), 1, &["p.csv", "\"ost\"", "--x"]);
}

#[test]
fn help_lists_only_the_formats_that_a_subcommand_writes() {
    let folder = Folder::with(&[("pairs.csv", "x1,y1,x2,y2\n1,1,8,1\n")]);
    let endings = ".geojson .geojsonl .gpkg .fgb .parquet .shp .csv .wkt .svg .png .pdf .html .tif";
    for line in [
        "cells room.wkt sites.csv",
        "raster room.wkt sites.csv --pixel 1",
        "matrix room.wkt sites.csv",
        "distance room.wkt pairs.csv --paths",
    ] {
        let help = folder.ok(&format!("{line} --help")).0;
        let listed: Vec<_> = help.split([' ', ',', '\n']).collect();
        for ending in endings.split(' ') {
            let is_written = folder.run(&format!("{line} -o out{ending}")).status.success();
            assert_eq!(listed.contains(&ending), is_written, "{line}: {ending}");
        }
    }
}

#[test]
fn flags_of_maps_and_bands_that_cannot_work_are_refused() {
    let folder = Folder::with(&[]);
    for (flags, status, word) in [
        ("", 2, "--step"),
        ("--step 1 --breaks 2", 2, "--breaks"),
        ("--breaks 2,1", 1, "ascending"),
        ("--step 1e-7", 1, "--step"),
        ("--step 1 --title Plan", 2, "--title needs a picture"),
        ("--step 1 --contours 2 -o a.svg", 2, "leave out --contours"),
        ("--step 1 --size a9 -o a.svg", 2, "a4"),
        ("--step 1 --size a4 -o a.html", 2, "leave out --size"),
    ] {
        folder.fails(format!("bands room.wkt sites.csv {flags}").trim(), status, &[word]);
    }
}
