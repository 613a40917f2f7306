//! Tests of what the engines rely on. Those of the public interface are in `tests/domain.rs`.

mod barriers;
mod check;
mod locate;
pub(crate) mod shapes;
mod triangulation;
