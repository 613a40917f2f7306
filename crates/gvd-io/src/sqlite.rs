//! Lets `?` take SQLite's errors beside our own.

use crate::Error;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

pub(crate) struct Failure(pub Error);

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        Self(Error::new(format!("{error}; check that it is a whole GeoPackage, and not locked")))
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self(error.into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}
