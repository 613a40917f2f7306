//! One tile of a GeoTIFF as it stands in the file: differences along each row, deflated.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use geodesic_voronoi_gis::internal::{Pixel, TILE, Tile};

/// What a pixel holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sample {
    /// The distance as a 32-bit float, or NaN.
    Distance,
    /// The distance as a 64-bit float, or NaN.
    PreciseDistance,
    /// The site as a 32-bit integer, or -1.
    Site,
}

impl Sample {
    pub(super) fn bytes(self) -> usize {
        if self == Self::PreciseDistance { 8 } else { 4 }
    }

    /// A whole tile, filled up with nodata.
    pub(super) fn encode(self, tile: &Tile) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; TILE * TILE * self.bytes()];
        let (mut rows, mut row) = (tile.pixels.chunks(tile.columns), [None; TILE]);
        let distance = |pixel: Pixel| pixel.map_or(f64::NAN, |(_, distance)| distance);
        for line in bytes.chunks_exact_mut(TILE * self.bytes()) {
            match rows.next() {
                Some(pixels) => row[..pixels.len()].copy_from_slice(pixels),
                None => row.fill(None),
            }
            match self {
                Self::Distance => floats(row.map(|at| (distance(at) as f32).to_be_bytes()), line),
                Self::PreciseDistance => floats(row.map(|at| distance(at).to_be_bytes()), line),
                Self::Site => integers(row.map(|at| at.map_or(-1, |(site, _)| site as i32)), line),
            }
        }
        // Higher levels take twice the time to save a few percent.
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        encoder.write_all(&bytes)?;
        encoder.finish()
    }
}

/// TIFF's predictor 3: all highest bytes first, and each byte less the one before.
fn floats<const N: usize>(values: [[u8; N]; TILE], line: &mut [u8]) {
    let mut last = 0;
    for (rank, plane) in line.chunks_exact_mut(TILE).enumerate() {
        for (byte, value) in plane.iter_mut().zip(&values) {
            *byte = value[rank].wrapping_sub(std::mem::replace(&mut last, value[rank]));
        }
    }
}

/// TIFF's predictor 2: each value less the one before.
fn integers(values: [i32; TILE], line: &mut [u8]) {
    let mut last = 0;
    for (bytes, value) in line.chunks_exact_mut(4).zip(values) {
        let change = value.wrapping_sub(std::mem::replace(&mut last, value));
        bytes.copy_from_slice(&change.to_ne_bytes());
    }
}
