//! The diagram of one part of the domain, and the last resort.

use crate::certificate::{self, Scales};
use crate::counts::Counts;
use crate::domain::Part;
use crate::error::Inconsistent;
use crate::map::{Map, assemble, settle};
use crate::mesh::Mesh;
use crate::metric::{Input, Metric};
use crate::start::Start;
use crate::sweep::{self, Source};
use crate::{Domain, Engine, Error, Options, dijkstra};

/// The last of these has 28,672 bits, over a hundred times the span of all coordinates in the frame. A
/// fault that outlasts it is one of logic, and more would only turn the error into a hang.
const ATTEMPTS: u32 = 7;

/// After so many failures of the sweep, `auto` turns to the other engine.
const SWEEPS: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Build<'a> {
    domain: &'a Domain,
    part: Part,
    mesh: &'a Mesh,
    starts: &'a [Start],
    suits_sweep: bool,
    options: &'a Options,
}

pub(super) struct Built {
    pub part: Part,
    pub map: Map,
    pub engine: Engine,
    pub counts: Counts,
    pub retries: u32,
}

impl<'a> Build<'a> {
    /// The `starts` lie in one part.
    pub fn new(
        domain: &'a Domain,
        starts: &'a [Start],
        options: &'a Options,
    ) -> Result<Self, Error> {
        let part = starts[0].location.part;
        let mesh = &domain.parts()[part];
        let obstacle = if starts[starts.len() - 1].wall.is_some() {
            Some(Error::SweepTakesPointsOnly)
        } else if !mesh.is_simple() {
            Some(Error::SweepNeedsSimplePolygon)
        } else if starts.iter().any(|start| start.offset != starts[0].offset) {
            Some(Error::SweepTakesNoOffsets)
        } else {
            None
        };
        match obstacle {
            Some(error) if options.engine == Engine::Sweep => Err(error),
            _ => Ok(Self { domain, part, mesh, starts, suits_sweep: obstacle.is_none(), options }),
        }
    }

    pub fn run(&self) -> Result<Built, Error> {
        let mut reason = "";
        for retries in self.options.skipped..ATTEMPTS {
            match self.attempt(retries) {
                Ok(built) => return Ok(built),
                Err(Inconsistent(fault)) => {
                    #[cfg(test)]
                    eprintln!("attempt {retries}: {fault}");
                    reason = fault;
                }
            }
            self.options.progress.check()?;
        }
        Err(Error::Uncertified { attempts: ATTEMPTS, reason: reason.into() })
    }

    fn attempt(&self, retries: u32) -> Result<Built, Inconsistent> {
        let (Self { domain, part, mesh, starts, .. }, progress) = (*self, &self.options.progress);
        let begin = |step| progress.begin(step, None).map_err(|_| Inconsistent("cancelled"));
        begin("building the diagram")?;
        let engine = match self.options.engine {
            Engine::Auto if self.suits_sweep && retries < SWEEPS => Engine::Sweep,
            Engine::Auto => Engine::Dijkstra,
            named => named,
        };
        let input = Input::new(mesh, &domain.shared_corners(part), starts, retries);
        let finished = match (engine, Metric::new(&input), &Source::of(starts)) {
            (Engine::Sweep, metric, sources) => sweep::run(mesh, metric, sources, progress),
            (_, metric, sources) => {
                let walls = starts[sources.len()..].iter().filter_map(|start| start.wall);
                let emitters: Vec<_> = walls.map(|wall| domain.wall_sides(part)[wall]).collect();
                dijkstra::run(mesh, metric, sources, &emitters, progress)
            }
        }?;
        let (counts, scales) = (finished.counts, Scales::of(mesh, domain.slack()));
        let (mut map, originals) = assemble(finished, mesh, starts, scales.grain)?;
        begin("certifying the diagram")?;
        let turn = |edge| originals.turn(&map, edge);
        certificate::check(&map, mesh, starts, scales, &turn).map_err(Inconsistent)?;
        drop(originals);
        settle(&mut map, mesh, domain.wall_sides(part));
        certificate::check_idle_sites(&map, mesh, starts, scales).map_err(Inconsistent)?;
        Ok(Built { part, map, engine, counts, retries })
    }
}
