//! From sites to a certified diagram: attempts at rising precision, until one passes.

mod apexes;
mod assemble;
mod certificate;
mod draft;
mod perturb;
mod sites;
#[cfg(test)]
mod tests;
mod tidy;

use geo_types::Coord;
use rayon::prelude::*;

use crate::counts::Counts;
use crate::diagram::{Diagram, Map, Stats};
use crate::domain::mesh::{Mesh, NONE};
use crate::geometry::{Anchor, Double, Point, Real};
use crate::progress::{Progress, Pulse};
use crate::sweep::{Inconsistent, Source, Sweep, Task};
use crate::{Domain, Engine, Error, Options, dijkstra};
pub(crate) use draft::Draft;
pub(crate) use sites::Start;

/// How far each retry moves the input, as a power of two of the part's size. The first is invisible
/// in `f64`. The others also settle ties that only the square of the move breaks.
const PERTURBATIONS: [i32; 12] = [-60, -47, -45, -49, -46, -43, -54, -47, -45, -44, -42, -42];

/// An input with more points is likely to have a tie of that kind, and skips the first.
const SMALL_INPUT: usize = 2000;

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
            certified(mesh, starts, engine, self.slack(), &options.progress)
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
    size: f64,
    /// Edges shorter and slivers thinner than this are rounding, and are removed.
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
        Self { size, grain, slack, tolerance: size * 2f64.powi(-33) + 3.0 * slack }
    }
}

/// The diagram of one part, the work of the attempt that passed, and the number that failed.
fn certified(
    mesh: &Mesh,
    starts: &[Start],
    engine: Engine,
    slack: f64,
    progress: &Progress,
) -> Result<(Map, Counts, u32), Error> {
    let scales = Scales::of(mesh, slack);
    let mut result = match perturb::nudged(mesh, starts, scales.grain) {
        Some(sites) => {
            let corners = mesh.corners.iter().map(|&corner| corner.into()).collect();
            attempt::<f64>(mesh, starts, engine, (corners, sites), scales, progress)
        }
        None => Err(Inconsistent("a site cannot be moved inside its triangle")),
    };
    let ladder = &PERTURBATIONS[usize::from(mesh.corners.len() + starts.len() > SMALL_INPUT)..];
    for (retries, &exponent) in (0..).zip(ladder) {
        if let Ok((map, counts)) = result {
            return Ok((map, counts, retries));
        }
        progress.check()?;
        let amount = scales.size * 2f64.powi(exponent);
        let scales = Scales { grain: scales.grain.max(16.0 * amount), ..scales };
        let input = perturb::shaken(mesh, starts, amount, retries.into());
        result = attempt::<Double>(mesh, starts, engine, input, scales, progress);
    }
    progress.check()?;
    let retries = ladder.len() as u32;
    result
        .map(|(map, counts)| (map, counts, retries))
        .map_err(|reason| Error::Uncertified { attempts: retries + 1, reason: reason.0.into() })
}

/// Runs the engine on the given positions of the corners and sites, and certifies the result for
/// the true ones.
fn attempt<T: Real>(
    mesh: &Mesh,
    starts: &[Start],
    engine: Engine,
    (corners, sites): (Vec<Point<T>>, Vec<Point<T>>),
    scales: Scales,
    progress: &Progress,
) -> Result<(Map, Counts), Inconsistent> {
    let begin = |step| progress.begin(step, None).map_err(|_| Inconsistent("cancelled"));
    begin("building the diagram")?;
    let places = mesh.corners.len() as u32..;
    let sources = starts.iter().zip(sites).zip(places).map(|((start, at), place)| Source {
        triangle: start.location.triangle,
        anchor: Anchor { at, weight: start.offset.into(), parent: NONE, place },
    });
    let sources: Vec<_> = sources.collect();
    let draft = if engine == Engine::Sweep {
        let mut sweep = Sweep::new(mesh, corners);
        sweep.pulse = Pulse::new(progress);
        sweep.run(Task { root: 0, sources: &sources, inlets: &[], only: None })?;
        let walls = (0..mesh.twins.len() as u32).filter(|&side| mesh.twin(side) == NONE);
        Draft::new(sweep, walls)
    } else {
        dijkstra::run(mesh, corners, &sources, progress)?
    };
    drop(sources);
    let counts = draft.counts;
    let mut graph = draft.extract(mesh, starts, scales.grain)?;
    tidy::tidy(&mut graph, scales.grain)?;
    let map = assemble::assemble(graph, mesh, starts, scales)?;
    begin("certifying the diagram")?;
    certificate::check(&map, mesh, starts, scales).map_err(Inconsistent)?;
    Ok((map, counts))
}
