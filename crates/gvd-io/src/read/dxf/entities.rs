//! Lays a drawing's entities flat, with blocks in their places, layer by layer.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use dxf::entities::{Entity, EntityType, Insert};
use dxf::{Block, Drawing, Vector};
use geo_types::{Coord, LineString};

use super::curves::{self, left};
use crate::read::limits::{Budget, deeper};
use crate::shape::length;
use crate::{Error, Result};

const X: Coord = Coord { x: 1.0, y: 0.0 };

/// What one layer holds.
#[derive(Default)]
pub(super) struct Shapes {
    pub lines: Vec<LineString>,
    pub points: Vec<Coord>,
    /// Of circles and blocks, but not of those within blocks.
    pub centres: Vec<Coord>,
    /// How many of each kind are not read.
    unread: BTreeMap<String, usize>,
    /// The layers that are not wanted, but on which its blocks have lines.
    elsewhere: BTreeSet<String>,
    pub has_width: bool,
}

impl Shapes {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.unread.is_empty()
    }

    /// What a CAD program shows with the layer, and is not read.
    pub fn losses(&self, layer: &str) -> Vec<String> {
        let unread = self.unread.iter().map(|(kind, count)| {
            format!("left out {count} {kind} on the layer {layer:?}; draw outlines as polylines")
        });
        let elsewhere = self.elsewhere.iter().map(|other| {
            format!("blocks on the layer {layer:?} have lines on {other:?}; name both to take them")
        });
        unread.chain(elsewhere).collect()
    }
}

/// In order of their names. Those that are not `wanted` stay empty.
pub(super) fn by_layer(
    drawing: &Drawing,
    scale: f64,
    wanted: Option<&str>,
    budget: &mut Budget,
) -> Result<Vec<(String, Shapes)>> {
    let blocks = drawing.blocks().map(|block| (block.name.to_lowercase(), block)).collect();
    let mut walk = Walk { blocks, wanted, budget, layers: BTreeMap::new() };
    let frame = Frame { origin: Coord::zero(), axes: [X * scale, left(X) * scale] };
    for entity in drawing.entities().filter(|entity| !entity.common.is_in_paper_space) {
        walk.add(entity, frame, "0", 0)?;
    }
    Ok(walk.layers.into_values().collect())
}

/// Where the coordinates of an entity lie in the drawing.
#[derive(Clone, Copy)]
struct Frame {
    origin: Coord,
    axes: [Coord; 2],
}

impl Frame {
    fn along(self, vector: Coord) -> Coord {
        self.axes[0] * vector.x + self.axes[1] * vector.y
    }

    fn place(self, point: Coord) -> Coord {
        self.origin + self.along(point)
    }

    /// Flat entities are given in a plane of their own, which is mirrored if it faces down.
    /// `None` if it is tilted.
    fn facing(self, normal: &Vector) -> Option<Self> {
        let axes = [self.axes[0] * normal.z.signum(), self.axes[1]];
        (normal.x.hypot(normal.y) <= 1e-6 * normal.z.abs()).then_some(Self { axes, ..self })
    }
}

struct Walk<'a> {
    blocks: HashMap<String, &'a Block>,
    wanted: Option<&'a str>,
    budget: &'a mut Budget,
    /// By their names in lower case.
    layers: BTreeMap<String, (String, Shapes)>,
}

fn flat(point: &dxf::Point) -> Coord {
    Coord { x: point.x, y: point.y }
}

