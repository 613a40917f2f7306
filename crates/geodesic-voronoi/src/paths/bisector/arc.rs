//! One piece of a bisector.

use geo_types::Coord;

use crate::domain::Frame;
use crate::geometry::Double;
use crate::paths::fine_span;
use crate::paths::simple::Stop;

/// A piece of a bisector along which both sites keep their anchors, the last bends of their paths.
///
/// Its points have the same `anchor_distance + |point - anchor|` for both. That makes it straight
/// if the anchor distances are equal, and else part of a hyperbola with the anchors as its foci.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::Rect;
///
/// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// let arc = room.bisector((1.0, 1.0).into(), (3.0, 1.0).into())?[0];
/// assert_eq!((arc.start(), arc.end()), ((2.0, 0.0).into(), (2.0, 2.0).into()));
/// assert_eq!(arc.point_at(0.5), (2.0, 1.0).into());
/// assert_eq!(arc.anchor_distances(), [0.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BisectorArc {
    pub(super) ends: [Coord; 2],
    anchors: [Coord; 2],
    anchor_distances: [f64; 2],
    /// The hyperbolic angle from start to end.
    sweep: f64,
}

impl BisectorArc {
    pub(super) fn new(ends: [Coord; 2], stops: [Stop; 2]) -> Self {
        Self::between(ends, stops.map(|stop| (stop.point, stop.reach)))
    }

    /// The arc between two anchors, each with its distance.
    pub(crate) fn between(ends: [Coord; 2], anchors: [(Coord, Double); 2]) -> Self {
        let [(left, left_reach), (right, right_reach)] = anchors;
        let (gap, delay) = (fine_span(left, right), left_reach - right_reach);
        let minor_axis = ((gap - delay) * (gap + delay)).high.max(0.0).sqrt();
        let [start, end] = ends.map(|point| {
            let (axis, offset) = (right - left, point - left);
            let height = 2.0 * (axis.x * offset.y - axis.y * offset.x) / gap.high;
            let radii = fine_span(left, point) + fine_span(right, point);
            let sinh = ((radii - gap) * (radii + gap)).high.max(0.0).sqrt() / gap.high;
            // The radii lose digits near the hyperbola's vertex, the height when it is nearly a ray.
            if minor_axis > gap.high * sinh { height / minor_axis } else { sinh.copysign(height) }
                .asinh()
        });
        let (anchors, anchor_distances) = ([left, right], [left_reach.high, right_reach.high]);
        Self { ends, anchors, anchor_distances, sweep: end - start }
    }

    pub(crate) fn outward(self, frame: Frame) -> Self {
        let [ends, anchors] = [self.ends, self.anchors].map(|pair| pair.map(|p| frame.outward(p)));
        let anchor_distances = self.anchor_distances.map(|distance| distance * frame.scale());
        Self { ends, anchors, anchor_distances, ..self }
    }

    /// Where it starts.
    pub fn start(&self) -> Coord {
        self.ends[0]
    }

    /// Where it ends, which is where the next arc starts.
    pub fn end(&self) -> Coord {
        self.ends[1]
    }

    /// The anchor of the site on its left, and of the site on its right.
    pub fn anchors(&self) -> [Coord; 2] {
        self.anchors
    }

    /// How far each anchor is from its site.
    pub fn anchor_distances(&self) -> [f64; 2] {
        self.anchor_distances
    }

    /// A point of the arc: the start for 0, the end for 1. Equal steps lie closer together where
    /// it bends more.
    pub fn point_at(&self, share: f64) -> Coord {
        let weight = |share: f64| {
            if self.sweep.abs() > 1e-9 {
                (self.sweep * share).sinh() / self.sweep.sinh()
            } else {
                share
            }
        };
        let centre = self.anchors[0] / 2.0 + self.anchors[1] / 2.0;
        let (of_start, of_end) = (weight(1.0 - share), weight(share));
        let [start, end] = self.ends;
        match share {
            0.0 => start,
            1.0 => end,
            _ => centre + ((start - centre) * of_start + (end - centre) * of_end),
        }
    }
}
