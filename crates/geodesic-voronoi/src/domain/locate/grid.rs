//! Finds the items at points that are very near a given one, in O(log n) and O(1) for each.

use geo_types::Coord;

pub(in crate::domain) struct Grid<T> {
    width: f64,
    /// Sorted by cell.
    entries: Vec<([i64; 2], T)>,
}

impl<T: Copy> Grid<T> {
    pub fn new(width: f64, items: impl Iterator<Item = (Coord, T)>) -> Self {
        let mut entries: Vec<_> = items.map(|(point, item)| (cell(point, width), item)).collect();
        entries.sort_by_key(|entry| entry.0);
        Self { width, entries }
    }

    /// The items in the nine cells around a point of the frame.
    pub fn around(&self, point: Coord) -> impl Iterator<Item = T> {
        let [x, y] = cell(point, self.width);
        (x - 1..=x + 1).flat_map(move |x| {
            let rest = &self.entries[self.entries.partition_point(|entry| entry.0 < [x, y - 1])..];
            rest.iter().take_while(move |entry| entry.0 <= [x, y + 1]).map(|entry| entry.1)
        })
    }
}

pub(in crate::domain) fn cell(point: Coord, width: f64) -> [i64; 2] {
    [point.x, point.y].map(|value| (value / width).floor() as i64)
}
