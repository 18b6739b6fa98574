//! What a run of the barrier will cost, and the run itself on the variables that can move.

use super::method::Method;
use super::newton::Newton;
use super::start::{Start, cold, warm};
use crate::linalg::{FillOrder, Ldlt, Pattern};
use crate::lp::{Iterate, Lp};
use crate::runtime::{Control, Limit, LinearWork, Work};

/// The work of choosing the order of elimination.
const ORDERING: LinearWork = LinearWork { fixed: 0, per_size: 300 };
/// The factors may have this many entries for each nonzero and variable of the LP.
const MOST_FILL: usize = 64;
/// The solves of a typical iteration.
const SOLVES: usize = 4;

/// A barrier that is ready to run.
pub(crate) struct Barrier<'a> {
    whole: &'a Lp,
    /// The columns that are not fixed, and the rows that have a bound.
    variables: Vec<u32>,
    /// The values of the fixed columns, and zeros for the others.
    held: Vec<f64>,
    lp: Lp,
    order: FillOrder,
}

impl<'a> Barrier<'a> {
    /// `None` if the factors would be too large, or nothing can move.
    pub fn plan(whole: &'a Lp, control: &Control) -> Result<Option<Self>, Limit> {
        control.charge(ORDERING.of(whole.size()));
        control.check()?;
        let (n, lower, upper) = (whole.columns(), &whole.lower, &whole.upper);
        let matters =
            |&v: &usize| if v < n { lower[v] < upper[v] } else { lower[v].is_finite() || upper[v].is_finite() };
        let variables: Vec<u32> = (0..whole.variables()).filter(matters).map(|v| v as u32).collect();
        let held: Vec<f64> = (0..n).map(|j| if matters(&j) { 0.0 } else { lower[j] }).collect();
        let lp = whole.restricted_at(&variables, &held);
        let by_row = lp.by_row.clone();
        let order = control.aside(move || FillOrder::new(&by_row))?;
        let order = order.filter(|order| lp.columns() > 0 && order.nonzeros <= MOST_FILL * lp.size());
        Ok(order.map(|order| Self { whole, variables, held, lp, order }))
    }

    /// The work of a typical iteration.
    pub fn iteration_work(&self) -> Work {
        let [factor, solve] = Newton::work(&self.lp, &self.order);
        factor + SOLVES * solve
    }

    /// A point that is optimal, or near it, unless the method stalls.
    pub fn run(self, start: Start<'_>, control: &Control) -> Result<Option<Iterate>, Limit> {
        let Self { whole, variables, held: mut values, lp, order } = self;
        log::debug!(
            "the barrier's factors have {} entries, and take {} multiply-adds",
            order.nonzeros,
            order.multiply_adds
        );
        let work = Newton::work(&lp, &order);
        let Some(pattern) = Pattern::new(&lp.by_row, order) else { return Ok(None) };
        let mut newton = Newton::new(&lp, Ldlt::new(pattern), work);
        let (columns, rows) = variables.split_at(lp.columns());
        let (state, units) = match start {
            Start::Cold => cold(&mut newton, control)?,
            Start::Near(point, units) => {
                let pick = |of: &[u32], all: &[f64]| -> Vec<f64> { of.iter().map(|&v| all[v as usize]).collect() };
                let duals = point.reduced.as_ref().map_or_else(|| vec![0.0; rows.len()], |reduced| pick(rows, reduced));
                let Iterate { values, reduced } = lp.iterate(&pick(columns, &point.values), Some(&duals));
                (warm(&newton, values, &reduced.unwrap_or_default(), units), units)
            }
        };
        let Some(found) = Method::new(newton, state, units).run(control)? else { return Ok(None) };
        let mut duals = vec![0.0; whole.rows()];
        columns.iter().zip(&found.values).for_each(|(&j, &x)| values[j as usize] = x);
        let found_duals = found.reduced.iter().flatten().skip(columns.len());
        rows.iter().zip(found_duals).for_each(|(&v, &y)| duals[v as usize - whole.columns()] = y);
        Ok(Some(whole.iterate(&values, Some(&duals))))
    }
}
