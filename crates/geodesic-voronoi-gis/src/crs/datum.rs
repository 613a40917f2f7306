//! Shifts between a datum and WGS 84.
//!
//! EPSG publishes many for one datum, each for an area, and they differ by up to hundreds of
//! metres. Each point takes the most accurate one that covers it, as it does in PROJ.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use geo_types::Coord;
use proj_core::{
    AreaOfUse, CoordinateOperation, CoordinateOperationId, HelmertParams, OperationMethod,
};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::shape::Extent;

pub(super) const WGS84: u32 = 6326;

/// How a system's datum is known.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Datum {
    /// EPSG's, whose published shifts are used.
    pub code: Option<u32>,
    /// The PROJ term of a shift that the definition states, for want of any other.
    pub stated: Option<String>,
    /// Its own code, if it counts from another meridian and borrows the shifts of `code`.
    pub borrower: Option<u32>,
}

/// All that are known for one datum, the best first.
pub(super) struct Shifts {
    shifts: Vec<Shift>,
    /// Where EPSG applies them to a datum that borrows them. Elsewhere PROJ makes no shift.
    lent: Vec<Extent>,
    wgs84: Proj,
    /// Whether it is within metres of WGS 84 without any: as all are that share its size, since
    /// they were fixed by satellites, and as spheres are by convention.
    needs_none: bool,
}

struct Shift {
    /// Empty if it holds everywhere.
    areas: Vec<Extent>,
    /// Missing if it moves nothing.
    degrees: Option<Proj>,
}

impl Shifts {
    /// `axes` are those of the ellipsoid, unless EPSG gives them.
    pub fn new(datum: &Datum, axes: (f64, f64)) -> Option<Self> {
        let (a, b) = datum.axes().unwrap_or(axes);
        let is_modern = (a - 6_378_137.0).abs() <= 2.0;
        let on =
            |term: &str| Proj::from_proj_string(&format!("+proj=longlat {term} +a={a} +b={b}"));
        let mut shifts = Vec::new();
        for route in datum.code.map(|code| routes(code, !is_modern)).unwrap_or_default() {
            let h = route.helmert;
            let numbers = [h.dx(), h.dy(), h.dz(), h.rx(), h.ry(), h.rz(), h.ds()];
            let term = format!("+towgs84={}", numbers.map(|n| n.to_string()).join(","));
            let is_null = is_modern && numbers == [0.0; 7];
            let degrees = if is_null { None } else { Some(on(&term).ok()?) };
            shifts.push(Shift { areas: route.areas, degrees });
        }
        if let Some(term) = datum.stated.as_ref().filter(|_| shifts.is_empty()) {
            shifts.push(Shift { areas: Vec::new(), degrees: Some(on(term).ok()?) });
        }
        let wgs84 = Proj::from_proj_string("+proj=longlat +datum=WGS84").ok()?;
        let is_shifted = shifts.iter().any(|shift| shift.size(&wgs84) > 1e-4);
        let lent = datum.borrower.map(areas_of_shifts).unwrap_or_default();
        Some(Self { shifts, lent, wgs84, needs_none: (is_modern || a == b) && !is_shifted })
    }

    pub fn is_unknown(&self) -> bool {
        self.shifts.is_empty() && !self.needs_none
    }

    /// Whether a shift is meant for this point, or none is needed.
    pub fn covers(&self, point: Coord) -> bool {
        let holds = |areas| gap(areas, point) == 0.0;
        self.needs_none || holds(&self.lent) && self.shifts.iter().any(|shift| holds(&shift.areas))
    }

    /// Outside all areas the nearest serves, which is far better than none.
    pub fn apply(&self, point: Coord, to_wgs84: bool) -> Option<Coord> {
        let gap = |shift: &Shift| gap(&shift.areas, point);
        let nearest = self.shifts.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let Some(own) = nearest.and_then(|shift| shift.degrees.as_ref()) else {
            return Some(point);
        };
        if to_wgs84 { moved(own, &self.wgs84, point) } else { moved(&self.wgs84, own, point) }
    }
}

impl Shift {
    /// In degrees, in the middle of its area.
    fn size(&self, wgs84: &Proj) -> f64 {
        let at = self.areas.first().map_or(Coord::zero(), Extent::centre);
        let to = self.degrees.as_ref().and_then(|own| moved(own, wgs84, at));
        to.map_or(0.0, |to| crate::shape::length(to - at))
    }
}

/// In degrees from the nearest of the areas. No area at all stands for everywhere.
fn gap(areas: &[Extent], point: Coord) -> f64 {
    let copies = [0.0, 360.0].map(|turn| (point.x + 180.0).rem_euclid(360.0) - 180.0 + turn);
    let gaps = areas.iter().flat_map(|area| copies.map(|x| area.distance(Coord { x, ..point })));
    gaps.reduce(f64::min).unwrap_or(0.0)
}

fn moved(from: &Proj, to: &Proj, point: Coord) -> Option<Coord> {
    let (x, y) = transform_xy(from, to, point.x.to_radians(), point.y.to_radians()).ok()?;
    let x = x.to_degrees();
    Some(Coord { x: x + 360.0 * ((point.x - x) / 360.0).round(), y: y.to_degrees() })
}

