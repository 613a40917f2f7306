//! The tables of cells and subcells.

use geo_types::{Coord, Geometry, MultiPolygon, Polygon};
use geodesic_voronoi::{Cell, Diagram, Options};
use rayon::prelude::*;

use super::{Monitor, Part, Solution, TableOptions};
use crate::outgoing::{Outgoing, simplest};
use crate::shape::rings;
use crate::{Column, Layer, Result, Value};

/// The size of a cell, or of what is left when it is cut off.
#[derive(Clone, Copy)]
struct Measures {
    /// From the exact arcs.
    area: f64,
    /// The farthest point, in the input's coordinates, and its distance.
    farthest: Option<(Coord, f64)>,
}

/// What the paths of a subcell come from last, in the input's coordinates.
#[derive(Clone, Copy)]
struct Anchor {
    site: usize,
    /// A footprint has none.
    start: Option<Coord>,
    /// Of a wall.
    end: Option<Coord>,
    distance: f64,
}

/// For each site as given, its cell and what was made of that in the plane.
struct ReadCells<R> {
    shapes: Vec<Option<Geometry>>,
    readings: Vec<Option<R>>,
    /// What is unreached in the regions that have a site.
    rest: Vec<Polygon>,
}

impl Solution {
    /// A row for each site: its cell, `site`, `area`, `max_distance`, `farthest_x`, `farthest_y`
    /// and its attributes. It heeds `tolerance` and `max_distance`. Neighbours share their vertices
    /// exactly. A site that is skipped, repeated or overrun has no geometry.
    ///
    /// # Errors
    /// If the tolerance is not above 0 or asks for too many points, or the work is cancelled.
    pub fn cells(&self, options: &TableOptions, monitor: &mut Monitor) -> Result<Layer> {
        let table = self.cells_alone(options, monitor)?;
        Ok(with_attributes(table, self.sites.input.layer.columns.clone(), monitor))
    }

    /// The same, without a copy of the attributes.
    #[doc(hidden)]
    pub fn into_cells(self, options: &TableOptions, monitor: &mut Monitor) -> Result<Layer> {
        let table = self.cells_alone(options, monitor)?;
        Ok(with_attributes(table, self.sites.input.layer.columns, monitor))
    }

    /// The geometry of [`cells`](Self::cells) alone.
    #[doc(hidden)]
    pub fn polygons(&self, options: &TableOptions) -> Result<Vec<Option<Geometry>>> {
        Ok(self.read_cells(options, |_, _, _| ())?.shapes)
    }

    /// The measures of whole cells alone.
    #[doc(hidden)]
    pub fn measures(&self) -> Vec<Column> {
        columns(&self.of_cells(|part, cell| self.measure(part, cell, None)))
    }

    /// A row for each part of a cell whose paths make the same last bend: its polygon, `site`,
    /// `anchor_x`, `anchor_y` and `anchor_distance`. It heeds `tolerance`.
    ///
    /// With lines or polygons as sites there are three more. An anchor that is a wall of a site ends
    /// at `anchor_x2`, `anchor_y2`. A `footprint` is a polygon's own area, and has no anchor.
    ///
    /// # Errors
    /// As for [`cells`](Self::cells).
    pub fn subcells(&self, options: &TableOptions, monitor: &mut Monitor) -> Result<Layer> {
        monitor.progress.begin("drawing the subcells", None)?;
        let (mut table, mut rows, mut rest) = (self.ground.table(), Vec::new(), Vec::new());
        for part in &self.parts {
            let outgoing = self.outgoing(part, options)?;
            let drawn = outgoing.subcells()?;
            rest.extend(drawn.unreached);
            for (subcell, shape) in part.diagram.subcells().zip(drawn.faces) {
                if shape.is_some() {
                    let restore = |at| outgoing.region.restore_point(at);
                    rows.push(Some(Anchor {
                        site: part.rows[subcell.site()],
                        start: (!subcell.is_footprint()).then(|| restore(subcell.anchor())),
                        end: subcell.anchor_line().map(|wall| restore(wall.end)),
                        distance: subcell.anchor_distance(),
                    }));
                    table.geometries.push(shape);
                }
            }
        }
        if let Some(rest) = self.kept_rest(rest, monitor)? {
            table.geometries.push(Some(rest));
            rows.push(None);
        }
        let reals =
            |name, read: fn(Anchor) -> _| Column::reals(name, rows.iter().map(|&row| read(row?)));
        table.columns = vec![
            Column::indices("site", rows.iter().map(|&row| Some(row?.site))),
            reals("anchor_x", |anchor| Some(anchor.start?.x)),
            reals("anchor_y", |anchor| Some(anchor.start?.y)),
            reals("anchor_distance", |anchor| Some(anchor.distance)),
        ];
        if self.has_walls() {
            let is_footprint =
                |row: &Option<Anchor>| row.map_or(Value::Null, |a| Value::Bool(a.start.is_none()));
            table.columns.extend([
                reals("anchor_x2", |anchor| Some(anchor.end?.x)),
                reals("anchor_y2", |anchor| Some(anchor.end?.y)),
                Column::new("footprint", rows.iter().map(is_footprint)),
            ]);
        }
        Ok(table)
    }

