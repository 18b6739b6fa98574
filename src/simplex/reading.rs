//! Reading the tableau, for the solved form.

use super::state::Simplex;
use crate::linalg::Entries;
use crate::model::BasisStatus;

impl Simplex {
    /// The largest error of a value or of a reduced cost.
    pub fn largest_error(&mut self) -> f64 {
        self.refresh();
        (0..self.statuses.len()).map(|v| self.dual_violation(v)).fold(self.largest_violation(), f64::max)
    }

    /// The coefficients with which the nonbasic variables give the linear form `terms`.
    pub fn dereference(&mut self, terms: &[(usize, f64)]) -> Entries {
        let mut by_variable = vec![0.0; self.statuses.len()];
        terms.iter().for_each(|&(v, a)| by_variable[v] += a);
        let basic = self.factor.head.iter().map(|&v| by_variable[v as usize]).enumerate().filter(|&(_, a)| a != 0.0);
        let basic: Vec<(usize, f64)> = basic.collect();
        self.factor.btran(basic, &mut self.inverse_row);
        self.pricer.price(&self.lp, &self.statuses, &self.inverse_row, &mut self.row);
        self.row.iter().for_each(|&(v, a)| by_variable[v as usize] -= a);
        let nonbasic = by_variable
            .into_iter()
            .zip(0..)
            .filter(|&(a, v)| a != 0.0 && self.statuses[v as usize] != BasisStatus::Basic);
        nonbasic.map(|(a, v)| (v, a)).collect()
    }
}
