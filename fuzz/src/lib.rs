//! What the fuzz targets share.

use std::path::Path;

use gvd_io::{Content, Destination, Format, Notes, Reader};

/// Reads `data` as a file called `name`.
pub fn read(name: &str, data: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), data).unwrap();
    check(&folder.path().join(name));
}

/// Any file may be refused, but none may panic or hang, and points that are accepted must come
/// back the same from the GeoJSON that is written for them.
pub fn check(path: &Path) {
    let notes = &mut Notes::default();
    for content in [Content::Polygons, Content::Barriers, Content::Pairs] {
        let _ = Reader::new(content).read(path, notes);
    }
    let _ = Reader::new(Content::Points).sites(true).read(path, notes);
    let reader = Reader::new(Content::Points);
    let Ok(layer) = reader.read(path, notes) else { return };
    assert!(layer.columns.iter().all(|column| column.values.len() == layer.geometries.len()));
    // Written JSON is three levels deeper than its attributes were.
    let is_deep = layer
        .columns
        .iter()
        .flat_map(|column| &column.values)
        .any(|value| value.text().matches(['[', '{']).count() > 50);
    if !is_deep && layer.geometries.iter().any(Option::is_some) {
        let copy = path.with_file_name("copy.geojson");
        Destination::new(Some(&copy), &[]).unwrap().write(&layer, Format::GeoJson, notes).unwrap();
        assert_eq!(reader.read(&copy, notes).unwrap().geometries, layer.geometries);
    }
}
