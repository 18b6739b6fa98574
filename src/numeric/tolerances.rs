//! Every numerical tolerance, with its reason. The first group is the judges'; the others apply to the scaled LP.

/// The certificate's default: the primal and dual feasibility tolerance of HiGHS.
pub const CERTIFICATE: f64 = 1e-7;
/// The tolerances that a user may ask for.
pub const CERTIFICATE_RANGE: std::ops::RangeInclusive<f64> = 1e-12..=1e-2;
/// How much of a sum's terms can be the rounding of its data: half an ulp of each, with room for an estimated size.
pub const DATA_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The same for terms of whole numbers, in which only the judge's own arithmetic is rounded.
pub const WHOLE_ROUNDING: f64 = 1e-24;
/// Whole terms up to this size count as rounded all the same, since a sum such as ten times 0.1 may have given them.
pub const COMPUTED_WHOLE: f64 = 1024.0;
/// The share for a ray or a point that was itself computed in doubles.
pub const RAY_ROUNDING: f64 = 32.0 * f64::EPSILON;
/// A violation above this, relative to the variable's unit, is cleaned up even if the rounding of huge terms could explain it.
pub const NOTICEABLE: f64 = 1e-9;
/// This fraction of the tolerance is too small to mean anything in absolute terms, and data below it are noise. A basis
/// within it is also too far inside the tolerance for another route to end outside.
pub const NOISE_SHARE: f64 = 1e-2;
/// The certificate refines a solution until its error is this fraction of its norm: beyond a double's last digit.
pub const SETTLED: f64 = 1e-18;
/// What twice a double's precision can resolve, relative to the norm.
pub const WIDE_ROUNDING: f64 = 1e-29;
/// A basis that rounding its entries could make singular, to within this fraction of them, counts as singular.
pub const NEARLY_SINGULAR: f64 = 1e-14;
/// A node's bound takes a reduced cost for zero if it is this fraction of the smallest cost that it trades with, and is
/// below [`SAME_COST`].
pub const PRICE_NOISE: f64 = 1e-9;
/// A basis is singular when a random vector comes back from its factors with a larger error than this.
pub const RECOVERY: f64 = 1e-3;
/// The simplex works to this fraction of the certificate's tolerance, which leaves room for unscaling.
pub const WORKING_SHARE: f64 = 1e-2;

/// The tolerance of a folded LP's second run, for reduced costs that the first leaves wrong beyond rounding.
pub const FOLDED_TOLERANCE: f64 = 1e-11;
/// A residual or a step of this fraction of a tolerance is as good as none.
pub const NEGLIGIBLE_SHARE: f64 = 1e-3;
/// The rounding error of a few operations.
pub const FEW_ULPS: f64 = 4.0 * f64::EPSILON;
/// The relative error at which the tests' build calls an invariant broken: far above rounding, far below a slip.
pub const INVARIANT: f64 = 1e-6;

/// Numbers this near, relative, are folded as equal by default: two that were written with 12 digits can differ by half.
pub const TWELVE_DIGITS: f64 = 2e-11;
/// A basis that only such noise keeps from being optimal is left as it is, if it needs this fraction of the tolerance.
pub const NOISY_SHARE: f64 = 0.1;

/// Scaling takes an entry below this fraction of its line's largest to be that large, lest one outlier skew the line.
pub const OUTLIER: f64 = 1e-10;
/// Scaling takes no line to be smaller than this, so that its factor stays finite.
pub const SMALLEST_SCALE: f64 = 1e-100;
/// A folded entry that is this fraction of its terms, or less, is their rounding error.
pub const FOLDED_ZERO: f64 = 1e-15;

/// Results of a solve below this are rounding noise, and are dropped to keep vectors sparse.
pub const DROP: f64 = 1e-14;
/// An elimination that leaves this fraction of an entry, or less, has cancelled it.
pub const CANCELLATION: f64 = 1e-13;
/// A sparse pivot is at least this fraction of its column's largest entry, which bounds the growth of the factors.
pub const MARKOWITZ: f64 = 0.1;
/// Floors under the pivots of an LU that has to find a rank, tried in turn so that small pivots come last. A column
/// that stays under the last is dependent: noise stays near 1e-11 with some thousands of rows.
pub const RANK_FLOORS: &[f64] = &[1e-2, 1e-4, 1e-7];
/// Floors that fall by this factor from the largest entry come near to complete pivoting.
pub const CAREFUL_STEP: f64 = 0.7;
/// A submatrix whose inverse is larger than this leaves too few digits, and is chosen again with the finer floors.
pub const GROWTH: f64 = 1e7;
/// The floor under the pivots of a matrix that is known to be a basis.
pub const BASIS_FLOORS: &[f64] = &[1e-11];
/// An update is refused when the new diagonal, computed in two ways, differs by more than this fraction.
pub const UPDATE: f64 = 1e-7;