impl Datum {
    /// Whether EPSG lists the datum but no shift of any kind for it, so that no program has one.
    pub fn is_unrelated(&self) -> bool {
        /// Their shifts are offsets in degrees, which `proj-core` leaves out.
        const BY_OFFSETS: [u32; 4] = [1048, 6120, 6600, 6815];
        static RELATED: LazyLock<BTreeSet<u32>> = LazyLock::new(|| {
            let ends = operations().flat_map(|one| [one.source_datum_epsg, one.target_datum_epsg]);
            ends.flatten().chain(BY_OFFSETS).collect()
        });
        self.stated.is_none() && self.code.is_some_and(|code| !RELATED.contains(&code))
    }

    pub fn axes(&self) -> Option<(f64, f64)> {
        let ellipsoid = proj_core::lookup_datum_epsg(self.code?)?.ellipsoid();
        Some((ellipsoid.semi_major_axis(), ellipsoid.b()))
    }
}

/// A published shift, or two in a row.
#[derive(Clone)]
struct Route {
    ends: [u32; 2],
    helmert: HelmertParams,
    areas: Vec<Extent>,
    /// In metres.
    accuracy: f64,
}

/// From a datum to WGS 84: the direct ones, or else perhaps those by way of one other datum.
fn routes(datum: u32, may_go_round: bool) -> Vec<Route> {
    let from = |start: u32| PUBLISHED.iter().filter(move |route| route.ends[0] == start);
    let direct = |start| from(start).filter(|route| route.ends[1] == WGS84);
    let mut routes: Vec<_> = direct(datum).cloned().collect();
    if routes.is_empty() && may_go_round {
        let onward =
            |first: &'static Route| direct(first.ends[1]).filter_map(|next| first.then(next));
        routes.extend(from(datum).flat_map(onward));
    }
    let size = |route: &Route| {
        let bands = route.areas.iter().map(|Extent { low, high }| {
            (high.x - low.x) * (high.y.to_radians().sin() - low.y.to_radians().sin())
        });
        bands.sum::<f64>()
    };
    routes.sort_by(|a, b| a.accuracy.total_cmp(&b.accuracy).then(size(a).total_cmp(&size(b))));
    routes
}

impl Route {
    fn then(&self, next: &Self) -> Option<Self> {
        let pairs = self.areas.iter().flat_map(|a| next.areas.iter().map(move |b| (a, b)));
        let shared = pairs.map(|(a, b)| Extent {
            low: Coord { x: a.low.x.max(b.low.x), y: a.low.y.max(b.low.y) },
            high: Coord { x: a.high.x.min(b.high.x), y: a.high.y.min(b.high.y) },
        });
        let areas: Vec<_> = shared.filter(Extent::has_area).collect();
        let helmert = self.helmert.compose_approx(&next.helmert).ok()?;
        let (ends, accuracy) = ([self.ends[0], next.ends[1]], self.accuracy + next.accuracy);
        (!areas.is_empty()).then_some(Self { ends, helmert, areas, accuracy })
    }
}

/// EPSG's current shifts that need no grid, in both directions.
static PUBLISHED: LazyLock<Vec<Route>> = LazyLock::new(|| {
    let routes = operations().filter(|known| !known.superseded).filter_map(|known| {
        Some(Route {
            ends: [known.source_datum_epsg?, known.target_datum_epsg?],
            helmert: helmert(&known.method)?,
            areas: known.areas_of_use.iter().map(extent).collect(),
            accuracy: known.accuracy.map_or(1e3, |accuracy| accuracy.meters),
        })
    });
    let both_ways = |route: Route| {
        let [from, to] = route.ends;
        [Route { ends: [to, from], helmert: route.helmert.inverse(), ..route.clone() }, route]
    };
    routes.flat_map(both_ways).collect()
});

/// Where EPSG leads a datum to WGS 84, by any method.
fn areas_of_shifts(datum: u32) -> Vec<Extent> {
    static ALL: LazyLock<Vec<(u32, Vec<Extent>)>> = LazyLock::new(|| {
        let ending = operations().filter(|known| known.target_datum_epsg == Some(WGS84));
        let areas = |known: CoordinateOperation| {
            Some((known.source_datum_epsg?, known.areas_of_use.iter().map(extent).collect()))
        };
        ending.filter_map(areas).collect()
    });
    ALL.iter().filter(|known| known.0 == datum).flat_map(|known| known.1.clone()).collect()
}

fn operations() -> impl Iterator<Item = CoordinateOperation> {
    let all = (1024..32768).filter_map(|id| proj_core::lookup_operation(CoordinateOperationId(id)));
    all.filter(|operation| !operation.deprecated)
}

fn helmert(method: &OperationMethod) -> Option<HelmertParams> {
    match method {
        OperationMethod::Identity => HelmertParams::translation(0.0, 0.0, 0.0).ok(),
        OperationMethod::Helmert { params } => Some(*params),
        OperationMethod::GeocentricAffine { params } => {
            let ([x, y, z], m) = (params.translation(), params.matrix());
            let [rx, ry, rz] = [m[7] - m[5], m[2] - m[6], m[3] - m[1]].map(f64::to_degrees);
            let scale = ((m[0] + m[4] + m[8]) / 3.0 - 1.0) * 1e6;
            HelmertParams::new(x, y, z, rx * 1800.0, ry * 1800.0, rz * 1800.0, scale).ok()
        }
        _ => None,
    }
}

fn extent(area: &AreaOfUse) -> Extent {
    let east = if area.east < area.west { area.east + 360.0 } else { area.east };
    Extent::of([(area.west, area.south).into(), (east, area.north).into()])
}
