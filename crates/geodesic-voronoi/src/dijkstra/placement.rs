//! Chooses the diagonals that become doors.
//!
//! Without its dead ends, the dual graph is a *skeleton* of corridors between junctions. Each
//! corridor gets one door, on its shortest diagonal, where few subcells cross. A door that is far
//! longer than its neighbours is left out, unless it is the last on a cycle.

use rayon::prelude::*;

use crate::geometry::ends::span;
use crate::handle::{Arena, Handle, Unions, filled};
use crate::mesh::{Mesh, Side, Triangle};

/// So many times the shortest door of both its junctions make a door long. A row of holes has a fan
/// of those, each of which would cross cells all along the row.
const LONG: f64 = if cfg!(test) { 2.0 } else { 16.0 };

pub(crate) struct Placement {
    pub is_door: Arena<Side, bool>,
    /// The two sides of each, one after the other.
    pub doors: Vec<Side>,
    /// The doors that were left out.
    pub long: Vec<Side>,
}

/// The shortest diagonal of a corridor.
struct Narrows {
    side: Side,
    length: f64,
    junctions: [Triangle; 2],
}

/// Triangles that are `kept` count as no dead ends, and if `alone`, each is a piece by itself.
pub(crate) fn place_doors(mesh: &Mesh, is_kept: &Arena<Triangle, bool>, alone: bool) -> Placement {
    let is_alone = |side: Side| alone && is_kept[side.triangle()];
    let (mut is_door, mut doors) = (filled(false, mesh.twins.len()), Vec::new());
    let mut cut = |side: Side| {
        if let Some(twin) = mesh.twin(side).filter(|_| !is_door[side]) {
            (is_door[side], is_door[twin]) = (true, true);
            doors.extend([side, twin]);
        }
    };
    if alone {
        mesh.sides().filter(|&side| is_alone(side)).for_each(&mut cut);
    }

    let all = narrows(mesh, &skeleton(mesh, is_kept), is_alone);
    let mut least = filled::<Triangle, _>(f32::INFINITY, mesh.triangle_count());
    for Narrows { length, junctions, .. } in &all {
        junctions.iter().for_each(|&end| least[end] = least[end].min(*length as f32));
    }
    let (mut long, short): (Vec<_>, Vec<_>) = all.into_iter().partition(|door| {
        door.junctions.iter().all(|&end| door.length > LONG * f64::from(least[end]))
    });
    short.iter().for_each(|door| cut(door.side));

    // Kruskal's method keeps the pieces trees, and leaves the shortest doors on the cycles.
    long.sort_by(|a, b| b.length.total_cmp(&a.length));
    let mut pieces = Unions::new(if long.is_empty() { 0 } else { mesh.triangle_count() });
    let (long, on_cycles): (Vec<_>, Vec<_>) = long.iter().partition(|door| {
        let [a, b] = door.junctions.map(|end| pieces.leader(end));
        pieces.follow(a.max(b), a.min(b));
        a != b
    });
    on_cycles.iter().for_each(|door| cut(door.side));
    Placement { is_door, doors, long: long.iter().map(|door| door.side).collect() }
}

/// For each triangle, the number of its neighbours in the skeleton, or `None` if it is not in it.
fn skeleton(mesh: &Mesh, is_kept: &Arena<Triangle, bool>) -> Arena<Triangle, Option<u8>> {
    let neighbours =
        |triangle: Triangle| triangle.sides().into_iter().filter_map(|side| mesh.beyond(side));
    let mut degrees: Arena<Triangle, _> =
        mesh.triangles().map(|triangle| Some(neighbours(triangle).count() as u8)).collect();
    for mut triangle in mesh.triangles() {
        while degrees[triangle] == Some(1) && !is_kept[triangle] {
            degrees[triangle] = None;
            let Some(next) = neighbours(triangle).find(|&next| degrees[next].is_some()) else {
                break;
            };
            (triangle, degrees[next]) = (next, degrees[next].map(|degree| degree - 1));
        }
    }
    degrees
}

/// Those of the corridors that end at no triangle which is alone.
fn narrows(
    mesh: &Mesh,
    degrees: &Arena<Triangle, Option<u8>>,
    is_alone: impl Fn(Side) -> bool + Sync,
) -> Vec<Narrows> {
    let is_corridor = |side: Side| degrees[side.triangle()] == Some(2) && !is_alone(side);
    // A joint goes by the side by which one leaves a triangle, and that by which one enters.
    let joint = |exit: Side| {
        degrees[exit.triangle()]?;
        let entry = mesh.twin(exit)?;
        degrees[entry.triangle()].map(|_| [exit, entry])
    };
    let length = |side: Side| {
        let [from, to] = mesh.ends(side).map(|corner| mesh.corner(corner));
        span(from, to)
    };
    let walk = |[start, mut end]: [Side; 2]| {
        let (mut side, mut least) = (start, length(start));
        while is_corridor(end) && end.triangle() != start.triangle() {
            let Some([exit, entry]) = joint(end.next()).or_else(|| joint(end.previous())) else {
                break;
            };
            if length(exit) < least {
                (side, least) = (exit, length(exit));
            }
            end = entry;
        }
        (Narrows { side, length: least, junctions: [start, end].map(Side::triangle) }, [start, end])
    };
    // A skeleton with no junction is one ring, and any joint of it will do as a start.
    if mesh.sides().filter_map(joint).all(|[exit, _]| is_corridor(exit)) {
        return mesh.sides().find_map(joint).map(|first| walk(first).0).into_iter().collect();
    }
    let sides = (0..mesh.twins.len()).into_par_iter().with_min_len(1 << 14).map(Side::new);
    // Each corridor is walked from both ends.
    (sides.filter(|&side| !is_corridor(side) && !is_alone(side)).filter_map(joint).map(walk))
        .filter_map(|(narrows, [start, end])| (start < end && !is_alone(end)).then_some(narrows))
        .collect()
}
