//! What the tests do after each operation: check the invariants, and draw the draft if asked.
//!
//! With `GVD_DRAW=folder`, each operation writes a numbered SVG there before it is checked.

use std::fmt::Write;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::subdivision::{Chain, Kind, Subdivision};
use crate::geometry::{Bounds, Hand, Point};
use crate::mesh::Side;
use crate::metric::Vertex;

/// A check takes time linear in the draft and the mesh, so larger ones are left alone.
const LARGEST: usize = 500;

pub(super) trait Validate {
    /// Panics unless the invariant holds.
    fn validate(&self, draft: &Subdivision);
}

/// The chains of a partial diagram that nothing has cut.
impl Validate for [Chain; 3] {
    fn validate(&self, draft: &Subdivision) {
        self.iter()
            .flat_map(|&chain| draft.links(chain))
            .for_each(|link| draft.validate_face(link));
    }
}

pub(super) fn after(operation: &str, draft: &Subdivision, parts: &[&dyn Validate]) {
    static FOLDER: std::sync::LazyLock<Option<String>> =
        std::sync::LazyLock::new(|| std::env::var("GVD_DRAW").ok());
    static FRAMES: AtomicUsize = AtomicUsize::new(0);
    if let Some(folder) = &*FOLDER {
        let frame = FRAMES.fetch_add(1, Ordering::Relaxed);
        std::fs::create_dir_all(folder).unwrap();
        std::fs::write(format!("{folder}/{frame:04} {operation}.svg"), drawing(draft)).unwrap();
    }
    if FOLDER.is_some() || draft.len().max(draft.mesh().triangle_count()) <= LARGEST {
        parts.iter().for_each(|part| part.validate(draft));
    }
}

/// Each half-edge is a chord that is set off into its face, and names itself under the pointer.
/// What was cut off is drawn too, and an edge that is still open has no length.
pub(super) fn drawing(draft: &Subdivision) -> String {
    let (mesh, at) = (draft.mesh(), |vertex: Vertex| draft.metric().spot(vertex).estimate());
    let Bounds { low, high } = Bounds::around(mesh.origins.iter().map(|&c| at(c.into()).into()));
    let scale = 960.0 / (high.x - low.x).max(high.y - low.y);
    let pixel =
        |p: Point| Point { x: 20.0 + (p.x - low.x) * scale, y: 20.0 + (high.y - p.y) * scale };
    let mut svg =
        String::from("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1000 1000'>\n");
    let mut line = |ends: [Vertex; 2], shift: f64, colour: &str, title: String| {
        let [a, b] = ends.map(|end| pixel(at(end)));
        let aside = if a == b { Point::default() } else { (a - b).unit().turned() * shift };
        let (Point { x, y }, Point { x: u, y: v }) = (a + aside, b + aside);
        let style = format!("stroke='{colour}' stroke-width='2' stroke-linecap='round'");
        writeln!(
            svg,
            "<path d='M{x:.1} {y:.1}L{u:.1} {v:.1}' {style}><title>{title}</title></path>"
        )
        .unwrap();
    };
    let ends = |side: Side| mesh.ends(side).map(Vertex::from);
    mesh.sides().for_each(|side| line(ends(side), 0.0, "gainsboro", format!("{side:?}")));
    for edge in draft.in_use() {
        let colour = match draft[edge].kind {
            _ if draft[edge].is_loose => "red",
            Kind::Arc => "black",
            Kind::Ray | Kind::InnerRay => "steelblue",
            Kind::Gap => "orange",
            Kind::Gate | Kind::Inlet => "green",
            Kind::Ungated(_) => "purple",
            Kind::Wall => "gray",
            Kind::Dead => "pink",
        };
        let ends = [draft[edge].origin, draft.tip(edge, Hand::Left)];
        line(ends, 2.0, colour, format!("{edge:?}: {:?}", draft[edge]));
        let anchor = draft.metric().place_of(draft[edge].anchor);
        if at(anchor).x.is_finite() {
            line([anchor; 2], 0.0, "crimson", format!("{:?}", draft[edge].anchor));
        }
    }
    svg + "</svg>\n"
}
