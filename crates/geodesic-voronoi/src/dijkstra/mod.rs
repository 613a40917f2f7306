use crate::build::Draft;
use crate::domain::mesh::Mesh;
use crate::geometry::{Point, Real};
use crate::sweep::{Inconsistent, Source};
pub(crate) fn run<T: Real>(_: &Mesh, _: Vec<Point<T>>, _: &[Source<T>]) -> Result<Draft<T>, Inconsistent> { Err(Inconsistent("this engine is not built yet")) }