/// Tableau entries below this are never pivots of the simplex.
pub const PIVOT: f64 = 1e-9;
/// A smaller pivot than this is believed only from fresh factors.
pub const UPDATED_PIVOT: f64 = 1e-7;
/// With fresh factors, which cannot be bettered, a pivot's row and column may disagree on it by this fraction.
pub const FRESH_PIVOT_ERROR: f64 = 1e-3;
/// No steepest-edge weight falls below this, whatever rounding does to its update.
pub const SMALLEST_WEIGHT: f64 = 1e-4;
/// A start whose primal or dual error is smaller than this is nearly right, and flips would spoil it.
pub const NEARLY_FEASIBLE: f64 = 1e-4;
/// Entries of a push's direction below this fraction of the largest (or of 1) do not block it.
pub const PUSH_PIVOT: f64 = 1e-9;
/// How far a push may overshoot a bound to get a larger pivot. Small, as nothing between two levels repairs it.
pub const PUSH_SLACK: f64 = 1e-11;
/// A longer push is made only if the other direction has no nearer end. It would leave values whose rounding exceeds the tolerance.
pub const LONGEST_PUSH: f64 = 1e6;
/// A face's reductions divide by no smaller entry. They leave those to the LU, which can choose among several.
pub const REDUCTION_PIVOT: f64 = 1e-3;
/// Unknowns of a face are merged only while their rates are within this factor, as the merged one has a single tolerance.
pub const MERGED_RATE: f64 = 128.0;
/// The simplex on an optimal face stands in for pushes, so it works to their slack: its share of this.
pub const FACE: f64 = PUSH_SLACK / WORKING_SHARE;
/// A value this near to a bound, or a dual this near to zero, is there.
pub const AT_BOUND: f64 = 1e-10;
/// An entry of a refined ray below this fraction of the largest is what the refinement left of a zero.
pub const RAY_NOISE: f64 = 1e-26;
/// One below this is nearly always what the rounding of the data left of a zero, so a ray is first tried without them.
pub const DATA_NOISE: f64 = 1e-13;
/// The relative size of the perturbation that ends a stall.
pub const PERTURBATION: f64 = 5e-7;
/// A dense tableau breaks ties between reduced costs by this much, which is too little to change their order otherwise.
pub const TIE_BREAK: f64 = 1e-8;
/// Its ratio test may pass a reduced cost by this much to get a larger pivot.
pub const TIE_SLACK: f64 = 1e-10;
/// Its values may drift this far from the rows that they stand for, and its reduced costs to the wrong sign.
pub const TABLEAU_DRIFT: f64 = 1e-6;

/// In ranging, the relative error that a decimal of up to 15 digits is allowed in twice a double's precision, and that
/// a longer one is. Both are far above the true ones, since a random solve can underestimate what they lead to.
pub const DECIMAL_ERROR: f64 = 1e-26;
pub const LONG_DECIMAL_ERROR: f64 = 1e-12;
/// An equation holds, in that precision, if its residual is this fraction of its own terms.
pub const SATISFIED_EQUATION: f64 = 1e-30;
/// Ranging leaves a residual of this fraction of the solution's norm, which three solves reach.
pub const RESOLVED_RESIDUAL: f64 = 1e-45;
/// An entry of a scaled solution that is this fraction of the largest is not the rounding error of a zero.
pub const CLEAR_ENTRY: f64 = 1e-5;
/// Ranging derives one direction from another only up to this factor, which keeps both far from a double's limits.
pub const FURTHEST_MULTIPLE: f64 = 1e60;

