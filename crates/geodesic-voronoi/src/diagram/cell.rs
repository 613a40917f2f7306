//! Views of one cell and one subcell.

use geo_types::{Coord, Line};

use super::{Diagram, FaceId};
use crate::handle::{Handle, filled};
use crate::map::Spread;
use crate::start::Site;

/// What one site reaches first.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::Rect;
///
/// let room = Domain::new(Rect::new((0.0, 0.0), (8.0, 4.0)))?;
/// let diagram = room.voronoi(&[(0.0, 0.0).into(), (6.0, 0.0).into(), (0.0, 0.0).into()])?;
/// let cells: Vec<_> = diagram.cells().collect();
/// assert!((cells[0].area() - 12.0).abs() < 1e-12);
/// assert_eq!(cells[0].neighbours(), [1]);
/// assert!((cells[0].farthest().unwrap().1 - 5.0).abs() < 1e-12);
/// assert_eq!((cells[2].site(), cells[2].duplicate_of()), (2, Some(0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub(crate) diagram: &'a Diagram,
    site: usize,
}

/// The part of a cell whose shortest paths share their last bend, the *anchor*. In it the distance
/// to `x` is `anchor_distance() + |x - anchor()|`, unless it has an [`anchor_line`](Self::anchor_line)
/// or [is a footprint](Self::is_footprint).
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::wkt;
///
/// let ell = Domain::new(wkt!(POLYGON((0. 0., 4. 0., 4. 1., 1. 1., 1. 3., 0. 3.))))?;
/// let diagram = ell.voronoi(&[(4.0, 1.0).into()])?;
/// let shadow = diagram.subcells().find(|subcell| subcell.previous().is_some()).unwrap();
/// assert_eq!((shadow.anchor(), shadow.anchor_distance()), ((1.0, 1.0).into(), 3.0));
/// assert_eq!(shadow.previous().unwrap().anchor(), (4.0, 1.0).into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Subcell<'a> {
    diagram: &'a Diagram,
    id: FaceId,
}

impl Diagram {
    /// One cell for each site, in the order of the sites.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell<'_>> + DoubleEndedIterator + Clone {
        (0..self.site_count()).map(|site| Cell { diagram: self, site })
    }

    /// `read` of each cell, in the order of the sites. It runs on all cores and takes neighbouring
    /// cells together, so with many sites it is several times as fast as a loop over `cells`.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (8.0, 4.0)))?;
    /// let diagram = room.voronoi(&[(5.0, 1.0).into(), (1.0, 1.0).into()])?;
    /// assert_eq!(diagram.map_cells(|cell| cell.area().round()), [20.0, 12.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn map_cells<'a, R: Send>(&'a self, read: impl Fn(Cell<'a>) -> R + Sync + Send) -> Vec<R> {
        let order = self.sites_in_plane();
        by_site(
            &order,
            self.for_each(order.len(), |k| read(Cell { diagram: self, site: order[k].index() })),
        )
    }

    /// All sites in the order of their first faces, which lie together in memory as they do in the
    /// plane.
    pub(crate) fn sites_in_plane(&self) -> Vec<Site> {
        let with_faces = self.maps.iter().flat_map(|map| &map.faces).map(|face| face.site);
        let mut is_new = filled::<Site, _>(true, self.site_count());
        let all = with_faces.chain((0..self.site_count()).map(Site::new));
        all.filter(|&site| std::mem::take(&mut is_new[site])).collect()
    }

    /// The cell of one site, if there is such a site.
    pub fn cell(&self, site: usize) -> Option<Cell<'_>> {
        (site < self.site_count()).then_some(Cell { diagram: self, site })
    }

    /// All subcells, site by site. Those of no area are left out.
    pub fn subcells(
        &self,
    ) -> impl ExactSizeIterator<Item = Subcell<'_>> + DoubleEndedIterator + Clone {
        let firsts = self.subcell_starts[..self.subcell_starts.len() - 1].iter();
        firsts.map(|&first| Subcell { diagram: self, id: self.host(self.faces[first as usize]) })
    }
}

