//! Takes a site apart into points, lines and valid polygons.

use geo_types::{Geometry, Point, Polygon};
use geodesic_voronoi::Domain;

use crate::region::finite::require_finite;
use crate::region::overlay::Union;
use crate::region::valid::{invalid, settle};
use crate::region::window::continuous;
use crate::shape::{Extent, take_apart};
use crate::{Result, Spelling};

/// The checked parts of one site, each with the row that it came from.
pub(crate) type Site = Vec<(usize, Geometry)>;

/// How the rows of one input are checked.
#[derive(Clone, Copy)]
pub(crate) struct Check {
    pub in_degrees: bool,
    pub repair: bool,
    pub spelling: Spelling,
}

impl Check {
    /// The parts that are not empty, and whether one was repaired.
    pub fn parts(self, row: &Geometry) -> Result<(Vec<Geometry>, bool)> {
        require_finite(row)?;
        let (mut parts, mut is_repaired, mut polygons) = (Vec::new(), false, 0..);
        for part in take_apart(row) {
            let Extent { low, high } = Extent::around([&part]);
            match part {
                Geometry::Polygon(polygon) => {
                    let number = polygons.next().unwrap_or_default();
                    is_repaired |= self.add_polygon(polygon, number, &mut parts)?;
                }
                _ if low == high => parts.push(Point(low).into()),
                _ if low.x <= high.x => parts.push(part),
                _ => {}
            }
        }
        Ok((parts, is_repaired))
    }

    fn add_polygon(self, given: Polygon, number: usize, parts: &mut Vec<Geometry>) -> Result<bool> {
        let polygon = self.in_degrees.then(|| continuous(&given)).flatten().unwrap_or(given);
        if Domain::new(polygon.clone()).is_ok() {
            parts.push(polygon.into());
            return Ok(false);
        }
        if !self.repair {
            return Err(invalid(polygon, number, self.spelling));
        }
        let mut mended =
            Geometry::GeometryCollection(Union::of(&[&polygon]).unmoved().into_iter().collect());
        settle(&mut mended);
        match take_apart(&mended) {
            // With no area left, it is still somewhere.
            none if none.is_empty() => parts.extend(self.parts(&polygon.into_inner().0.into())?.0),
            some => parts.extend(some),
        }
        Ok(true)
    }
}
