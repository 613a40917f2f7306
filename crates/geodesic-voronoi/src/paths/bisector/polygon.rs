//! One simple part of a domain, with its path queries.

use geo_types::Coord;

use super::BisectorError;
use crate::domain::{Domain, Location, Part, Wall};
use crate::geometry::ROUNDING;
use crate::handle::Handle;
use crate::mesh::{Corner, Mesh};
use crate::routers::Router;
use crate::routers::place::Place;
use crate::routers::simple::{Hierarchy, Rope};

/// Distances that differ by less than this, in the frame, differ by the input's rounding alone.
pub(super) const TIE: f64 = 2.0 * ROUNDING;

pub(super) struct SimplePolygon<'a> {
    domain: &'a Domain,
    part: Part,
    pub mesh: &'a Mesh,
    hierarchy: &'a Hierarchy,
}

impl<'a> SimplePolygon<'a> {
    /// The part that holds all `sites`, and their places, if they are all different.
    pub fn around<const N: usize>(
        domain: &'a Domain,
        sites: [Coord; N],
    ) -> Result<Option<(Self, [Place; N])>, BisectorError> {
        let mut located = Vec::with_capacity(N);
        for (site, point) in sites.map(|site| domain.frame().inward(site)).into_iter().enumerate() {
            match domain.locate(point)[..] {
                [] => return Err(BisectorError::Outside { site }),
                [location] => located.push((location.part, place(domain, location, point))),
                _ => return Err(BisectorError::OnBothSides { site }),
            }
        }
        let (part, places) = (located[0].0, std::array::from_fn(|site| located[site].1));
        let repeats = |k: usize| places[..k].iter().any(|p: &Place| p.point == places[k].point);
        if located.iter().any(|site| site.0 != part) || (0..N).any(repeats) {
            return Ok(None);
        }
        let Router::Simple(hierarchy) = domain.router(part) else {
            return Err(BisectorError::Holes);
        };
        Ok(Some((Self { domain, part, mesh: &domain.parts()[part], hierarchy }, places)))
    }

    pub fn path(&self, from: Place, to: Place) -> Rope {
        self.hierarchy.rope(self.mesh, from, to)
    }

    /// How much farther `place` is from the first site than from the second.
    pub fn lag(&self, sites: [Place; 2], place: Place) -> f64 {
        let [one, other] = sites.map(|site| self.hierarchy.distance(self.mesh, site, place));
        (one - other).high
    }

    /// The places of `point` in this part: two if it lies on a barrier.
    pub fn places(&self, point: Coord) -> Vec<Place> {
        let locations = self.domain.locate(point);
        let here = locations.iter().filter(|location| location.part == self.part);
        here.map(|&location| place(self.domain, location, point)).collect()
    }

    /// Numbers go on around the boundary for ever.
    fn corner(&self, number: usize) -> Corner {
        Corner::new(number % self.mesh.corners.len())
    }

    /// The ends of a wall.
    pub fn wall(&self, wall: usize) -> [Coord; 2] {
        [wall, wall + 1].map(|corner| self.mesh.corner(self.corner(corner)))
    }

    pub fn on_wall(&self, wall: usize, share: f64) -> Place {
        let [from, to] = self.wall(wall);
        let point = if share <= 0.5 {
            from + (to - from) * share
        } else {
            to + (from - to) * (1.0 - share)
        };
        let location = self.domain.beside(Wall { part: self.part, corner: self.corner(wall) });
        Place::new(self.mesh, location.triangle, point, f64::EPSILON)
    }
}

fn place(domain: &Domain, location: Location, point: Coord) -> Place {
    Place::new(&domain.parts()[location.part], location.triangle, point, domain.slack())
}
