//! Tables as people type them.

use geo_types::Geometry;
use gvd_io::{Content, CrsClaim, Decimal, Layer, Notes, Reader, Value};

/// The layer, and what was said of it.
fn read_with(reader: Reader, name: &str, data: impl AsRef<[u8]>) -> (Layer, String) {
    let mut notes = Notes::default();
    let layer = reader.read_from(data.as_ref(), name, &mut notes).unwrap();
    let level = |is_warning| if is_warning { "warning" } else { "note" };
    let said = notes.take().into_iter().map(|n| format!("{}: {}\n", level(n.is_warning), n.text));
    (layer, said.collect())
}

fn read(table: &str) -> (Layer, String) {
    read_with(Reader::new(Content::Points), "a.csv", table)
}

fn points(layer: &Layer) -> Vec<Option<(f64, f64)>> {
    let point = |shape: &Geometry| geo_types::Point::try_from(shape.clone()).unwrap().x_y();
    layer.geometries.iter().map(|shape| shape.as_ref().map(point)).collect()
}

fn first_row(layer: &Layer) -> Vec<String> {
    layer.columns.iter().map(|c| format!("{}={}", c.name, c.values[0].text())).collect()
}

#[test]
fn one_place_in_every_spelling() {
    for table in [
        "lat,lon\n50°22′30″S,1°15′00″W",
        "lat,lon\n\"50° 22' 30\"\" S\",1º15'0''W",
        "lat,lon\n50.375S,1.25 w",
        "lat,lon\nS 50 22.500,W 001 15.000",
        "lat,lon\n-50 22 30,-1 15",
        "lat,lon\n-50:22:30,\u{2212}1:15",
        "lat,lon\n50d22m30sS,-1d15m0s",
        "lat,lon\n50-22.5 South,1.25° West",
        "lat;lon\n50°22,5'S;-1,25W",
        "lat\tlon\n-50,375\t-1,250",
        "x,y\n1°15'W,50°22.5'S",
        "50.375S,1.25W",
        "Latitude (°S),Longitude (°W)\n50.375,1.25",
        "lat_S,lon_W\n50 22.5,1.25",
        "Lat (N/S),Lon (E/W)\n-50.375,-1.25",
        "degrees south latitude,degrees west longitude\n50.375,1.25",
        "lat_deg,lat_min,lon_deg,lon_min\n-50,22.5,-1,15",
        "Lat (deg),Lat (min),Lon (deg),Lon (min)\n-50,22.5,-1,15",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n50,22,30,S,1,15,0,W",
        "lat,min,sec,,lon,min,sec,side\n50,22,30,S,1,15,,W",
        "GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef\n50.375,S,1.25,W",
        "lat,lat_min,lat_max,lon,lon_min,lon_max\n-50.375,-51,-50,-1.25,-2,-1",
        "deploy_lat,deploy_long,platform\n-50.375,-1.25,a",
        "stop_lat,stop_lon\n-50.375,-1.25",
        "GPS Latitude,GPS Longitude\n-50.375,-1.25",
        "STARTLAT,STARTLON\n-50.375,-1.25",
        "Breite;Länge\n-50,375;-1,25",
        "latitud,longitud\n-50.375,-1.25",
        "Latitud Sur,Longitud Oeste\n50.375,1.25",
        "纬度,经度\n-50.375,-1.25",
        "name,lat_lon\na,\"-50.375, -1.25\"",
        "name;Position (lon, lat)\na;-1,25 -50,375",
        "name,coordinates\na,50°22′30″S 1°15′W",
        "name,GPS\na,W 1° 15' S 50° 22.5'",
    ] {
        let (layer, said) = read(table);
        let (x, y) = points(&layer)[0].unwrap();
        assert!((x + 1.25).abs() < 1e-12 && (y + 50.375).abs() < 1e-12, "{table}: {x} {y}");
        assert_eq!(layer.crs, CrsClaim::ColumnNames, "{table}");
        assert!(!said.contains("warning"), "{table}: {said}");
    }
    for table in ["lat,lon\n0 30,-0 30", "lat_d,lat_m,lon_d,lon_m\n0,30,-0,30"] {
        assert_eq!(points(&read(table).0), [Some((-0.5, 0.5))], "{table}");
    }
}

