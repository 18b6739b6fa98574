//! Handing an LP to HiGHS: through good_lp, unless it is wide.

use good_lp::{Expression, ProblemVariables, SolverModel, Variable, constraint, variable};

use super::arrays::Arrays;
use super::instance::Instance;
use crate::lp::Lp;
use crate::runtime::Control;

/// With more columns, the copies that [`Instance::empty`] avoids take a noticeable part of each iteration. good_lp can only
/// give an instance that has its columns already.
const WIDE: usize = 1024;

/// The LP inside HiGHS, or `None` if HiGHS refuses it, as it does coefficients above 1e15.
pub(super) fn build(lp: &Lp, control: &Control) -> Option<Instance> {
    let n = lp.columns();
    if n > WIDE {
        return Arrays::of(lp).instance(control);
    }
    let mut problem = ProblemVariables::new();
    let columns: Vec<Variable> = (0..n).map(|j| problem.add(variable().min(lp.lower[j]).max(lp.upper[j]))).collect();
    let sum = |terms: &mut dyn Iterator<Item = (usize, f64)>| {
        let mut sum = Expression::with_capacity(terms.size_hint().0);
        terms.for_each(|(j, a)| sum.add_mul(a, columns[j]));
        sum
    };
    let objective = sum(&mut lp.cost[..n].iter().copied().enumerate().filter(|&(_, cost)| cost != 0.0));
    let mut problem = problem.minimise(objective).using(good_lp::highs);
    for i in 0..lp.rows() {
        problem.add_constraint(constraint::leq(sum(&mut lp.by_row.column(i)), 0.0));
    }
    // good_lp has no ranged or free rows, so all rows get their bounds afterwards.
    let mut instance = Instance::new(problem.try_into_inner().ok()?);
    instance.obey(control);
    instance.set_row_bounds(&lp.lower[n..], &lp.upper[n..]).then_some(instance)
}
