//! Fills a scene from a job. Pictures are drawn in the plane, so degrees are not stretched.

use geo_types::{Coord, LineString, MultiPolygon};
use geodesic_voronoi_gis::internal::Region;
use geodesic_voronoi_gis::internal::shape::length;
use geodesic_voronoi_gis::{Column, Error, Ground, Levels, Monitor, Result, Solution};

use crate::colour::{CONTOUR, INK, OBSTACLE, PAPER, ROUTE, SITE_LINE};
use crate::details::{Colouring, Details};
use crate::legend::Symbol;
use crate::lengths::round_below;
use crate::scene::{Scene, Site, Subcell};

/// More names than this would hide the map, unless the user asks for them.
const MOST_NAMES: usize = 100;

impl Scene {
    /// The domain, routes in it, and their ends. It heeds the title and the unit of `details`.
    ///
    /// # Errors
    /// If the domain's features each have a plane of their own.
    pub fn of_routes(
        ground: &Ground,
        (ends, routes): (Vec<Coord>, Vec<LineString>),
        details: &Details,
    ) -> Result<Self> {
        let mut scene = Self::of_ground(ground, details, "Shortest paths inside the shape")?;
        scene.sites = ends.iter().map(|&end| Site::new(end, "", MultiPolygon::empty())).collect();
        let measured = routes.into_iter().map(|route| {
            let length = route.lines().map(|leg| length(leg.delta())).sum();
            (route, String::new(), length)
        });
        scene.add_routes(measured.collect(), "Shortest path");
        Ok(scene)
    }

    /// The domain and its cells. The [crate's example](crate) shows it.
    ///
    /// # Errors
    /// Also if the tolerance or the step is too small, or the names or values are not one for each
    /// site.
    pub fn of_diagram(solution: &Solution, details: &Details, monitor: &Monitor) -> Result<Self> {
        monitor.progress().begin("drawing the map", None)?;
        let title = match details.colouring {
            _ if details.walks => "The longest walk to each site",
            Colouring::Distance => "Distance to the nearest site",
            _ => "Nearest site by the shortest path inside the shape",
        };
        let mut scene = Self::of_ground(solution.ground(), details, title)?;
        scene.add_sites(solution, details, monitor)?;
        let is_banded = matches!(details.colouring, Colouring::Distance);
        let levels = details.levels.clone().or(is_banded.then(|| usual_step(solution, details)));
        scene.add_colours(solution, details, levels.as_ref())?;
        if let Some(levels) = &levels {
            let levels = solution.contour_levels(levels, &details.options)?;
            for part in solution.parts() {
                for (at, lines) in
                    solution.outgoing(part, &details.options)?.contours_in_plane(&levels)?
                {
                    scene.contours.extend(lines.into_iter().map(|line| (at, line)));
                }
            }
        }
        if !scene.contours.is_empty() && !is_banded {
            scene.legend.others.push((Symbol::Line(CONTOUR, 0.8), "Equal distance".to_owned()));
        }
        scene.show_subcells = details.subcells;
        if details.subcells || details.is_page {
            scene.add_subcells(solution, details)?;
        }
        if details.walks {
            let walks = solution.of_cells(|part, cell| {
                Some((part.diagram.longest_walk(cell.site())?, String::new(), cell.farthest()?.1))
            });
            let mut walks: Vec<_> = walks.into_iter().flatten().flatten().collect();
            walks.sort_by(|a, b| b.2.total_cmp(&a.2));
            let longest =
                scene.lengths().rounded(walks.first().map_or(0.0, |walk| walk.2), scene.limit);
            scene.add_routes(walks, &format!("Longest walks, up to {longest}"));
        }
        Ok(scene)
    }

    /// Adds routes, each with a name that may be empty and a distance, and their `meaning` to the
    /// legend.
    pub fn add_routes(&mut self, routes: Vec<(LineString, String, f64)>, meaning: &str) {
        let (lengths, limit, is_few) = (self.lengths(), self.limit, routes.len() <= MOST_NAMES);
        self.legend.others.push((Symbol::Line(ROUTE, 2.0), meaning.to_owned()));
        self.routes.extend(routes.into_iter().map(|(line, name, distance)| {
            let comma = if name.is_empty() { "" } else { ", " };
            let words =
                is_few.then(|| format!("{name}{comma}{}", lengths.rounded(distance, limit)));
            (line, words.unwrap_or_default())
        }));
    }