#[test]
fn plane_coordinates_under_other_names() {
    for table in [
        "Hochwert,Rechtswert\n5000,400",
        "utm_n,utm_e\n5000,400",
        "max,may,Y pos,X pos\n1,2,5000,400",
        "x,y\n400 E,5000N",
        "x,y,Länge,Breite\n400,5000,1,2",
        "id,xy\na,(400; 5000)",
    ] {
        let layer = read(table).0;
        assert_eq!(
            (points(&layer), layer.crs),
            (vec![Some((400.0, 5000.0))], CrsClaim::None),
            "{table}"
        );
    }
    let trips = "pickup_lat,pickup_lon,dropoff_lat,dropoff_lon\n1,2,3°30'N,4";
    let (layer, _) = read_with(Reader::new(Content::Pairs), "a.csv", trips);
    assert_eq!(layer.geometries, [Some(geo_types::Line::new((2.0, 1.0), (4.0, 3.5)).into())]);
}

#[test]
fn a_guess_is_a_warning() {
    for (table, x, y, reason) in [
        ("location\n\"50.5, 1.25\"", 1.25, 50.5, "read as latitude, longitude"),
        ("n,coords\na,\"[1.25, 50.5]\"", 1.25, 50.5, "read as longitude, latitude"),
        ("n,coords\na,120 50", 120.0, 50.0, "read as longitude, latitude"),
        ("lat,lon (W)\n50,-2", -2.0, 50.0, "read as west"),
        ("lat,lat_min,lon,lon_min\n50.5,30,1,15", 1.25, 50.5, "\"lat_min\" is not added"),
        ("lat (DD.MMSS),lon\n50.3,1", 1.0, 50.3, "read as decimal degrees"),
    ] {
        let (layer, said) = read(table);
        assert_eq!(points(&layer), [Some((x, y))], "{table}");
        assert!(said.contains("warning") && said.contains(reason), "{table}: {said}");
    }
}

#[test]
fn what_has_no_safe_reading_is_refused() {
    for (table, reason) in [
        ("lat,lon\n50 75,1", "row 2: \"lat\" is \"50 75\""),
        ("lat,lon\n50.5 30,1", "row 2: \"lat\""),
        ("lat,lon\n-50N,1E", "row 2: \"lat\""),
        ("lat,lon\n50N,1O", "row 2: \"lon\""),
        ("lat,lon\n1E,50N", "of the other axis"),
        ("x,y\n10 20,1", "row 2: \"x\""),
        ("lat,lon (O)\n50,1", "east or west"),
        ("lat,lon (W)\n50,1\n50,-1", "both signs"),
        ("lat_deg,lat_min,lon_deg,lon_min\n50,,1,2", "\"lat_min\" is \"\""),
        ("lat,NS,lon,EW\n50,N,1,E\n50,,1,E", "row 3: \"NS\""),
        ("a_lat,a_lon,b_lat,b_lon\n1,2,3,4", "could all be coordinates"),
        ("n,lat_lon\na,1 2\nb,3", "row 3: \"lat_lon\" is \"3\""),
    ] {
        let read = Reader::new(Content::Points).read_from(
            table.as_bytes(),
            "a.csv",
            &mut Notes::default(),
        );
        let error = read.unwrap_err().to_string();
        assert!(error.contains(reason), "{table}: {error}");
    }
}

#[test]
fn words_for_unknown_make_a_row_without_coordinates() {
    for word in ["NA", "n/a", "NULL", "None", "NaN", "#N/A", "-", "?", "\\N", "no data"] {
        for table in [
            format!("x,y\n{word},{word}\n1,2\n"),
            format!("x,y\n3,{word}\n1,2\n"),
            format!("{word},{word}\n1,2\n"),
            format!("WKT,n\n{word},a\nPOINT (1 2),b\n"),
            format!("xy,n\n{word},a\n1 2,b\n"),
        ] {
            assert_eq!(points(&read(&table).0), [None, Some((1.0, 2.0))], "{table}");
        }
    }
}

#[test]
fn codes_stay_text_and_measures_become_numbers() {
    let (layer, _) = read("tag,plot,tiny,lat,lon\n12E3,1.10,1e-05,50°N,1\n4417,1.1,2.5,NA,NA\n");
    assert_eq!(first_row(&layer), ["tag=12E3", "plot=1.10", "tiny=1e-05", "lat=50°N", "lon=1"]);
    let are_text = layer.columns.iter().map(|column| matches!(column.values[0], Value::Text(_)));
    assert!(are_text.eq([true, true, false, true, false]));
}

#[test]
fn a_numeric_column_follows_the_decimal_mark_of_its_table() {
    let reader = || Reader::new(Content::Points).numeric(Some("Delay".into()));
    for (reader, table, delay) in [
        (reader().decimal(Some(Decimal::Comma)), "x;y;delay\n1;1;1.200", 1200.0),
        (reader(), "x;y;delay\n1,5;1;1.200", 1200.0),
        (reader(), "x;y;delay\n1.5;1;1.200", 1.2),
        (reader(), "x,y,delay\n1.5,1,\"1,200\"", 1200.0),
        (reader(), "x;y;delay\n1,5;1;1.5", 1.5),
    ] {
        let (layer, _) = read_with(reader, "a.csv", table);
        assert_eq!(layer.columns[2].values[0].number(), Some(delay), "{table}");
    }
    assert!(read_with(reader(), "a.csv", "x;y;delay\n1;1;1.200").1.contains("--decimal comma"));
}

