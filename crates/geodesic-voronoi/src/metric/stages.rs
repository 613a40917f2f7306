//! The input as each stage sees it, and the order in which the stages are asked.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::ball::{Ball, Doubt, Float, Number};
use super::long::Long;
use super::quick::{Name, Near, Stand, Vertex};
use super::{Anchor, Metric, Spot, formulas};
use crate::domain::mesh::NONE;
use crate::geometry::{Double, Point};

pub(super) trait Stage: Sized {
    type Number: Number;

    fn metric(&self) -> &Metric<'_>;
    fn place(&self, place: u32) -> Point<Self::Number>;
    /// How much later than `other` an anchor starts.
    fn delay(&self, anchor: u32, other: u32) -> Self::Number;

    /// Where an anchor stands.
    fn site(&self, anchor: u32) -> Point<Self::Number> {
        self.place(self.metric().anchor(anchor).place)
    }

    fn spot(&self, spot: &Spot) -> Result<Point<Self::Number>, Doubt> {
        formulas::follow(self, spot.recipe)?.ok_or(Doubt)
    }

    #[inline]
    fn vertex(&self, vertex: u32) -> Result<Point<Self::Number>, Doubt> {
        self.spot(&self.metric().spot(vertex))
    }
}

/// Evaluates a formula in the double stage, and while it is in doubt, in the later ones.
macro_rules! with_more_digits {
    ($metric:expr, |$stage:ident| $formula:expr) => {
        $crate::metric::stages::rarely(|| {
            let $stage = &$crate::metric::stages::Doubled($metric);
            let in_long = |_| {
                let $stage = &$crate::metric::stages::Lengthened($metric);
                $formula
            };
            ($formula).or_else(in_long).or_else(|_| {
                let pad = $crate::metric::wide::Pad::new($metric.input.bits);
                let $stage = &$crate::metric::wide::Widened($metric, &pad);
                $formula
            })
        })
    };
}
pub(super) use with_more_digits;

/// Keeps the later stages out of the quick one's way.
#[cold]
#[inline(never)]
pub(super) fn rarely<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Works in `f64`, from the coordinates that spots carry.
pub(super) struct Quick<'a>(pub &'a Metric<'a>);

impl Near {
    #[inline(always)]
    fn ball(&self) -> Point<Ball<f64>> {
        let ball = |middle| Ball { middle, radius: self.radius };
        Point { x: ball(self.at.x), y: ball(self.at.y) }
    }
}

impl Stage for Quick<'_> {
    type Number = Ball<f64>;

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    #[inline(always)]
    fn place(&self, place: u32) -> Point<Ball<f64>> {
        Vertex(place).near(self.0).ball()
    }

    #[inline(always)]
    fn delay(&self, anchor: u32, other: u32) -> Ball<f64> {
        let (a, b) = (self.0.anchor(anchor), self.0.anchor(other));
        let (highs, lows) = (a.weight.high - b.weight.high, a.weight.low - b.weight.low);
        let rounding = 2.0 * f64::UNIT * (highs.abs() + lows.abs());
        Ball { middle: highs + lows, radius: rounding + f64::from(a.weight_error + b.weight_error) }
    }

    #[inline(always)]
    fn site(&self, anchor: u32) -> Point<Ball<f64>> {
        Stand(anchor).near(self.0).ball()
    }

    #[inline(always)]
    fn spot(&self, spot: &Spot) -> Result<Point<Ball<f64>>, Doubt> {
        Ok(spot.near(self.0).ball())
    }

    #[inline(always)]
    fn vertex(&self, vertex: u32) -> Result<Point<Ball<f64>>, Doubt> {
        Ok(self.place(vertex))
    }
}

/// Works in double-double, from the moved input.
pub(super) struct Doubled<'a>(pub &'a Metric<'a>);

impl Doubled<'_> {
    pub fn weight(&self, anchor: u32) -> Ball<Double> {
        let Anchor { weight, weight_error, .. } = *self.0.anchor(anchor);
        Ball { middle: weight, radius: weight_error.into() }
    }
}

impl Stage for Doubled<'_> {
    type Number = Ball<Double>;

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    #[inline]
    fn place(&self, place: u32) -> Point<Ball<Double>> {
        self.0.input.doubled(place)
    }

    fn delay(&self, anchor: u32, other: u32) -> Ball<Double> {
        self.weight(anchor) - self.weight(other)
    }
}

/// Works in [`Long`] numbers, from the moved input.
pub(super) struct Lengthened<'a>(pub &'a Metric<'a>);

impl Stage for Lengthened<'_> {
    type Number = Ball<Long>;

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    fn place(&self, place: u32) -> Point<Ball<Long>> {
        self.0.input.lengthened(place)
    }

    fn delay(&self, anchor: u32, other: u32) -> Ball<Long> {
        let extend =
            |before, [from, to]: [u32; 2]| before + (self.site(to) - self.site(from)).length();
        let weight = |anchor: u32| self.0.long_weights.get(self.0, anchor, Long::ball, extend);
        let Ball { middle, radius } = weight(anchor) - weight(other);
        // The wide stage may tilt it by less than this.
        Ball { middle, radius: radius + Long::UNIT }
    }
}

/// The lengths of the routes that a late stage has needed. Each link is measured once in a build,
/// so all questions together pay O(1) an anchor.
pub(super) struct Weights<T>(Mutex<HashMap<u32, T>>);

impl<T: Clone> Weights<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// `start` takes a site's offset, and `extend` adds the link between two anchors.
    pub fn get(
        &self,
        metric: &Metric,
        anchor: u32,
        start: impl Fn(Double) -> T,
        extend: impl Fn(T, [u32; 2]) -> T,
    ) -> T {
        let Anchor { parent, weight, .. } = *metric.anchor(anchor);
        if parent == NONE {
            return start(weight);
        }
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut route, mut last) = (Vec::new(), anchor);
        let mut length = loop {
            match (known.get(&last), metric.anchor(last)) {
                (Some(length), _) => break length.clone(),
                (None, site) if site.parent == NONE => break start(site.weight),
                (None, corner) => route.push(std::mem::replace(&mut last, corner.parent)),
            }
        };
        while let Some(next) = route.pop() {
            length = extend(length, [std::mem::replace(&mut last, next), next]);
            known.insert(next, length.clone());
        }
        length
    }
}
