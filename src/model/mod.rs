//! What users hold: models, bases, points, partitions, settings, reports and errors.

mod basis;
mod builder;
mod edit;
mod error;
mod fraction;
mod group;
pub(crate) mod limits;
mod matched;
mod names;
mod partition;
mod point;
mod problem;
mod report;
mod settings;
mod spelling;
mod status;
mod what_if;

pub use basis::{Basis, BasisStatus};
pub use builder::ModelBuilder;
pub(crate) use builder::ends;
pub(crate) use edit::{Additions, picked};
pub use error::Error;
pub use fraction::Fraction;
pub use group::Group;
pub use matched::Matched;
pub(crate) use names::Names;
pub use partition::Partition;
pub use point::Point;
pub(crate) use problem::Parts;
pub use problem::{Model, Sense};
pub use report::{Pivots, Report, Seconds};
pub use settings::{HighsMethod, Regime, Route, Settings, Symmetry};
pub(crate) use spelling::{Number, Site, Spellings};
pub use status::Status;
pub use what_if::{Change, WhatIf};
