//! The library and the command give the same numbers and warnings for each of `tests/jobs.json`.
//! `tests/python/test_jobs.py` holds the command against Python in the same way.

mod common;

use common::Folder;
use geodesic_voronoi_gis::{Crs, Input, Job, Monitor, Notes, Outside, Result};
use gvd_io::{Content, Reader};
use serde_json::Value;

/// The areas or distances, and the warnings.
type Outcome = (Vec<Option<f64>>, Vec<String>);

fn texts(value: &Value) -> Vec<String> {
    serde_json::from_value(value.clone()).unwrap_or_default()
}

fn pairs(value: &Value) -> Vec<(f64, f64)> {
    serde_json::from_value(value.clone()).unwrap_or_default()
}

fn field(job: &Value) -> &str {
    if job["run"] == "cells" { "area" } else { "distance" }
}

fn by_library(job: &Value) -> Result<Outcome> {
    let shapes = |key: &str, content| {
        let text = texts(&job[key]).join("\n");
        let layer = Reader::new(content).read_from(text.as_bytes(), "", &mut Notes::default());
        layer.map(|layer| Input::shapes(layer.geometries.into_iter().flatten()))
    };
    let in_system = |input: Input, key: &str| match job[key].as_str() {
        Some(text) => input.crs(Some(Crs::parse(text).unwrap())),
        None => input,
    };
    let points = |key: &str| {
        let input = match key == "points" && job["sites"].is_array() {
            true => shapes("sites", Content::Barriers).unwrap(),
            false => Input::points(pairs(&job[key])),
        };
        let input = in_system(input, "points_crs");
        let input = if job["outside"] == "snap" { input.outside(Outside::Snap) } else { input };
        job["max_snap"].as_f64().into_iter().fold(input, Input::max_snap)
    };
    let mut plan = Job::new(in_system(shapes("domain", Content::Polygons)?, "crs"));
    if job["barriers"].is_array() {
        plan = plan.barriers(shapes("barriers", Content::Barriers)?);
    }
    let (monitor, options) = (&mut Monitor::default(), &Default::default());
    let ground = plan.repair(job["repair"] == true).prepare(&[], monitor)?;
    let table = if job["run"] == "matrix" {
        ground.matrix(points("points"), None, options, monitor)?
    } else {
        let solution = ground.voronoi(points("points"), &Default::default(), monitor)?;
        match job["queries"].is_array() {
            true => solution.nearest(points("queries"), options, monitor)?,
            false => solution.cells(options, monitor)?,
        }
    };
    let values = table.column(field(job)).unwrap().values.iter().map(|value| value.number());
    let warnings = monitor.take_notes().into_iter().filter(|note| note.is_warning);
    Ok((values.collect(), warnings.map(|note| note.text).collect()))
}

fn by_command(job: &Value) -> Outcome {
    let [domain, barriers, sites] =
        ["domain", "barriers", "sites"].map(|key| texts(&job[key]).join("\n"));
    let [points, queries] = ["points", "queries"].map(|key| {
        let rows = pairs(&job[key]).into_iter().map(|(x, y)| format!("{x},{y}\n"));
        "x,y\n".to_owned() + &rows.collect::<String>()
    });
    let files = [
        ("d.wkt", &*domain),
        ("b.wkt", &barriers),
        ("p.csv", &points),
        ("s.wkt", &sites),
        ("q.csv", &queries),
    ];
    let sites = if sites.is_empty() { "p.csv" } else { "s.wkt" };
    let mut line = format!("{} --quiet --format=csv d.wkt {sites}", job["run"].as_str().unwrap());
    for (key, words) in [
        ("queries", "q.csv"),
        ("barriers", "--barriers=b.wkt"),
        ("repair", "--repair"),
        ("crs", "--crs={}"),
        ("points_crs", "--sites-crs={}"),
        ("outside", "--outside={}"),
        ("max_snap", "--max-snap={}"),
    ] {
        if let Some(value) = job.get(key) {
            line += &format!(" {}", words.replace("{}", value.to_string().trim_matches('"')));
        }
    }
    let (table, told) = Folder::with(&files).ok(&line);
    let mut rows = table.lines().map(|row| row.split(','));
    let column = rows.next().unwrap().position(|name| name == field(job)).unwrap();
    let values = rows.map(|mut row| row.nth(column).unwrap().parse().ok());
    (values.collect(), told.lines().map(str::to_owned).collect())
}

#[test]
fn the_library_and_the_command_agree() {
    let jobs: Vec<Value> = serde_json::from_str(include_str!("../../../tests/jobs.json")).unwrap();
    for job in &jobs {
        let (ours, theirs, name) = (by_library(job).unwrap(), by_command(job), &job["name"]);
        assert_eq!(ours.0, theirs.0, "{name}");
        assert_eq!(ours.0.len(), job["values"].as_array().unwrap().len(), "{name}");
        // Each names rows and options in its own way.
        let expected = texts(&job["warnings"]);
        for told in [ours.1, theirs.1] {
            let fits = told.iter().zip(&expected).all(|(text, words)| text.contains(words));
            assert!(fits && told.len() == expected.len(), "{name}: {told:?}");
        }
    }
}
