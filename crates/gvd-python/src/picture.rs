//! A diagram as the bytes of a picture.

use geodesic_voronoi_gis::{Column, Error, Monitor, Result, Solution, TableOptions, Value};
use gvd_draw::{Colouring, Details, Picture, Scene};
use pyo3::prelude::*;

use crate::ragged::Steps;

/// The arguments of `Diagram.save`, as a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Wishes {
    ending: String,
    labels: Option<Vec<String>>,
    all_names: bool,
    /// A name, and each site's value if it is a column that only Python has.
    colour: (String, Option<Vec<String>>),
    subcells: bool,
    contours: Option<Steps>,
    max_distance: Option<f64>,
    walks: bool,
    title: Option<String>,
    size: Option<String>,
    unit: Option<String>,
}

impl Wishes {
    pub(crate) fn draw(self, solution: &Solution, monitor: &mut Monitor) -> Result<Vec<u8>> {
        let Self { labels, all_names, subcells, walks, title, unit, .. } = self;
        let format = Picture::from_ending(&self.ending).ok_or_else(|| {
            let advice = "for data, use to_geodataframe().to_file()";
            Error::new(format!("a map must end in .svg, .png, .pdf or .html; {advice}"))
        })?;
        let size = self.size.map(|size| size.parse()).transpose()?;
        let colouring = match self.colour {
            (name, None) => Colouring::named(&name, solution, monitor)?,
            (name, Some(values)) => {
                let values = values.into_iter().map(|text| Value::Text(text.into()));
                Colouring::Column(Column::new(name, values))
            }
        };
        let options = TableOptions::default().max_distance(self.max_distance);
        let (levels, is_page) = (self.contours.map(Into::into), format == Picture::Html);
        let details = Details {
            options,
            labels,
            all_names,
            colouring,
            levels,
            walks,
            subcells,
            is_page,
            title,
            unit,
        };
        Scene::of_diagram(solution, &details, monitor)?.draw(format, size, monitor)
    }
}
