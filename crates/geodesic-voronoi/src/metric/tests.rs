//! The stages keep to their bounds, and ties are broken as some real input would break them.

use geo_types::{Coord, Rect, wkt};

use super::ball::{Float, Number, round_up};
use super::long::Long;
use super::stages::Lengthened;
use super::wide::{Pad, Wide, Widened};
use super::*;
use crate::Domain;
use crate::domain::tests::shapes::{Random, turned};
use crate::geometry::Real;
use crate::start::{Site, Start};

const SITES: usize = 12;

fn input(domain: &Domain, sites: &[(Coord, f64)]) -> Input {
    let points: Vec<_> = sites.iter().map(|site| domain.frame().inward(site.0)).collect();
    let mut located = domain.locate_all(&points, |site, locations| (site, locations[0]));
    located.sort_unstable();
    let start = |(site, location)| Start {
        wall: None,
        location,
        site: Site::new(site),
        at: points[site].into(),
        offset: sites[site].1,
    };
    Input::new(&domain.parts().raw[0], &[], &located.into_iter().map(start).collect::<Vec<_>>(), 0)
}

/// Distinct sites on a small lattice, upright or turned, so that many are in line or on one circle.
fn lattice(random: &mut Random) -> Input {
    let domain = Domain::new(Rect::new((-8.0, -8.0), (8.0, 8.0))).unwrap();
    let (angle, step) = (random.below(2) as f64, random.below(2) as f64 / 8.0);
    let site = |k: usize| {
        let at = turned(((k / 4) as f64, (k % 4) as f64).into(), angle);
        (at, random.below(3) as f64 * step)
    };
    input(&domain, &(0..SITES).map(site).collect::<Vec<_>>())
}

fn widened<'a>(stage: &Widened<'a>, mut rest: Long) -> Wide<'a> {
    (0..6).fold(stage.double(0.0.into()), |sum, _| {
        let part = rest.nearest();
        rest = rest - part.into();
        sum + stage.double(part.into())
    })
}

#[test]
fn long_numbers_keep_to_their_unit() {
    let (random, input) = (&mut Random::new(0), lattice(&mut Random::new(0)));
    let (metric, pad) = (Metric::new(&input), Pad::new(input.bits));
    let stage = Widened(&metric, &pad);
    for _ in 0..2000 {
        let mut number = || {
            let term = |k: i32| {
                Long::from((random.share() - 0.5) * 2f64.powi(random.below(9) as i32 - 50 * k))
            };
            (0..6).map(term).fold(Long::from(0.0), |sum, term| sum + term)
        };
        let (a, b) = (number(), number());
        let b = [b, b * 1e-50.into(), b * 1e-50.into() - a][random.below(3)];
        let (x, y) = (widened(&stage, a), widened(&stage, b));
        let results =
            [(a * b, x * y), (a / b, x / y), ((b * b).sqrt(), widened(&stage, b * b).sqrt())];
        let all = results.map(|(found, truth)| (found, truth, found.size()));
        for (found, truth, scale) in all.into_iter().chain([(a + b, x + y, a.size() + b.size())]) {
            assert!(
                (widened(&stage, found) - truth).rounded().middle.abs() <= Long::UNIT * scale / 4.0
            );
        }
    }
}

