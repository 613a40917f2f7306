//! Fills a scene from a job. Pictures are drawn in the plane, so degrees are not stretched.

use geo_types::{Coord, LineString, MultiPolygon};
use geodesic_voronoi_gis::internal::Region;
use geodesic_voronoi_gis::{Error, Ground, Result, Solution, TableOptions};

use crate::{Scene, Site, Subcell};

/// What a picture of a diagram shows.
#[derive(Default)]
pub struct Details {
    /// The tolerance, and where cells and contours are cut off.
    pub options: TableOptions,
    /// One for each site. One that is missing or empty is the site's number.
    pub labels: Option<Vec<String>>,
    /// Whether the edges of subcells are drawn.
    pub subcells: bool,
    /// Whether the scene is for a page, which needs the subcells to answer the pointer.
    pub is_page: bool,
    /// The step between lines of equal distance.
    pub contours: Option<f64>,
}

impl Scene {
    /// The domain, routes in it, and their ends.
    ///
    /// # Errors
    /// If the domain's features each have a plane of their own.
    pub fn of_routes(ground: &Ground, ends: &[Coord], routes: Vec<LineString>) -> Result<Self> {
        let sites = ends.iter().map(|&end| Site::new(end, "", MultiPolygon::empty())).collect();
        let title = "Shortest paths inside the shape".to_owned();
        Ok(Self { title, sites, routes, ..Self::of_ground(ground)? })
    }

    /// The domain and its cells.
    ///
    /// # Errors
    /// Also if the tolerance or the step is too small, or the labels are not one for each site.
    pub fn of_diagram(solution: &Solution, details: &Details) -> Result<Self> {
        let (placed, limit) = (solution.placed(), details.options.limit()?);
        if let Some(count) = details.labels.as_ref().map(Vec::len).filter(|&n| n != placed.len()) {
            let fault = format!("there are {count} labels for {} sites", placed.len());
            return Err(Error::new(fault + "; give one each"));
        }
        let mut scene = Self::of_ground(solution.ground())?;
        scene.show_subcells = details.subcells;
        let mut cells = Vec::new();
        for part in solution.parts() {
            let outgoing = solution.outgoing(part, &details.options)?;
            cells.push(outgoing.cells_in_plane(limit)?);
            if details.subcells || details.is_page {
                let first = scene.subcells.len();
                for (subcell, shape) in part.diagram.subcells().zip(outgoing.subcells_in_plane()?) {
                    let previous = subcell.previous().map(|previous| first + previous.index());
                    let (site, anchor) = (part.rows[subcell.site()], subcell.anchor());
                    let distance = subcell.anchor_distance();
                    scene.subcells.push(Subcell::new(shape, site, anchor, distance, previous));
                }
            }
            if let Some(step) = details.contours {
                let levels = solution.contour_levels(&step.into(), &details.options)?;
                let contours = outgoing.contours_in_plane(&levels)?;
                scene.contours.extend(contours.into_iter().flat_map(|(_, lines)| lines));
            }
        }
        for (row, cell) in solution.spread(cells).into_iter().enumerate() {
            let at = placed[row].map_or(Coord { x: f64::NAN, y: f64::NAN }, |site| site.at);
            let label = details.labels.as_ref().map(|labels| labels[row].clone());
            let label = label.filter(|text| !text.is_empty()).unwrap_or(format!("site {row}"));
            scene.sites.push(Site::new(at, label, cell.unwrap_or_else(MultiPolygon::empty)));
        }
        Ok(scene)
    }

    fn of_ground(ground: &Ground) -> Result<Self> {
        let in_degrees = ground.scale_error().is_some();
        if in_degrees && ground.regions().len() > 1 {
            let fault = "with --separate, each feature in degrees has a plane of its own, so they \
                cannot share a picture; write .geojson or .gpkg";
            return Err(ground.blame(Error::new(fault)));
        }
        let outlines = || ground.regions().iter().filter_map(Region::outline);
        let mut scene =
            Self::new(MultiPolygon::from_iter(outlines().flat_map(|(shape, _)| shape.clone())));
        scene.barriers.extend(outlines().flat_map(|(_, barriers)| barriers.to_vec()));
        scene.unit = if in_degrees { "m" } else { "" }.to_owned();
        Ok(scene)
    }
}
