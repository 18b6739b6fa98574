//! The judges. They see an LP as read and a claim about it, and nothing else that the solve computed.

mod automorphism;
mod basis;
mod bound;
mod certificate;
mod crossed;
mod divisor;
mod leeway;
mod point;
mod proof;
mod ray;
mod refinement;
mod solution;
mod violations;

pub(crate) use automorphism::SymmetryJudge;
pub(crate) use basis::JudgedBasis;
pub(crate) use bound::BoundJudge;
#[cfg(feature = "highs")]
pub(crate) use certificate::certify;
pub use certificate::{Certificate, Fault, check};
pub(crate) use crossed::Uncrossed;
pub(crate) use divisor::{common_divisor, reachable_sides};
pub(crate) use leeway::{Leeway, Tolerance};
pub(crate) use point::{first_violated, objective_at, satisfies, satisfies_roughly};
pub use proof::Proof;
pub(crate) use ray::judge_ray;
pub(crate) use ray::normalised;
pub(crate) use ray::{Farkas, judge_direction, judge_farkas};
pub(crate) use solution::BasicSolution;
