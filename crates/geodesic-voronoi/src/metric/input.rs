//! The rule for ties: the input, moved into general position by one fixed hash.
//!
//! The move is far below what `f64` can show, so only the later stages look at it. No triangle turns
//! over, each site ends strictly inside its own, and the two sides of a barrier move apart.

use std::cmp::Ordering;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::ball::{Ball, Doubt, Number, round_up};
use super::long::Long;
use super::names::Vertex;
use crate::geometry::predicates::orient;
use crate::geometry::{Double, Point, scramble};
use crate::handle::{Arena, Handle, filled, handle};
use crate::mesh::{Corner, Mesh, Triangle};
use crate::start::Start;

/// 2^-80. The double stage keeps some twenty bits of a tie that it breaks.
const MOVE: f64 = 1.0 / (1_u128 << 80) as f64;

/// A point moves by at most this share of its distance from a side of one of its triangles.
const SHARE_OF_ROOM: f64 = 1.0 / 1024.0;

/// Enough for the square of the move, under a square root, with over a quarter to spare.
const BITS: usize = 448;

handle!(struct SeatNumber);

/// A site on a side of its triangle, given by the corners so that it moves with them. It is at
/// a + (b - a) shares[0] + (c - a) shares[1].
struct Seat {
    corners: [Vertex; 3],
    shares: [Double; 2],
    /// Where that is, for the two stages that ask often.
    doubled: OnceLock<Point<Ball<Double>>>,
    lengthened: OnceLock<Box<Point<Ball<Long>>>>,
}

/// A wall of a site. Its normal is that of the moved corners, kept for the stages that ask often.
pub(super) struct Emitter {
    pub ends: [Vertex; 2],
    pub rounded: Point<Ball<f64>>,
    pub doubled: Point<Ball<Double>>,
    pub lengthened: OnceLock<Box<Point<Ball<Long>>>>,
}

impl Emitter {
    pub fn normal<N: Number>([from, to]: [Point<N>; 2]) -> Point<N> {
        (to - from).turned() / (to - from).length()
    }
}

pub(crate) struct Input {
    /// The corners, the sites and the eyes: the *places*. An eye is NaN.
    pub(super) points: Arena<Vertex, Point>,
    first_site: Vertex,
    first_eye: usize,
    emitters: Vec<Emitter>,
    pub(super) retries: u32,
    /// The moves of the corners that do not take the plain hash, sorted; and a mark on each.
    special_moves: Vec<(Vertex, Point)>,
    is_special: Arena<Vertex, bool>,
    /// For each site its seat, if it has one.
    seat_of: Vec<Option<SeatNumber>>,
    seats: Arena<SeatNumber, Seat>,
    /// How far a moved corner can be from its `f64`, and how far a site.
    radii: [f32; 2],
    pub(super) offsets: Vec<Double>,
    /// The length of the wide stage's numbers.
    pub(super) bits: usize,
    pub(super) has_holes: bool,
}

