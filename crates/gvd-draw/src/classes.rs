//! Sorts the values of a column, or bands of distance, into classes with a colour each.

use std::collections::BTreeMap;

use geodesic_voronoi_gis::{Column, Value};

use crate::colour::{Colour, GROUND, OBSTACLE, PALETTE};
use crate::legend::{Entry, Symbol};
use crate::lengths::{Lengths, number, range, round_below};

/// More classes than this share one strip in the legend.
const MOST_LISTED: usize = 12;

/// A colour for each value, and what the colours mean.
pub(crate) fn of_column(column: &Column) -> (Vec<Colour>, Vec<Entry>) {
    let values: Vec<_> =
        column.values.iter().map(|v| (!v.text().is_empty()).then_some(v)).collect();
    let finite = |value: &Value| value.number().filter(|number| number.is_finite());
    let numbers: Option<Vec<_>> = values.iter().flatten().map(|value| finite(value)).collect();
    let (colours, mut entries) = match numbers {
        Some(numbers) => of_numbers(&numbers),
        None => of_words(&values.iter().flatten().map(|v| v.text().into()).collect::<Vec<_>>()),
    };
    if values.contains(&None) {
        entries.push((Symbol::area(GROUND), "No value".to_owned()));
    }
    let mut colours = colours.into_iter();
    (
        values.iter().map(|value| value.and_then(|_| colours.next()).unwrap_or(GROUND)).collect(),
        entries,
    )
}

/// Few numbers have a class each, and more fall into equal, round steps.
fn of_numbers(numbers: &[f64]) -> (Vec<Colour>, Vec<Entry>) {
    let mut starts = numbers.to_vec();
    starts.sort_by(f64::total_cmp);
    starts.dedup();
    let mut names: Vec<_> = starts.iter().map(|&value| number(value, 6)).collect();
    if let &[least, _, _, _, _, .., most] = &starts[..] {
        let step = round_below((most / 3.0 - least / 3.0).max(most.abs().max(least.abs()) * 1e-9));
        let first = (least / step).floor();
        let count = ((most / step).ceil() - first).clamp(1.0, MOST_LISTED as f64) as u8;
        starts = (0..count).map(|k| (first + f64::from(k)) * step).collect();
        names = starts.iter().map(|&at| range(&number(at, 12), &number(at + step, 12))).collect();
    }
    let colour = |index: usize| Colour::ranked(index, starts.len());
    let class = |value: &f64| starts.partition_point(|start| start <= value).saturating_sub(1);
    let entries = names.into_iter().enumerate().map(|(k, name)| (Symbol::area(colour(k)), name));
    (numbers.iter().map(class).map(colour).collect(), entries.collect())
}

/// The most frequent words have a colour each, and the rest share one.
fn of_words(words: &[String]) -> (Vec<Colour>, Vec<Entry>) {
    let mut counts = BTreeMap::<_, usize>::new();
    words.iter().for_each(|word| *counts.entry(word).or_default() += 1);
    let mut kept: Vec<_> = counts.keys().copied().collect();
    kept.sort_by_key(|word| std::cmp::Reverse(counts[word]));
    kept.truncate(PALETTE.len());
    kept.sort();
    let mut entries: Vec<_> =
        kept.iter().zip(PALETTE).map(|(&word, c)| (Symbol::area(c), word.clone())).collect();
    if counts.len() > kept.len() {
        entries.push((Symbol::area(OBSTACLE), "Other".to_owned()));
    }
    let colour = |word| kept.binary_search(&word).map_or(OBSTACLE, |index| PALETTE[index]);
    (words.iter().map(colour).collect(), entries)
}

/// A colour for the band between each of `limits` and the next, and what the colours mean.
pub(crate) fn of_bands(limits: &[f64], lengths: &Lengths) -> (Vec<Colour>, Vec<Entry>) {
    let count = limits.len().saturating_sub(1);
    let colours: Vec<_> = (0..count).map(|index| Colour::ranked(index, count)).collect();
    if count > MOST_LISTED {
        let shown = colours.iter().step_by(count.div_ceil(60)).copied().collect();
        let end = if limits[count].is_finite() { count } else { count - 1 };
        let more = if end < count { " and over" } else { "" };
        let words = format!("{}{more}, in {count} bands", lengths.range([limits[0], limits[end]]));
        return (colours, vec![(Symbol::Area(shown), words)]);
    }
    let entry =
        |(ends, &colour): (&[f64], _)| (Symbol::area(colour), lengths.range([ends[0], ends[1]]));
    let entries = limits.windows(2).zip(&colours).map(entry).collect();
    (colours, entries)
}