/// PDLP stops at this relative error: further digits cost it more than they save the clean-up.
#[cfg(feature = "highs")]
pub const FIRST_ORDER: f64 = 1e-4;
/// A barrier that stalls has still found a point if its relative error is no larger.
pub const USABLE_POINT: f64 = 1e-4;
/// Our barrier and first-order steps end at this error, in the point's units. The clean-up then has next to no pivots.
pub const ACCURATE_POINT: f64 = 1e-8;
/// The weight of the barrier's proximal terms, at first and later. A larger one slows it, and a smaller one costs its solves digits.
pub const PROXIMAL: f64 = 1e-9;
pub const PROXIMAL_RANGE: std::ops::RangeInclusive<f64> = 1e-11..=1e-6;
/// The same in the least squares that give it a start.
pub const LEAST_SQUARES: f64 = 1e-8;
/// Its solves may be off by this fraction of the residuals that they remove, and this much more in the point's units.
pub const NEWTON_SHARE: f64 = 1e-2;
pub const NEWTON_FLOOR: f64 = 1e-10;
/// It looks for the optimal face once its slacks times their prices are this small, and has nothing to gain below the second.
pub const PROMISING_PRODUCT: f64 = 1e-6;
pub const SMALLEST_PRODUCT: f64 = 1e-16;
/// A start whose values or reduced costs are all smaller takes this as their unit.
pub const SMALLEST_UNIT: f64 = 1e-3;
/// A point's variable this near to a bound is at it, whatever its reduced cost.
pub const TOUCHING: f64 = 1e-9;
/// A point that is rounded to its face by no more than this seldom leaves the clean-up any pivots.
pub const NEARLY_ON_FACE: f64 = 1e-5;
/// The simplex after a rough point may raise the costs until the point's duals are this large. The rounding errors of larger
/// ones would exceed its tolerance.
pub const LARGEST_DUAL: f64 = 1e5;
/// Without duals the point's own infeasibility says how near counts, up to this distance.
pub const FURTHEST_TOUCHING: f64 = 1e-5;
/// This fraction of a row's terms counts towards the size that a point's error is relative to.
pub const ROUGH_TERMS: f64 = 1e-3;
/// A point is called off when its relative error is larger. First-order methods stop at 1e-4, in a scaled norm.
pub const ROUGH_POINT: f64 = 1e-3;
/// Their objective can be this much further off, as an infeasible point gains from its violations.
pub const ROUGH_OBJECTIVE: f64 = 1e-2;

/// A value this near to an integer is one.
pub const INTEGRALITY: f64 = 1e-6;
/// Objectives are equal if they differ by less than this, relative to their size, and by less than [`SAME_COST`].
pub const SAME_OBJECTIVE: f64 = 1e-9;
/// The fraction of the smallest cost, and of 1, that a search may leave ungained. So a large cost hides neither a small
/// one nor a small difference between two large ones.
pub const SAME_COST: f64 = 1e-6;
/// What doubles cannot tell of a node's bound, relative to its size.
pub const BOUND_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// The relative error of HiGHS's bound on an integer program: its `mip_feasibility_tolerance`.
pub const HIGHS_BOUND: f64 = 1e-6;
/// That bound counts only if the nonzero entries, costs, sides and columns' bounds are of these sizes. Beyond them it was
/// too high on some small random programs.
#[cfg(feature = "highs")]
pub const TRUSTED_ENTRIES: std::ops::RangeInclusive<f64> = 1e-5..=1e6;
#[cfg(feature = "highs")]
pub const TRUSTED_COSTS: std::ops::RangeInclusive<f64> = 1e-5..=1e7;
#[cfg(feature = "highs")]
pub const TRUSTED_SIDES: std::ops::RangeInclusive<f64> = 1e-5..=1e8;
#[cfg(feature = "highs")]
pub const TRUSTED_BOUNDS: std::ops::RangeInclusive<f64> = 1e-5..=1e7;
/// Nor may a row's entries differ by more than this factor, at which its tolerance on one column is half a unit of another.
#[cfg(feature = "highs")]
pub const TRUSTED_SPREAD: f64 = 0.5 / HIGHS_BOUND;
/// A gap is relative to the objective, or to this if that is smaller.
pub const SMALLEST_OBJECTIVE: f64 = 1e-9;
/// A branch's loss below this counts as this, so that a product still tells two columns apart.
pub const LEAST_LOSS: f64 = 1e-6;
/// A branch that moves its column by less says no more of the loss for each unit than one that moves it by this.
pub const LEAST_DISTANCE: f64 = 1e-3;

/// In the solved form, a scaled coefficient this small after substitution is the rounding error of a zero.
pub const VANISHED: f64 = 1e-11;
/// `explain` shows a number as a fraction that it is this near to.
pub const FRACTION: f64 = 1e-12;
