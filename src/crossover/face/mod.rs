//! From a point to a basis, on the small problem that the point leaves.
//!
//! Let `B` be the variables that the point has between their bounds. The *primal face* is what they can do while the others
//! stay put, and the *dual face* is what the duals can do while the reduced costs of `B` stay zero. A vertex of the first
//! takes some variables out of `B`, and leaves independent ones with the same span. A vertex of the second makes some more
//! reduced costs zero, and their variables complete that span. Together they are an optimal basis, whichever two vertices
//! they are. So the faces share nothing, and each is [reduced](peel) and [merged](merge) in rounds, and then pushed in
//! [parts](part).
//!
//! Only moves from the point are worked with. So its errors are kept, and never make a face empty. Each bound of a reduced
//! face knows [which bound of the LP](room) it stands for, and that is the whole undo of every reduction.

mod crossing;
mod form;
mod merge;
mod parallel;
mod part;
mod peel;
mod room;
#[cfg(test)]
mod tests;

pub(super) use crossing::Crossing;
