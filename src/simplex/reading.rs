//! Reading the tableau, for the solved form and for ranging.

use super::engine::Simplex;
use crate::linalg::Entries;
use crate::model::BasisStatus;

impl Simplex {
    /// The basic variable in each position.
    pub fn basics(&self) -> &[u32] {
        &self.factor.head
    }

    /// How fast the basic variable in a position falls as each nonbasic one rises.
    pub fn tableau_row(&mut self, position: usize) -> impl Iterator<Item = (usize, f64)> {
        self.compute_row(position);
        self.row.iter().map(|&(v, a)| (v as usize, a))
    }

    /// How fast each basic variable falls as a nonbasic one rises.
    pub fn tableau_column(&mut self, v: usize) -> impl Iterator<Item = (usize, f64)> {
        self.compute_column(v);
        self.column.iter().map(|&(position, a)| (self.factor.head[position as usize] as usize, a))
    }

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
