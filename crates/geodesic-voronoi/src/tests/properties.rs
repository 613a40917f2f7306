//! Seeded properties of both engines. `GVD_SOAK=200` runs 200,000 inputs through each, and
//! `GVD_SEED=17` runs that one alone.

use rayon::prelude::*;

use super::inputs::{self, Input};
use super::judge::Judge;
use crate::domain::tests::shapes::{Random, seeds};
use crate::{Diagram, Engine, Options};

fn build(input: &Input, engine: Engine) -> Diagram {
    let options = Options::default().engine(engine).offsets(input.offsets.clone());
    input.domain.voronoi_with(&input.sites, &options).unwrap()
}

/// Runs every seed, and then names those that failed.
fn for_seeds(count: u64, make: fn(&mut Random) -> Input, test: impl Fn(&Input) + Sync) {
    let only = std::env::var("GVD_SEED").ok().map(|seed| seed.parse::<u64>().unwrap());
    let fails = |&seed: &u64| {
        let run = || {
            let input = make(&mut Random::new(seed));
            if only.is_some() {
                let rings = input.domain.parts().iter().map(|mesh| (&mesh.corners, &mesh.loop_starts));
                println!("corners, in the frame: {:?}", rings.collect::<Vec<_>>());
                println!("sites: {:?}\noffsets: {:?}", input.sites, input.offsets);
            }
            test(&input);
        };
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err()
    };
    let seeds = only.map_or(seeds(count), |seed| seed..seed + 1);
    let failed: Vec<_> = seeds.into_par_iter().filter(fails).collect();
    assert!(failed.is_empty(), "{} seeds failed: {:?}", failed.len(), &failed[..failed.len().min(30)]);
}

#[test]
fn the_sweep_agrees_with_the_oracle() {
    for_seeds(1000, inputs::simple, |input| Judge::new(input).check(&build(input, Engine::Sweep)));
}

#[test]
fn generic_input_needs_no_retry() {
    let make = |random: &mut Random| inputs::generic(random, false);
    for_seeds(300, make, |input| assert_eq!(build(input, Engine::Sweep).stats().retries, 0));
}

#[test]
fn dijkstra_agrees_with_the_oracle() {
    for_seeds(1000, inputs::any, |input| Judge::new(input).check(&build(input, Engine::Dijkstra)));
}
