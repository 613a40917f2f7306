//! From sites to a diagram: an engine decides it, the certificate judges it, and ties are marked.

mod distances;
mod part;
mod sites;
#[cfg(test)]
mod tests;

use geo_types::Coord;
use rayon::prelude::*;

use crate::counts::Counts;
use crate::diagram::{Diagram, Stats};
use crate::{Domain, Engine, Error, Options};
use part::{Build, Built};

impl Domain {
    /// Says which of the `sites` each point of the domain reaches first.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// // The top of the right arm is nearer to site 0 in a straight line, but not inside the U.
    /// let u = Domain::new(wkt!(POLYGON((0. 0., 3. 0., 3. 4., 2. 4., 2. 1., 1. 1., 1. 4., 0. 4.))))?;
    /// let diagram = u.voronoi(&[(0.5, 3.5).into(), (2.5, 0.5).into()])?;
    /// assert_eq!(diagram.nearest((2.5, 3.5).into()).map(|found| found.site()), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there are no sites, or one is not finite or lies outside.
    pub fn voronoi(&self, sites: &[Coord]) -> Result<Diagram, Error> {
        self.voronoi_with(sites, &Options::default())
    }

    /// The same as [`voronoi`](Self::voronoi), with a choice of engine and offsets. [`Options`]
    /// has an example.
    ///
    /// # Errors
    /// Also if the offsets are unusable, or the engine that was named cannot take the input.
    pub fn voronoi_with(&self, sites: &[Coord], options: &Options) -> Result<Diagram, Error> {
        let (starts, duplicates) = sites::place(self, sites, options.offsets.as_deref())?;
        let parts = starts.chunk_by(|a, b| a.location.part == b.location.part);
        let builds = parts.map(|starts| Build::new(self, starts, options));
        let builds = builds.collect::<Result<Vec<_>, Error>>()?;
        let results: Vec<_> = match &builds[..] {
            [only] => vec![only.run()],
            _ => builds.par_iter().map(Build::run).collect(),
        };
        let built = results.into_iter().collect::<Result<Vec<_>, Error>>()?;
        let stats = stats(&built);
        let maps = built.into_iter().map(|built| (built.part, built.map)).collect();
        Ok(Diagram::new(self.clone(), maps, duplicates, stats))
    }
}

fn stats(built: &[Built]) -> Stats {
    let uses = |engine: Engine| built.iter().any(|built| built.engine == engine);
    let engine = match (uses(Engine::Sweep), uses(Engine::Dijkstra)) {
        (true, true) => "sweep+dijkstra",
        (true, false) => "sweep",
        (false, _) => "dijkstra",
    };
    let mut counts = Counts::default();
    built.iter().for_each(|built| counts += built.counts);
    Stats {
        engine,
        retries: built.iter().map(|built| built.retries).sum(),
        counts: counts.named().to_vec(),
    }
}
