//! What is written reads back, and damaged copies of it are refused.

use std::fs;
use std::path::Path;

use geo_types::{Geometry, Point, wkt};
use gvd_io::{Column, Content, Crs, Destination, Format, Layer, Notes, Reader, Value};

const ENDINGS: [&str; 7] = ["geojson", "geojsonl", "gpkg", "fgb", "shp", "csv", "wkt"];

fn write(layer: &Layer, path: &Path) -> gvd_io::Result<()> {
    let format = Format::from_ending(path.extension().unwrap().to_str().unwrap()).unwrap();
    Destination::new(Some(path), &[])?.write(layer, format, &mut Notes::default())
}

fn read(content: Content, path: &Path) -> gvd_io::Result<Layer> {
    Reader::new(content).read(path, &mut Notes::default())
}

fn stations() -> Layer {
    let mut layer = Layer::new("stations", Some(Crs::from_epsg(27700)));
    layer.geometries = vec![Some(Point::new(0.1 + 0.2, 1e-300).into()), None];
    layer.columns = vec![
        Column::new("fid", [Value::Text("007".into()), Value::Text("ø \"a\",\nb".into())]),
        Column::new("n", [Value::Int(-(1 << 55) - 1), Value::Null]),
        Column::reals("r", [Some(-1.2345678901234567e-100), None]),
    ];
    layer
}

#[test]
fn points_attributes_and_system_read_back() {
    for ending in ENDINGS {
        let folder = tempfile::tempdir().unwrap();
        let (path, layer) = (folder.path().join("a").with_extension(ending), stations());
        write(&layer, &path).unwrap();
        let back = read(Content::Points, &path).unwrap();
        assert_eq!((&back.geometries, &back.crs), (&layer.geometries, &layer.crs), "{ending}");
        let texts = |layer: &Layer| -> Vec<String> {
            let values = layer.columns.iter().flat_map(|column| &column.values);
            values.map(|value| value.text().into()).collect()
        };
        assert_eq!(texts(&back), if ending == "wkt" { vec![] } else { texts(&layer) }, "{ending}");
    }
}

#[test]
fn a_pond_on_an_island_keeps_its_nesting() {
    let shape = wkt!(MULTIPOLYGON(
        ((0. 0., 9. 0., 9. 9., 0. 9.), (1. 1., 1. 8., 8. 8., 8. 1.)),
        ((2. 2., 7. 2., 7. 7., 2. 7.), (3. 3., 3. 4., 4. 3.))
    ));
    let mut layer = Layer::new("lake", None);
    layer.geometries.push(Some(shape.clone().into()));
    layer.columns.push(Column::indices("site", [Some(0)]));
    for ending in ENDINGS {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a").with_extension(ending);
        write(&layer, &path).unwrap();
        let back = read(Content::Polygons, &path).unwrap().geometries.remove(0);
        let Some(Geometry::MultiPolygon(mut back)) = back else { panic!("{ending}: {back:?}") };
        for polygon in back.iter_mut().filter(|_| ending == "shp") {
            polygon.exterior_mut(|ring| ring.0.reverse());
            polygon.interiors_mut(|rings| rings.iter_mut().for_each(|ring| ring.0.reverse()));
        }
        assert_eq!(back, shape, "{ending}");
    }
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    for (ending, cut) in [("fgb", "fgb"), ("shp", "shp"), ("shp", "dbf"), ("geojson", "geojson")] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a").with_extension(ending);
        write(&stations(), &path).unwrap();
        let whole = fs::read(path.with_extension(cut)).unwrap();
        // The last byte of a .dbf or of GeoJSON is only an end mark.
        for size in 0..whole.len() - 1 {
            fs::write(path.with_extension(cut), &whole[..size]).unwrap();
            assert!(read(Content::Points, &path).is_err(), "{cut} at {size}");
        }
    }
}

#[test]
fn a_geopackage_keeps_its_other_layers() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut other) = (folder.path().join("a.gpkg"), stations());
    other.name = "it's \"other\"".into();
    for layer in [&stations(), &other, &other] {
        write(layer, &path).unwrap();
    }
    let error = read(Content::Points, &path).unwrap_err().to_string();
    assert!(error.contains("several layers") && error.contains("\"stations\""), "{error}");
    for name in ["stations", &other.name] {
        let reader = Reader::new(Content::Points).layer(Some(name.into()), "--layer");
        assert_eq!(reader.read(&path, &mut Notes::default()).unwrap().len(), 2);
    }
}

#[test]
fn formulas_stay_text_and_numbers_stay_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let mut layer = Layer::new("table", None);
    let texts = ["=1+1", "@a", "-2+3", "-5", "a=b"].map(|text| Value::Text(text.into()));
    layer.columns.push(Column::new("+name", texts.into_iter().chain([Value::Int(-5)])));
    write(&layer, &folder.path().join("a.csv")).unwrap();
    let written = fs::read_to_string(folder.path().join("a.csv")).unwrap();
    assert_eq!(written, "'+name\n'=1+1\n'@a\n'-2+3\n-5\na=b\n-5\n");
}

#[test]
fn a_failed_write_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut layer = stations();
    layer.columns[0].values[0] = Value::Text("x".repeat(300).into());
    let error = write(&layer, &folder.path().join("a.shp")).unwrap_err();
    assert!(error.to_string().contains("254"), "{error}");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn files_that_belong_to_an_input_are_spared() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for name in ["posts.txt", "posts.prj", "bare.txt", "BAY.SHP", "BAY.PRJ", "map.gpkg"] {
        fs::write(at(name), "old").unwrap();
    }
    let inputs = ["posts.txt", "bare.txt", "BAY.SHP", "map.gpkg"].map(at);
    let open = |name| Destination::new(Some(&at(name)), &inputs.each_ref().map(|path| &**path));
    for name in
        ["posts.shp", "posts.csv", "posts.prj", "bare.prj", "BAY.shp", "BAY.cpg", "map.gpkg-wal"]
    {
        assert!(open(name).unwrap_err().to_string().contains("an input"), "{name}");
    }
    let save = |name, format| open(name).unwrap().write(&stations(), format, &mut Notes::default());
    assert!(save("posts.out", Format::Csv).is_err());
    save("bare.csv", Format::Csv).unwrap();
    save("BAY.csv", Format::Csv).unwrap();
    assert!(!at("bare.prj").exists() && !at("bare.csvt").exists());
    for name in ["posts.prj", "BAY.PRJ"] {
        assert_eq!(fs::read(at(name)).unwrap(), b"old");
    }
}

#[test]
fn writers_at_once_each_add_their_layer() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gpkg");
    write(&stations(), &path).unwrap();
    let names = ["a", "b", "c", "d"];
    std::thread::scope(|scope| {
        for name in names {
            let (layer, path) = (Layer { name: name.into(), ..stations() }, &path);
            scope.spawn(move || write(&layer, path).unwrap());
        }
    });
    let error = read(Content::Points, &path).unwrap_err().to_string();
    assert!(error.contains(r#""a", "b", "c", "d", "stations""#), "{error}");
}

#[test]
fn the_layer_to_be_replaced_is_passed_over() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gpkg");
    for name in ["nearest", "stations"] {
        write(&Layer { name: name.into(), ..stations() }, &path).unwrap();
    }
    let reader = Reader::new(Content::Points).replaced(Some("Nearest".into()));
    assert_eq!(reader.read(&path, &mut Notes::default()).unwrap().name, "stations");
}