impl Walk<'_> {
    /// Within a block, the layer 0 stands for `outer`, the layer that the block is put on.
    fn add(&mut self, entity: &Entity, frame: Frame, outer: &str, depth: usize) -> Result<()> {
        self.budget.points(1)?;
        if !entity.common.is_visible {
            return Ok(());
        }
        let name = if entity.common.layer == "0" { outer } else { &entity.common.layer };
        let mut piece = piece(&entity.specific, frame);
        if let EntityType::Insert(insert) = &entity.specific {
            // The flag 4 marks a block that lies in another file.
            let block = self.blocks.get(&insert.name.to_lowercase()).filter(|b| b.flags & 4 == 0);
            match (block, frame.facing(&insert.extrusion_direction)) {
                (Some(block), Some(frame)) => self.insert(insert, block, frame, name, depth)?,
                _ => piece = Piece::Unread("missing, external or tilted INSERT"),
            }
        }
        let wanted = self.wanted;
        let is_wanted = |name| wanted.is_none_or(|list| is_listed(list, name));
        let is_apart = !is_listed(outer, name) && (wanted.is_none() || !is_wanted(name));
        if depth > 0 && is_apart && matches!(piece, Piece::Line(_)) {
            self.layer(outer).elsewhere.insert(name.to_owned());
        }
        if is_wanted(name) {
            self.pay(&piece)?;
        }
        let shapes = self.layer(name);
        if !is_wanted(name) {
            return Ok(());
        }
        shapes.has_width |= has_width(&entity.specific);
        let centre = match &entity.specific {
            EntityType::Insert(insert) => Some((&insert.location, &insert.extrusion_direction)),
            EntityType::Circle(circle) => Some((&circle.center, &circle.normal)),
            _ => None,
        };
        let centre = centre.and_then(|(at, normal)| Some(frame.facing(normal)?.place(flat(at))));
        shapes.centres.extend(centre.filter(|_| depth == 0));
        match piece {
            Piece::Point(at) => shapes.points.push(at),
            Piece::Line(points) if !points.iter().all(|&point| length(point) < 1e100) => {
                let fault = "has coordinates that are far too large; correct them";
                return Err(Error::new(format!("the layer {name:?} {fault}")));
            }
            Piece::Line(points) => shapes.lines.push(LineString(points)),
            Piece::Unread(kind) => *shapes.unread.entry(kind.to_owned()).or_default() += 1,
            Piece::Nothing => {}
        }
        Ok(())
    }

    fn layer(&mut self, name: &str) -> &mut Shapes {
        let entry = self.layers.entry(name.to_lowercase());
        &mut entry.or_insert_with(|| (name.to_owned(), Shapes::default())).1
    }

    fn pay(&mut self, piece: &Piece) -> Result<()> {
        match piece {
            // Joining and nesting index each line, and copy its points.
            Piece::Line(points) => {
                self.budget.points(points.len())?;
                self.budget.features(4 + points.len() / 2)
            }
            Piece::Point(_) => self.budget.features(2),
            Piece::Unread(_) | Piece::Nothing => Ok(()),
        }
    }

    fn insert(
        &mut self,
        insert: &Insert,
        block: &Block,
        frame: Frame,
        layer: &str,
        depth: usize,
    ) -> Result<()> {
        let depth = deeper(depth)?;
        // Right angles are exact, so that walls of neighbouring blocks meet.
        let (sin, cos) = insert.rotation.to_radians().sin_cos();
        let exact = |value: f64| if insert.rotation % 90.0 == 0.0 { value.round() } else { value };
        let turned = Coord { x: exact(cos), y: exact(sin) };
        let [across, up] = [turned, left(turned)].map(|axis| frame.along(axis));
        let axes = [across * insert.x_scale_factor, up * insert.y_scale_factor];
        let first = Frame { origin: frame.place(flat(&insert.location)), axes };
        let origin = first.place(-flat(&block.base_point));
        let [rows, columns] = [insert.row_count, insert.column_count].map(|n| n.max(1) as usize);
        self.budget.points(rows * columns)?;
        for copy in 0..rows * columns {
            let shift = across * (insert.column_spacing * (copy % columns) as f64)
                + up * (insert.row_spacing * (copy / columns) as f64);
            let frame = Frame { origin: origin + shift, axes };
            block.entities.iter().try_for_each(|entity| self.add(entity, frame, layer, depth))?;
        }
        Ok(())
    }
}

