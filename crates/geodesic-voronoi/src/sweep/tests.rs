//! An example of each operation, all in the middle triangle of one hexagon.
//!
//! ```text
//!                 (4, 6)
//!   (-5, 4) ------- + ------- (13, 4)
//!           \   d₂ / \ d₁   /
//!             \   /   \   /
//!         (0, 0) +--d--+ (8, 0)
//!                 \   /
//!                (4, -6)          the root
//! ```
//!
//! Sites are letters, and a corner that is an anchor is `+`.

use geo_types::Coord;

use super::agenda::{Agenda, Ways};
use super::operations::{self, Contact, Funnel, Partial, Patches, Propagation};
use super::tree::Tree;
use super::wavefronts::{Wavefront, Wavefronts};
use super::*;
use crate::domain::{Location, Part};
use crate::geometry::Hand;
use crate::mesh::{Corner, Side};
use crate::metric::{Anchor, Input};
use crate::start::{Site, Start};

const SCALE: f64 = 8.0;

struct Bench<'a> {
    fronts: Wavefronts,
    agenda: Agenda,
    draft: Subdivision<'a, 'a>,
    tracer: Tracer,
    tree: Tree<'a>,
    sources: Vec<Source>,
}

/// Runs `test` with the sides d, d₁ and d₂. The sites, from A on, are in the order of their triangles.
fn with_sites(sites: &[(f64, f64)], test: impl FnOnce(&mut Bench, [Side; 3])) {
    let point = |&at: &(f64, f64)| Coord::from(at) / SCALE;
    let corners = [(0., 0.), (4., -6.), (8., 0.), (13., 4.), (4., 6.), (-5., 4.)];
    let mut mesh = Mesh {
        corners: corners.iter().map(point).collect(),
        loop_starts: [0, 6].map(Corner::new).into(),
        origins: [0, 1, 2, 0, 2, 4, 4, 2, 3, 0, 4, 5].map(Corner::new).into_iter().collect(),
        twins: vec![None; 12].into(),
    };
    for [a, b] in [[2, 3], [4, 6], [5, 9]].map(|pair| pair.map(Side::new)) {
        (mesh.twins[a], mesh.twins[b]) = (Some(b), Some(a));
    }
    let start = |(index, at): (usize, Coord)| {
        let triangle = mesh.triangles().find(|&triangle| mesh.holds(triangle, at)).unwrap();
        let location = Location { part: Part::new(0), triangle };
        Start { location, wall: None, site: Site::new(index), at: at.into(), offset: 0.0 }
    };
    let starts: Vec<_> = sites.iter().map(point).enumerate().map(start).collect();
    let (input, sources) = (Input::new(&mesh, &[], &starts, 0), Source::of(&starts));
    let mut tree = Tree::new(&mesh);
    let all = Triangle::new(0)..Triangle::new(4);
    tree.occupy(all.clone(), sources.iter().map(|source| source.triangle));
    let (mut draft, mut agenda) = (Subdivision::new(&mesh, Metric::new(&input)), Agenda::new());
    draft.move_to(all.clone());
    agenda.move_to(all, Ways::UpOrDown);
    let (fronts, tracer) = (Wavefronts::new(), Tracer::default());
    test(&mut Bench { fronts, agenda, draft, tracer, tree, sources }, Triangle::new(1).sides());
}

