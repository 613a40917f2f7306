//! The nearest of the walls that a search offers. Their order does not matter, so all searches agree.

use geo_types::Coord;

use crate::domain::parts::{Parts, Wall};
use crate::geometry::ends::{Ends, nearest_point, squared_distance};

pub(in crate::domain) struct Nearest<'a> {
    pub parts: &'a Parts,
    pub point: Coord,
    /// The square of the distance beyond which no wall counts any more.
    pub squared: f64,
    /// The wall, and the nearest point on it. Of equally near walls it is the last.
    pub found: Option<(Wall, Coord)>,
    /// The number of boxes and walls tested.
    pub work: usize,
}

impl<'a> Nearest<'a> {
    pub fn new(parts: &'a Parts, point: Coord, reach: f64) -> Self {
        Self { parts, point, squared: reach * reach, found: None, work: 0 }
    }

    pub fn offer(&mut self, wall: Wall) {
        self.work += 1;
        let foot = nearest_point(wall_ends(self.parts, wall), self.point);
        let squared = squared_distance(foot, self.point);
        if squared < self.squared
            || squared == self.squared && self.found.is_none_or(|(best, _)| best < wall)
        {
            (self.squared, self.found) = (squared, Some((wall, foot)));
        }
    }
}

pub(super) fn wall_ends(parts: &Parts, wall: Wall) -> Ends {
    let mesh = &parts.meshes[wall.part];
    let side = parts.wall_sides[wall.part][wall.corner];
    [wall.corner, mesh.origin(side.next())].map(|corner| mesh.corner(corner))
}

pub(super) fn all_walls(parts: &Parts) -> impl Iterator<Item = (Wall, Ends)> {
    let meshes = parts.meshes.iter_enumerated();
    let walls = meshes
        .flat_map(|(part, mesh)| mesh.corners.keys().map(move |corner| Wall { part, corner }));
    walls.map(|wall| (wall, wall_ends(parts, wall)))
}
