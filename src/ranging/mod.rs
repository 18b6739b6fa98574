//! Ranging: how far one cost, or one row's active bound, may move before a basis stops being optimal.
//!
//! Moving a nonbasic row's bound moves the basic values along a column of the tableau, and moving a basic column's cost
//! moves the reduced costs along a row of it. Each range is the ratio test along that line, in both directions.

mod doubles;
mod prices;
mod rules;
mod system;
mod walk;

pub(crate) use doubles::ranges_in_doubles;
pub(crate) use prices::price_ranges;
pub(crate) use rules::{Range, ranges_in_rationals};