impl Input {
    /// `shared` are the corners on which another lies. Each of the `retries` has another hash and
    /// twice the bits.
    pub fn new(mesh: &Mesh, shared: &[Corner], sites: &[Start], retries: u32) -> Self {
        let corners = mesh.corners.iter().map(|&corner| Point::from(corner));
        let (points, walls) = sites.split_at(sites.partition_point(|site| site.wall.is_none()));
        let eyes = walls.iter().map(|_| Point { x: f64::NAN, y: f64::NAN });
        let mut input = Self {
            points: corners.chain(points.iter().map(|site| site.at)).chain(eyes).collect(),
            first_eye: mesh.corners.len() + points.len(),
            emitters: Vec::new(),
            first_site: Vertex::new(mesh.corners.len()),
            retries,
            special_moves: Vec::new(),
            is_special: filled(false, mesh.corners.len()),
            seat_of: vec![None; sites.len()],
            seats: Arena::new(),
            radii: [MOVE as f32; 2],
            offsets: offsets(mesh, sites),
            bits: BITS << retries,
            has_holes: !mesh.is_simple(),
        };
        input.move_corners(mesh, shared);
        let seat = |(index, site): (usize, &Start)| Some((index, input.seat(mesh, index, site)?));
        let seats: Vec<_> =
            points.par_iter().enumerate().with_min_len(8192).filter_map(seat).collect();
        for (index, seat) in seats {
            let point = input.seated(&seat, &Ball::exact);
            let (x, y) = (point.x.rounded(), point.y.rounded());
            // The quick stage needs no part of the move, even in a coordinate that is near zero.
            let near = |ball: Ball<f64>, given: f64| match (ball.middle - given).abs() < 8.0 * MOVE
            {
                true => (given, ball.radius + 8.0 * MOVE),
                false => (ball.middle, ball.radius),
            };
            let (x, y) = (near(x, sites[index].at.x), near(y, sites[index].at.y));
            input.radii[1] = input.radii[1].max(round_up(x.1.max(y.1)));
            input.points[input.first_site.plus(index)] = Point { x: x.0, y: y.0 };
            input.seat_of[index] = Some(input.seats.push_and_get_key(seat));
        }
        if !walls.is_empty() {
            let walls = walls.par_iter().with_min_len(8192).filter_map(|start| start.wall);
            input.emitters = walls.map(|wall| input.emitter_on(mesh, wall)).collect();
            input.put_in_order(sites);
        }
        input
    }

    fn emitter_on(&self, mesh: &Mesh, wall: Corner) -> Emitter {
        let ends = [wall, mesh.next_corner(wall)].map(Vertex::from);
        let doubled = Emitter::normal(ends.map(|end| self.doubled(end)));
        let rounded = Point { x: doubled.x.rounded(), y: doubled.y.rounded() };
        Emitter { ends, rounded, doubled, lengthened: OnceLock::new() }
    }

    /// Walls that meet start from one corner, and no move can part them. So each start is delayed:
    /// by the rank of its site, which gives the first site what ties, and by a hash, which is so small
    /// that the parabolas which it leaves are thinner than the grain. For up to 256 sites a rank
    /// outweighs the moves too.
    fn put_in_order(&mut self, starts: &[Start]) {
        let mut sites: Vec<_> = starts.iter().map(|start| start.site).collect();
        sites.sort_unstable();
        sites.dedup();
        let step = MOVE * (4096.0 / sites.len() as f64).clamp(0.25, 16.0);
        for (index, start) in starts.iter().enumerate() {
            let rank = sites.partition_point(|&site| site < start.site) as f64;
            let hash = self.hash(self.first_site.plus(index));
            // A point that is seated on a corner must make up for the way there.
            let seat = if start.wall.is_some() { 0.0 } else { 8.0 * MOVE };
            let delay = rank * step + (hash.x + hash.y / 4e9) * MOVE / 1024.0 - seat;
            let offset = &mut self.offsets[index];
            *offset = *offset + (delay * (1.0 + offset.high)).into();
        }
    }

    #[inline(always)]
    pub(super) fn has_emitters(&self) -> bool {
        !self.emitters.is_empty()
    }

    /// The emitter whose eye a vertex is.
    #[inline(always)]
    pub(super) fn emitter(&self, vertex: Vertex) -> Option<&Emitter> {
        self.emitters.get(vertex.index().wrapping_sub(self.first_eye))
    }

    pub(super) fn first_site(&self) -> Vertex {
        self.first_site
    }

    #[inline]
    fn point(&self, place: impl Into<Vertex>) -> Point {
        self.points[place.into()]
    }

    #[inline]
    fn seat_at(&self, place: Vertex) -> Option<&Seat> {
        if self.seats.is_empty() {
            return None;
        }
        Some(&self.seats[self.seat_of[place.index().checked_sub(self.first_site.index())?]?])
    }

    /// How far each moved coordinate of a place can be from its `point`.
    #[inline]
    pub(super) fn radius(&self, place: Vertex) -> f32 {
        self.radii[usize::from(place >= self.first_site)]
    }

