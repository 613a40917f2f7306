//! The codes of Esri's that are in wide use, since EPSG lists no such maps of the world or of
//! whole continents. No crate holds Esri's table.

/// Whether a code that is said to be EPSG's can only be Esri's.
pub(super) fn owns(code: u32) -> bool {
    matches!(code, 37_001..=37_260 | 53_001..=54_101 | 102_001..=104_999)
}

pub(super) fn is_geographic(code: u32) -> bool {
    matches!(code, 37_001..=37_260 | 104_000..=104_999)
}

pub(super) fn proj_string(code: u32) -> Option<String> {
    let cone = |method: &str, [lat_0, lon_0, lat_1, lat_2]: [f64; 4], datum: &str| {
        format!(
            "{method} +lat_0={lat_0} +lon_0={lon_0} +lat_1={lat_1} +lat_2={lat_2} +datum={datum}"
        )
    };
    let (usa, america) = ([39.0, -96.0, 33.0, 45.0], [40.0, -96.0, 20.0, 60.0]);
    let terms = match code {
        54_004 => "merc +datum=WGS84".to_owned(),
        54_008 => "sinu +datum=WGS84".to_owned(),
        54_009 => "moll +datum=WGS84".to_owned(),
        54_017 => "cea +lat_ts=30 +datum=WGS84".to_owned(),
        54_030 => "robin +datum=WGS84".to_owned(),
        54_032 => "aeqd +datum=WGS84".to_owned(),
        54_034 => "cea +datum=WGS84".to_owned(),
        102_001 => cone("aea", [40.0, -96.0, 50.0, 70.0], "NAD83"),
        102_002 => cone("lcc", [40.0, -96.0, 50.0, 70.0], "NAD83"),
        102_003 => cone("aea", [37.5, -96.0, 29.5, 45.5], "NAD83"),
        102_004 => cone("lcc", usa, "NAD83"),
        102_005 => cone("eqdc", usa, "NAD83"),
        102_008 => cone("aea", america, "NAD83"),
        102_009 => cone("lcc", america, "NAD83"),
        102_010 => cone("eqdc", america, "NAD83"),
        102_022 => cone("aea", [0.0, 25.0, 20.0, -23.0], "WGS84"),
        102_025 => cone("aea", [30.0, 95.0, 15.0, 65.0], "WGS84"),
        102_039 => cone("aea", [23.0, -96.0, 29.5, 45.5], "NAD83"),
        _ => return None,
    };
    Some(format!("+proj={terms}"))
}
