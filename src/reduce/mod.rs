//! The reductions, a file each, and the stack on which they are made and undone.

mod choose;
mod fold;
mod reduction;
mod reflect;
mod round;
mod scale;
mod stack;

pub(crate) use choose::reduce;
pub(crate) use reduction::Finding;
pub(crate) use stack::Stack;
