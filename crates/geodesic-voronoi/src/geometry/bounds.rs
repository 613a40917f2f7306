//! Axis-parallel boxes that, unlike `Rect`, may be empty.

use geo_types::Coord;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Coord,
    pub high: Coord,
}

impl Bounds {
    pub const EMPTY: Self = Self {
        low: Coord { x: f64::INFINITY, y: f64::INFINITY },
        high: Coord { x: f64::NEG_INFINITY, y: f64::NEG_INFINITY },
    };

    pub fn around(points: impl IntoIterator<Item = Coord>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, p| bounds.union(Self { low: p, high: p }))
    }

    pub fn union(self, other: Self) -> Self {
        // Cheaper than `f64::min` and `max`, which must look out for NaN.
        let min = |a: f64, b: f64| if b < a { b } else { a };
        let max = |a: f64, b: f64| if b > a { b } else { a };
        Self {
            low: Coord { x: min(self.low.x, other.low.x), y: min(self.low.y, other.low.y) },
            high: Coord { x: max(self.high.x, other.high.x), y: max(self.high.y, other.high.y) },
        }
    }

    pub fn contains(&self, p: Coord) -> bool {
        (self.low.x <= p.x) & (p.x <= self.high.x) & (self.low.y <= p.y) & (p.y <= self.high.y)
    }

    pub fn squared_distance(&self, p: Coord) -> f64 {
        let dx = (self.low.x - p.x).max(p.x - self.high.x).max(0.0);
        let dy = (self.low.y - p.y).max(p.y - self.high.y).max(0.0);
        dx * dx + dy * dy
    }

    pub fn largest_coordinate(&self) -> f64 {
        (-self.low.x).max(-self.low.y).max(self.high.x).max(self.high.y).max(0.0)
    }
}
