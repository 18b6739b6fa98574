//! The MPS format, free and fixed.

mod bounds;
mod column;
mod data;
mod fields;
mod reader;
mod row;
mod sets;
mod writer;

pub(super) use fields::fixed_fields;
pub(super) use reader::{Reader, is_heading};
pub(super) use row::{RowForm, RowType};
pub(super) use writer::write;
