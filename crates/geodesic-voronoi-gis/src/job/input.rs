//! Shapes or points as they are handed in.

use std::fmt::Display;

use geo_types::{Coord, Geometry, GeometryCollection};

use crate::{Column, Crs, CrsClaim, Error, Layer, Outside, Result, Value};

const NOWHERE: Coord = Coord { x: f64::NAN, y: f64::NAN };

/// A domain, barriers, sites or points, with what is to be said about them.
///
/// ```
/// use geodesic_voronoi_gis::{Crs, Input, Outside};
///
/// let ports = Input::points([(10.6, 57.7), (11.9, 57.7)]).named("ports");
/// let ports = ports.crs(Some(Crs::wgs84())).outside(Outside::Snap).max_snap(500.0);
/// assert_eq!(ports.len(), 2);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Input {
    pub(super) name: String,
    pub(super) layer: Layer,
    /// Points without a table, which take a fraction of a layer's memory.
    bare: Option<Vec<Coord>>,
    /// Whether this is geometry alone, which has lost no coordinate system since it can hold none.
    pub(super) is_plain: bool,
    /// The caller's word, which beats the layer's. `Some(None)` is a plain plane.
    pub(super) system: Option<Option<Crs>>,
    pub(super) outside: Option<Outside>,
    pub(super) max_snap: Option<f64>,
    pub(super) group: Option<String>,
    /// For each feature its index as it was given, if that may be another.
    origins: Vec<usize>,
}

impl Input {
    /// Features with attributes, which come back in the tables of results. Sites may be of any
    /// kind, and each point of a multipoint is one. Where points are wanted, a feature that is no
    /// `Point` has no coordinates.
    pub fn new(layer: Layer) -> Self {
        Self { layer, ..Self::default() }
    }

    /// One feature for each geometry. They are planar unless [`crs`](Self::crs) or another input
    /// says otherwise.
    pub fn shapes(shapes: impl IntoIterator<Item: Into<Geometry>>) -> Self {
        let geometries = shapes.into_iter().map(|shape| Some(shape.into())).collect();
        Self { is_plain: true, ..Self::new(Layer { geometries, ..Layer::default() }) }
    }

    /// Points. One that is not finite stands for missing coordinates.
    pub fn points(points: impl IntoIterator<Item: Into<Coord>>) -> Self {
        Self { bare: Some(points.into_iter().map(Into::into).collect()), ..Self::default() }
    }

    /// What messages call this, such as the name of its file.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Supplies or overrides the coordinate system. `None` is a plain plane.
    #[must_use]
    pub fn crs(self, crs: Option<Crs>) -> Self {
        Self { system: Some(crs), ..self }
    }

    /// What becomes of points outside the domain. Unless set, sites are an error and other points
    /// are skipped.
    #[must_use]
    pub fn outside(self, outside: Outside) -> Self {
        Self { outside: Some(outside), ..self }
    }

    /// How far [`Outside::Snap`] may move a point; one that is farther out is skipped. Unless set,
    /// a move by over 1% of the domain's diagonal is a warning.
    #[must_use]
    pub fn max_snap(self, distance: f64) -> Self {
        Self { max_snap: Some(distance), ..self }
    }

    /// Makes one site, with one cell, of all features that share a value in this column. It has the
    /// attributes of the first, and sites are numbered in that order.
    ///
    /// ```
    /// use geo_types::{Rect, wkt};
    /// use geodesic_voronoi_gis::{Column, Input, Job, Layer, Monitor, Value};
    ///
    /// let mut exits = Layer::default();
    /// let doors = [wkt!(LINESTRING(0. 0., 0. 1.)), wkt!(LINESTRING(4. 0., 4. 1.)), wkt!(LINESTRING(8. 0., 8. 1.))];
    /// exits.geometries = doors.map(|door| Some(door.into())).into();
    /// exits.columns.push(Column::new("stair", ["A", "B", "A"].map(|name| Value::Text(name.into()))));
    ///
    /// let monitor = &mut Monitor::default();
    /// let hall = Job::new(Input::shapes([Rect::new((0.0, 0.0), (8.0, 1.0))])).prepare(&[], monitor)?;
    /// let solution = hall.voronoi(Input::new(exits).group("stair"), &Default::default(), monitor)?;
    /// let cells = solution.cells(&Default::default(), monitor)?;
    /// assert_eq!(cells.column("area").unwrap().values, [4.0, 4.0].map(Value::from));
    /// # Ok::<(), geodesic_voronoi_gis::Error>(())
    /// ```
    #[must_use]
    pub fn group(self, column: impl Into<String>) -> Self {
        Self { group: Some(column.into()), ..self }
    }

    /// The number of features.
    pub fn len(&self) -> usize {
        self.bare.as_ref().map_or_else(|| self.layer.len(), Vec::len)
    }

    /// Whether there are no features.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What the data says of itself, where it is no layer.
    #[doc(hidden)]
    #[must_use]
    pub fn claiming(mut self, claim: CrsClaim) -> Self {
        (self.layer.crs, self.is_plain) = (claim, false);
        self
    }