    /// The parts of the domain from which no site can be reached.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn unreached(&self, monitor: &mut Monitor) -> Result<MultiPolygon> {
        let mut parts = Vec::new();
        for part in &self.parts {
            parts.extend(self.outgoing(part, &TableOptions::default())?.unreached()?);
        }
        self.with_empty_regions(parts, monitor)
    }

    /// Adds the regions that hold no site at all.
    fn with_empty_regions(
        &self,
        mut parts: Vec<Polygon>,
        monitor: &mut Monitor,
    ) -> Result<MultiPolygon> {
        for (region, _) in self.by_region().filter(|(_, part)| part.is_none()) {
            // Only a diagram draws a region with its barriers cut out, and any site will do.
            let region = &self.ground.regions[region];
            let site = region.domain().closest_point(region.domain().bounds().center());
            let how = Options::default().progress(monitor.progress.nested());
            let diagram = &region.domain().voronoi_with(&[site], &how)?;
            parts.extend(
                Outgoing { region, diagram, tolerance: diagram.default_tolerance() }.whole()?,
            );
        }
        Ok(MultiPolygon(parts))
    }

    /// `rest` was drawn together with the cells, so that they share their vertices.
    pub(super) fn kept_rest(
        &self,
        rest: Vec<Polygon>,
        monitor: &mut Monitor,
    ) -> Result<Option<Geometry>> {
        let rest =
            self.keep_unreached.then(|| self.with_empty_regions(rest, monitor)).transpose()?;
        Ok(rest.and_then(|rest| simplest(rest.into())))
    }

    fn cells_alone(&self, options: &TableOptions, monitor: &mut Monitor) -> Result<Layer> {
        monitor.progress.begin("drawing the cells", None)?;
        let limit = options.limit()?;
        let ReadCells { shapes, readings: mut measures, rest } = self
            .read_cells(options, |part, cell, shape| {
                self.measure(part, cell, limit.map(|limit| (limit, shape)))
            })?;
        let mut table = Layer { geometries: shapes, ..self.ground.table() };
        let count = measures.len();
        if let Some(rest) = self.kept_rest(rest, monitor)? {
            table.geometries.push(Some(rest));
            measures.push(Some(Measures { area: self.unreached_area(), farthest: None }));
        }
        let rows = (0..measures.len()).map(|row| (row < count).then_some(row));
        table.columns = vec![Column::indices("site", rows.clone())];
        table.columns.extend(columns(&measures));
        table.columns.extend(self.ground.placement(&self.sites, rows, str::to_owned));
        Ok(table)
    }

    fn read_cells<R: Send>(
        &self,
        options: &TableOptions,
        read: impl Fn(&Part, Cell<'_>, &MultiPolygon) -> R + Sync + Send,
    ) -> Result<ReadCells<R>> {
        let (mut shapes, mut readings, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for part in &self.parts {
            let outgoing = self.outgoing(part, options)?;
            let (drawn, read) =
                outgoing.cells(options.limit()?, |c, shape| read(part, c, shape))?;
            shapes.push(drawn.faces);
            readings.push(read);
            rest.extend(drawn.unreached);
        }
        let shapes = self.spread(shapes).into_iter().map(Option::flatten).collect();
        Ok(ReadCells { shapes, readings: self.spread(readings), rest })
    }

    /// `cut` is the distance at which the cell is cut off, and what is left of it in the plane.
    fn measure(&self, part: &Part, cell: Cell, cut: Option<(f64, &MultiPolygon)>) -> Measures {
        let (area, farthest) = match (cell.farthest(), cut) {
            (Some((_, distance)), Some((limit, shape))) if distance > limit => (
                cell.area_within(limit),
                farthest_vertex(&part.diagram, shape).map(|at| (at, limit)),
            ),
            (farthest, _) => (cell.area(), farthest),
        };
        let region = &self.ground.regions[part.region];
        Measures { area, farthest: farthest.map(|(at, far)| (region.restore_point(at), far)) }
    }
}

/// Of a cell that is cut off, a vertex on the cut.
fn farthest_vertex(diagram: &Diagram, cell: &MultiPolygon) -> Option<Coord> {
    let vertices = cell.iter().flat_map(rings).flatten();
    let measured = vertices.filter_map(|&at| Some((at, diagram.nearest(at)?.distance())));
    measured.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| at)
}

fn columns(measures: &[Option<Measures>]) -> Vec<Column> {
    let fields: [(_, fn(Measures) -> _); 4] = [
        ("area", |cell| Some(cell.area)),
        ("max_distance", |cell| Some(cell.farthest?.1)),
        ("farthest_x", |cell| Some(cell.farthest?.0.x)),
        ("farthest_y", |cell| Some(cell.farthest?.0.y)),
    ];
    let column = |(name, field): (_, fn(_) -> _)| {
        Column::reals(name, measures.iter().map(|cell| cell.and_then(field)))
    };
    fields.into_par_iter().map(column).collect()
}

pub(super) fn with_attributes(
    mut table: Layer,
    mut attributes: Vec<Column>,
    monitor: &mut Monitor,
) -> Layer {
    attributes.iter_mut().for_each(|column| column.values.resize(table.len(), Value::Null));
    table.adopt(attributes, table.columns.len(), &mut monitor.notes);
    table
}
