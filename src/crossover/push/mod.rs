//! Pushes: moving an optimal solution, within its face, until so many variables are at bounds that the rest are a basis.
//!
//! The primal and the dual push are one routine on two [`FacePoint`]s, each a point `z = (x, s)` with `M·x = s` and `l
//! ≤ z ≤ u`:
//!
//! | | `M` | `x` | `s` | held at a bound |
//! | --- | --- | --- | --- | --- |
//! | primal | `A` | the columns' values | the rows' activities | the nonbasic variables |
//! | dual | `Aᵀ` | the duals `y` | `Aᵀy − c` | the reduced costs of the basic variables, at zero |
//!
//! Given are such a point, a set `N` of variables that are held, and a basis `B` of `[M, −I]`. The variables in neither are
//! *superbasic*. The push of a superbasic `j` moves along the direction `d` with `d_j = 1`, `d_B = −B⁻¹·a_j`, and `d = 0`
//! elsewhere. It takes a step `t`, of either sign, at which `z + t·d` is within its bounds and one variable `k` reaches
//! a bound. Then `k` joins `N`, and if `k ≠ j`, then `j` takes its place in `B`.
//!
//! Each push leaves one superbasic variable fewer. As `d_N = 0`, the two points stay complementary, so both stay optimal and
//! the primal and the dual pushes can run apart. [`invariants`] lists what the tests assert.

mod both;
mod dense;
mod face_point;
mod invariants;
mod screen;
mod sparse;
mod step;

pub(super) use both::push_both;
pub(super) use dense::{Directions, Fill, push_dense};
pub(super) use face_point::FacePoint;
pub(crate) use sparse::SparsePush;
pub(crate) use step::Step;