    pub(super) fn name_or<'a>(&'a self, unnamed: &'a str) -> &'a str {
        if self.name.is_empty() { unnamed } else { &self.name }
    }

    /// Starts a message with the name, if there is one.
    pub(super) fn about(&self, text: impl Display) -> String {
        if self.name.is_empty() { text.to_string() } else { format!("{}: {text}", self.name) }
    }

    pub(super) fn blame(&self, error: Error) -> Error {
        Error::of(error.kind(), self.about(error))
    }

    pub(super) fn is_bare(&self) -> bool {
        self.bare.is_some() && self.layer.lines.is_empty()
    }

    /// Where a feature stands, for messages.
    pub(super) fn place_of(&self, feature: usize, noun: &str) -> String {
        let feature = self.origins.get(feature).copied().unwrap_or(feature);
        if self.is_bare() { format!("{noun} {feature}") } else { self.layer.place_of(feature) }
    }

    pub(super) fn is_of_points(&self) -> bool {
        self.layer.geometries.iter().flatten().all(|shape| matches!(shape, Geometry::Point(_)))
    }

    /// The attributes of some features. Messages still name them as they were given.
    pub(super) fn pick(&self, origins: Vec<usize>) -> Self {
        let pick = |column: &Column| column.pick(origins.iter().copied().map(Some));
        let columns = self.layer.columns.iter().map(pick).collect();
        let layer = Layer { columns, lines: self.layer.lines.clone(), ..Layer::default() };
        Self { name: self.name.clone(), layer, origins, outside: self.outside, ..Self::default() }
    }

    pub(super) fn require_whole_columns(&self) -> Result<()> {
        let rows = self.layer.geometries.len();
        self.layer.columns.iter().find(|column| column.values.len() != rows).map_or(Ok(()), |c| {
            let fault = format!("{:?} has {} values for {rows} features", c.name, c.values.len());
            Err(self.blame(Error::new(fault + "; give one for each")))
        })
    }

    /// Whether over half of the features start at what could be a longitude and a latitude, in
    /// either order.
    pub(super) fn mostly_degrees(&self) -> bool {
        let starts = self.layer.geometries.iter().flatten().map(|geometry| match geometry {
            Geometry::Point(point) => Some(point.0),
            Geometry::Line(line) => Some(line.start),
            _ => None,
        });
        let Some(starts) = starts.collect::<Option<Vec<_>>>() else {
            return self.layer.fits_degrees();
        };
        let starts = self.bare.as_ref().unwrap_or(&starts).iter().filter(|p| !p.x.is_nan());
        2 * starts.clone().filter(|p| p.x.abs().max(p.y.abs()) <= 360.0).count() > starts.count()
    }

    /// One for each feature, or both ends of each.
    pub(super) fn coordinates(&self, both_ends: bool) -> std::borrow::Cow<'_, [Coord]> {
        let ends = |geometry: &Option<Geometry>| match (geometry, both_ends) {
            (Some(Geometry::Point(point)), _) => [point.0; 2],
            (Some(Geometry::Line(line)), true) => [line.start, line.end],
            (Some(Geometry::LineString(line)), true) => {
                [line.0.first(), line.0.last()].map(|end| end.copied().unwrap_or(NOWHERE))
            }
            _ => [NOWHERE; 2],
        };
        let count = 1 + usize::from(both_ends);
        match &self.bare {
            Some(points) if both_ends => points.iter().flat_map(|&point| [point; 2]).collect(),
            Some(points) => points.into(),
            None => (self.layer.geometries.iter())
                .flat_map(|geometry| ends(geometry).into_iter().take(count))
                .collect(),
        }
    }

    /// Takes the geometries out.
    pub(super) fn take_geometries(&mut self) -> Vec<Option<Geometry>> {
        let point = |at: Coord| crate::shape::is_finite(at).then(|| Geometry::Point(at.into()));
        match self.bare.take() {
            Some(points) => points.into_iter().map(point).collect(),
            None => std::mem::take(&mut self.layer.geometries),
        }
    }

    /// Features without a shape stay as empty ones, so that messages count as the caller does.
    pub(super) fn take_shapes(&mut self) -> Vec<Geometry> {
        let nothing = || Geometry::GeometryCollection(GeometryCollection::default());
        self.take_geometries().into_iter().map(|shape| shape.unwrap_or_else(nothing)).collect()
    }

    /// The column `name`, or else the first that holds text.
    pub(super) fn names(&self) -> Option<&Column> {
        let has_text = |column: &&Column| column.values.iter().any(|v| matches!(v, Value::Text(_)));
        self.layer.column("name").or_else(|| self.layer.columns.iter().find(has_text))
    }

    /// `option` is the one that named the column.
    pub(super) fn column(&self, name: &str, option: &str) -> Result<&Column> {
        self.layer.column(name).ok_or_else(|| {
            let names: Vec<_> = self.layer.columns.iter().take(30).map(|c| &c.name).collect();
            let fault = format!("it has no column {name:?}; give {option} one of {names:?}");
            self.blame(Error::new(fault))
        })
    }
}
