//! The choices for a diagram, and for a table.

use geodesic_voronoi::Engine;

use super::{Input, Monitor};
use crate::{Column, Error, Result};

/// How to build a diagram.
///
/// ```
/// use geodesic_voronoi_gis::{DiagramOptions, Engine};
///
/// let options = DiagramOptions::default().offset_column("delay").engine(Engine::Dijkstra);
/// ```
#[derive(Clone, Debug, Default)]
pub struct DiagramOptions {
    pub(super) engine: Engine,
    pub(super) offsets: Option<Offsets>,
    pub(super) keep_unreached: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Offsets {
    Given(Vec<f64>),
    Column(String),
}

impl DiagramOptions {
    /// Names the engine.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Makes each site start that much later, in units of distance.
    #[must_use]
    pub fn offsets(self, offsets: Vec<f64>) -> Self {
        Self { offsets: Some(Offsets::Given(offsets)), ..self }
    }

    /// Takes the offsets from a column of the sites.
    #[must_use]
    pub fn offset_column(self, name: impl Into<String>) -> Self {
        Self { offsets: Some(Offsets::Column(name.into())), ..self }
    }

    /// Whether the parts that no site reaches are a last row of the cells, subcells and bands, whose
    /// `site` is null. Otherwise they get a warning.
    #[must_use]
    pub fn keep_unreached(self, keep_unreached: bool) -> Self {
        Self { keep_unreached, ..self }
    }
}

/// How to make a table. Each kind of table says which of these it heeds.
///
/// ```
/// let options = geodesic_voronoi_gis::TableOptions::default().label("name").paths(true);
/// ```
#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    pub(super) tolerance: Option<f64>,
    pub(super) max_distance: Option<f64>,
    label: Option<String>,
    pub(super) paths: bool,
    pub(super) wide: bool,
    pub(super) merge: bool,
}

impl TableOptions {
    /// How far a chord may stray from its arc: a millionth of the domain's diagonal for `None`.
    #[must_use]
    pub fn tolerance(self, tolerance: impl Into<Option<f64>>) -> Self {
        Self { tolerance: tolerance.into(), ..self }
    }

    /// Cuts cells, bands, contours and rasters off at this distance.
    #[must_use]
    pub fn max_distance(self, distance: impl Into<Option<f64>>) -> Self {
        Self { max_distance: distance.into(), ..self }
    }

    /// The column that names the sites or points.
    #[must_use]
    pub fn label(self, column: impl Into<String>) -> Self {
        Self { label: Some(column.into()), ..self }
    }

    /// Whether each row's geometry is its route.
    #[must_use]
    pub fn paths(self, paths: bool) -> Self {
        Self { paths, ..self }
    }

    /// Whether a matrix has a column for each end, not a row for each pair.
    #[must_use]
    pub fn wide(self, wide: bool) -> Self {
        Self { wide, ..self }
    }

    /// Whether the sites share one row for each band.
    #[must_use]
    pub fn merge(self, merge: bool) -> Self {
        Self { merge, ..self }
    }

    /// The column of `input` that [`label`](Self::label) names.
    #[doc(hidden)]
    pub fn labels<'a>(&self, input: &'a Input, monitor: &Monitor) -> Result<Option<&'a Column>> {
        let column = |name: &String| input.column(name, &monitor.spelling.name("label"));
        self.label.as_ref().map(column).transpose()
    }

    #[doc(hidden)]
    pub fn limit(&self) -> Result<Option<f64>> {
        match self.max_distance {
            Some(limit) if limit.is_nan() => Err(Error::new("max_distance must be a number")),
            limit => Ok(limit),
        }
    }
}

/// `value`, if it is a length above 0.
pub(super) fn positive(name: &str, value: f64) -> Result<f64> {
    let is_valid = value > 0.0 && value.is_finite();
    is_valid
        .then_some(value)
        .ok_or_else(|| Error::new(format!("{name} must be above 0, not {value}")))
}
