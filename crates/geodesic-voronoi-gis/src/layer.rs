//! Features in memory: a geometry and a row of attributes for each.

use std::borrow::Cow;
use std::collections::HashSet;

use geo_types::Geometry;

use crate::shape::Extent;
use crate::{Crs, Notes};

/// One attribute of one feature.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Missing.
    #[default]
    Null,
    /// True or false.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A finite number.
    Real(f64),
    /// A number in JSON's syntax, as it was typed: `1.50` keeps its zero in text formats.
    Numeral(Box<str>),
    /// Text.
    Text(Box<str>),
    /// `2024-02-29`
    Date(Box<str>),
    /// `2024-02-29T13:00:00`, perhaps with a fraction and a zone.
    DateTime(Box<str>),
    /// An array or object, as valid JSON.
    Json(Box<str>),
    /// Binary data. Text formats hold it as hexadecimal.
    Bytes(Box<[u8]>),
}

impl Value {
    /// The value as a finite number, if it is one or spells one.
    pub fn number(&self) -> Option<f64> {
        let number = match self {
            Self::Int(number) => *number as f64,
            Self::Real(number) => *number,
            Self::Numeral(text) | Self::Text(text) => text.trim().parse().ok()?,
            _ => return None,
        };
        Some(number).filter(|number| number.is_finite())
    }

    /// The value as text: empty if it is missing.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Null => "".into(),
            Self::Bool(value) => value.to_string().into(),
            Self::Int(number) => number.to_string().into(),
            Self::Real(number) => zmij::Buffer::new().format(*number).to_owned().into(),
            Self::Numeral(text) | Self::Text(text) | Self::Json(text) => Cow::Borrowed(text),
            Self::Date(text) | Self::DateTime(text) => Cow::Borrowed(text),
            Self::Bytes(bytes) => bytes.iter().map(|byte| format!("{byte:02X}")).collect(),
        }
    }

    /// A number from its text, if that is in JSON's syntax, which has no `007` and no `+1`.
    #[doc(hidden)]
    pub fn numeral(text: &str) -> Option<Self> {
        let digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let mantissa = unsigned.split(['e', 'E']).next()?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
        if !digits(whole) || !digits(fraction) || (whole.len() > 1 && whole.starts_with('0')) {
            return None;
        }
        match text.parse() {
            Ok(number) if text != "-0" => Some(Self::Int(number)),
            _ => text.parse::<f64>().ok()?.is_finite().then(|| Self::Numeral(text.into())),
        }
    }

    fn kind(&self) -> Option<Kind> {
        Some(match self {
            Self::Null => return None,
            Self::Bool(_) => Kind::Bool,
            Self::Int(_) => Kind::Int,
            // A whole number too long for 64 bits would lose digits as a real.
            Self::Numeral(text) if text.len() > 2 && !text.contains(['.', 'e', 'E']) => Kind::Text,
            Self::Real(_) | Self::Numeral(_) => Kind::Real,
            Self::Text(_) => Kind::Text,
            Self::Date(_) => Kind::Date,
            Self::DateTime(_) => Kind::DateTime,
            Self::Json(_) => Kind::Json,
            Self::Bytes(_) => Kind::Bytes,
        })
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Real(number) } else { Self::Null }
    }
}

impl From<usize> for Value {
    fn from(index: usize) -> Self {
        Self::Int(index as i64)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// A column's type, in formats that have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Kind {
    Bool,
    Int32,
    Int,
    Real,
    Text,
    Date,
    DateTime,
    Json,
    Bytes,
}

/// One attribute of every feature.
#[derive(Clone, Debug)]
pub struct Column {
    /// Its name.
    pub name: String,
    /// One for each feature.
    pub values: Vec<Value>,
    #[doc(hidden)]
    pub declared: Option<Kind>,
}

impl Column {
    /// A column whose type follows from its values.
    pub fn new(name: impl Into<String>, values: impl IntoIterator<Item = Value>) -> Self {
        Self { name: name.into(), values: values.into_iter().collect(), declared: None }
    }

    /// A column of numbers, even if all are missing.
    pub fn reals(name: &str, values: impl IntoIterator<Item = Option<f64>>) -> Self {
        Self::new(name, values.into_iter().map(Value::from)).declared(Some(Kind::Real))
    }

    /// A column of whole numbers, even if all are missing.
    pub fn indices(name: &str, values: impl IntoIterator<Item = Option<usize>>) -> Self {
        Self::new(name, values.into_iter().map(Value::from)).declared(Some(Kind::Int))
    }

    /// The same column with the values of the given rows.
    #[must_use]
    pub fn pick(&self, rows: impl IntoIterator<Item = Option<usize>>) -> Self {
        let value = |row: Option<usize>| row.map_or(Value::Null, |row| self.values[row].clone());
        Self::new(&self.name, rows.into_iter().map(value)).declared(self.declared)
    }

    /// The same column under another name.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    #[doc(hidden)]
    pub fn declared(self, declared: Option<Kind>) -> Self {
        Self { declared, ..self }
    }

