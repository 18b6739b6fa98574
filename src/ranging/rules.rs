//! Which range each column and each row is given, in either kind of number.

use std::sync::Arc;

use dashu_ratio::RBig;

use crate::exact::{Corrections, Effort, ExactBasis, ExactLp, ExactRanging, Halt};
use crate::lp::{Factored, Lp};
use crate::model::BasisStatus;
use crate::runtime::{Control, Limit, threads};

/// The least and the greatest value of a number. `None` is infinite.
pub(crate) type Range<N> = [Option<N>; 2];

/// The range of the active bound of row variable `v`.
///
/// `nonbasic` gives the range within which the basic variables stay feasible, and `bounds` the row's own bounds, which
/// may not cross. A basic row has the range of the bound that is nearer to its `activity`.
pub(super) fn row_range<N: Clone + PartialOrd, E>(
    status: BasisStatus,
    bounds: Range<N>,
    activity: impl FnOnce() -> Activity<N>,
    nonbasic: impl FnOnce() -> Result<Range<N>, E>,
) -> Result<Range<N>, E> {
    let [lower, upper] = bounds;
    if lower.is_none() && upper.is_none() {
        return Ok([None, None]);
    }
    let is_equation = lower == upper;
    if status == BasisStatus::Basic {
        let Activity { value, is_nearer_to_upper } = activity();
        return Ok([
            (is_equation || is_nearer_to_upper).then(|| value.clone()),
            (is_equation || !is_nearer_to_upper).then_some(value),
        ]);
    }
    let [low, high] = nonbasic()?;
    Ok(match status {
        _ if is_equation => [low, high],
        BasisStatus::Lower if high.is_none() || (upper.is_some() && upper < high) => [low, upper],
        BasisStatus::Upper if lower > low => [lower, high],
        _ => [low, high],
    })
}

/// A basic row's value, within its bounds.
pub(super) struct Activity<N> {
    pub value: N,
    pub is_nearer_to_upper: bool,
}

/// The ranges of the costs, which are minimised, and then of the rows' bounds. `None` if the basis is singular.
pub(crate) fn ranges_in_rationals(
    lp: &Lp,
    corrections: &Corrections,
    statuses: &[BasisStatus],
    control: &Control,
) -> Result<Option<Vec<Range<RBig>>>, Limit> {
    let effort = Effort::new(control, Effort::ANY);
    let ranges = || -> Result<_, Halt> {
        let exact = Arc::new(ExactLp::new(lp, corrections, &effort)?);
        let Factored::Regular(basis) = ExactBasis::new(&exact, lp.structural_block(statuses), &effort)? else {
            return Ok(None);
        };
        let ranging = ExactRanging::new(&exact, &basis, statuses)?;
        let row = |v: usize| {
            let activity = || {
                let (value, is_nearer_to_upper) = ranging.nearest_feasible(v);
                Activity { value, is_nearer_to_upper }
            };
            row_range(statuses[v], ranging.bounds(v), activity, || ranging.bound_range(v))
        };
        let (costs, rows): (Result<Vec<_>, Halt>, Result<Vec<_>, Halt>) = threads::join(
            || (0..lp.columns()).map(|j| ranging.cost_range(j)).collect(),
            || (lp.columns()..lp.variables()).map(row).collect(),
        );
        Ok(Some([costs?, rows?].concat()))
    };
    Halt::unless_spent(ranges()).map(Option::flatten)
}
