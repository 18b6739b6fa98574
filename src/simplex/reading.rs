//! Reading the tableau and its errors.

use super::state::Simplex;
use crate::linalg::Entries;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::DROP;

impl Simplex {
    /// The largest error of a value or of a reduced cost.
    pub fn largest_error(&mut self) -> f64 {
        self.refresh();
        (0..self.statuses.len()).map(|v| self.dual_violation(v)).fold(self.largest_violation(), f64::max)
    }

    /// Whether some value or reduced cost has an error beyond this `share` of the terms that it comes from. However small
    /// such an error is, it is one of the basis and not of rounding.
    pub fn has_true_error(&mut self, share: f64) -> bool {
        self.refresh();
        let (n, mut direction) = (self.lp.columns(), vec![0.0; self.statuses.len()]);
        let terms = |lp: &Lp, i: usize, x: &[f64]| {
            lp.by_row.column(i).map(|(j, a)| (a * x[j]).abs()).sum::<f64>() + x[n + i].abs()
        };
        for position in 0..self.factor.head.len() {
            let error = self.violation(self.factor.head[position] as usize).abs();
            if error > DROP {
                self.factor.btran([(position, 1.0)], &mut self.inverse_row);
                let size: f64 =
                    self.inverse_row.iter().map(|&(i, y)| y.abs() * terms(&self.lp, i as usize, &self.values)).sum();
                if error > share * size {
                    return true;
                }
            }
        }
        for v in 0..self.statuses.len() {
            if self.dual_violation(v) > DROP {
                self.compute_column(v);
                direction.fill(0.0);
                direction[v] = 1.0;
                self.column
                    .iter()
                    .for_each(|&(position, a)| direction[self.factor.head[position as usize] as usize] = a);
                let by_rows =
                    self.reduced[n..].iter().enumerate().map(|(i, y)| y.abs() * terms(&self.lp, i, &direction));
                let by_costs = self.cost.iter().zip(&direction).map(|(cost, moved)| (cost * moved).abs());
                if self.dual_violation(v) > share * by_rows.chain(by_costs).sum::<f64>() {
                    return true;
                }
            }
        }
        false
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
