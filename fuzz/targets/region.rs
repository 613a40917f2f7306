//! Tangled rings on a small slanted lattice, planar or in degrees across the antimeridian. Repair
//! must make a domain of any that has an area.

#![no_main]

use geo_types::{Coord, Geometry, Polygon};
use gvd_io::{Crs, Notes, RegionOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((mode, data)) = data[..data.len().min(64)].split_first() else { return };
    let in_degrees = mode & 1 == 1;
    let point = |byte: &u8| {
        let (i, j) = (f64::from(byte & 7), f64::from(byte >> 3 & 7));
        let x = 179.7 + 0.1 * i + if mode & 2 == 2 { 0.03 * j } else { 0.0 };
        Coord { x: if in_degrees && x > 180.0 { x - 360.0 } else { x }, y: 50.0 + 0.1 * j }
    };
    let polygon = |bytes: &[u8]| {
        let mut rings =
            bytes.split(|&byte| byte >= 0xe0).map(|ring| ring.iter().map(point).collect());
        Some(Geometry::from(Polygon::new(rings.next()?, rings.collect())))
    };
    let shapes = data.split(|&byte| byte >= 0xf0).filter_map(polygon).collect();
    let options = RegionOptions::default().repair(true).crs(in_degrees.then(Crs::wgs84));
    if let Err(error) = options.build(shapes, &mut Notes::default()) {
        let error = error.to_string();
        assert!(error.contains("no area, even repaired") || error.contains("is empty"), "{error}");
    }
});
