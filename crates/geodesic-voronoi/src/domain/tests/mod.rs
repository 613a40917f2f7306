mod check;
use super::*;
#[test]
fn shapes_are_meshed() {
    use geo_types::wkt;
    let d = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 9. 9., 0. 9.), (1. 1., 8. 1.5, 4. 1.4), (4. 0., 5. 0.5, 3. 0.5)))).unwrap();
    check::check_domain(&d);
    for seed in 0..500u64 {
        let n = 3 + seed;
        let ring: Vec<Coord> = (0..n)
            .map(|k| {
                let r = 1.0 + (order::scramble(seed * 1000 + k) % 100) as f64;
                let a = k as f64 / n as f64 * std::f64::consts::TAU;
                Coord { x: r * a.cos(), y: r * a.sin() }
            })
            .collect();
        let d = Domain::new(geo_types::Polygon::new(ring.clone().into(), vec![])).unwrap();
        check::check_domain(&d);
        assert!(ring.iter().all(|&p| d.contains(p)));
    }
}