    /// Where a place has moved to, in any kind of `number`.
    #[inline]
    pub(super) fn moved<N: Number>(
        &self,
        place: Vertex,
        number: &impl Fn(Double) -> N,
    ) -> Point<N> {
        match self.seat_at(place) {
            Some(seat) => self.seated(seat, number),
            None => self.shifted(place, number),
        }
    }

    #[inline]
    pub(super) fn doubled(&self, place: Vertex) -> Point<Ball<Double>> {
        match self.seat_at(place) {
            Some(seat) => *seat.doubled.get_or_init(|| self.seated(seat, &Ball::exact)),
            None => self.shifted(place, &Ball::exact),
        }
    }

    pub(super) fn lengthened(&self, place: Vertex) -> Point<Ball<Long>> {
        match self.seat_at(place) {
            Some(seat) => **seat.lengthened.get_or_init(|| self.seated(seat, &Long::ball).into()),
            None => self.shifted(place, &Long::ball),
        }
    }

    #[inline]
    fn shifted<N: Number>(&self, place: Vertex, number: &impl Fn(Double) -> N) -> Point<N> {
        let (point, shift) = (self.point(place), self.shift(place));
        Point { x: number(Double::sum(point.x, shift.x)), y: number(Double::sum(point.y, shift.y)) }
    }

    fn seated<N: Number>(&self, seat: &Seat, number: &impl Fn(Double) -> N) -> Point<N> {
        let [a, b, c] = seat.corners.map(|corner| self.shifted(corner, number));
        a + (b - a) * number(seat.shares[0]) + (c - a) * number(seat.shares[1])
    }

    /// The sign of the cross product of two vectors between corners, if only the move keeps them from
    /// being parallel. Lattices are full of those. With u × v = 0 it is u × δv + δu × (v + δv), where
    /// nothing large cancels, so `f64` will do.
    pub(super) fn cross_of_parallels(&self, pair: [[Vertex; 2]; 2]) -> Result<Ordering, Doubt> {
        pair.as_flattened().iter().all(|&end| end < self.first_site).then_some(()).ok_or(Doubt)?;
        let [u, v] = pair.map(|[from, to]| self.point(to).doubled() - self.point(from).doubled());
        let are_floats = [u.x, u.y, v.x, v.y].iter().all(|value| value.low == 0.0);
        (are_floats && u.x * v.y == u.y * v.x).then_some(()).ok_or(Doubt)?;
        let exact = |x: f64, y: f64| Point { x: Ball::exact(x), y: Ball::exact(y) };
        let shift = |end: Vertex| self.shift(end);
        let [du, dv] =
            pair.map(|ends| ends.map(shift)).map(|[a, b]| exact(b.x, b.y) - exact(a.x, a.y));
        let [u, v] = [u, v].map(|vector| exact(vector.x.high, vector.y.high));
        (u.cross(dv) + du.cross(v + dv)).sign()
    }

    /// Two numbers between -1 and 1.
    #[inline]
    fn hash(&self, place: Vertex) -> Point {
        let bits = scramble((u64::from(self.retries) << 40) + place.index() as u64 + 1);
        let share = |half: u64| (f64::from(half as i32) + 0.5) / f64::from(1_u32 << 31);
        Point { x: share(bits), y: share(bits >> 32) }
    }

    #[inline]
    fn shift(&self, place: Vertex) -> Point {
        if self.is_special.get(place) == Some(&true) {
            self.special_moves[self.special_moves.partition_point(|entry| entry.0 < place)].1
        } else {
            self.hash(place) * MOVE
        }
    }

