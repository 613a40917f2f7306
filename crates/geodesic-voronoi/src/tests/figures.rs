//! The figures of docs/algorithm.md, all from one pond. `GVD_FIGURES=1` writes them anew.

use std::fmt::Write;

use geo_types::{Coord, LineString, MultiPolygon, Polygon, wkt};

use crate::dijkstra::place_doors;
use crate::handle::{Handle, filled};
use crate::mesh::{Mesh, Triangle};
use crate::{Domain, Drawing};

const SITES: [(f64, f64); 4] = [(1.6, 3.3), (7.2, 0.9), (8.2, 5.3), (11.0, 0.9)];
const COLOURS: [&str; 4] = ["#a6cee3", "#fdbf6f", "#b2df8a", "#cab2d6"];
const THIN: &str = "fill='none' stroke='#666' stroke-width='.6'";

fn pond(island: bool) -> Domain {
    let shore = wkt!(LINESTRING(0. 0.5, 3. 0., 7.5 0.2, 8.6 2.8, 9.6 0., 12. 0.4, 11.8 5.8, 7.6 6., 4.4 5.7,
        3.2 2.2, 2.4 5.9, 0.2 5.6));
    let holes = island.then(|| wkt!(LINESTRING(5.2 2.6, 6.8 2.4, 6.4 4.2)));
    Domain::new(Polygon::new(shore, holes.into_iter().collect())).unwrap()
}

struct Figure {
    domain: Domain,
    svg: String,
}

fn pixel(point: Coord) -> Coord {
    Coord { x: 5.0 + 24.0 * point.x, y: 149.0 - 24.0 * point.y }
}

fn path(points: impl IntoIterator<Item = Coord>) -> String {
    let pixels = points.into_iter().map(pixel).map(|Coord { x, y }| format!("{x:.1} {y:.1}"));
    format!("M{}", pixels.collect::<Vec<_>>().join("L"))
}

fn outline(shape: &MultiPolygon) -> String {
    let rings = shape.iter().flat_map(|part| part.interiors().iter().chain([part.exterior()]));
    rings.map(|ring: &LineString| path(ring.0.clone()) + "Z").collect()
}

impl Figure {
    fn new(island: bool) -> Self {
        Self { domain: pond(island), svg: String::new() }
    }

    fn mesh(&self) -> &Mesh {
        self.domain.parts().first().unwrap()
    }

    fn add(&mut self, path: String, style: &str) {
        writeln!(self.svg, "<path d='{path}' {style}/>").unwrap();
    }

    fn label(&mut self, text: &str, at: Coord) {
        let Coord { x, y } = pixel(at);
        writeln!(self.svg, "<text x='{x:.1}' y='{y:.1}' font-size='11'>{text}</text>").unwrap();
    }

    fn outward(&self, points: impl IntoIterator<Item = Coord>) -> String {
        path(points.into_iter().map(|point| self.domain.frame().outward(point)))
    }

    fn home(&self, site: usize) -> Triangle {
        self.domain.locate(self.domain.frame().inward(SITES[site].into()))[0].triangle
    }

    /// The subcells of some of the sites.
    fn diagram(&mut self, sites: &[usize]) {
        let points: Vec<_> = sites.iter().map(|&site| SITES[site].into()).collect();
        let Ok(diagram) = self.domain.voronoi(&points) else { return };
        let shapes = diagram.draw(&Drawing::new(0.02).subcells(true)).unwrap().shapes;
        for (subcell, shape) in diagram.subcells().zip(shapes) {
            let colour = COLOURS[sites[subcell.site()]];
            self.add(
                outline(&shape),
                &format!(
                    "fill='{colour}' stroke='#333' stroke-width='.6' stroke-dasharray='1.5 1.5'"
                ),
            );
        }
        for edge in diagram.edges() {
            self.add(
                path(edge.line_string(0.02).unwrap()),
                "fill='none' stroke='#000' stroke-width='1.2'",
            );
        }
    }