fn has_width(entity: &EntityType) -> bool {
    match entity {
        EntityType::LwPolyline(line) => {
            let mut widths = line.vertices.iter().map(|v| v.starting_width.max(v.ending_width));
            line.constant_width > 0.0 || widths.any(|width| width > 0.0)
        }
        EntityType::Polyline(line) => {
            let mut widths = line.vertices().map(|v| v.starting_width.max(v.ending_width));
            line.default_starting_width > 0.0 || widths.any(|width| width > 0.0)
        }
        _ => false,
    }
}

enum Piece<'a> {
    Point(Coord),
    Line(Vec<Coord>),
    Unread(&'a str),
    Nothing,
}

fn piece(entity: &EntityType, frame: Frame) -> Piece<'_> {
    let round = |centre, radius: f64, start: f64, end: f64| {
        curves::arc(
            flat(centre),
            [X * radius, left(X) * radius],
            start.to_radians(),
            end.to_radians(),
        )
    };
    let quadrangle = |corners: [&dxf::Point; 4]| [0, 1, 3, 2, 0].map(|k| flat(corners[k])).to_vec();
    let up = &Vector::z_axis();
    let (points, normal) = match entity {
        EntityType::ModelPoint(point) => return Piece::Point(frame.place(flat(&point.location))),
        EntityType::Line(line) => (vec![flat(&line.p1), flat(&line.p2)], up),
        EntityType::LwPolyline(line) => {
            let vertices = line.vertices.iter().map(|v| (Coord { x: v.x, y: v.y }, v.bulge));
            (curves::polyline(vertices.collect(), line.is_closed()), &line.extrusion_direction)
        }
        EntityType::Polyline(line) if line.is_3d_polygon_mesh() || line.is_polyface_mesh() => {
            return Piece::Unread("mesh");
        }
        EntityType::Polyline(line) => {
            let vertices = line.vertices().filter(|vertex| !vertex.is_spline_frame_control_point());
            let vertices = vertices.map(|vertex| (flat(&vertex.location), vertex.bulge));
            let normal = if line.is_3d_polyline() { up } else { &line.normal };
            (curves::polyline(vertices.collect(), line.is_closed()), normal)
        }
        EntityType::Circle(circle) => {
            (round(&circle.center, circle.radius, 0.0, 0.0), &circle.normal)
        }
        EntityType::Arc(arc) => {
            (round(&arc.center, arc.radius, arc.start_angle, arc.end_angle), &arc.normal)
        }
        EntityType::Ellipse(oval) if frame.facing(&oval.normal).is_some() => {
            let major = Coord { x: oval.major_axis.x, y: oval.major_axis.y };
            let axes = [major, left(major) * (oval.minor_axis_ratio * oval.normal.z.signum())];
            (curves::arc(flat(&oval.center), axes, oval.start_parameter, oval.end_parameter), up)
        }
        EntityType::Ellipse(_) => return Piece::Unread("tilted ELLIPSE"),
        EntityType::Spline(spline) => match curves::spline(spline) {
            Some(points) => (points, up),
            None => return Piece::Unread("SPLINE without control points"),
        },
        EntityType::Solid(s) => (
            quadrangle([&s.first_corner, &s.second_corner, &s.third_corner, &s.fourth_corner]),
            &s.extrusion_direction,
        ),
        EntityType::Trace(s) => (
            quadrangle([&s.first_corner, &s.second_corner, &s.third_corner, &s.fourth_corner]),
            &s.extrusion_direction,
        ),
        // The sieve puts a text in the place of what is not read.
        EntityType::Text(text) => return Piece::Unread(&text.value),
        _ => return Piece::Nothing,
    };
    match frame.facing(normal) {
        Some(frame) => Piece::Line(points.into_iter().map(|point| frame.place(point)).collect()),
        None => Piece::Unread("tilted entity"),
    }
}

/// Whether a list of layers has this one. No layer's name may hold a comma.
pub(super) fn is_listed(list: &str, name: &str) -> bool {
    list.split(',').any(|listed| listed.trim().to_lowercase() == name.trim().to_lowercase())
}