#[test]
fn two_attributes_of_one_name_both_survive() {
    let kml =
        "<kml><Placemark><name>a</name><ExtendedData><Data name='name'><value>b</value></Data>
        </ExtendedData><Point><coordinates>1,2</coordinates></Point></Placemark></kml>";
    let feature = |members| {
        format!(
            r#"{{"type":"Feature",{members},"geometry":{{"type":"Point","coordinates":[1,2]}}}}"#
        )
    };
    for (text, expected) in [
        ("n,n,n_1,WKT\na,b,c,POINT (1 2)".into(), &["n=a", "n_2=b", "n_1=c"][..]),
        (kml.into(), &["name=a", "name_1=b"]),
        (feature(r#""properties":{"n":1,"n":2}"#), &["n=1", "n_1=2"]),
        (feature(r#""id":7,"properties":{"id":"a"}"#), &["id=a", "id_1=7"]),
    ] {
        let (layer, said) = read_with(Reader::new(Content::Points), "input", &text);
        assert_eq!(first_row(&layer), expected);
        assert!(said.contains("another column"), "{said}");
    }
}

#[test]
fn a_code_page_of_dos() {
    let reader = Reader::new(Content::Points).encoding(Some("cp850")).unwrap();
    let (layer, said) = read_with(reader, "a.csv", b"n,x,y\nM\x81ller Stra\xe1e,1,2");
    assert_eq!((first_row(&layer)[0].as_str(), said.as_str()), ("n=Müller Straße", ""));
}

#[test]
fn a_named_folder_takes_in_its_subfolders() {
    let mark =
        |x| format!("<Placemark><Point><coordinates>{x},0</coordinates></Point></Placemark>");
    let [a, b, c] = [1, 2, 3].map(mark);
    let kml = format!(
        "<kml><Folder><name>All</name><Folder><name>Old</name>{a}<Folder><name>New</name>{b}
        </Folder></Folder>{c}</Folder></kml>"
    );
    for (name, count) in [("All", 3), ("old", 2), ("New", 1)] {
        let reader = Reader::new(Content::Points).layer(Some(name.into()), "--layer");
        assert_eq!(read_with(reader, "a.kml", &kml).0.len(), count, "{name}");
    }
}

#[test]
fn the_layers_of_a_gpx_file() {
    let gpx = r#"<?xml version="1.0"?><gpx><metadata><name>Trip</name></metadata>
        <wpt lat="50.5" lon="180"><ele>3</ele><magvar>2</magvar><name>007</name>
            <extensions><maker:Depth>9.5</maker:Depth></extensions></wpt>
        <trk><name>Out</name><trkseg><trkpt lat="1" lon="2"><name>a</name></trkpt>
            <trkpt lat="3" lon="4"/></trkseg></trk></gpx>"#;
    let (marks, said) = read_with(Reader::new(Content::Points), "input", gpx);
    assert_eq!(points(&marks), [Some((180.0, 50.5))]);
    assert_eq!(first_row(&marks), ["ele=3", "magvar=2", "name=007", "Depth=9.5"]);
    assert!(said.contains("track_points"), "{said}");
    let reader = Reader::new(Content::Points).layer(Some("track_points".into()), "--layer");
    assert_eq!(points(&read_with(reader, "input", gpx).0), [Some((2.0, 1.0)), Some((4.0, 3.0))]);
    let (ends, _) = read_with(Reader::new(Content::Pairs), "input", gpx);
    assert_eq!(ends.geometries, [Some(geo_types::Line::new((2.0, 1.0), (4.0, 3.0)).into())]);
    assert_eq!(first_row(&ends), ["name=Out"]);
}

#[test]
fn a_first_column_of_wkt_leaves_the_others_alone() {
    for (vertices, name) in [(2, "quay (old)"), (9_000, "quay"), (40_000, "quay")] {
        let line: Vec<_> = (0..vertices).map(|k| format!("{k}.123456789 {k}.987654321")).collect();
        for mark in [',', ';', '|', '\t'] {
            let table =
                format!("WKT{mark}name\n\"LINESTRING ({})\"{mark}{name}\n", line.join(", "));
            let (layer, _) = read_with(Reader::new(Content::Points).sites(false), "a.csv", table);
            assert_eq!(first_row(&layer), [format!("name={name}")]);
        }
    }
}
