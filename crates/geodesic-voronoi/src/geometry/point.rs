//! Points and vectors of the plane.

use std::ops::{Add, Mul, Sub};

use geo_types::Coord;

use super::Real;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point<T = f64> {
    pub x: T,
    pub y: T,
}

impl<T: Real> Point<T> {
    pub fn dot(self, other: Self) -> T {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> T {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> T {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * (T::ONE / self.length())
    }

    /// A quarter turn counterclockwise.
    pub fn turned(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    pub fn rounded(self) -> Point {
        Point { x: self.x.to_f64(), y: self.y.to_f64() }
    }
}

impl<T: Real> From<Coord> for Point<T> {
    fn from(Coord { x, y }: Coord) -> Self {
        Self { x: x.into(), y: y.into() }
    }
}

impl From<Point> for Coord {
    fn from(Point { x, y }: Point) -> Self {
        Self { x, y }
    }
}

impl<T: Real> Add for Point<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<T: Real> Sub for Point<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<T: Real> Mul<T> for Point<T> {
    type Output = Self;

    fn mul(self, factor: T) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}
