//! What the user has said about a file.

use super::content::{Content, Kinds};
use super::decimal::Decimal;
use super::encoding::Encoding;
use super::unit::Unit;
use crate::{Error, Result};

/// Reads the features of one kind from a file. The format is told from the content and the name.
///
/// ```
/// use gvd_io::{Content, Notes, Reader};
///
/// let table = "Stations\nName;Lat;Lon\n007;60,5;10,25\n";
/// let reader = Reader::new(Content::Points);
/// let layer = reader.read_from(table.as_bytes(), "stations.csv", &mut Notes::default())?;
/// assert_eq!(layer.geometries, [Some(geo_types::Point::new(10.25, 60.5).into())]);
/// assert_eq!(layer.columns[0].values[0].text(), "007");
/// # Ok::<(), gvd_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader {
    pub(super) content: Content,
    pub(super) kinds: Kinds,
    pub(super) layer: Option<String>,
    pub(super) layer_flag: String,
    pub(super) coordinates: Option<[String; 2]>,
    pub(super) coordinates_optional: bool,
    pub(super) encoding: Option<Encoding>,
    pub(super) decimal: Option<Decimal>,
    pub(super) numeric: Option<String>,
    pub(super) replaced: Option<String>,
    pub(super) unit: Option<Unit>,
}

impl Reader {
    /// A reader for features of this kind. Others are left out.
    pub fn new(content: Content) -> Self {
        Self {
            content,
            kinds: Kinds::Points,
            layer: None,
            layer_flag: "--layer".to_owned(),
            coordinates: None,
            coordinates_optional: false,
            encoding: None,
            decimal: None,
            numeric: None,
            replaced: None,
            unit: None,
        }
    }

    /// Makes a reader of [`Content::Points`] one of sites: it takes lines and polygons as they are
    /// from a layer that has no points, or with `all_kinds` from any.
    #[must_use]
    pub fn sites(self, all_kinds: bool) -> Self {
        Self { kinds: if all_kinds { Kinds::All } else { Kinds::PointsFirst }, ..self }
    }

    /// The layer to take from a file that has several, and the flag by which a user names it.
    #[must_use]
    pub fn layer(self, layer: Option<String>, flag: &str) -> Self {
        Self { layer, layer_flag: flag.to_owned(), ..self }
    }

    /// A table's x and y columns, by name or by number from 1. If they are `optional`, a table
    /// that lacks them is read by its usual column names.
    #[must_use]
    pub fn coordinates(self, coordinates: Option<[String; 2]>, optional: bool) -> Self {
        Self { coordinates, coordinates_optional: optional, ..self }
    }

    /// A table's decimal mark, if its numbers leave that open.
    #[must_use]
    pub fn decimal(self, decimal: Option<Decimal>) -> Self {
        Self { decimal, ..self }
    }

    /// A table's column that must hold numbers, which may then be typed in any way that
    /// coordinates may.
    #[must_use]
    pub fn numeric(self, column: Option<String>) -> Self {
        Self { numeric: column, ..self }
    }

    /// A layer that the output will replace. It is read only if it is named, or no other would do.
    #[must_use]
    pub fn replaced(self, layer: Option<String>) -> Self {
        Self { replaced: layer, ..self }
    }

    /// The unit that drawings are converted to.
    #[must_use]
    pub fn unit(self, unit: Option<Unit>) -> Self {
        Self { unit, ..self }
    }

    /// The encoding of text that is not Unicode, such as `windows-1250` or `cp932`.
    ///
    /// # Errors
    /// If there is no such encoding.
    pub fn encoding(self, label: Option<&str>) -> Result<Self> {
        let known = |label| {
            let advice = "name one such as utf-8, windows-1252, cp850 or shift_jis";
            Encoding::named(label)
                .ok_or_else(|| Error::new(format!("{label:?} is no encoding; {advice}")))
        };
        Ok(Self { encoding: label.map(known).transpose()?, ..self })
    }
}
