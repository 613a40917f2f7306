//! The lengths of routes, for the stages that have more digits than an anchor keeps.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::{Anchor, Metric, Route};
use crate::geometry::Double;

/// The lengths of the routes that a late stage has needed. Each leg is measured once in a build,
/// so all questions together pay O(1) an anchor.
pub(super) struct Weights<T>(Mutex<HashMap<Anchor, T>>);

impl<T: Clone> Weights<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// `start` takes a site's offset, and `extend` adds the leg between two anchors.
    pub fn get(
        &self,
        metric: &Metric,
        anchor: Anchor,
        start: impl Fn(Double) -> T,
        extend: impl Fn(T, [Anchor; 2]) -> T,
    ) -> T {
        let Route { parent, weight, .. } = *metric.route(anchor);
        if parent.is_none() {
            return start(weight);
        }
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut route, mut last) = (Vec::new(), anchor);
        let mut length = loop {
            match (known.get(&last), metric.route(last)) {
                (Some(length), _) => break length.clone(),
                (None, &Route { parent: None, weight, .. }) => break start(weight),
                (None, &Route { parent: Some(parent), .. }) => {
                    route.push(std::mem::replace(&mut last, parent))
                }
            }
        };
        while let Some(next) = route.pop() {
            length = extend(length, [std::mem::replace(&mut last, next), next]);
            known.insert(next, length.clone());
        }
        length
    }
}
