//! Seeded inputs whose sites are lines and polygons, which cross, touch and lie in line.

use std::f64::consts::TAU;

use geo::MapCoords;
use geo_types::{Coord, Geometry, GeometryCollection, LineString, Point, Polygon, Rect};

use crate::domain::tests::shapes::{Random, polygon, turned};
use crate::tests::inputs::through;
use crate::{Diagram, Domain, Error, Options};

#[derive(Clone, Debug)]
pub struct Input {
    pub shape: Polygon,
    pub barriers: Vec<Geometry>,
    pub sites: Vec<Geometry>,
    pub offsets: Vec<f64>,
    pub probes: Vec<Coord>,
}

/// Where points are drawn from: anywhere in a square, or on its lattice.
#[derive(Clone, Copy)]
struct Sheet {
    size: usize,
    is_lattice: bool,
}

impl Sheet {
    fn point(self, random: &mut Random) -> Coord {
        match self.is_lattice {
            true => random.lattice_point(self.size, 1.0),
            false => Coord { x: random.share(), y: random.share() } * self.size as f64,
        }
    }

    fn near(self, random: &mut Random, from: Coord) -> Coord {
        let step = Self { size: 4, ..self }.point(random) - (2.0, 2.0).into();
        from + [step, (step.x, 0.0).into(), (0.0, step.y).into()][random.below(3)]
    }

    fn line(self, random: &mut Random) -> Geometry {
        let mut points = vec![self.point(random)];
        for index in 0..[1, 1, 2, 5][random.below(4)] {
            points.push(self.near(random, points[index]));
        }
        LineString(points).into()
    }

    /// A staircase of nearly level and nearly diagonal steps, as a shore that was traced from a grid.
    fn shore(self, random: &mut Random) -> Geometry {
        let (mut at, mut heading) = (self.point(random), random.below(8));
        let step = |_| {
            heading += 7 + random.below(3);
            let stride = turned((1.0, 0.0).into(), TAU / 8.0 * heading as f64);
            at = at
                + Coord { x: stride.x.round(), y: stride.y.round() } * (1 + random.below(3)) as f64
                    / 8.0;
            at + Coord { x: random.share(), y: random.share() }
                / if self.is_lattice { f64::INFINITY } else { 500.0 }
        };
        (0..2 * self.size).map(step).collect::<LineString>().into()
    }

    fn area(self, random: &mut Random) -> Geometry {
        let corner = self.point(random);
        let shape = match random.below(4) {
            0 => through((0..3 + random.below(3)).map(|_| self.near(random, corner)).collect()),
            1 if self.size > 5 => {
                let square = |from: f64, to: f64| {
                    Rect::new(corner + (from, from).into(), corner + (to, to).into())
                };
                Polygon::new(
                    square(-1.0, 2.0).to_polygon().into_inner().0,
                    vec![square(0.0, 1.0).to_polygon().into_inner().0],
                )
            }
            _ => Rect::new(corner, self.near(random, corner)).to_polygon(),
        };
        if Domain::new(shape.clone()).is_ok() { shape.into() } else { self.area(random) }
    }

    /// `kinds` limits the choice, so that some inputs have only lines, and some no points.
    fn site(self, random: &mut Random, shape: &Polygon, kinds: usize) -> Geometry {
        match random.below(kinds) {
            0 if self.size > 10 && random.below(4) == 0 => self.shore(random),
            0 | 1 => self.line(random),
            2 => {
                let wall = shape
                    .exterior()
                    .lines()
                    .nth(random.below(shape.exterior().0.len() - 1))
                    .unwrap();
                let along = |_| wall.start + wall.delta() * (random.below(5) as f64 / 4.0);
                (0..2).map(along).collect::<LineString>().into()
            }
            3 | 4 => self.area(random),
            5 => Geometry::GeometryCollection(
                (0..2).map(|_| self.site(random, shape, 7)).collect::<GeometryCollection>(),
            ),
            _ => Point(self.point(random) * 0.5 + self.point(random) * 0.5).into(),
        }
    }
}

