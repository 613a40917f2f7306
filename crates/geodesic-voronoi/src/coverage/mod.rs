//! From outlines with rounded vertices to valid polygons that share their edges.
//!
//! Each shape's outline is tested with exact predicates (`survey.rs`). Nearly all pass and are left
//! alone. Where rounding has made one cross itself or turn over, it is snap-rounded together with
//! its neighbours (`mend.rs`) and tested again, so every polygon that leaves has passed the test.
//!
//! That each is valid is enough. Shared edges cancel, so the shapes' winding numbers add up to that
//! of the unshared edges; and if the outside is a valid shape too, no point is covered twice.

mod mend;
mod rings;
mod survey;
#[cfg(test)]
mod tests;

use geo_types::{Coord, LineString, MultiPolygon, Polygon};
pub(crate) use mend::Detours;
use rayon::prelude::*;
pub(crate) use rings::{area, link, sides};
use survey::{Outline, survey};

use crate::Error;
use crate::geometry::{Frame, Point};

/// Fewer vertices than this are not worth a second thread.
const PARALLEL_FROM: usize = 4096;

/// Its first point is not repeated at its end.
pub(crate) type Ring = Vec<Point>;

/// Closed lines with the inside on their left. They may touch and run along each other.
pub(crate) type Rings = Vec<Ring>;

/// Valid polygons.
pub(crate) enum Shape {
    Ring(Ring),
    /// Each a shell and its holes.
    Polygons(Vec<Rings>),
}

impl Shape {
    pub fn rings(&self) -> impl Iterator<Item = &Ring> {
        let (only, polygons) = match self {
            Self::Ring(ring) => (Some(ring), &[][..]),
            Self::Polygons(polygons) => (None, &polygons[..]),
        };
        only.into_iter().chain(polygons.iter().flatten())
    }

    pub fn area(&self) -> f64 {
        self.rings().map(area).sum()
    }

    pub fn outward(self, frame: Frame) -> MultiPolygon {
        let line = |mut ring: Ring| {
            ring.push(ring[0]);
            LineString::new(ring.into_iter().map(|point| frame.outward(point.into())).collect())
        };
        let polygon = |rings: Rings| {
            let mut lines = rings.into_iter().map(line);
            Some(Polygon::new(lines.next()?, lines.collect()))
        };
        match self {
            Self::Ring(ring) => Polygon::new(line(ring), Vec::new()).into(),
            Self::Polygons(polygons) => polygons.into_iter().filter_map(polygon).collect(),
        }
    }
}

/// An outline after its first test.
pub(crate) enum Tested {
    Simple(Ring),
    Valid(Rings, Vec<Rings>),
    Faulty(Rings),
}

impl Tested {
    pub fn new(rings: Rings) -> Self {
        Self::seen_from(rings, None)
    }

    /// The same, and quicker if all of the outline can be seen from `eye`.
    pub fn seen_from(mut rings: Rings, eye: Option<Point>) -> Self {
        for ring in &mut rings {
            ring.dedup();
            if ring.first() == ring.last() {
                ring.pop();
            }
        }
        rings.retain(|ring| !ring.is_empty());
        if let [ring] = &mut rings[..]
            && (eye.is_some_and(|eye| rings::is_star_around(ring, eye))
                || rings::is_plainly_simple(ring))
        {
            return Self::Simple(std::mem::take(ring));
        }
        let outline = Outline::of_rings(&rings);
        match survey(&outline, 0) {
            Ok(layout) => Self::Valid(rings, rings::polygons(&outline, &layout)),
            Err(_) => Self::Faulty(rings),
        }
    }

    fn rings(&self) -> &[Ring] {
        match self {
            Self::Simple(ring) => std::slice::from_ref(ring),
            Self::Valid(rings, _) | Self::Faulty(rings) => rings,
        }
    }

    /// A faulty one has none.
    pub fn into_shape(self) -> Shape {
        match self {
            Self::Simple(ring) => Shape::Ring(ring),
            Self::Valid(_, polygons) => Shape::Polygons(polygons),
            Self::Faulty(_) => Shape::Polygons(Vec::new()),
        }
    }
}

