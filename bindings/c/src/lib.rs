//! The C library. `include/orbx.h` is made from these files, and `tests/header.rs` holds it to them.
//!
//! The header states once what every function asks of its pointers: each is null, or valid for the stated length.

#![allow(clippy::missing_safety_doc)]

mod arrays;
pub mod codes;
mod handle;
mod model;
mod options;
mod results;
mod solve;
