//! A conformal projection fitted to one domain.
//!
//! The ellipsoid goes to Gauss's sphere, and that to the plane: stereographically for a compact
//! domain, and by an oblique Mercator for a long one. Being conformal, the map has one scale at
//! each point, so its range over the domain bounds the error of every path length.

use std::f64::consts::PI;

use geo_types::Coord;

type Vector = [f64; 3];

/// Gauss's conformal sphere, whose scale is constant to second order around one latitude.
#[derive(Clone, Debug)]
struct Sphere {
    eccentricity: f64,
    semi_major: f64,
    longitude: f64,
    exponent: f64,
    shift: f64,
}

impl Sphere {
    fn new((semi_major, flattening): (f64, f64), centre: Coord) -> Self {
        let squared = flattening * (2.0 - flattening);
        let latitude = centre.y.clamp(-89.0, 89.0).to_radians();
        let exponent = (1.0 + squared / (1.0 - squared) * latitude.cos().powi(4)).sqrt();
        let eccentricity = squared.sqrt();
        let mut sphere =
            Self { eccentricity, semi_major, longitude: centre.x, exponent, shift: 0.0 };
        sphere.shift = (latitude.sin() / exponent).atanh() - sphere.isometric(latitude);
        sphere
    }

    fn isometric(&self, latitude: f64) -> f64 {
        self.exponent * (latitude.tan().asinh() - self.bulge(latitude)) + self.shift
    }

    fn bulge(&self, latitude: f64) -> f64 {
        self.eccentricity * (self.eccentricity * latitude.sin()).atanh()
    }

    fn forward(&self, point: Coord) -> Vector {
        crossing(self.meridian(point.x), self.parallel(point.y))
    }

    fn meridian(&self, longitude: f64) -> (f64, f64) {
        (self.exponent * (longitude - self.longitude).to_radians()).sin_cos()
    }

    fn parallel(&self, latitude: f64) -> (f64, f64) {
        let isometric = self.isometric(latitude.clamp(-90.0, 90.0).to_radians());
        (isometric.cosh(), isometric.tanh())
    }

    fn inverse(&self, [x, y, z]: Vector) -> Coord {
        let isometric = ((z / x.hypot(y)).asinh() - self.shift) / self.exponent;
        // Each round gains a factor of the squared eccentricity, 1/150.
        let step = |latitude, _| (isometric + self.bulge(latitude)).sinh().atan();
        let latitude = (0..8).fold(z.atan2(x.hypot(y)), step);
        let longitude = self.longitude + (y.atan2(x) / self.exponent).to_degrees();
        Coord { x: longitude, y: latitude.to_degrees() }
    }

