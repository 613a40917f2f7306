//! Text formats, untidy tables and limits. Files written by GDAL are read in `tests/python`.

use geo_types::{Geometry, Point, wkt};
use gvd_io::{Content, Crs, CrsClaim, Decimal, ErrorKind, Layer, Notes, Reader, Value};

fn read(content: Content, name: &str, data: impl AsRef<[u8]>) -> gvd_io::Result<Layer> {
    Reader::new(content).read_from(data.as_ref(), name, &mut Notes::default())
}

fn points(layer: &Layer) -> Vec<(f64, f64)> {
    let point = |geometry: &Geometry| Point::try_from(geometry.clone()).unwrap().x_y();
    layer.geometries.iter().flatten().map(point).collect()
}

fn texts(layer: &Layer, column: &str) -> Vec<String> {
    layer.column(column).unwrap().values.iter().map(|value| value.text().into()).collect()
}

#[track_caller]
fn refused(content: Content, name: &str, data: &str, reason: &str) {
    let error = read(content, name, data).unwrap_err().to_string();
    assert!(error.starts_with(name) && error.contains(reason), "{error}");
}

#[test]
fn untidy_tables_read_like_a_clean_one() {
    let clean = "name,x,y\nMalmö,1.5,-2\nb,1234.25,4\n";
    let utf16 =
        |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect();
    let mut forms: Vec<Vec<u8>> = vec![
        utf16(u16::to_le_bytes, &format!("\u{feff}{clean}")),
        utf16(u16::to_le_bytes, clean),
        utf16(u16::to_be_bytes, clean),
        b"name,x,y\nMalm\xf6,1.5,-2\nb,1234.25,4\n".into(),
    ];
    forms.extend(
        [
            clean,
            "\u{feff}name,x,y\r\nMalmö,1.5,-2\r\nb,1234.25,4",
            "name,x,y\rMalmö,1.5,-2\rb,1234.25,4\r",
            "sep=;\nname;x;y\nMalmö;1,5;-2\nb;1.234,25;4\n",
            "name\tx\ty\nMalmö\t1,5\t\u{2212}2\nb\t1 234,25\t4\n",
            "name,x,y\nMalmö,\"1,5\",-2\nb,\"1234,25\",4\n",
            "Stations, 2024\n\n NAME , Easting (m) , Northing (m)\n,,\nMalmö, 1.5 ,-2\n\n# old\nb,1234.25,+4,\n",
            "# name, x, y in metres\nY,X,name\n-2,1.5,Malmö\nY,X,name\n4,1.23425e3,b\n",
            "WKT,name\nPOINT (1.5 -2),Malmö\nPOINT (1234.25 4),b\n",
"name   x  y\nMalmö 1.5 -2\nb 1234.25 4\n",
            "name,shape\nMalmö,POINT (1.5 -2)\nb,POINT Z (1234.25 4 9)\n",
        ]
        .map(Vec::from),
    );
    for form in forms {
        let layer = read(Content::Points, "a.csv", &form).unwrap();
        let shown = String::from_utf8_lossy(&form);
        assert_eq!(points(&layer), [(1.5, -2.0), (1234.25, 4.0)], "{shown}");
        assert_eq!(texts(&layer, "name"), ["Malmö", "b"], "{shown}");
    }
    for bare in
        ["1.5,2\n3,4\n", "1,5;2\n3;4\n", "a\t1.5\t2\nb\t3\t4", "1.5 2\n3 4", "Title\n1.5,2\n3,4"]
    {
        assert_eq!(
            points(&read(Content::Points, "a.csv", bare).unwrap()),
            [(1.5, 2.0), (3.0, 4.0)]
        );
    }
}

#[test]
fn doubtful_tables_are_refused_with_the_cause() {
    for (table, reason) in [
        ("x,y\n1,2\n\n3,abc\n", "row 4: \"y\" is \"abc\""),
        ("x,y\r\n1,2\r\ninf,1\r\n", "row 3: \"x\" is \"inf\""),
        ("n,x,y\n\"a\nb\",1,2\nc,3", "row 4: it has no value for \"y\""),
        ("x,y\n1,5,2,5\n", "row 2: it has 4 values, not 2"),
        ("x,y,n\n1,2,\"a\n3,4,b\n", "row 2: a quote is never closed"),
        ("x\ty\n1,234\t5,678\n", "--decimal"),
        ("x;y\n1,5;2\n1.5;2\n", "another decimal mark"),
        ("1,2,3\n4,5,6\n", "no header, and numbers in columns 1, 2, 3"),
        ("a,b\n1,2\n", "among [\"a\", \"b\"]; name them with --x and --y"),
        ("lon,lat,easting,northing\n1,2,3,4\n", "could all be coordinates"),
        ("x,y\n", "holds no points"),
    ] {
        refused(Content::Points, "a.csv", table, reason);
    }
}

#[test]
fn options_settle_doubtful_tables() {
    let read = |reader: Reader, text: &str| {
        points(&reader.read_from(text.as_bytes(), "a.csv", &mut Notes::default()).unwrap())
    };
    let columns = |x: &str, y: &str| {
        Reader::new(Content::Points).coordinates(Some([x.into(), y.into()]), false)
    };
    assert_eq!(read(columns("B", "a"), "a,b,x,y\n1,2,3,4\n"), [(2.0, 1.0)]);
    assert_eq!(read(columns("2", "3"), "1,2,3\n"), [(2.0, 3.0)]);
    let thousands = Reader::new(Content::Points).decimal(Some(Decimal::Point));
    assert_eq!(read(thousands, "x\ty\n1,234\t5\n"), [(1234.0, 5.0)]);
}

