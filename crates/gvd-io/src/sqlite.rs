//! Lets `?` take SQLite's errors beside our own.

use rusqlite::ErrorCode;

use crate::Error;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

pub(crate) struct Failure(pub Error);

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        let advice = match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => {
                "check that the disk has room"
            }
            _ => "check that it is a whole GeoPackage, and not locked",
        };
        Self(Error::new(format!("{error}; {advice}")))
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