#[test]
fn each_stage_holds_the_true_point_in_its_ball() {
    let mut compared = 0;
    for seed in 0..600 {
        let random = &mut Random::new(seed);
        let input = lattice(random);
        let mut metric = Metric::new(&input);
        let first = random.below(SITES);
        let [a, b, c] =
            [0, 1 + random.below(4), 5 + random.below(6)].map(|k| Anchor::new((first + k) % SITES));
        let c = if seed % 3 == 0 { metric.child(c, Corner::new(2)) } else { c };
        let (line, ray) = (
            Line { from: Vertex::new(0), to: Vertex::new(1 + random.below(3)) },
            Ray { anchor: a, through: metric.place_of(b) },
        );
        let recipes = [
            Recipe::Crossing(line, ray),
            Recipe::Takeover(line, [a, c]),
            Recipe::Overtaking(ray, c),
            Recipe::Meeting([a, b, c]),
        ];
        for recipe in recipes {
            let pad = Pad::new(input.bits);
            let wide = Widened(&metric, &pad);
            let truth = formulas::follow(&wide, recipe).expect("the wide stage is sure");
            let lifted =
                |ball: Ball<f64>| Ball { middle: Double::from(ball.middle), radius: ball.radius };
            let quick = formulas::follow(&metric.quick(), recipe)
                .map(|found| found.map(|at| Point { x: lifted(at.x), y: lifted(at.y) }));
            if let Some((long, truth)) =
                formulas::follow(&Lengthened(&metric), recipe).ok().flatten().zip(truth)
            {
                let error = (widened(&wide, long.x.middle) - truth.x).rounded().middle;
                assert!(error.abs() <= long.x.radius, "seed {seed}");
            }
            let by_hand = matches!(recipe, Recipe::Crossing(..)).then(|| {
                let Spot { at, radius, .. } = metric.crossing(line, ray);
                let ball = |middle| lifted(Ball { middle, radius: radius.into() });
                Some(Point { x: ball(at.x), y: ball(at.y) })
            });
            for found in [quick, formulas::follow(&Doubled(&metric), recipe)]
                .into_iter()
                .flatten()
                .chain(by_hand)
            {
                assert_eq!(found.is_some(), truth.is_some(), "seed {seed}");
                let Some((found, truth)) = found.zip(truth) else { continue };
                for (ball, truth) in [(found.x, truth.x), (found.y, truth.y)] {
                    if ball.radius.is_finite() {
                        let error = (wide.double(ball.middle) - truth).rounded().middle;
                        assert!(error.abs() <= round_up(ball.radius).into(), "seed {seed}");
                        compared += 1;
                    }
                }
            }
        }
    }
    assert!(compared > 4000, "{compared}");
}

/// Knuth's axioms for the turns of points in general position.
#[test]
fn turns_on_a_lattice_are_those_of_points_in_general_position() {
    let input = lattice(&mut Random::new(0));
    let metric = Metric::new(&input);
    let left = |a: usize, b: usize, c: usize| {
        metric.side(Line { from: a.into(), to: b.into() }, &metric.spot(c.into())).is_gt()
    };
    let places = || 0..metric.first_made().index();
    for (p, q, r) in places().flat_map(|p| (0..p).flat_map(move |q| (0..q).map(move |r| (p, q, r))))
    {
        assert!(left(p, q, r) == left(q, r, p) && left(p, q, r) != left(p, r, q));
        for (q, r) in [(q, r), (r, q)] {
            let surrounds = |t: usize| left(t, p, q) && left(t, q, r) && left(t, r, p);
            assert!(left(p, q, r) || !places().any(surrounds));
        }
    }
}

#[test]
fn the_two_ways_round_a_hole_do_not_tie() {
    let shape = wkt!(POLYGON((0. 0., 9. 0., 9. 9., 0. 9.), (3. 3., 4. 6., 6. 4.)));
    let input = input(&Domain::new(shape).unwrap(), &[((1.0, 2.0).into(), 0.0)]);
    let mut metric = Metric::new(&input);
    let [a, b] = [[4, 5, 6], [4, 6, 5]].map(|way| {
        way.into_iter().fold(Anchor::new(0), |from, to| metric.child(from, Corner::new(to)))
    });
    let is_first = metric.beats(a, b, &metric.spot(Vertex::new(4)));
    assert_ne!(is_first, metric.beats(b, a, &metric.spot(Vertex::new(4))));
    let [a, b] = [a, b].map(|anchor| metric.child(anchor, Corner::new(4)));
    assert_eq!([metric.starts_later(b, a), metric.starts_later(a, b)], [is_first, !is_first]);
}
