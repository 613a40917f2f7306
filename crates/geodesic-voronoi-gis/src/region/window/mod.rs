//! The surroundings of a domain, in the coordinates of barriers or sites. What is cut down to them
//! can be transformed and projected, however far the rest of it reaches.

mod carry;
mod longitudes;
pub(super) mod trim;

use carry::Carrier;
use geo_types::{Coord, Geometry, MultiPolygon, Polygon};

use super::overlay::clip;
use super::valid::settle;
use crate::shape::{Extent, areas, rings};
use crate::{Crs, Result};

pub(super) struct Window {
    /// There are two where the map is cut open through the domain.
    pub panes: Vec<Extent>,
    /// To the domain's system, if it is another.
    pub carrier: Option<Carrier>,
    in_degrees: bool,
}

/// One pane, as a part sees it.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// In the part's own longitudes.
    pub extent: Extent,
    /// What brings those to the pane's.
    shift: Option<f64>,
}

impl Window {
    /// An eighth wider on each side than a domain of this `extent` in the system `target`.
    pub fn around(extent: Extent, [own, target]: [Option<&Crs>; 2]) -> Result<Self> {
        let mut window = extent.padded(1.0 / 8.0);
        if target.is_some_and(Crs::is_geographic) {
            let reach = (window.high.x - window.low.x).min(359.5) / 2.0;
            let corner = |x: f64, y: f64| (window.centre().x + x, y.clamp(-90.0, 90.0)).into();
            window = Extent::of([corner(-reach, window.low.y), corner(reach, window.high.y)]);
        }
        let (carrier, panes) = match own.zip(target) {
            Some((from, to)) => Carrier::new(from, to, window).map(|(c, all)| (Some(c), all))?,
            None => (None, vec![window]),
        };
        Ok(Self { panes, carrier, in_degrees: own.or(target).is_some_and(Crs::is_geographic) })
    }

    /// Shows `keep` each view that a part of this `extent` may reach into; it tells whether it kept
    /// anything. Gives the start of an edge that was then taken the long way round the globe.
    pub fn views(
        &self,
        (part, extent): (&Geometry, Extent),
        keep: &mut dyn FnMut(&Geometry, View) -> bool,
    ) -> Option<Coord> {
        let mut doubt = None;
        for &pane in &self.panes {
            if !self.in_degrees && extent.meets(pane) {
                keep(part, View { extent: pane, shift: None });
            } else if self.in_degrees && extent.low.y <= pane.high.y && extent.high.y >= pane.low.y
            {
                let reading = longitudes::read(part, pane);
                for shift in longitudes::shifts(Extent::around([&*reading.part]), pane) {
                    let view = View { extent: pane.shifted(-shift), shift: Some(shift) };
                    let is_kept = keep(&reading.part, view);
                    doubt = doubt.or(reading.doubt.filter(|_| is_kept));
                }
            }
        }
        doubt
    }

    /// What a line or a valid polygon has in the window.
    pub fn cut(&self, part: &Geometry) -> Vec<Geometry> {
        let mut pieces = Vec::new();
        self.views((part, Extent::around([part])), &mut |part, view| {
            pieces.extend(match part {
                Geometry::Polygon(polygon) => view.of_area(polygon.clone().into(), true),
                Geometry::LineString(line) => view.of_line(&line.0),
                _ => Vec::new(),
            });
            true
        });
        pieces
    }
}

impl View {
    /// In the longitudes of the pane.
    pub fn placed(self, mut part: Geometry) -> Geometry {
        self.shift.into_iter().for_each(|shift| longitudes::shift(&mut part, shift));
        part
    }

    pub fn of_line(self, line: &[Coord]) -> Vec<Geometry> {
        trim::line(line, self.extent).into_iter().map(|line| self.placed(line.into())).collect()
    }

    /// Unless the shape `is_valid`, it is so but for rounding.
    pub fn of_area(self, shape: MultiPolygon, is_valid: bool) -> Vec<Geometry> {
        let is_whole = shape.iter().flat_map(rings).flatten().all(|&at| self.extent.contains(at));
        let shape = if is_whole { shape } else { clip(&shape, self.extent) };
        let mut rest = self.placed(Geometry::GeometryCollection(shape.into_iter().collect()));
        if !is_valid || !is_whole {
            settle(&mut rest);
        }
        areas(rest).into_iter().flatten().map(Geometry::Polygon).collect()
    }
}

/// A polygon whose longitudes jump at the antimeridian, without the jumps.
pub(super) fn continuous(polygon: &Polygon) -> Option<Polygon> {
    let world = Extent::of([(-180.0, -90.0).into(), (180.0, 90.0).into()]);
    longitudes::read(&polygon.clone().into(), world).part.into_owned().try_into().ok()
}