    /// The narrowest type that holds the declared one and every value.
    #[doc(hidden)]
    pub fn kind(&self) -> Kind {
        use Kind::{Date, DateTime, Int, Int32, Real, Text};
        let widen = |kind: Option<Kind>, value: &Value| {
            let Some((old, new)) = kind.zip(value.kind()) else { return kind.or(value.kind()) };
            Some(match (old, new) {
                (Int32, Int) if matches!(value, Value::Int(n) if i32::try_from(*n).is_ok()) => {
                    Int32
                }
                (Int32, Int) => Int,
                (Int | Int32, Real) | (Real, Int) => Real,
                (Date, DateTime) | (DateTime, Date) => DateTime,
                _ if old == new => old,
                _ => Text,
            })
        };
        self.values.iter().fold(self.declared, widen).unwrap_or(Text)
    }
}

/// What a file says about its coordinate system.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum CrsClaim {
    /// Nothing.
    #[default]
    None,
    /// It names one.
    Stated(Crs),
    /// It is GeoJSON without a `crs`, and so should be in longitude and latitude.
    GeoJson,
    /// Its columns are called longitude and latitude.
    ColumnNames,
}

/// A table of features.
///
/// ```
/// use geodesic_voronoi_gis::{Column, Layer, Notes, Value};
///
/// let mut cells = Layer::new("cells", None);
/// cells.columns.push(Column::reals("area", [Some(2.5)]));
/// cells.adopt(vec![Column::new("Area", [Value::Text("north".into())])], 1, &mut Notes::default());
/// assert_eq!((cells.len(), cells.columns[1].name.as_str()), (1, "Area_1"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Layer {
    /// Its name, in formats that hold several.
    pub name: String,
    /// Its coordinate system.
    pub crs: CrsClaim,
    /// One for each feature, or none at all in a plain table.
    pub geometries: Vec<Option<Geometry>>,
    /// The attributes, in order.
    pub columns: Vec<Column>,
    /// Whether the geometries were made from some of the columns.
    pub has_coordinate_columns: bool,
    /// For each feature its line or row in the file, if the format has such.
    #[doc(hidden)]
    pub lines: Vec<usize>,
}

impl Layer {
    /// A layer without features.
    pub fn new(name: impl Into<String>, crs: Option<Crs>) -> Self {
        let crs = crs.map_or(CrsClaim::None, CrsClaim::Stated);
        Self { name: name.into(), crs, ..Self::default() }
    }

    /// The number of features.
    pub fn len(&self) -> usize {
        self.columns.first().map_or(self.geometries.len(), |column| column.values.len())
    }

    /// Whether there are no features.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where a feature stands in its file, for messages.
    pub fn place_of(&self, feature: usize) -> String {
        self.lines.get(feature).map_or_else(|| format!("feature {feature}"), |n| format!("row {n}"))
    }

    /// The column of this name, or else the first that differs only in case.
    pub fn column(&self, name: &str) -> Option<&Column> {
        let loosely = || self.columns.iter().find(|c| c.name.eq_ignore_ascii_case(name.trim()));
        self.columns.iter().find(|column| column.name == name).or_else(loosely)
    }

    /// Whether every coordinate could be a longitude and a latitude.
    pub fn fits_degrees(&self) -> bool {
        Extent::around(self.geometries.iter().flatten()).fits_degrees()
    }

    /// Whether the coordinates are likely to be degrees, where nothing says that they are. Past 180
    /// that takes a narrow span, as of Pacific islands, since a hall 200 long is no ocean.
    pub fn suggests_degrees(&self) -> bool {
        let extent @ Extent { low, high } = Extent::around(self.geometries.iter().flatten());
        extent.fits_degrees() && (high.x.max(-low.x) < 180.000_001 || high.x - low.x < 90.0)
    }

    /// Inserts a user's columns before the one at `position`. One that has the name of a column
    /// already there, in any case, is renamed with a note.
    pub fn adopt(&mut self, mut columns: Vec<Column>, position: usize, notes: &mut Notes) {
        let ours: HashSet<_> = self.columns.iter().map(|c| c.name.to_lowercase()).collect();
        let mut names = Names(ours.clone());
        names.0.extend(columns.iter().map(|column| column.name.to_lowercase()));
        for column in columns.iter_mut().filter(|c| ours.contains(&c.name.to_lowercase())) {
            let name = names.claim(&column.name, usize::MAX);
            notes.note(format_args!("the attribute {:?} is written as {name:?}", column.name));
            column.name = name;
        }
        self.columns.splice(position..position, columns);
    }

    /// Whether this is more than a plain table. A layer without rows may be.
    #[doc(hidden)]
    pub fn has_geometry(&self) -> bool {
        self.geometries.len() == self.len()
    }

    #[doc(hidden)]
    pub fn stated_crs(&self) -> Option<&Crs> {
        if let CrsClaim::Stated(crs) = &self.crs { Some(crs) } else { None }
    }

    #[doc(hidden)]
    pub fn geometry(&self, feature: usize) -> Option<&Geometry> {
        self.geometries.get(feature)?.as_ref()
    }
}

/// Hands out names that differ by more than case, as databases demand.
#[derive(Default)]
#[doc(hidden)]
pub struct Names(HashSet<String>);

impl Names {
    /// `name` if it is free, or else with a number; cut to `longest` bytes.
    pub fn claim(&mut self, name: &str, longest: usize) -> String {
        let (mut suffix, mut number) = (String::new(), 0);
        loop {
            let room = (longest - suffix.len()).min(name.len());
            let end = (0..=room).rfind(|&end| name.is_char_boundary(end)).unwrap_or(0);
            let candidate = format!("{}{suffix}", &name[..end]);
            if self.0.insert(candidate.to_lowercase()) {
                return candidate;
            }
            number += 1;
            suffix = format!("_{number}");
        }
    }
}
