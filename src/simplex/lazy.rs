//! The simplex with lazy rows. Most basic rows of a tall LP never become tight, yet each pivot visits them. So they are
//! left out until a solution violates them.

use super::outcome::Outcome;
use super::state::Simplex;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::WORKING_SHARE;
use crate::runtime::{Control, Limit, Work};

/// A round adds at most as many rows as there are basic columns, or this many if that is more.
const FEWEST_ADDED: usize = 200;
/// Leaving out rows pays only where less than this share of them is kept.
const WORTH_LEAVING: f64 = 0.5;

/// A basis on its way to the optimum.
pub(crate) struct LazySimplex<'a> {
    lp: &'a Lp,
    pub statuses: Vec<BasisStatus>,
    /// By row.
    kept: Vec<bool>,
    acceptable: f64,
    pub pivots: u64,
}

impl<'a> LazySimplex<'a> {
    /// It starts with the nonbasic rows, and those that are nearest to their bounds at the values `near`.
    pub fn new(lp: &'a Lp, statuses: Vec<BasisStatus>, near: &[f64], acceptable: f64) -> Self {
        let kept = statuses[lp.columns()..].iter().map(|&status| status != BasisStatus::Basic).collect();
        let mut lazy = Self { lp, statuses, kept, acceptable, pivots: 0 };
        lazy.add(&near[lp.columns()..], f64::NEG_INFINITY);
        lazy
    }

    /// Adds the most violated of the rows whose violation is above `least`. Returns whether there are any.
    fn add(&mut self, activities: &[f64], least: f64) -> bool {
        let (lp, n) = (self.lp, self.lp.columns());
        let violation = |i: usize| ((lp.lower[n + i] - activities[i]).max(activities[i] - lp.upper[n + i]), i);
        let outside = (0..lp.rows()).filter(|&i| !self.kept[i]).map(violation);
        let mut violated: Vec<(f64, usize)> = outside.filter(|&(amount, _)| amount > least).collect();
        let most = self.statuses[..n].iter().filter(|&&status| status == BasisStatus::Basic).count().max(FEWEST_ADDED);
        if violated.len() > most {
            violated.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0));
        }
        violated.iter().take(most).for_each(|&(_, i)| self.kept[i] = true);
        if self.kept.iter().filter(|&&kept| kept).count() as f64 > WORTH_LEAVING * lp.rows() as f64 {
            self.kept.fill(true);
        }
        !violated.is_empty()
    }

    /// Runs until the basis is optimal, or the LP seems to have no optimum, and returns `true`. Gives up, and returns
    /// `false`, once its work is past the `budget`.
    pub fn run(&mut self, mut budget: Work, control: &Control) -> Result<bool, Limit> {
        let (lp, n) = (self.lp, self.lp.columns());
        loop {
            let variables: Vec<u32> =
                (0..lp.variables()).filter(|&v| v < n || self.kept[v - n]).map(|v| v as u32).collect();
            let statuses: Vec<BasisStatus> = variables.iter().map(|&v| self.statuses[v as usize]).collect();
            let mut simplex = Simplex::new(lp.restricted(&variables), &statuses, self.acceptable, control)?;
            (simplex.is_near_point, simplex.estimates_from) = (true, 0);
            let outcome = simplex.optimize_for(budget, control)?;
            log::debug!("the simplex made {} pivots on {} of the rows", simplex.pivots, simplex.lp.rows());
            self.pivots += simplex.pivots;
            if outcome == Outcome::Failed && simplex.work() > budget {
                return Ok(false);
            }
            budget = budget.saturating_sub(simplex.work());
            if matches!(outcome, Outcome::Unbounded(_)) && variables.len() < lp.variables() {
                self.kept.fill(true);
                continue;
            }
            variables.iter().zip(&simplex.statuses).for_each(|(&v, &status)| self.statuses[v as usize] = status);
            let activities = lp.by_column.times(&simplex.values);
            if outcome != Outcome::Optimal || !self.add(&activities, WORKING_SHARE * self.acceptable) {
                return Ok(true);
            }
        }
    }
}
