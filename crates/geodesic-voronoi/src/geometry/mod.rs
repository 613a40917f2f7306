//! Numbers, points, exact signs, and the searches that know nothing of domains.

mod bounds;
mod box_tree;
mod conic;
mod double;
pub(crate) mod ends;
pub(crate) mod frame;
mod hand;
mod interval_tree;
mod order;
mod point;
pub(crate) mod predicates;
mod real;
mod segment;

pub(crate) use bounds::Bounds;
pub(crate) use box_tree::BoxTree;
pub(crate) use conic::Conic;
pub(crate) use double::Double;
pub(crate) use frame::{Frame, ROUNDING};
pub(crate) use hand::Hand;
pub(crate) use interval_tree::{Interval, IntervalTree};
pub(crate) use order::{along_hilbert_curve, in_random_rounds, in_runs, join_if, scramble};
pub(crate) use point::Point;
pub(crate) use real::{Real, ordered, unordered};
pub(crate) use segment::Segment;
