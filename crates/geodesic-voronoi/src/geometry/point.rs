//! Points and vectors of the plane.

use std::ops::{Add, Div, Mul, Neg, Sub};

use geo_types::Coord;

use super::{Double, Real};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point<T = f64> {
    pub x: T,
    pub y: T,
}

impl<T: Real> Point<T> {
    #[inline]
    pub fn dot(self, other: Self) -> T {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub fn cross(self, other: Self) -> T {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub fn length(self) -> T {
        self.dot(self).sqrt()
    }

    /// A quarter turn counterclockwise.
    #[inline]
    pub fn turned(self) -> Self {
        Self { x: -self.y, y: self.x }
    }
}

impl Point {
    pub fn unit(self) -> Self {
        self * (1.0 / self.length())
    }

    /// Grows with the angle of a direction, by 4 in a full turn.
    pub fn bearing(self) -> f64 {
        let share = self.x / (self.x.abs() + self.y.abs());
        if self.y < 0.0 { share - 1.0 } else { 1.0 - share }
    }

    /// Equal for equal points, to sort or hash them by.
    pub fn key(self) -> [u64; 2] {
        [self.x, self.y].map(|value| (value + 0.0).to_bits())
    }

    pub fn doubled(self) -> Point<Double> {
        Point { x: self.x.into(), y: self.y.into() }
    }
}

impl From<Coord> for Point {
    fn from(Coord { x, y }: Coord) -> Self {
        Self { x, y }
    }
}

impl From<Point> for Coord {
    fn from(Point { x, y }: Point) -> Self {
        Self { x, y }
    }
}

impl<T: Real> Add for Point<T> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<T: Real> Sub for Point<T> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<T: Real> Neg for Point<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { x: -self.x, y: -self.y }
    }
}

impl<T: Real> Mul<T> for Point<T> {
    type Output = Self;

    #[inline]
    fn mul(self, factor: T) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl<T: Real> Div<T> for Point<T> {
    type Output = Self;

    #[inline]
    fn div(self, divisor: T) -> Self {
        Self { x: self.x / divisor, y: self.y / divisor }
    }
}
