//! Searches along a line of numbers.

/// The last of `low..high` before the first that passes `test`. It takes `low` to fail and `high`
/// to pass without asking.
pub(super) fn last_failing(mut low: usize, mut high: usize, test: impl Fn(usize) -> bool) -> usize {
    while high - low > 1 {
        let middle = low.midpoint(high);
        if test(middle) { high = middle } else { low = middle }
    }
    low
}

/// Where a continuous function rises through zero in a part of `[0, 1]`, to the last bit.
///
/// This is the Illinois method, which takes about ten steps. Every third step halves the range,
/// so it never takes more than 160, whatever the size of the input.
pub(super) fn zero_of(range: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    let [mut low, mut high] = range.map(|at| (at, function(at)));
    let (mut weights, mut moved, mut step) = ([low.1, high.1], None, 0);
    while low.1 < 0.0 && high.1 > 0.0 && high.0 - low.0 > f64::EPSILON / 2.0 {
        step += 1;
        let middle = low.0.midpoint(high.0);
        let secant = low.0 + (high.0 - low.0) * (weights[0] / (weights[0] - weights[1]));
        let secant = secant.max(low.0.next_up()).min(high.0.next_down());
        let at = if step % 3 == 0 { middle } else { secant };
        let value = function(at);
        let end = usize::from(value > 0.0);
        *[&mut low, &mut high][end] = (at, value);
        weights[end] = value;
        if moved.replace(end) == Some(end) {
            weights[1 - end] /= 2.0;
        }
    }
    if -low.1 <= high.1 { low.0 } else { high.0 }
}
