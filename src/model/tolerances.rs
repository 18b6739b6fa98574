//! Every numerical tolerance, with its reason. All but the certificate's apply to the scaled LP.

/// The certificate's default: the primal and dual feasibility tolerance of HiGHS.
pub const CERTIFICATE: f64 = 1e-7;
/// A basis is singular when a random vector comes back from its factors with a larger error than this.
pub const RECOVERY: f64 = 1e-3;
/// The simplex works to this fraction of the certificate's tolerance, which leaves room for unscaling.
pub const WORKING_SHARE: f64 = 1e-2;

/// Results of a solve below this are rounding noise, and are dropped to keep vectors sparse.
pub const DROP: f64 = 1e-14;
/// An elimination that leaves this fraction of an entry, or less, has cancelled it.
pub const CANCELLATION: f64 = 1e-13;
/// A sparse pivot is at least this fraction of its column's largest entry, which bounds the growth of the factors.
pub const MARKOWITZ: f64 = 0.1;
/// Floors under the pivots of an LU that has to find a rank, tried in turn so that small pivots come last. A column
/// that stays under the last is dependent: noise stays near 1e-11 on kernels of some thousands.
pub const RANK_FLOORS: &[f64] = &[1e-2, 1e-4, 1e-7];
/// Floors that fall by this factor from the largest entry come near to complete pivoting.
pub const CAREFUL_STEP: f64 = 0.7;
/// A kernel whose inverse is larger than this leaves too few digits, and is chosen again with the finer floors.
pub const GROWTH: f64 = 1e7;
/// The floor under the pivots of a matrix that is known to be a basis.
pub const BASIS_FLOORS: &[f64] = &[1e-11];
/// An update is refused when the new diagonal, computed in two ways, differs by more than this fraction.
pub const UPDATE: f64 = 1e-7;

/// Tableau entries below this are never pivots of the simplex.
pub const PIVOT: f64 = 1e-9;
/// Entries of a push's direction below this fraction of the largest (or of 1) do not block it.
pub const PUSH_PIVOT: f64 = 1e-9;
/// How far a push may overshoot a bound to get a larger pivot. Small, as nothing between two levels repairs it.
pub const PUSH_SLACK: f64 = 1e-11;
/// A value this near to a bound, or a dual this near to zero, is there.
pub const AT_BOUND: f64 = 1e-10;
/// The relative size of the perturbation that ends a stall.
pub const PERTURBATION: f64 = 5e-7;

/// A point is called off when its relative error is larger. Barrier solvers stop at 1e-8 in a scaled norm.
pub const ROUGH_POINT: f64 = 1e-6;
/// In a ray's proof, sums that cancel to this fraction of their terms are zero.
pub const RAY: f64 = 1e-9;
/// A value this near to an integer is one.
pub const INTEGRALITY: f64 = 1e-6;
