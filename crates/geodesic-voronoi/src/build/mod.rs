//! From sites to a diagram: an engine decides it, the certificate judges it, and ties are marked.

mod apexes;
mod assemble;
mod certificate;
mod flood;
mod settle;
mod sites;
#[cfg(test)]
mod tests;

use geo_types::Coord;
use rayon::prelude::*;

use crate::counts::Counts;
use crate::diagram::{Diagram, Map, Stats};
use crate::domain::mesh::{Mesh, NONE};
use crate::metric::{Input, Metric, Seed};
use crate::progress::{Progress, Pulse};
use crate::sweep::{Draft, Inconsistent, Source, Sweep, Task};
use crate::{Domain, Engine, Error, Options, dijkstra};
pub(crate) use sites::Start;

/// The last of these has 28,672 bits, over a hundred times the span of all coordinates in the frame. A
/// fault that outlasts it is one of logic, and more would only turn the error into a hang.
const ATTEMPTS: u32 = 7;

/// Fewer faces or edges than this are not worth a second thread.
const BATCH: usize = 4096;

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
        let parts = starts.chunk_by(|a, b| a.location.part == b.location.part).map(|starts| {
            let mesh = &self.parts()[starts[0].location.part as usize];
            Ok((mesh, starts, choose(options.engine, mesh, starts)?))
        });
        let parts = parts.collect::<Result<Vec<_>, Error>>()?;
        let build = |&(mesh, starts, engine): &(&Mesh, &[Start], Engine)| {
            let scales = Scales::of(mesh, self.slack());
            Build { domain: self, mesh, starts, engine, scales, progress: &options.progress }.run()
        };
        let built: Vec<_> = match &parts[..] {
            [only] => vec![build(only)],
            _ => parts.par_iter().map(build).collect(),
        };
        let uses = |engine: Engine| parts.iter().any(|part| part.2 == engine);
        let engine = match (uses(Engine::Sweep), uses(Engine::Dijkstra)) {
            (true, true) => "sweep+dijkstra",
            (true, false) => "sweep",
            (false, _) => "dijkstra",
        };
        let (mut maps, mut counts, mut retries) = (Vec::new(), Counts::default(), 0);
        for (result, (_, starts, _)) in built.into_iter().zip(&parts) {
            let (map, work, failures) = result?;
            maps.push((starts[0].location.part, map));
            counts += work;
            retries += failures;
        }
        let stats = Stats { engine, retries, counts: counts.named().to_vec() };
        Ok(Diagram::new(self.clone(), maps, duplicates, stats))
    }
}

fn choose(asked: Engine, mesh: &Mesh, starts: &[Start]) -> Result<Engine, Error> {
    let level = starts.iter().all(|start| start.offset == starts[0].offset);
    match asked {
        Engine::Sweep if !mesh.is_simple() => Err(Error::SweepNeedsSimplePolygon),
        Engine::Sweep if !level => Err(Error::SweepTakesNoOffsets),
        Engine::Auto if mesh.is_simple() && level => Ok(Engine::Sweep),
        Engine::Auto => Ok(Engine::Dijkstra),
        named => Ok(named),
    }
}

/// The lengths, in the frame, below which things count as equal in one part.
#[derive(Clone, Copy)]
pub(crate) struct Scales {
    /// Edges shorter and slivers thinner than this are rounding, and are not shown.
    pub grain: f64,
    /// The error that the certificate allows: 1.2e-10 of the size, plus rounding.
    pub tolerance: f64,
    /// How far outside a site may lie.
    pub slack: f64,
}

impl Scales {
    pub fn of(mesh: &Mesh, slack: f64) -> Self {
        let extent = |coordinate: fn(&Coord) -> f64| {
            let values = mesh.corners.iter().map(coordinate);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let size = extent(|corner| corner.x).hypot(extent(|corner| corner.y));
        let grain = (size * 2f64.powi(-44)).max(4.0 * f64::EPSILON);
        Self { grain, slack, tolerance: size * 2f64.powi(-33) + 3.0 * slack }
    }
}

/// The work on one part of the domain.
struct Build<'a> {
    domain: &'a Domain,
    mesh: &'a Mesh,
    starts: &'a [Start],
    engine: Engine,
    scales: Scales,
    progress: &'a Progress,
}

impl Build<'_> {
    /// The diagram, the work that it took, and how often the last resort ran.
    fn run(&self) -> Result<(Map, Counts, u32), Error> {
        let mut reason = "";
        for retries in 0..ATTEMPTS {
            match self.attempt(retries) {
                Ok((map, counts)) => return Ok((map, counts, retries)),
                Err(Inconsistent(fault)) => reason = fault,
            }
            self.progress.check()?;
        }
        Err(Error::Uncertified { attempts: ATTEMPTS, reason: reason.into() })
    }

    fn part(&self) -> u32 {
        self.starts[0].location.part
    }

    fn input(&self, attempt: u32) -> Input {
        let seed = |start: &Start| Seed {
            triangle: start.location.triangle,
            at: start.at,
            offset: start.offset,
        };
        let seeds: Vec<_> = self.starts.iter().map(seed).collect();
        Input::new(self.mesh, &self.domain.shared_corners(self.part()), &seeds, attempt)
    }

    fn draft<'i>(&self, input: &'i Input) -> Result<Draft<'i>, Inconsistent> {
        let source =
            |(anchor, start): (u32, &Start)| Source { triangle: start.location.triangle, anchor };
        let (mesh, sources) = (self.mesh, (0..).zip(self.starts).map(source).collect::<Vec<_>>());
        if self.engine != Engine::Sweep {
            return dijkstra::run(mesh, Metric::new(input), &sources, self.progress);
        }
        let mut sweep = Sweep::new(mesh, Metric::new(input));
        sweep.pulse = Pulse::new(self.progress);
        sweep.run(Task { root: 0, sources: &sources, inlets: &[], only: None })?;
        Ok(sweep.into_draft((0..mesh.twins.len() as u32).filter(|&side| mesh.twin(side) == NONE)))
    }

    fn attempt(&self, attempt: u32) -> Result<(Map, Counts), Inconsistent> {
        let Self { mesh, starts, scales, .. } = *self;
        let begin = |step| self.progress.begin(step, None).map_err(|_| Inconsistent("cancelled"));
        begin("building the diagram")?;
        let input = self.input(attempt);
        let draft = self.draft(&input)?;
        let counts = draft.counts;
        let (mut map, originals) = assemble::assemble(draft, mesh, starts, scales.grain)?;
        begin("certifying the diagram")?;
        let turn = |edge: u32| originals.turn(&map, edge);
        certificate::check(&map, mesh, starts, scales, &turn).map_err(Inconsistent)?;
        drop(originals);
        settle::settle(&mut map, mesh, self.domain.wall_sides(self.part()));
        certificate::check_idle_sites(&map, mesh, starts, scales).map_err(Inconsistent)?;
        Ok((map, counts))
    }
}
