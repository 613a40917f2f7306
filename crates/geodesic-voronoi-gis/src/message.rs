//! What the user is told: errors, warnings and notes.

use std::fmt::Display;

use geo_types::Coord;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A fault in the input, worded for the user: what is wrong, where, and the way out.
///
/// ```
/// let error = geodesic_voronoi_gis::Crs::parse("EPSG:1").unwrap_err();
/// assert_eq!(error.kind(), geodesic_voronoi_gis::ErrorKind::Crs);
/// assert!(error.within("lake.prj").to_string().starts_with("lake.prj: "));
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A polygon is invalid.
    Shape,
    /// A barrier is invalid, or the barriers leave nothing.
    Barrier,
    /// Points lie outside the domain.
    Outside,
    /// A coordinate system is unknown or does not fit the coordinates.
    Crs,
    /// The input is past one of the stated limits.
    Limit,
    /// Anything else in the input, or a file that cannot be read or written.
    Input,
    /// No diagram passed the certificate. This is a fault of the library, not of the input.
    Uncertified,
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    Cancelled,
}

impl Error {
    /// An error of any kind.
    pub fn of(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    /// An error of the kind [`ErrorKind::Input`].
    pub fn new(message: impl Display) -> Self {
        Self::of(ErrorKind::Input, message)
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Puts the name of a file, layer or row before the message.
    #[must_use]
    pub fn within(self, place: impl Display) -> Self {
        Self::of(self.kind, format_args!("{place}: {}", self.message))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

impl From<geodesic_voronoi::Error> for Error {
    fn from(error: geodesic_voronoi::Error) -> Self {
        use geodesic_voronoi::Error::{
            Cancelled, SitesOutside, TooManyPoints, Uncertified, Unsound,
        };
        let kind = match error {
            SitesOutside { .. } => ErrorKind::Outside,
            TooManyPoints { .. } => ErrorKind::Limit,
            Uncertified { .. } | Unsound { .. } => ErrorKind::Uncertified,
            Cancelled => ErrorKind::Cancelled,
            _ => ErrorKind::Input,
        };
        Self::of(kind, error)
    }
}

/// Something that the user should know although the work went on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// Whether the result may not be what the user meant.
    pub is_warning: bool,
    /// One line.
    pub text: String,
}

/// Collects [`Note`]s in the order in which they arise.
///
/// ```
/// let mut notes = geodesic_voronoi_gis::Notes::default();
/// notes.warn("2 sites are skipped");
/// assert!(notes.take()[0].is_warning);
/// assert!(notes.take().is_empty());
/// ```
#[derive(Debug, Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    /// Adds a note.
    pub fn note(&mut self, text: impl Display) {
        self.0.push(Note { is_warning: false, text: text.to_string() });
    }

    /// Adds a warning.
    pub fn warn(&mut self, text: impl Display) {
        self.0.push(Note { is_warning: true, text: text.to_string() });
    }

    /// Adds one unless it is there already.
    pub(crate) fn once(&mut self, note: Note) {
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    /// Removes and returns all that were added.
    pub fn take(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.0)
    }
}

/// How messages write the options that they recommend.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// `--outside snap`
    #[default]
    Flags,
    /// `outside="snap"`
    Keywords,
    /// `outside(Outside::Snap)`
    Methods,
}

impl Spelling {
    pub(crate) fn name(self, name: &str) -> String {
        match self {
            Self::Flags => format!("--{name}"),
            Self::Keywords => name.replace('-', "_") + if name == "crs" { "=" } else { "" },
            Self::Methods if name.ends_with("crs") => "Input::crs".to_owned(),
            Self::Methods => name.replace('-', "_"),
        }
    }

    pub(crate) fn switch(self, name: &str) -> String {
        match self {
            Self::Flags => self.name(name),
            Self::Keywords => self.name(name) + "=True",
            Self::Methods => self.name(name) + "(true)",
        }
    }

    pub(crate) fn option(self, name: &str, value: &str) -> String {
        let capital = |word: &str| word[..1].to_uppercase() + &word[1..];
        match self {
            Self::Flags => format!("--{name} {value}"),
            Self::Keywords => format!("{}=\"{value}\"", name.replace('-', "_")),
            Self::Methods if name.ends_with("crs") => format!("{value} to Input::crs"),
            Self::Methods => format!("{name}({}::{})", capital(name), capital(value)),
        }
    }

    /// How to say that there is no coordinate system.
    pub(crate) fn planar(self) -> String {
        self.option("crs", if self == Self::Methods { "None" } else { "planar" })
    }

    /// Python has no such option.
    pub(crate) fn separate(self) -> Option<String> {
        (self != Self::Keywords).then(|| self.switch("separate"))
    }
}

/// A measure for a message, with four significant digits or all that stand before the point.
///
/// ```
/// assert_eq!([1234567.8, 0.123456, 2.0].map(geodesic_voronoi_gis::rounded), ["1234568", "0.1235", "2"]);
/// ```
pub fn rounded(value: f64) -> String {
    let short = if (1e3..1e15).contains(&value.abs()) {
        value.round()
    } else {
        format!("{value:.3e}").parse().unwrap_or(value)
    };
    plain(short)
}

/// A point for a message.
pub fn position(at: Coord) -> String {
    format!("({}, {})", plain(at.x), plain(at.y))
}

/// The first few, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item: Display>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(5).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

fn plain(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").to_owned()
}