    fn of_ground(ground: &Ground, details: &Details, title: &str) -> Result<Self> {
        if ground.scale_error().is_some() && ground.regions().len() > 1 {
            let fault = "with --separate, each feature in degrees has a plane of its own, so they \
                cannot share a picture; write .geojson or .gpkg";
            return Err(ground.blame(Error::new(fault)));
        }
        let outlines = || ground.regions().iter().filter_map(Region::outline);
        let mut scene =
            Self::new(MultiPolygon::from_iter(outlines().flat_map(|(shape, _)| shape.clone())));
        scene.barriers.extend(outlines().flat_map(|(_, barriers)| barriers.to_vec()));
        scene.title = details.title.as_deref().unwrap_or(title).to_owned();
        scene.unit = match (ground.unit(), details.unit.as_deref()) {
            (Some(own), Some(given)) if own != given => {
                let fault = format!("its coordinate system gives lengths in {own}, not {given:?}");
                return Err(ground.blame(Error::new(fault + "; leave out the unit")));
            }
            (own, given) => own.or(given).unwrap_or_default().to_owned(),
        };
        let (walls, obstacles) = scene.walls_and_obstacles();
        let entries = [
            (!walls.is_empty()).then(|| (Symbol::Line(INK, 2.5), "Barrier".to_owned())),
            (!obstacles.is_empty()).then(|| (Symbol::area(OBSTACLE), "Obstacle".to_owned())),
        ];
        scene.legend.others.extend(entries.into_iter().flatten());
        Ok(scene)
    }

    fn add_sites(
        &mut self,
        solution: &Solution,
        details: &Details,
        monitor: &Monitor,
    ) -> Result<()> {
        let (placed, options) = (solution.placed(), &details.options);
        let texts = |names: &Column| names.values.iter().map(|name| name.text().into()).collect();
        let mut names: Vec<String> = match &details.labels {
            Some(labels) => labels.clone(),
            None => {
                solution.names(options, monitor)?.map_or(vec![String::new(); placed.len()], texts)
            }
        };
        if names.len() != placed.len() {
            let fault = format!("there are {} labels for {} sites", names.len(), placed.len());
            return Err(Error::new(fault + "; give one each"));
        }
        self.show_names = placed.len() <= MOST_NAMES || details.all_names;
        let cells =
            solution.parts().iter().map(|part| solution.outgoing(part, options)?.cells_in_plane());
        for (row, cell) in
            solution.spread(cells.collect::<Result<Vec<_>>>()?).into_iter().enumerate()
        {
            let at = placed[row].map_or(Coord { x: f64::NAN, y: f64::NAN }, |site| site.at);
            let name = std::mem::take(&mut names[row]);
            let site = Site::new(at, name, cell.unwrap_or_else(MultiPolygon::empty));
            self.sites.push(Site { parts: solution.parts_of(row), ..site });
        }
        let any = |has: fn(&Site) -> bool| self.sites.iter().any(has);
        let symbols = [
            any(|site| site.points().next().is_some()).then_some(Symbol::Dot(INK)),
            any(|site| site.lines().next().is_some()).then_some(Symbol::Line(SITE_LINE, 4.0)),
            any(|site| site.areas().next().is_some()).then(|| Symbol::area(PAPER.shaded())),
        ];
        let entries = symbols.into_iter().flatten().map(|symbol| (symbol, "Site".to_owned()));
        self.legend.others.splice(..0, entries);
        Ok(())
    }

    fn add_subcells(&mut self, solution: &Solution, details: &Details) -> Result<()> {
        for part in solution.parts() {
            let shapes = solution.outgoing(part, &details.options)?.subcells_in_plane()?;
            let first = self.subcells.len();
            for (subcell, shape) in part.diagram.subcells().zip(shapes) {
                let previous = subcell.previous().map(|previous| first + previous.index());
                let anchor = match subcell.anchor_line() {
                    _ if subcell.is_footprint() => Vec::new(),
                    Some(wall) => vec![wall.start, wall.end],
                    None => vec![subcell.anchor()],
                };
                let (site, anchor_distance) =
                    (part.rows[subcell.site()], subcell.anchor_distance());
                self.subcells.push(Subcell {
                    polygon: shape,
                    site,
                    anchor,
                    anchor_distance,
                    previous,
                });
            }
        }
        Ok(())
    }
}

/// A round step that gives four to ten bands.
fn usual_step(solution: &Solution, details: &Details) -> Levels {
    let [least, most] = solution.distance_range();
    let limit = details.options.limit().ok().flatten().filter(|&limit| limit > least);
    Levels::Step(round_below((most.min(limit.unwrap_or(most)) - least) / 4.0))
}
