//! The lengths of routes, for the stages that have more digits than an anchor keeps.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Anchor, Metric, Route};
use crate::geometry::Double;
use crate::handle::Handle;

/// The lengths of the routes that a late stage has needed. Each leg is measured once in a branch and
/// once in the main metric, so all questions together pay O(1) an anchor.
pub(super) struct Weights<'a, T> {
    main: Option<&'a Weights<'a, T>>,
    known: Mutex<FxHashMap<Anchor, T>>,
}

impl<'a, T: Clone> Weights<'a, T> {
    pub fn new(main: Option<&'a Self>) -> Self {
        Self { main, known: Mutex::default() }
    }

    /// `start` takes a site's offset, and `extend` adds the leg between two anchors.
    pub fn get(
        &self,
        metric: &Metric,
        anchor: Anchor,
        start: &impl Fn(Double) -> T,
        extend: &impl Fn(T, [Anchor; 2]) -> T,
    ) -> T {
        let Route { parent, weight, .. } = *metric.route(anchor);
        if parent.is_none() {
            return start(weight);
        }
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut route, mut last) = (Vec::new(), anchor);
        let mut length = loop {
            if let Some(main) = self.main.filter(|_| last.index() < metric.inherited.len()) {
                break main.get(metric, last, start, extend);
            }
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
