//! The error for a workbook that does not open.

use std::fmt::Display;

use crate::Error;

pub(super) fn damaged(error: impl Display) -> Error {
    Error::new(format!("the workbook cannot be read ({error}); save it again, or as CSV"))
}
