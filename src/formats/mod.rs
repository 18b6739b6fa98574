//! Files: models, bases, points, solutions and partitions. `docs/formats.md` says what is read and what is refused.

mod basis;
mod checks;
mod compression;
mod destination;
mod head;
mod lookup;
mod lp;
mod model;
mod mps;
mod naming;
mod number;
mod output;
mod partition;
mod point;
mod replace;
mod snapshot;
mod source;
mod terminal;

pub use basis::BasisFormat;
pub use destination::Destination;
pub use head::{FileHead, FileKind};
pub use model::ModelFormat;
pub use output::write_whole;
pub use point::SolutionFormat;
pub(crate) use point::write_solution;
pub use source::Source;
pub use terminal::printable;