impl Bench<'_> {
    fn sites_in(&self, triangle: Triangle) -> Vec<Source> {
        self.sources.iter().filter(|source| source.triangle == triangle).copied().collect()
    }

    fn initiate(&mut self, triangle: Triangle) -> Option<Partial> {
        let (sites, patches) = (self.sites_in(triangle), &mut Patches::default());
        operations::initiate(&mut self.draft, &mut self.tracer, patches, &self.tree, &sites)
            .unwrap()
    }

    /// The wavefront of the sites beyond a side of the middle triangle, as it enters there.
    fn arriving(&mut self, side: Side) -> Wavefront {
        let exit = self.draft.mesh().twin(side).unwrap();
        let contact = self.initiate(exit.triangle()).unwrap()[exit.position()];
        contact.into_wavefront(&mut self.fronts, &mut self.agenda, &mut self.draft, side).unwrap()
    }

    fn extended(&mut self, side: Side) -> (Wavefront, [HalfEdge; 2]) {
        let front = self.arriving(side);
        (
            front,
            operations::extend(&mut self.fronts, &mut self.agenda, &mut self.draft, front, side),
        )
    }

    /// The partial diagram of the sites below d₁ or d₂.
    fn entered(&mut self, side: Side, other_child: Hand) -> Option<Partial> {
        let ((mut front, at_corners), across) = (self.extended(side), side.exit(other_child));
        let (fronts, draft, kind) = (&mut self.fronts, &mut self.draft, self.tree.kind_on(across));
        let mut partial = [Contact::Enters { at_corners, outgoing: None }; 3];
        partial[across.position()] =
            Contact::Ends(operations::divide(fronts, draft, &mut front, side, other_child, kind));
        partial[0] = Contact::Leaves(front);
        Some(partial)
    }

    /// Steps 1 to 4. Also returns the chain on d₁.
    fn merged(&mut self, d1: Side) -> (Option<Partial>, Chain) {
        let both = [self.initiate(d1.triangle()), self.entered(d1, Hand::Right)];
        let sites = self.sites_in(d1.triangle());
        let Self { fronts, agenda, draft, tracer, .. } = self;
        let merged =
            operations::merge(fronts, agenda, draft, tracer, d1.triangle(), &sites, both).unwrap();
        let Some([_, Contact::Enters { outgoing: Some(chain), .. }, _]) = merged else { panic!() };
        (merged, chain)
    }

    fn name(&self, anchor: Anchor) -> char {
        self.draft.metric().parent(anchor).map_or(char::from(b'A' + anchor.index() as u8), |_| '+')
    }

    /// The anchors from left to right, with a space between wavelets.
    fn wavelets(&self, [first, _]: Wavefront) -> String {
        let all =
            std::iter::successors(Some(first), |&wavelet| self.fronts.beside(wavelet, Hand::Right));
        let names = |wavelet| {
            let slots = self.fronts.slots_of(wavelet).into_iter();
            slots.map(|slot| self.name(self.fronts.anchor(slot))).collect::<String>()
        };
        all.map(names).collect::<Vec<_>>().join(" ")
    }

    fn origin(&self, edge: HalfEdge) -> String {
        let at = self.draft.origin_spot(edge).estimate() * SCALE;
        format!("({:.1}, {:.1})", at.x.abs(), at.y.abs())
    }

    /// Each link's anchor, kind and origin.
    fn links(&self, chain: Chain) -> Vec<String> {
        let describe = |link: HalfEdge| {
            let (anchor, kind) = (self.name(self.draft[link].anchor), self.draft[link].kind);
            format!("{anchor} {kind:?} {}", self.origin(link))
        };
        self.draft.links(chain).map(describe).collect()
    }

    fn loose_arcs(&self) -> Vec<String> {
        let loose = self.draft.in_use().into_iter().filter(|&edge| self.draft[edge].is_loose);
        loose.map(|arc| self.origin(arc)).collect()
    }
}

#[test]
fn initiate_trims_the_euclidean_diagram_to_the_triangle() {
    with_sites(&[(2., 1.), (5., 1.)], |bench, [d, ..]| {
        let Some([Contact::Ends(chain), ..]) = bench.initiate(d.triangle()) else { panic!() };
        assert_eq!(bench.links(chain), ["A Gate (0.0, 0.0)", "B Gate (3.5, 0.0)"]);
    });
}

#[test]
fn extend_ends_a_wavelet_at_its_voronoi_vertex() {
    with_sites(&[(2., -1.), (4., -2.), (6., -1.)], |bench, [d, ..]| {
        let front = bench.arriving(d);
        assert_eq!(bench.wavelets(front), "A B C");
        operations::extend(&mut bench.fronts, &mut bench.agenda, &mut bench.draft, front, d);
        assert_eq!(bench.wavelets(front), "A C");
        let vertex = bench.fronts.edge_start(&bench.draft, front).estimate() * SCALE;
        assert_eq!((vertex.x, vertex.y), (4.0, 0.5));
        assert!(inspect::drawing(&bench.draft).contains("kind: Gap"));
    });
}

