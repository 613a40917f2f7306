//! Fills a scene from a diagram.

use geo_types::{Coord, MultiPolygon};
use gvd::Details;
use gvd_draw::{Scene, Site};

use crate::errors::{Fault, Result};
use crate::solved::{Outline, Solved, contour_step};

#[derive(Default)]
pub(crate) struct Picture {
    /// `.svg`, `.png` or `.html`
    pub(crate) ending: String,
    pub(crate) labels: Option<Vec<String>>,
    pub(crate) subcells: bool,
    pub(crate) contours: Option<f64>,
    pub(crate) max_distance: Option<f64>,
}

impl Picture {
    pub(crate) fn bytes(&self, solved: &Solved) -> Result<Vec<u8>> {
        let (scene, mut bytes) = (self.scene(solved)?, Vec::new());
        let written = match self.ending.as_str() {
            ".svg" => scene.write_svg(&mut bytes),
            ".html" => scene.write_html(&mut bytes),
            _ => scene.write_png(&mut bytes),
        };
        written.map(|()| bytes).map_err(Fault::input)
    }

    pub(crate) fn scene(&self, solved: &Solved) -> Result<Scene> {
        let Solved { region, diagram, placed, rows } = solved;
        if let Some(count) = self.labels.as_ref().map(Vec::len).filter(|&n| n != placed.len()) {
            let fault = format!("there are {count} labels for {} sites", placed.len());
            return Err(Fault::input(fault + "; give one each"));
        }
        let mut scene = Scene::new(MultiPolygon(Vec::new()));
        if let Some((shape, barriers)) = region.outline() {
            (scene.shape, scene.barriers) = (shape.clone(), barriers.to_vec());
        }
        if region.scale_error().is_some() {
            scene.unit = "m".to_owned();
        }

        let cells =
            solved.polygons(Outline { max_distance: self.max_distance, tolerance: None })?;
        for (row, cell) in solved.spread(cells).into_iter().enumerate() {
            let at = placed[row].map_or(Coord { x: f64::NAN, y: f64::NAN }, |site| site.at);
            let label =
                self.labels.as_ref().map_or_else(|| format!("site {row}"), |l| l[row].clone());
            scene.sites.push(Site::new(at, label, cell.unwrap_or_else(MultiPolygon::empty)));
        }
        scene.show_subcells = self.subcells;
        let details = Details {
            subcells: self.subcells || self.ending == ".html",
            contours: self.contours.map(contour_step).transpose()?,
            max_distance: self.max_distance,
        };
        details.add_to(&mut scene, diagram, rows, diagram.default_tolerance())?;
        Ok(scene)
    }
}
