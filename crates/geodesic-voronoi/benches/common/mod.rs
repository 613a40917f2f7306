//! Seeded inputs for the benchmarks.

use std::f64::consts::TAU;

use geo_types::{Coord, LineString};
use geodesic_voronoi::Domain;

/// Xorshift, as shares in `0..1`.
pub fn shares() -> impl FnMut() -> f64 {
    let mut state = 0x9E37_79B9_7F4A_7C15_u64;
    move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// A ragged ring: every edge grows a bump to one side, until there are about `n`.
pub fn coast(n: usize, centre: Coord, radius: f64) -> LineString {
    let mut share = shares();
    let corner = |k: u8| centre + Coord::from((f64::from(k) * TAU / 4.0).sin_cos()) * radius;
    let mut ring: Vec<_> = (0..4).map(corner).collect();
    while 2 * ring.len() <= n {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1));
        let bent = sides.flat_map(|(&from, &to)| {
            let (along, bump) = (to - from, 0.3 * (share() - 0.5));
            [from, from + along * 0.5 + Coord { x: -along.y, y: along.x } * bump]
        });
        ring = bent.collect();
    }
    ring.into()
}

/// Points spread evenly over the domain.
pub fn scatter(domain: &Domain, count: usize) -> Vec<Coord> {
    let (bounds, mut share) = (domain.bounds(), shares());
    let point =
        || bounds.min() + Coord { x: share() * bounds.width(), y: share() * bounds.height() };
    std::iter::repeat_with(point).filter(|&point| domain.contains(point)).take(count).collect()
}