impl Input {
    /// With `scale` times the width, and as many sites and barriers to the area.
    pub fn new(random: &mut Random, scale: usize) -> Self {
        let sheet = Sheet { size: scale * (3 + random.below(8)), is_lattice: random.below(4) > 0 };
        let shape = match random.below(2) {
            0 => polygon(
                [(0, 0), (1, 0), (1, 1), (0, 1)]
                    .map(|(x, y)| Coord { x: f64::from(x), y: f64::from(y) } * sheet.size as f64),
            ),
            _ => through((0..3 + random.below(12)).map(|_| sheet.point(random)).collect()),
        };
        let barrier = |random: &mut Random| {
            if random.below(2) == 0 { sheet.line(random) } else { sheet.area(random) }
        };
        let barriers: Vec<_> =
            (0..scale * scale * [0, 0, 2, 5][random.below(4)]).map(|_| barrier(random)).collect();
        let (kinds, limit) = ([3, 5, 7, 12][random.below(4)], [2, 5, 12][random.below(3)]);
        let sites: Vec<_> = (0..1 + random.below(scale * scale * limit))
            .map(|_| sheet.site(random, &shape, kinds))
            .collect();
        let probe = |k| Sheet { is_lattice: k % 2 == 0, size: 2 * sheet.size }.point(random) / 2.0;
        let probes: Vec<_> = (0..24).map(probe).collect();
        let angle = if random.below(2) == 0 { 0.0 } else { TAU * random.share() };
        let kind = random.below(5).min(2);
        // Some lie as far out as UTM coordinates do, where few digits are left for the shapes.
        let origin =
            Coord::from(if scale > 1 && random.below(2) == 0 { (5e5, 6e6) } else { (0.0, 0.0) });
        let turned = |at, angle| turned(at, angle) + origin;
        let offset =
            |_| [3.0 * random.share() - 1.0, random.below(6) as f64 / 2.0 - 1.0, 0.0][kind];
        let turn = |all: Vec<Geometry>| {
            all.iter().map(|one| one.map_coords(|at| turned(at, angle))).collect::<Vec<_>>()
        };
        let input = Self {
            offsets: (0..sites.len()).map(offset).collect(),
            shape: shape.map_coords(|at| turned(at, angle)),
            barriers: turn(barriers),
            sites: turn(sites),
            probes: probes.into_iter().map(|at| turned(at, angle)).collect(),
        };
        let is_valid = Domain::new(shape).is_ok();
        input.inside().filter(|_| is_valid).unwrap_or_else(|| Self::new(random, scale))
    }

    /// Without the sites that are outside, unless turning has made a polygon invalid.
    fn inside(mut self) -> Option<Self> {
        let domain = Domain::with_barriers(self.shape.clone(), &self.barriers).ok()?;
        let (_, claims) = domain.with_sites(&self.sites, &vec![0; self.sites.len()]).ok()?;
        let holds_point =
            |site| claims.points.iter().any(|&(of, at)| of == site && domain.contains(at));
        for site in
            (0..self.sites.len()).rev().filter(|&site| !claims.touches[site] && !holds_point(site))
        {
            self.sites.remove(site);
            self.offsets.remove(site);
        }
        (!self.sites.is_empty()).then_some(self)
    }

    /// The inputs with one site, barrier, vertex of a line or offset less.
    pub fn smaller(&self) -> Vec<Self> {
        let mut all = Vec::new();
        let mut add = |change: &dyn Fn(&mut Self)| {
            let mut input = self.clone();
            change(&mut input);
            all.extend(input.inside());
        };
        (0..self.barriers.len()).for_each(|k| add(&|input| _ = input.barriers.remove(k)));
        for (k, site) in self.sites.iter().enumerate() {
            add(&|input| _ = (input.sites.remove(k), input.offsets.remove(k)));
            let simpler = match site {
                Geometry::GeometryCollection(members) => members.0.clone(),
                Geometry::LineString(LineString(line)) if line.len() > 2 => {
                    [&line[1..], &line[..line.len() - 1]]
                        .map(|part| LineString(part.to_vec()).into())
                        .into()
                }
                _ => Vec::new(),
            };
            simpler.iter().for_each(|site| add(&|input| input.sites[k] = site.clone()));
            if self.offsets[k] != 0.0 {
                add(&|input| input.offsets[k] = 0.0);
            }
        }
        all
    }

    pub fn build(&self, options: Options) -> Result<Diagram, Error> {
        let domain = Domain::with_barriers(self.shape.clone(), &self.barriers).unwrap();
        domain.voronoi_of(&self.sites, &options.offsets(self.offsets.clone()))
    }
}
