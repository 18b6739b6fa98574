//! The simplex on a working set of rows and columns, for a basis that is nearly optimal.
//!
//! Most basic rows of a tall LP never become tight, and most nonbasic columns of a wide one never enter, yet each pivot
//! visits them. So they are left out until a solution violates them.

use super::engine::Simplex;
use super::outcome::Outcome;
use crate::lp::{Iterate, Lp};
use crate::model::BasisStatus;
use crate::numeric::Packed;
use crate::numeric::tolerances::WORKING_SHARE;
use crate::runtime::{Control, Limit};

/// A round adds at most as many rows, and as many columns, as the kernel has, or this many if that is more.
const FEWEST_ADDED: usize = 200;
/// Leaving out rows, or columns, pays only where less than this share of them would be kept.
const WORTH_SIFTING: f64 = 0.5;

/// A basis on its way to the optimum.
pub(crate) struct Sifting<'a> {
    lp: &'a Lp,
    pub statuses: Vec<BasisStatus>,
    kept: Vec<bool>,
    acceptable: f64,
    pub pivots: u64,
}

impl<'a> Sifting<'a> {
    /// The first working set has the kernel, and the variables that are nearest to joining it at the point `near`.
    pub fn new(lp: &'a Lp, statuses: Vec<BasisStatus>, near: &Iterate, acceptable: f64) -> Self {
        let kept = (0..lp.variables()).map(|v| (statuses[v] == BasisStatus::Basic) == (v < lp.columns())).collect();
        let mut sifting = Self { lp, statuses, kept, acceptable, pivots: 0 };
        sifting.add(near, f64::NEG_INFINITY);
        sifting
    }

    /// Adds the most violated of the variables whose violation at `point` is above `least`. Returns whether there are any.
    fn add(&mut self, point: &Iterate, least: f64) -> bool {
        let (lp, n) = (self.lp, self.lp.columns());
        let violation = |v: usize| {
            if v >= n {
                return (lp.lower[v] - point.values[v]).max(point.values[v] - lp.upper[v]);
            }
            let (reduced, (lower, upper)) = (
                point.reduced.as_ref().map_or(0.0, |reduced| reduced[v]),
                self.statuses[v].dual_bounds(lp.lower[v], lp.upper[v]),
            );
            (lower - reduced).max(reduced - upper)
        };
        let most = self.statuses[..n].iter().filter(|&&status| status == BasisStatus::Basic).count().max(FEWEST_ADDED);
        let mut any = false;
        for range in [0..n, n..lp.variables()] {
            let outside = range.clone().filter(|&v| !self.kept[v]).map(|v| (violation(v), v));
            let mut violated: Vec<(f64, usize)> = outside.filter(|&(amount, _)| amount > least).collect();
            if violated.len() > most {
                violated.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0));
            }
            violated.iter().take(most).for_each(|&(_, v)| self.kept[v] = true);
            any |= !violated.is_empty();
            let kept = &mut self.kept[range];
            if kept.iter().filter(|&&kept| kept).count() as f64 > WORTH_SIFTING * kept.len() as f64 {
                kept.fill(true);
            }
        }
        any
    }

    /// Runs until the basis is optimal, or the LP seems to have no optimum, and returns `true`. Gives up, and returns
    /// `false`, once it has visited more entries than the `budget`.
    pub fn run(&mut self, mut budget: usize, control: &Control) -> Result<bool, Limit> {
        let (lp, n) = (self.lp, self.lp.columns());
        loop {
            let variables: Vec<u32> = (0..lp.variables() as u32).filter(|&v| self.kept[v as usize]).collect();
            let held = |j: usize| if self.kept[j] { 0.0 } else { self.statuses[j].value(lp.lower[j], lp.upper[j]) };
            let (mut values, mut duals): (Vec<f64>, _) = ((0..n).map(held).collect(), vec![0.0; lp.rows()]);
            let statuses: Vec<BasisStatus> = variables.iter().map(|&v| self.statuses[v as usize]).collect();
            let working =
                if variables.len() < lp.variables() { working_lp(lp, &variables, &values) } else { lp.clone() };
            let mut simplex = Simplex::new(working, &statuses, self.acceptable, control)?;
            let outcome = simplex.optimize_for(budget, control)?;
            log::debug!(
                "sifting: {} pivots on {} rows and {} columns",
                simplex.pivots,
                simplex.lp.rows(),
                simplex.lp.columns()
            );
            self.pivots += simplex.pivots;
            for (k, v) in variables.iter().map(|&v| v as usize).enumerate() {
                self.statuses[v] = simplex.statuses[k];
                match v.checked_sub(n) {
                    Some(row) => duals[row] = simplex.reduced[k],
                    None => values[v] = simplex.values[k],
                }
            }
            let Some(left) = budget.checked_sub(simplex.work()) else { return Ok(false) };
            budget = left;
            if outcome != Outcome::Optimal {
                // The working set is too small to be feasible or bounded, or else the LP is not.
                if variables.len() == lp.variables() {
                    return Ok(true);
                }
                self.kept.fill(true);
            } else if !self.add(&lp.iterate(&values, Some(&duals)), WORKING_SHARE * self.acceptable) {
                return Ok(true);
            }
        }
    }
}

/// The LP in `variables`, with the other columns `held` at these values and the other rows dropped.
fn working_lp(lp: &Lp, variables: &[u32], held: &[f64]) -> Lp {
    let n = lp.columns();
    let (columns, rows) = variables.split_at(variables.partition_point(|&v| (v as usize) < n));
    let rows: Vec<u32> = rows.iter().map(|&v| v - n as u32).collect();
    let (lines, offsets): (Packed, _) = (lp.by_column.select(&rows, columns), lp.by_column.times(held));
    let pick = |numbers: &[f64], shift: f64| {
        let offset = |v: usize| v.checked_sub(n).map_or(0.0, |row| shift * offsets[row]);
        variables.iter().map(|&v| numbers[v as usize] - offset(v as usize)).collect()
    };
    Lp::from_columns(lines.into_matrix(rows.len()), pick(&lp.cost, 0.0), pick(&lp.lower, 1.0), pick(&lp.upper, 1.0))
}
