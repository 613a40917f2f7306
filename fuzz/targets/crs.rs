#![no_main]

use gvd_io::{Crs, Transform};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(transform) = Crs::parse(text).and_then(|crs| Transform::new(&Crs::wgs84(), &crs)) {
        let moved = transform.point((-2.0, 52.0).into());
        assert!(moved.is_none_or(|point| point.x.is_finite() && point.y.is_finite()));
    }
});
