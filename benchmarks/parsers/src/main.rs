//! Sets our parsers beside the usual crates, each run in a process of its own. Needs Linux.

mod inputs;

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use std::process::Command;

use geo_traits::to_geo::ToGeoGeometry;
use geo_types::Geometry;
use gvd_io::{Content, Notes, Reader};
use wkt::TryFromWkt;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    if let [side, path] = &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        return measure(side, Path::new(path));
    }
    let folder = tempfile::tempdir()?;
    for name in inputs::write(folder.path())? {
        for side in ["ours", "crate"] {
            let mut command = Command::new(std::env::current_exe()?);
            command.arg(side).arg(folder.path().join(name));
            let runs = (0..5).map(|_| command.output()).collect::<std::io::Result<Vec<_>>>()?;
            // The time comes first and has a fixed width, so the least text is the best run.
            let best = runs.iter().min_by_key(|run| &run.stdout).ok_or("no run")?;
            let said = if best.status.success() { &best.stdout } else { &best.stderr };
            let said = String::from_utf8_lossy(said).trim().replace('\n', " ");
            println!("{name:17}{side:6}{said:.200}");
        }
    }
    Ok(())
}

fn measure(side: &str, path: &Path) -> Result<()> {
    let shape = if side == "ours" { ours(path) } else { usual(path) }?;
    let first_number = |text: &str| text.split_whitespace().next()?.parse::<f64>().ok();
    let nanoseconds = first_number(&fs::read_to_string("/proc/self/schedstat")?);
    let status = fs::read_to_string("/proc/self/status")?;
    let kilobytes = status.split_once("VmHWM:").and_then(|(_, rest)| first_number(rest));
    let (nanoseconds, kilobytes) = nanoseconds.zip(kilobytes).ok_or("no figures in /proc")?;
    let holes: Vec<_> = match &shape {
        Geometry::Polygon(polygon) => vec![polygon.interiors().len()],
        Geometry::MultiPolygon(all) => all.iter().map(|one| one.interiors().len()).collect(),
        other => return Err(format!("misread as {:.60}", format!("{other:?}")).into()),
    };
    println!("{:6.3} s of CPU, {:.0} MB, holes {holes:?}", nanoseconds / 1e9, kilobytes / 1024.0);
    Ok(())
}

fn ours(path: &Path) -> Result<Geometry> {
    let mut layer = Reader::new(Content::Polygons).read(path, &mut Notes::default())?;
    Ok(layer.geometries.pop().flatten().ok_or("no shape")?)
}

fn usual(path: &Path) -> Result<Geometry> {
    Ok(match path.extension().and_then(|ending| ending.to_str()) {
        Some("wkt") => Geometry::try_from_wkt_str(&fs::read_to_string(path)?)?,
        Some("wkb") => wkb::reader::read_wkb(&fs::read(path)?)?.to_geometry(),
        Some("geojson") => {
            let reader = geojson::FeatureReader::from_reader(BufReader::new(File::open(path)?));
            reader.features().next().ok_or("no feature")??.try_into()?
        }
        _ => shapefile::read_shapes(path)?.pop().ok_or("no shape")?.try_into()?,
    })
}
