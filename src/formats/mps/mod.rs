//! The MPS format, free and fixed.

mod bounds;
mod column;
mod data;
mod fields;
mod reader;
mod writer;

pub(super) use fields::fixed_fields;
pub(super) use reader::{Reader, is_heading};
pub(super) use writer::{row_form, write};