/// `may_overlap` says that the unshared edges are not known to bound a valid shape, or to lie
/// within one.
pub(crate) fn round(
    mut all: Vec<Tested>,
    may_overlap: bool,
) -> Result<(Vec<Shape>, Detours), Error> {
    let is_faulty = |tested: &Tested| matches!(tested, Tested::Faulty(_));
    let detours = match may_overlap || all.iter().any(is_faulty) {
        true => mend::mend(&mut all, may_overlap)?,
        false => Detours::default(),
    };
    Ok((all.into_iter().map(Tested::into_shape).collect(), detours))
}

/// Makes valid again the shapes of a coverage whose vertices have been moved a little, as they are
/// by a change of coordinate system.
///
/// Outer rings must run counterclockwise and holes clockwise, and neighbours must still share their
/// vertices. An edge that crosses another is led through the nearest vertex, and a sliver that has
/// turned over goes to a neighbour. No vertex moves, and none is added.
///
/// ```
/// use geo_types::wkt;
///
/// // The tip of the notch has come to lie just below the base.
/// let shape = wkt!(MULTIPOLYGON(((0. 0., 4. 0., 4. 2., 2. -1e-9, 0. 2.))));
/// assert_eq!(geodesic_voronoi::mend_coverage(vec![shape], 1e-6)?[0].0.len(), 2);
/// # Ok::<(), geodesic_voronoi::Error>(())
/// ```
///
/// # Errors
/// If a coordinate is not finite, or if mending would change the area of a shape by more than
/// `reach` times its perimeter.
pub fn mend_coverage(shapes: Vec<MultiPolygon>, reach: f64) -> Result<Vec<MultiPolygon>, Error> {
    fn lines(shape: &MultiPolygon) -> impl Iterator<Item = &LineString> {
        shape.iter().flat_map(|part| [part.exterior()].into_iter().chain(part.interiors()))
    }
    let size = |at: &Coord| {
        if at.x.is_nan() || at.y.is_nan() { f64::INFINITY } else { at.x.abs().max(at.y.abs()) }
    };
    let largest = shapes.iter().flat_map(lines).flatten().map(size).fold(0.0, f64::max);
    if !largest.is_finite() {
        return Err(Error::unsound("a coordinate is not finite"));
    }
    let frame = Frame::fitting(largest);
    let test = |shape: MultiPolygon| {
        let ring =
            |line: &LineString| line.coords().map(|&at| Point::from(frame.inward(at))).collect();
        let rings: Rings = lines(&shape).map(ring).collect();
        let promise =
            Promise::new(rings.iter().map(self::area).sum(), &rings, reach / frame.scale());
        (Tested::new(rings), promise)
    };
    let (tested, promises): (Vec<_>, Vec<_>) = shapes.into_par_iter().map(test).unzip();
    deliver(round(tested, true)?.0, &promises, frame)
}

/// The area that a shape must have.
pub(crate) struct Promise {
    pub area: f64,
    leeway: f64,
}

impl Promise {
    /// The outline may stray by `reach` from that of the exact `area`.
    pub fn new(area: f64, outline: &Rings, reach: f64) -> Self {
        let steps = outline.iter().flat_map(sides).map(|[from, to]| (to - from).length());
        Self { area, leeway: reach * (steps.sum::<f64>() + 4.0 * reach) }
    }
}

/// The shapes as the user gets them, if each has its area.
pub(crate) fn deliver(
    shapes: Vec<Shape>,
    promises: &[Promise],
    frame: Frame,
) -> Result<Vec<MultiPolygon>, Error> {
    let keeps = |(shape, promise): (&Shape, &Promise)| {
        (shape.area() - promise.area).abs() <= promise.leeway
    };
    if !shapes.par_iter().zip(promises).with_min_len(64).all(keeps) {
        return Err(Error::unsound("a polygon does not have its area"));
    }
    Ok(shapes.into_par_iter().with_min_len(64).map(|shape| shape.outward(frame)).collect())
}
