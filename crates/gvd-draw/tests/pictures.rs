//! The writers and the colouring, on scenes made by hand.

use geo_types::{Coord, MultiPolygon, Polygon, Rect, wkt};
use geodesic_voronoi_gis::Monitor;
use gvd_draw::{Picture, Scene, Site, Subcell};
use resvg::tiny_skia::Pixmap;

/// Two square cells side by side, then a square that no site reaches.
fn strip(origin: f64, side: f64) -> Scene {
    let at = |x: f64, y: f64| Coord { x: origin + x * side, y: origin + y * side };
    let mut scene = Scene::new(Rect::new(at(0., 0.), at(3., 1.)).to_polygon());
    for x in [0., 1.] {
        let cell = Rect::new(at(x, 0.), at(x + 1., 1.)).to_polygon();
        scene.sites.push(Site::new(at(x + 0.5, 0.75), "", cell));
    }
    scene.colour_by_site();
    scene
}

/// 710 points wide, with 40 around the shape: a square of the strip has a side of 210.
fn bytes(scene: &Scene, format: Picture) -> Vec<u8> {
    scene.draw(format, Some("710".parse().unwrap()), &mut Monitor::default()).unwrap()
}

fn text(scene: &Scene, format: Picture) -> String {
    String::from_utf8(bytes(scene, format)).unwrap()
}

fn image(scene: &Scene) -> Pixmap {
    Pixmap::decode_png(&bytes(scene, Picture::Png)).unwrap()
}

/// The colour at a point of `strip(0., 1.)`.
fn colour_at(image: &Pixmap, x: f64, y: f64) -> String {
    let pixel = image.pixel((40.5 + 210. * x) as u32, (250.5 - 210. * y) as u32).unwrap();
    format!("#{:02x}{:02x}{:02x}", pixel.red(), pixel.green(), pixel.blue())
}

#[test]
fn png_shows_cells_sites_and_unreached_ground_with_y_upwards() {
    let scene = strip(0., 1.);
    let (image, colours) = (image(&scene), scene.colours());
    assert_eq!((image.width(), image.height()), (710, 311));
    assert_eq!(colour_at(&image, 0.5, 0.25), colours[0].to_string());
    assert_eq!(colour_at(&image, 1.5, 0.25), colours[1].to_string());
    assert_eq!(colour_at(&image, 2.5, 0.25), "#e8e8e8");
    assert_eq!(colour_at(&image, 0.5, 0.75), "#1f2933");
    assert_eq!(colour_at(&image, -0.03, 0.5), "#ffffff");
}

#[test]
fn png_shows_barriers_and_routes() {
    let mut scene = strip(0., 1.);
    scene.barriers.push(wkt!(LINESTRING(0.2 0., 0.2 0.5)).into());
    scene.barriers.push(wkt!(POLYGON((1.1 0.1, 1.4 0.1, 1.4 0.4, 1.1 0.4))).into());
    scene.routes.push((wkt!(LINESTRING(2.1 0.5, 2.9 0.5)), String::new()));
    let image = image(&scene);
    assert_eq!(colour_at(&image, 0.2, 0.25), "#1f2933");
    assert_eq!(colour_at(&image, 1.25, 0.25), "#8a8f98");
    assert_eq!(colour_at(&image, 2.5, 0.5), "#882255");
}

#[test]
fn scale_and_offset_do_not_change_the_picture() {
    let svg = |scene: Scene| {
        let svg = text(&scene, Picture::Svg);
        svg.split_once(r#"<g id="scale""#).unwrap().0.to_owned()
    };
    for (origin, side) in [(0., 2_f64.powi(-900)), (0., 2_f64.powi(900)), (5e6, 0.25)] {
        assert_eq!(svg(strip(origin, side)), svg(strip(0., 1.)));
    }
}

#[test]
fn subcells_are_drawn_on_request() {
    let mut scene = strip(0., 1.);
    let polygon = wkt!(POLYGON((0. 0., 1. 0., 1. 1.)));
    scene.subcells.push(Subcell::new(polygon, 0, (0.5, 0.5).into(), 0., None));
    assert!(!text(&scene, Picture::Svg).contains("subcells"));
    scene.show_subcells = true;
    assert!(text(&scene, Picture::Svg).contains("M40,250 250,250 250,40 40,250"));
}

#[test]
fn text_stays_text() {
    let mut scene = strip(0., 1.);
    scene.title = "</title><b>&".to_owned();
    scene.sites.push(Site::new((2.5, 0.5).into(), "</script><!--\u{1}", MultiPolygon(vec![])));
    let svg = text(&scene, Picture::Svg);
    assert!(svg.contains("<title>&lt;/title&gt;&lt;b&gt;&amp;</title>"));
    assert!(svg.contains("<title>&lt;/script&gt;&lt;!--\u{fffd}</title>"));
    assert!(svg.contains(">&lt;/script&gt;&lt;!--</text>"));
    let html = text(&scene, Picture::Html);
    assert_eq!(html.matches("</script>").count(), 2);
    assert_eq!(html.matches("</title>").count(), 1);
    assert!(!html.contains("<!--"));
}

#[test]
fn an_empty_scene_and_a_site_without_a_place_draw_nothing() {
    let mut scene = Scene::new(MultiPolygon(vec![]));
    scene.sites.push(Site::new((f64::NAN, 0.).into(), "lost", MultiPolygon(vec![])));
    let svg = text(&scene, Picture::Svg);
    assert!(svg.matches("<g").count() == 1 && svg.contains(r#"<g id="scale""#));
    assert!(image(&scene).data()[..4 * 710 * 60].iter().all(|&byte| byte == u8::MAX));
    assert!(text(&scene, Picture::Html).contains(r#"[null,"lost","#));
}

#[test]
fn neighbours_differ_in_a_brick_wall() {
    // Every inner brick has six neighbours, and shares one edge with each.
    let corners: Vec<(i32, i32)> =
        (0..30).flat_map(|y| (0..30).map(move |x| (2 * x + y % 2, y))).collect();
    let mut scene = Scene::new(MultiPolygon(vec![]));
    for &(x, y) in &corners {
        let ring = [(0, 0), (1, 0), (2, 0), (2, 1), (1, 1), (0, 1)];
        let ring = ring.iter().map(|(dx, dy)| (f64::from(x + dx), f64::from(y + dy)));
        scene.sites.push(Site::new(Coord::zero(), "", Polygon::new(ring.collect(), vec![])));
    }
    scene.colour_by_site();
    let colours = scene.colours();
    for (i, a) in corners.iter().enumerate() {
        for (j, b) in corners[..i].iter().enumerate() {
            if matches!(((a.0 - b.0).abs(), a.1 - b.1), (2, 0) | (1, 1)) {
                assert_ne!(colours[i], colours[j]);
            }
        }
    }
}

#[test]
fn a_crowd_of_marks_shares_elements_and_still_shows() {
    let mut scene = strip(0., 1.);
    scene.sites.extend((0..6000).map(|_| Site::new((2.5, 0.5).into(), "", MultiPolygon(vec![]))));
    assert!(text(&scene, Picture::Svg).matches('<').count() < 100);
    assert_eq!(colour_at(&image(&scene), 0.5, 0.25), scene.colours()[0].to_string());
    assert_ne!(colour_at(&image(&scene), 2.5, 0.5), "#e8e8e8");
}