#[test]
fn split_gives_both_parts_the_wavelet_of_the_apex() {
    with_sites(&[(2., -1.), (5., -1.)], |bench, [d, ..]| {
        let (front, _) = bench.extended(d);
        let parts = operations::split(&mut bench.fronts, &mut bench.draft, front, d);
        assert_eq!(parts.map(|part| bench.wavelets(part)), ["A B", "B"]);
    });
}

#[test]
fn divide_closes_one_part_into_a_chain() {
    with_sites(&[(2., -1.), (5.2, -1.)], |bench, [d, ..]| {
        let ((mut front, _), Bench { fronts, draft, .. }) = (bench.extended(d), &mut *bench);
        let chain = operations::divide(fronts, draft, &mut front, d, Hand::Left, Kind::Gate);
        assert_eq!(bench.links(chain), ["B Gate (4.0, 6.0)", "A Gate (3.6, 5.4)"]);
        assert_eq!(bench.wavelets(front), "B");
    });
}

#[test]
fn merge_joins_the_wavefronts_and_makes_a_gate_where_the_site_wins() {
    with_sites(&[(5., 3.), (7., 2.5)], |bench, [_, d1, _]| {
        let (Some([Contact::Leaves(front), ..]), chain) = bench.merged(d1) else { panic!() };
        assert_eq!(bench.wavelets(front), "B A");
        assert_eq!(bench.links(chain), ["A Ungated(1) (8.0, 0.0)", "A Gate (6.0, 2.9)"]);
        assert!(bench.loose_arcs().is_empty());
    });
}

#[test]
fn insert_hands_a_gate_to_the_site_from_the_other_child() {
    with_sites(&[(5., 3.), (7., 2.5), (3., 5.5)], |bench, [_, d1, d2]| {
        let ((own, _), mut other) = (bench.merged(d1), bench.entered(d2, Hand::Left));
        operations::insert(&mut bench.draft, &mut bench.tracer, d1, &own, &mut other);
        let Some([_, Contact::Ends(chain), _]) = other else { panic!() };
        let links = ["A Ungated(1) (8.0, 0.0)", "A Gate (6.0, 2.9)", "C Gate (4.8, 4.9)"];
        assert_eq!(bench.links(chain), links);
        assert_eq!(bench.loose_arcs(), ["(4.8, 4.9)"]);
    });
}

#[test]
fn join_leaves_a_loose_arc_only_where_the_nearest_of_all_changes() {
    with_sites(&[(7., -1.), (5., 3.), (7., 2.5)], |bench, [d, d1, _]| {
        let ((_, chain), (mut above, _)) = (bench.merged(d1), bench.extended(d));
        let (sites, Bench { fronts, agenda, draft, tracer, .. }) =
            (bench.sites_in(d.triangle()), &mut *bench);
        draft.set_chain(d1, Some(chain));
        operations::divide(fronts, draft, &mut above, d, Hand::Left, Kind::Gate);
        let front =
            operations::join(fronts, agenda, draft, tracer, d1, Some(above), &sites).unwrap();
        // B goes on through its gate and as a ghost. Where A takes over from it, C is nearer still.
        assert_eq!(bench.wavelets(front), "BB A");
        assert_eq!(bench.loose_arcs(), ["(6.0, 2.9)"]);
    });
}

#[test]
fn propagate_bends_paths_round_a_corner_and_ends_them_on_the_walls() {
    with_sites(&[(7., -1.)], |bench, [d, ..]| {
        let (front, Bench { fronts, agenda, draft, .. }) = (bench.arriving(d), &mut *bench);
        let (funnel, progress) = (&mut Funnel::default(), crate::Progress::default());
        let [_, shaded, far] = Triangle::new(2).sides();
        let pulse = &mut Pulse::new(&progress);
        Propagation { fronts, agenda, draft, funnel, pulse, only: None }.carry(front, d);
        let on = |wall| bench.links(bench.draft.chain_on(wall).unwrap());
        assert_eq!(on(shaded), ["+ Wall (8.0, 0.0)"]);
        assert_eq!(on(far), ["+ Wall (13.0, 4.0)", "A Wall (12.2, 4.2)"]);
    });
}