/// Puts what was made for each site of an `order` into the order of the sites.
pub(crate) fn by_site<R>(order: &[Site], made: impl IntoIterator<Item = R>) -> Vec<R> {
    let mut slots: Vec<_> = order.iter().map(|_| None).collect();
    order.iter().zip(made).for_each(|(site, made)| slots[site.index()] = Some(made));
    slots.into_iter().map(|slot| slot.expect("the order has every site")).collect()
}

impl Cell<'_> {
    /// The index of its site.
    pub fn site(&self) -> usize {
        self.site
    }

    /// Its area, from the exact arcs. It is 0 for a site that is a duplicate or is overrun.
    pub fn area(&self) -> f64 {
        let faces = self.diagram.faces_of_site(self.site).iter().map(|&id| self.diagram.face(id));
        let known = self.diagram.areas.get().map(|areas| areas[self.site]);
        let area =
            known.unwrap_or_else(|| faces.fold(0.0, |sum, (map, face)| sum + map.area(face)));
        area * self.diagram.scale() * self.diagram.scale()
    }

    /// The site at the same place that got the cell instead: the first with the least offset.
    pub fn duplicate_of(&self) -> Option<usize> {
        self.diagram.duplicates[Site::new(self.site)].map(Site::index)
    }

    /// The sites with which it shares an edge, ascending. A barrier between them does not count.
    pub fn neighbours(&self) -> Vec<usize> {
        let faces = self.diagram.faces_of_site(self.site).iter().map(|&id| self.diagram.face(id));
        let across = faces.flat_map(|(map, face)| {
            face.edges().filter(|&edge| !map.is_point(edge)).filter_map(|edge| map.across(edge))
        });
        let mut sites: Vec<_> =
            across.map(|face| face.site.index()).filter(|&site| site != self.site).collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    }

    /// Its point that is farthest from the site, and that distance with the site's offset. `None`
    /// if the cell is empty.
    pub fn farthest(&self) -> Option<(Coord, f64)> {
        // The distance is convex along every edge, so it peaks at a vertex.
        let faces = self.diagram.faces_of_site(self.site).iter().map(|&id| self.diagram.face(id));
        let vertices = faces.flat_map(|(map, face)| {
            let points = face.edges().map(|edge| map.point(map.origins[edge]));
            points.map(|point| (point, face.distance(point)))
        });
        let (point, distance) = vertices.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((self.diagram.outward(point), distance * self.diagram.scale()))
    }
}

impl Subcell<'_> {
    /// Its place in [`Diagram::subcells`].
    pub fn index(&self) -> usize {
        let (diagram, site) = (self.diagram, self.site());
        let before = diagram.faces_of_site(site).partition_point(|&id| diagram.host(id) < self.id);
        diagram
            .subcell_starts
            .partition_point(|&start| start < diagram.cell_starts[site] + before as u32)
    }

    /// The index of its site.
    pub fn site(&self) -> usize {
        self.diagram.face(self.id).1.site.index()
    }

    /// The last bend of its paths: a vertex of the domain or of a site, or the site itself. For a
    /// wall it is the first end, and for a footprint one of its vertices.
    pub fn anchor(&self) -> Coord {
        self.diagram.outward(self.diagram.face(self.id).1.anchor)
    }

    /// The wall of its site from which its paths start, at right angles and to the left.
    /// [`Domain::voronoi_of`](crate::Domain::voronoi_of) has an example.
    pub fn anchor_line(&self) -> Option<Line> {
        let (map, face) = self.diagram.face(self.id);
        let [start, end] = map.wall_of(face)?.map(|end| self.diagram.outward(end));
        Some(Line { start, end })
    }

    /// Whether it lies inside its site, where the distance is the offset throughout.
    /// [`Domain::voronoi_of`](crate::Domain::voronoi_of) has an example.
    pub fn is_footprint(&self) -> bool {
        self.diagram.face(self.id).1.spread == Spread::Flat
    }

    /// The length of the path from the site to the anchor, plus the site's offset.
    pub fn anchor_distance(&self) -> f64 {
        self.diagram.face(self.id).1.weight.high * self.diagram.scale()
    }

    /// The subcell through which the anchor is reached. `None` if the anchor is the site.
    pub fn previous(&self) -> Option<Self> {
        let (map, face) = self.diagram.face(self.id);
        let face = map.before(face)?;
        Some(Self { id: FaceId { face, ..self.id }, ..*self })
    }
}