    /// The corners of thin triangles move less, and shared ones move into their own wedge.
    fn move_corners(&mut self, mesh: &Mesh, shared: &[Corner]) {
        let cramped = |triangle: Triangle| {
            let [a, b, c] = mesh.points(triangle);
            let [u, v] = [b - a, c - a].map(|side| side.x.abs() + side.y.abs());
            let room = orient(a, b, c) / (u + v) * SHARE_OF_ROOM;
            (room < MOVE).then(|| triangle.sides().map(|side| (mesh.origin(side), room)))
        };
        let triangles =
            (0..mesh.triangle_count()).into_par_iter().with_min_len(8192).map(Triangle::new);
        let mut rooms: Vec<_> = triangles.filter_map(cramped).flatten_iter().collect();
        rooms.extend(shared.iter().map(|&corner| (corner, MOVE)));
        rooms.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        rooms.dedup_by_key(|entry| entry.0);
        for (corner, room) in rooms {
            let mut shift = self.hash(corner.into());
            if shared.binary_search(&corner).is_ok() {
                let [back, onward] = [mesh.previous_corner(corner), mesh.next_corner(corner)]
                    .map(|other| (self.point(other) - self.point(corner)).unit());
                let (outer, inner) = ((onward - back).turned(), back + onward);
                let sign = if orient_at(mesh, corner) > 0.0 { 1.0 } else { -1.0 };
                let middle = (outer + inner * sign).unit();
                shift = middle * (0.6 + 0.3 * shift.x) + middle.turned() * (shift.y / 64.0);
            }
            self.is_special[Vertex::from(corner)] = true;
            self.special_moves.push((corner.into(), shift * room));
        }
    }

    /// `None` for a site that is so far inside its triangle that no move takes it out.
    fn seat(&self, mesh: &Mesh, index: usize, site: &Start) -> Option<Seat> {
        let corners = site.location.triangle.sides().map(|side| Vertex::from(mesh.origin(side)));
        let side = |k: usize| [k, k + 1].map(|k| self.point(corners[k % 3]));
        let is_clear = |k: usize| {
            let [from, to] = side(k);
            let length = (to.x - from.x).abs() + (to.y - from.y).abs();
            orient(from.into(), to.into(), site.at.into()) > length * MOVE / SHARE_OF_ROOM
        };
        let foot = |k: usize| {
            let [from, to, at] = [side(k)[0], side(k)[1], site.at].map(Point::doubled);
            let share = (at - from).dot(to - from) / (to - from).dot(to - from);
            let share = share.clamp(0.0.into(), 1.0.into());
            ((from + (to - from) * share - at).length().high, k, share)
        };
        let feet = (0..3).filter(|&k| !is_clear(k)).map(foot);
        let (_, k, share) = feet.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let longest = (0..3).map(|k| (side(k)[1] - side(k)[0]).length()).fold(0.0, f64::max);
        let (blend, hash) = ((MOVE / longest).min(0.125), self.hash(self.first_site.plus(index)));
        let [along, inward] = [hash.x, hash.y].map(|hash| Double::from(blend * (0.6 + 0.4 * hash)));
        let shares = [share - share * (3.0 * blend).into() + along, inward];
        let corners = [0, 1, 2].map(|step| corners[(k + step) % 3]);
        Some(Seat { corners, shares, doubled: OnceLock::new(), lengthened: OnceLock::new() })
    }
}

/// Positive at a convex corner.
fn orient_at(mesh: &Mesh, corner: Corner) -> f64 {
    let [a, b, c] = [mesh.previous_corner(corner), corner, mesh.next_corner(corner)];
    orient(mesh.corner(a), mesh.corner(b), mesh.corner(c))
}

/// The offsets from the earliest, cut off beyond the longest path that the frame can hold. They are
/// stretched by 2^-64, so a site that is reached just as it starts gets no cell.
fn offsets(mesh: &Mesh, sites: &[Start]) -> Vec<Double> {
    let earliest = sites.iter().map(|site| site.offset).fold(f64::INFINITY, f64::min);
    let longest = Double::from(16.0 * mesh.corners.len() as f64);
    let offset = |site: &Start| {
        let delay = Double::sum(site.offset, -earliest).clamp(0.0.into(), longest);
        delay + (delay.high * 2f64.powi(-64)).into()
    };
    sites.iter().map(offset).collect()
}
