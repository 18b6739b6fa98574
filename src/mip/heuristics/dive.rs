//! Diving: round one column, propagate, solve the LP again, and so on.

use crate::mip::domain::Change;
use crate::mip::integrality::rounded;
use crate::mip::relaxation::{Relaxed, Start};
use crate::mip::workbench::Workbench;
use crate::numeric::tolerances::INTEGRALITY;
use crate::runtime::Limit;

/// Dives from the current node, whose LP has these `values`, and comes back to it. The `seed` picks the rule.
pub(in crate::mip) fn dive(bench: &mut Workbench<'_>, values: Vec<f64>, start: Start, seed: u64) -> Result<(), Limit> {
    let mark = bench.domain.mark();
    let found = descend(bench, values, start, fastrand::Rng::with_seed(seed).bool() && seed > 0);
    bench.domain.undo_to(mark);
    found?.map_or(Ok(()), |(values, start)| bench.offer(&values, &start))
}

/// Each step takes the column that is nearest to the integer above it, or to `either`. If that fails it rounds the other way.
fn descend(
    bench: &mut Workbench<'_>,
    mut values: Vec<f64>,
    mut start: Start,
    either: bool,
) -> Result<Option<(Vec<f64>, Start)>, Limit> {
    let target = |value: f64| if either { value.round() } else { value.ceil() };
    for _ in 0..=2 * bench.problem.integers.len() {
        let distance = |j: usize| (target(values[j]) - values[j]).abs();
        let fractional = bench.fractional(&values, INTEGRALITY);
        let Some(column) = fractional.into_iter().min_by(|&a, &b| distance(a).total_cmp(&distance(b))) else {
            return Ok(Some((rounded(&values, &bench.problem.integer), start)));
        };
        let (old, value, mark) = (bench.domain.bounds(column), values[column], bench.domain.mark());
        let mut roundings = [Change { lower: value.ceil(), ..old }, Change { upper: value.floor(), ..old }];
        roundings.rotate_left(usize::from(target(value) < value));
        let mut next = None;
        for rounding in roundings {
            let mut own = start.clone();
            if bench.domain.tighten(rounding)
                && bench.domain.propagate()
                && let Some(Relaxed::Open(estimate)) = bench.solve_quickly(&mut own)?
            {
                next = Some((estimate.values, own));
                break;
            }
            bench.domain.undo_to(mark);
        }
        let Some(next) = next else { break };
        (values, start) = next;
    }
    Ok(None)
}