#[test]
fn attributes_keep_their_text_and_type() {
    let table = "code,n,price,long,x,y\n007,1,1.50,12345678901234567890,0,0\n12,,2,1,0,0\n";
    let layer = read(Content::Points, "a.csv", table).unwrap();
    let first: Vec<_> = layer.columns.iter().map(|column| column.values[0].clone()).collect();
    let long = Value::Text("12345678901234567890".into());
    assert_eq!(
        first[..4],
        [Value::Text("007".into()), Value::Int(1), Value::Numeral("1.50".into()), long]
    );
    assert_eq!(layer.columns[0].values[1], Value::Text("12".into()));
    assert_eq!(layer.columns[1].values[1], Value::Null);
}

#[test]
fn one_triangle_in_every_text_form() {
    let ring = "[[[0,0],[4,0,7],[0,3e0]]]";
    let bare = format!(r#"{{"coordinates":{ring},"bbox":[0,0,4,3],"type":"Polygon"}}"#);
    let feature = format!(r#"{{"type":"Feature","properties":null,"geometry":{bare}}}"#);
    let hex = "0103000020E61000000100000003000000".to_owned()
        + &[0f64, 0., 4., 0., 0., 3.]
            .map(|v| format!("{:016X}", v.to_bits().swap_bytes()))
            .concat();
    let kml = "<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 4, 0,7\n0,3
        </coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>";
    for text in [
        "POLYGON((0 0,4 0,0 3,0 0))",
        "# a comment\nsrid=4326; polygon zm ((0 0 1 nan, 4 0 1 1, 0 3 1 1))\n",
        "id,WKT\n1,\"POLYGON ((0 0, 4 0, 0 3))\"\n",
        "WKT\nPOLYGON ((0 0, 4 0, 0 3))\n",
        "CURVEPOLYGON((0 0,4 0,0 3))",
        "CURVEPOLYGON(COMPOUNDCURVE((0 0,4 0),LINESTRING(4 0,0 3,0 0)))",
        &bare,
        &format!("\x1e{feature}\n"),
        &format!("[{feature}]"),
        &format!(r#"{{"features":[{feature}],"type":"FeatureCollection"}}"#),
        &hex,
        kml,
    ] {
        let layer = read(Content::Polygons, "input", text).unwrap();
        assert_eq!(layer.geometries, [Some(wkt!(POLYGON((0. 0., 4. 0., 0. 3.))).into())], "{text}");
    }
}

#[test]
fn geojson_attributes_and_system() {
    let text = r#"{"type":"Feature","id":"a","crs":{"type":"EPSG","properties":{"code":27700}},
        "properties":{"s":"\u00e9\ud83d\ude00\n\"","o":{"k": [1, null, "x"]}},
        "geometry":{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}}"#;
    let layer = read(Content::Points, "a.geojson", text).unwrap();
    assert_eq!(layer.crs, CrsClaim::Stated(Crs::from_epsg(27700)));
    assert_eq!(points(&layer), [(1.0, 2.0), (3.0, 4.0)]);
    assert_eq!(texts(&layer, "id"), ["a", "a"]);
    assert_eq!(texts(&layer, "s")[1], "é😀\n\"");
    assert_eq!(texts(&layer, "o")[0], r#"{"k":[1,null,"x"]}"#);
}

#[test]
fn damaged_text_is_refused_with_its_place() {
    refused(
        Content::Polygons,
        "a.wkt",
        "POLYGON((0 0,\n4 inf,0 3))",
        "line 2, column 3: expected a finite",
    );
    refused(Content::Polygons, "a.wkt", "POLYGON((0 0,4 0,0", "cut off");
    refused(Content::Polygons, "a.wkt", "POLYGON((0 0,4 1.2.3,0 3))", "1.2.3");
    refused(Content::Polygons, "a.wkt", "CURVEPOLYGON(CIRCULARSTRING(0 0,4 0,0 0))", "curves");
    refused(Content::Polygons, "a.wkt", "LINESTRING(0 0,4 0,0 3)", "holds no polygons");
    refused(Content::Polygons, "a.json", r#"{"type":"Polygon","coordinates":[[0,0]]}"#, "nesting");
    refused(Content::Polygons, "a.json", r#"{"type":"Topology"}"#, "topology");
    refused(Content::Points, "a.kml", "<kml><Placemark>", "cut off");
    refused(Content::Points, "a.shp", "hello", "damaged");
}

#[test]
fn numbers_survive_the_seams_between_blocks() {
    let expected: Vec<_> =
        (1..30_000).map(|k| (f64::from(k) / 7.0, -1e-3 / f64::from(k))).collect();
    let list: Vec<_> = expected.iter().map(|(x, y)| format!("{x} {y}")).collect();
    let text = format!("MULTIPOINT({})", list.join(",\r\n"));
    assert_eq!(points(&read(Content::Points, "a.wkt", text).unwrap()), expected);
}

#[test]
fn deep_nesting_is_past_a_limit() {
    let hex = "010700000001000000".repeat(1000);
    for text in [
        "GEOMETRYCOLLECTION(".repeat(100_000),
        r#"{"coordinates":"#.to_owned() + &"[".repeat(100_000),
        r#"{"a":"#.repeat(100_000),
        r#"{"features":["#.repeat(100_000),
        "<kml>".repeat(100_000),
        hex,
    ] {
        assert_eq!(read(Content::Polygons, "input", text).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_stray_byte_spoils_only_itself() {
    for mark in ["", "\u{feff}"] {
        let table =
            [mark.as_bytes(), "name,x,y\nÅre älv ö,1,2\na".as_bytes(), b"\xe9,3,4\n"].concat();
        let layer = read(Content::Points, "a.csv", table).unwrap();
        assert_eq!(texts(&layer, "name"), ["Åre älv ö", "a\u{fffd}"]);
    }
}
