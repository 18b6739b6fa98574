//! The judges. They see the model as read and a claim about it, and nothing else that the engine computed.

mod basis;
mod kernel;
mod proof;

pub use basis::{Certificate, Fault, check};
pub(crate) use basis::{Certified, certify};
pub use proof::Proof;
