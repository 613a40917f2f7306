//! Tables with coordinate columns or a geometry column, from CSV or a workbook.

mod angles;
mod collect;
mod columns;
mod damage;
mod delimited;
mod extent;
mod heading;
mod layout;
mod numbers;
mod positions;
mod row;
mod unindent;
mod workbook;

pub(super) use collect::read_columns;
pub(super) use delimited::read as read_delimited;
pub(super) use workbook::Workbook;
