//! From sites to a diagram: an engine decides it, the certificate judges it, and ties are marked.

mod part;
mod shapes;
mod sites;
#[cfg(test)]
mod tests;

use geo_types::{Coord, Geometry};
use rayon::prelude::*;

use crate::certificate::Scales;
use crate::counts::Counts;
use crate::diagram::{Diagram, Stats};
use crate::map::footprint;
use crate::{Domain, Engine, Error, Options};
use part::{Build, Built};
use shapes::Placed;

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
        self.build(
            Placed { domain: self.clone(), starts, footprints: Vec::new(), duplicates },
            options,
        )
    }

    /// The same as [`voronoi_with`](Self::voronoi_with), for sites of any kind. Each geometry is one
    /// site with one cell, however many points, lines and polygons it holds.
    ///
    /// The distance to a site is that to its nearest point. No path crosses a line or a polygon
    /// that is a site, and a polygon owns its footprint. Sites may touch, cross and overlap each
    /// other and the boundary, and are joined up as [barriers](Self::with_barriers) are. Of those
    /// that share a point, a wall or a footprint, the first with the least offset gets it. What
    /// lies outside is cut off.
    ///
    /// ```
    /// use geodesic_voronoi::{Domain, Options};
    /// use geo_types::{Line, Rect, wkt};
    ///
    /// let hall = Domain::new(Rect::new((0.0, 0.0), (8.0, 4.0)))?;
    /// let door = Line::new((0.0, 4.0), (0.0, 0.0));
    /// let desk = Rect::new((6.0, 1.0), (7.0, 3.0));
    /// let diagram = hall.voronoi_of(&[door.into(), desk.into()], &Options::default())?;
    ///
    /// let nearest = diagram.nearest((2.0, 1.5).into()).unwrap();
    /// assert_eq!((nearest.site(), nearest.route()), (0, wkt!(LINESTRING(2. 1.5, 0. 1.5))));
    /// assert_eq!(diagram.subcells().next().unwrap().anchor_line(), Some(door));
    /// assert_eq!(diagram.subcells().filter(|subcell| subcell.is_footprint()).count(), 1);
    ///
    /// // The border is a parabola round each corner of the desk, and straight between them.
    /// let arcs = diagram.edges().next().unwrap().arcs();
    /// assert!(arcs.iter().map(|arc| arc.anchor_lines()[1].is_some()).eq([false, true, false]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Also if a polygon is not valid. A site is outside if nothing of it is inside.
    pub fn voronoi_of(&self, sites: &[Geometry], options: &Options) -> Result<Diagram, Error> {
        let point =
            |site: &Geometry| if let Geometry::Point(point) = site { Some(point.0) } else { None };
        match sites.iter().map(point).collect::<Option<Vec<_>>>() {
            Some(points) => self.voronoi_with(&points, options),
            None => self.build(shapes::place(self, sites, options)?, options),
        }
    }

    fn build(&self, placed: Placed, options: &Options) -> Result<Diagram, Error> {
        let Placed { domain, starts, footprints, duplicates } = placed;
        let parts = starts.chunk_by(|a, b| a.location.part == b.location.part);
        let builds = parts.map(|starts| Build::new(&domain, starts, options));
        let builds = builds.collect::<Result<Vec<_>, Error>>()?;
        let results: Vec<_> = match &builds[..] {
            [only] => vec![only.run()],
            _ => builds.par_iter().map(Build::run).collect(),
        };
        let built = results.into_iter().collect::<Result<Vec<_>, Error>>()?;
        let stats = stats(&built);
        let mut maps: Vec<_> = built.into_iter().map(|built| (built.part, built.map)).collect();
        maps.extend(footprints.into_iter().map(|(part, owner)| {
            let mesh = &domain.parts()[part];
            let grain = Scales::of(mesh, domain.slack()).grain;
            (part, footprint(mesh, domain.wall_sides(part), owner, grain))
        }));
        maps.sort_by_key(|&(part, _)| part);
        Ok(Diagram::new([self.clone(), domain], maps, duplicates, stats))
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