    /// By their definition: in each triangle, the diagram of the sites below its root diagonal, or
    /// of all the others.
    fn partial(mut self, below: bool) -> Self {
        for triangle in self.mesh().triangles() {
            let ancestors =
                |site| std::iter::successors(Some(self.home(site)), |&t| self.mesh().parent(t));
            let sites: Vec<_> =
                (0..4).filter(|&site| ancestors(site).any(|t| t == triangle) == below).collect();
            let (id, corners) = (
                format!("t{}{below}", triangle.index()),
                self.outward(self.mesh().points(triangle)),
            );
            write!(
                self.svg,
                "<clipPath id='{id}'><path d='{corners}Z'/></clipPath><g clip-path='url(#{id})'>"
            )
            .unwrap();
            self.diagram(&sites);
            self.svg += "</g>";
            self.add(corners + "Z", THIN);
        }
        let wall =
            self.mesh().ends(Triangle::new(0).root_side()).map(|end| self.mesh().corner(end));
        self.add(self.outward(wall), "stroke='#c00' stroke-width='5'");
        self
    }

    fn whole(mut self) -> Self {
        self.diagram(&[0, 1, 2, 3]);
        self
    }

    /// Each anchor that is a corner, with the last leg of its route.
    fn anchors(mut self) -> Self {
        let diagram = self.domain.voronoi(&SITES.map(Coord::from)).unwrap();
        for (subcell, before) in
            diagram.subcells().filter_map(|cell| Some((cell, cell.previous()?)))
        {
            self.add(
                path([before.anchor(), subcell.anchor()]),
                "stroke='#c00' stroke-dasharray='3 2'",
            );
            self.add(
                path([subcell.anchor(); 2]),
                "stroke='#c00' stroke-width='6' stroke-linecap='round'",
            );
        }
        self.label("site", Coord::from(SITES[0]) - (1.0, 0.1).into());
        self.label("anchor", (1.5, 1.8).into());
        self.label("ray", (3.0, 1.3).into());
        self
    }

    fn doors(mut self) -> Self {
        let is_door =
            place_doors(self.mesh(), &filled(false, self.mesh().triangle_count()), false).is_door;
        for (side, &is_door) in is_door.iter_enumerated() {
            let ends = self.mesh().ends(side).map(|end| self.mesh().corner(end));
            self.add(
                self.outward(ends),
                if is_door { "stroke='#c00' stroke-width='3'" } else { THIN },
            );
        }
        self
    }

    fn finish(mut self, title: &str) -> String {
        let shore: String =
            self.mesh().rings().map(|ring| self.outward(ring.to_vec()) + "Z").collect();
        self.add(shore, "fill='none' stroke='#000' stroke-width='1.5'");
        for site in SITES {
            self.add(
                path([site.into(); 2]),
                "stroke='#000' stroke-width='6' stroke-linecap='round'",
            );
        }
        format!("{}<text x='149' y='168' text-anchor='middle'>{title}</text>", self.svg)
    }
}

#[test]
fn the_figures_in_the_docs_are_those_of_the_library() {
    let plain = || Figure::new(false);
    let passes = [
        (plain().partial(true), "SD: the sites below"),
        (plain().partial(false), "SD′: the sites above"),
        (plain().whole(), "their merge"),
    ];
    let doors = [
        (Figure::new(true).doors(), "one door, in red"),
        (Figure::new(true).whole(), "the diagram"),
    ];
    let anchors = [(plain().whole().anchors(), "anchors and subcells")];
    for (name, panels) in
        [("anchors", Vec::from(anchors)), ("passes", passes.into()), ("doors", doors.into())]
    {
        let width = 300 * panels.len();
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='175' viewBox='0 0 {width} 175' \
             font-family='sans-serif' font-size='13'><rect width='100%' height='100%' fill='#fff'/>\n"
        );
        for (index, (panel, title)) in panels.into_iter().enumerate() {
            writeln!(svg, "<g transform='translate({})'>{}</g>", 300 * index, panel.finish(title))
                .unwrap();
        }
        svg += "</svg>\n";
        let file = format!("{}/../../docs/images/{name}.svg", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("GVD_FIGURES").is_some() {
            std::fs::write(&file, &svg).unwrap();
        }
        assert!(std::fs::read_to_string(&file).unwrap() == svg, "GVD_FIGURES=1 renews {name}.svg");
    }
}
