//! The distances at which bands end and contours run.

use super::options::positive;
use crate::{Error, ErrorKind, Result};

/// A step that gives more levels than this is a slip.
const MOST_LEVELS: f64 = 100_000.0;

/// The distances at which bands end and contours run. [`Solution::bands`](crate::Solution::bands)
/// has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Levels {
    /// Every multiple of this.
    Step(f64),
    /// These, in ascending order.
    Breaks(Vec<f64>),
}

impl From<f64> for Levels {
    fn from(step: f64) -> Self {
        Self::Step(step)
    }
}

impl From<Vec<f64>> for Levels {
    fn from(breaks: Vec<f64>) -> Self {
        Self::Breaks(breaks)
    }
}

impl Levels {
    /// The limits of bands that hold all distances from `least` to `most`, or up to `cut`. The
    /// last is infinite if the breaks end too soon.
    pub(super) fn limits(&self, [least, most]: [f64; 2], cut: Option<f64>) -> Result<Vec<f64>> {
        let mut limits = match self {
            &Self::Step(step) => multiples(step, least, most.min(cut.unwrap_or(most)))?,
            Self::Breaks(breaks) => {
                let is_sound = breaks.iter().all(|value| value.is_finite())
                    && breaks.is_sorted_by(|a, b| a < b);
                let Some(&first) = breaks.first().filter(|_| is_sound) else {
                    let fault = "must be distances in ascending order, such as 10,20,50";
                    return Err(Error::new(format!("the breaks {breaks:?} {fault}")));
                };
                let start = (least < first).then_some(least.min(0.0));
                let end = (breaks[breaks.len() - 1] < most).then_some(f64::INFINITY);
                start.into_iter().chain(breaks.iter().copied()).chain(end).collect()
            }
        };
        if let Some(cut) = cut.filter(|cut| limits.last().is_some_and(|last| cut < last)) {
            limits.retain(|&limit| limit < cut);
            limits.push(cut);
        }
        Ok(limits)
    }

    /// Those from `least` to `most` that have a line, up to and with `cut`.
    pub(super) fn lines(&self, range: [f64; 2], cut: Option<f64>) -> Result<Vec<f64>> {
        let end = range[1].min(cut.unwrap_or(f64::INFINITY));
        let mut levels = self.limits([range[0], end], None)?;
        levels.retain(|&level| range[0] < level && level < range[1] && level <= end);
        Ok(levels)
    }
}

/// From the last multiple at or below `least` to the first at or above `most`.
fn multiples(step: f64, least: f64, most: f64) -> Result<Vec<f64>> {
    let step = positive("the step", step)?;
    let first = (least / step).floor();
    let count = ((most / step).ceil() - first).max(1.0);
    if count > MOST_LEVELS || !first.is_finite() {
        let fault = format!(
            "a step of {step:?} gives over {MOST_LEVELS} levels, since distances reach {}; give a \
             larger one",
            crate::rounded(most)
        );
        return Err(Error::of(ErrorKind::Limit, fault));
    }
    // Three steps of 0.1 are 0.3 to the user, and 0.30000000000000004 to the machine.
    let tidy = |value: f64| format!("{value:.14e}").parse().unwrap_or(value);
    let mut all: Vec<f64> =
        (0..=count as u32).map(|k| tidy((first + f64::from(k)) * step)).collect();
    all.dedup();
    Ok(all)
}
