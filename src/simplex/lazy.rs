//! The simplex with lazy rows and columns, also known as sifting. Near the optimum most basic rows never become tight, and
//! most nonbasic columns never enter, yet each pivot visits them. So they are left out until a solution violates them.

use super::outcome::Outcome;
use super::state::Simplex;
use crate::lp::{Iterate, Lp};
use crate::model::BasisStatus;
use crate::numeric::Matrix;
use crate::numeric::tolerances::WORKING_SHARE;
use crate::runtime::{Control, ENTRY, Limit, Work};

/// A round adds at most as many rows, and as many columns, as there are basic columns, or this many if that is more.
const FEWEST_ADDED: usize = 200;
/// Leaving out rows, or columns, pays only where less than this share of the entries is kept.
const WORTH_LEAVING: f64 = 0.5;
/// The work of starting a round, for each nonzero and variable that it keeps.
const SET_UP: Work = 15;

/// A basis on its way to the optimum.
pub(crate) struct LazySimplex<'a> {
    lp: &'a Lp,
    pub statuses: Vec<BasisStatus>,
    /// By variable.
    kept: Vec<bool>,
    acceptable: f64,
    pub pivots: u64,
}

impl<'a> LazySimplex<'a> {
    /// It starts with the structural block, and the rows and columns that are nearest to being violated at the point `near`.
    pub fn new(lp: &'a Lp, statuses: Vec<BasisStatus>, near: &Iterate, acceptable: f64) -> Self {
        let is_in_block = |(v, &status): (usize, &BasisStatus)| (status == BasisStatus::Basic) == (v < lp.columns());
        let kept = statuses.iter().enumerate().map(is_in_block).collect();
        let mut lazy = Self { lp, statuses, kept, acceptable, pivots: 0 };
        lazy.add_rows(&near.values[lp.columns()..], f64::NEG_INFINITY, lazy.batch());
        match &near.reduced {
            Some(reduced) => {
                lazy.add_columns(reduced, -acceptable, usize::MAX);
                lazy.add_columns(reduced, f64::NEG_INFINITY, lazy.batch());
            }
            None => lazy.kept[..lp.columns()].fill(true),
        }
        lazy
    }

    /// The basic columns. One with a single entry is as good as a slack, and does not count.
    fn batch(&self) -> usize {
        let counts = |&j: &usize| self.statuses[j] == BasisStatus::Basic && self.lp.by_column.column(j).len() > 1;
        (0..self.lp.columns()).filter(counts).count().max(FEWEST_ADDED)
    }

    /// Adds at `most` so many of the rows whose violation is above `least`, the worst first. Returns whether there are any.
    fn add_rows(&mut self, activities: &[f64], least: f64, most: usize) -> bool {
        let (lp, n) = (self.lp, self.lp.columns());
        let violation = |i: usize| (lp.lower[n + i] - activities[i]).max(activities[i] - lp.upper[n + i]);
        keep_most_violated(&lp.by_row, &mut self.kept[n..], violation, least, most)
    }

    /// Likewise columns, by their `reduced` costs.
    fn add_columns(&mut self, reduced: &[f64], least: f64, most: usize) -> bool {
        let (lp, statuses) = (self.lp, &self.statuses);
        let violation = |j: usize| {
            let (lowest, highest) = statuses[j].dual_bounds(lp.lower[j], lp.upper[j]);
            (lowest - reduced[j]).max(reduced[j] - highest)
        };
        keep_most_violated(&lp.by_column, &mut self.kept[..lp.columns()], violation, least, most)
    }

    /// Runs until the basis is optimal, or the LP seems to have no optimum, and returns `true`. Gives up, and returns
    /// `false`, once its work is past the `budget`.
    pub fn run(&mut self, mut budget: Work, control: &Control) -> Result<bool, Limit> {
        let (lp, n) = (self.lp, self.lp.columns());
        self.statuses = lp.admitted(&self.statuses);
        loop {
            let variables: Vec<u32> = (0..lp.variables()).filter(|&v| self.kept[v]).map(|v| v as u32).collect();
            let statuses: Vec<BasisStatus> = variables.iter().map(|&v| self.statuses[v as usize]).collect();
            let held = |j: usize| if self.kept[j] { 0.0 } else { self.statuses[j].value(lp.lower[j], lp.upper[j]) };
            let mut values: Vec<f64> = (0..n).map(held).collect();
            let mut simplex = Simplex::new(lp.restricted_at(&variables, &values), &statuses, self.acceptable, control)?;
            (simplex.is_near_point, simplex.estimates_from) = (true, 0);
            let outcome = simplex.optimize_for(budget, control)?;
            let (rows, columns) = (simplex.lp.rows(), simplex.lp.columns());
            log::debug!("the simplex made {} pivots on {rows} rows and {columns} columns", simplex.pivots);
            self.pivots += simplex.pivots;
            if outcome == Outcome::Failed && simplex.work() > budget {
                return Ok(false);
            }
            if matches!(outcome, Outcome::Unbounded(_)) && rows < lp.rows() {
                self.kept[n..].fill(true);
                continue;
            }
            variables.iter().zip(&simplex.statuses).for_each(|(&v, &status)| self.statuses[v as usize] = status);
            if variables.len() == lp.variables() {
                return Ok(true);
            }
            let overhead = ENTRY * lp.size() + SET_UP * simplex.lp.size();
            control.charge(overhead);
            budget = budget.saturating_sub(simplex.work() + overhead);
            simplex.refresh();
            let mut duals = vec![0.0; lp.rows()];
            variables.iter().zip(&simplex.values[..columns]).for_each(|(&j, &x)| values[j as usize] = x);
            variables.iter().zip(&simplex.reduced).skip(columns).for_each(|(&v, &d)| {
                duals[v as usize - n] = d - lp.cost[v as usize];
            });
            let Iterate { values, reduced } = lp.iterate(&values, Some(&duals));
            let (reduced, least) = (reduced.unwrap_or_default(), WORKING_SHARE * self.acceptable);
            let has_added = match outcome {
                Outcome::Optimal => {
                    self.add_rows(&values[n..], least, self.batch()) | self.add_columns(&reduced, least, self.batch())
                }
                Outcome::Infeasible { .. } => self.add_columns(&reduced, f64::NEG_INFINITY, columns.max(FEWEST_ADDED)),
                _ => false,
            };
            if !has_added {
                return Ok(true);
            }
            // Where rounds cost more than their pivots, they had better be few.
            if simplex.work() < overhead {
                self.add_rows(&values[n..], f64::NEG_INFINITY, rows.max(FEWEST_ADDED));
                self.add_columns(&reduced, f64::NEG_INFINITY, columns / 4);
            }
        }
    }
}

fn keep_most_violated(
    lines: &Matrix,
    kept: &mut [bool],
    violation: impl Fn(usize) -> f64,
    least: f64,
    most: usize,
) -> bool {
    let outside = (0..kept.len()).filter(|&k| !kept[k]).map(|k| (violation(k), k));
    let mut violated: Vec<(f64, usize)> = outside.filter(|&(amount, _)| amount > least).collect();
    if violated.len() > most {
        violated.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0));
    }
    violated.iter().take(most).for_each(|&(_, k)| kept[k] = true);
    let entries: usize = (0..kept.len()).filter(|&k| kept[k]).map(|k| lines.column(k).len()).sum();
    if entries as f64 > WORTH_LEAVING * lines.nonzeros() as f64 {
        kept.fill(true);
    }
    !violated.is_empty()
}