    /// Radians on the sphere for each metre on the ellipsoid.
    fn scale(&self, latitude: f64) -> f64 {
        let latitude = latitude.clamp(-89.999, 89.999).to_radians();
        let normal = self.semi_major / (1.0 - (self.eccentricity * latitude.sin()).powi(2)).sqrt();
        self.exponent / self.isometric(latitude).cosh() / (normal * latitude.cos())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Projection {
    sphere: Sphere,
    /// The centre, and the directions along and across the domain there.
    axes: [Vector; 3],
    /// The sine and cosine of the angle from east to the direction along the domain.
    turn: (f64, f64),
    mercator: bool,
    radius: f64,
}

impl Projection {
    /// The projection with the least scale error that a short search finds for `outline`, whose
    /// longitudes are continuous around `centre`.
    pub fn fit(ellipsoid: (f64, f64), centre: Coord, outline: &[Coord]) -> Self {
        let sphere = Sphere::new(ellipsoid, centre);
        let sample = outline.iter().step_by(outline.len() / 2000 + 1);
        let sample: Vec<_> = sample.map(|&point| sphere.forward(point)).collect();
        let middle = middle_of_cap(&sample, sphere.forward(centre));
        let east = unit([-middle[1], middle[0], 0.0]);
        let north = cross(middle, east);
        let axes = [middle, east, north];
        let round = Self { sphere, axes, turn: (0.0, 1.0), mercator: false, radius: 1.0 };
        let strips = (0..90).map(|step| {
            let (sin, cos) = (f64::from(step) * PI / 90.0).sin_cos();
            let (along, across) = (mix(east, cos, north, sin), mix(east, -sin, north, cos));
            let (low, high) = range(sample.iter().map(|&point| dot(point, across)));
            let (up, level) = ((low + high) / 2.0).asin().sin_cos();
            let axes = [mix(middle, level, across, up), along, mix(middle, -up, across, level)];
            Self { axes, turn: (sin, cos), mercator: true, ..round.clone() }
        });
        let worst = |map: &Self| range(sample.iter().map(|&point| map.stretch(point))).1;
        let best = strips.fold(round.clone(), |a, b| if worst(&b) < worst(&a) { b } else { a });
        let (low, high) = best.scales(outline);
        Self { radius: 2.0 / (low + high), ..best }
    }

    /// A bound on the relative error of lengths inside `outline`.
    pub fn scale_error(&self, outline: &[Coord]) -> f64 {
        let (low, high) = self.scales(outline);
        (1.0 - low).max(high - 1.0)
    }

    /// The sphere's scale is monotone in latitude, and the plane's grows from 1 at its centre or
    /// axis, so the outline has the extremes of both.
    fn scales(&self, outline: &[Coord]) -> (f64, f64) {
        let (south, north) = range(outline.iter().map(|point| point.y));
        let (low, high) = range([south, north].into_iter().map(|y| self.sphere.scale(y)));
        let stretch = range(outline.iter().map(|&p| self.stretch(self.sphere.forward(p)))).1;
        (self.radius * low, self.radius * high * stretch)
    }

    fn stretch(&self, point: Vector) -> f64 {
        let [up, along, _] = self.axes.map(|axis| dot(axis, point));
        if self.mercator { 1.0 / up.hypot(along) } else { 2.0 / (1.0 + up) }
    }

    /// Metres east and north of the centre.
    pub fn forward(&self, point: Coord) -> Coord {
        self.flatten(self.sphere.forward(point))
    }

    /// The same for rows of points. In a grid of degrees, each meridian and parallel is worked out once.
    pub fn forward_rows(&self, points: impl Iterator<Item = Coord>, columns: usize) -> Vec<Coord> {
        let unknown = (f64::NAN, (0.0, 0.0));
        let (mut meridians, mut parallel) = (vec![unknown; columns], unknown);
        let project = |(Coord { x, y }, column): (Coord, usize)| {
            if meridians[column].0 != x {
                meridians[column] = (x, self.sphere.meridian(x));
            }
            if parallel.0 != y {
                parallel = (y, self.sphere.parallel(y));
            }
            self.flatten(crossing(meridians[column].1, parallel.1))
        };
        points.zip((0..columns).cycle()).map(project).collect()
    }

    fn flatten(&self, point: Vector) -> Coord {
        let [up, along, across] = self.axes.map(|axis| dot(axis, point));
        let (u, v) = if self.mercator {
            (along.atan2(up), across.atanh())
        } else {
            (2.0 * along / (1.0 + up), 2.0 * across / (1.0 + up))
        };
        let (sin, cos) = self.turn;
        Coord { x: u * cos - v * sin, y: u * sin + v * cos } * self.radius
    }

    pub fn inverse(&self, point: Coord) -> Coord {
        let (Coord { x, y }, (sin, cos)) = (point / self.radius, self.turn);
        let (u, v) = (x * cos + y * sin, y * cos - x * sin);
        let [up, along, across] = if self.mercator {
            [u.cos(), u.sin(), v.sinh()]
        } else {
            [1.0 - (u * u + v * v) / 4.0, u, v]
        };
        let level = mix(self.axes[0], up, self.axes[1], along);
        self.sphere.inverse(mix(level, 1.0, self.axes[2], across))
    }
}

/// Where a meridian of the sphere crosses a parallel.
fn crossing((sin, cos): (f64, f64), (cosh, tanh): (f64, f64)) -> Vector {
    [cos / cosh, sin / cosh, tanh]
}

/// Nearly the centre of the smallest cap around the points: steps ever shorter towards the farthest.
fn middle_of_cap(points: &[Vector], start: Vector) -> Vector {
    (2..200).fold(start, |middle, step| {
        let gap = |point: &Vector| {
            let chord = mix(*point, 1.0, middle, -1.0);
            dot(chord, chord)
        };
        let farthest = points.iter().max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(&start);
        unit(mix(middle, f64::from(step - 1), *farthest, 1.0))
    })
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| (low.min(v), high.max(v)))
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn mix(a: Vector, s: f64, b: Vector, t: f64) -> Vector {
    [0, 1, 2].map(|k| a[k] * s + b[k] * t)
}

fn unit(a: Vector) -> Vector {
    a.map(|value| value / dot(a, a).sqrt())
}
