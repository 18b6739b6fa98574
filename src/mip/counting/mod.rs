//! Counting identical blocks, such as generators, rather than naming them.
//!
//! The *counted* program has one column for the sum of each column over the blocks, and one row for the sum of each row.
//! It is a relaxation, so its bound always holds. It is exact if each of its solutions can be *split* among the blocks.
//! That is not told in advance: its solutions are split as they come, and the first that cannot be ends the attempt.

mod attempt;
mod counted;
mod split;

pub(super) use attempt::count_blocks;
