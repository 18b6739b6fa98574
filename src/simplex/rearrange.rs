//! Reading the tableau, and exchanges that move no value, for the solved form.

use super::engine::Simplex;
use crate::linalg::Entries;
use crate::model::BasisStatus;
use crate::runtime::{Control, Limit};

/// How much smaller a pivot is accepted for the sake of a free variable, which never has to leave again.
const FREE_PREFERENCE: f64 = 100.0;

impl Simplex {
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

    /// Makes a variable nonbasic where it stands, if one that is not fixed can take its place.
    pub fn pivot_out(&mut self, v: usize, control: &Control) -> Result<(), Limit> {
        let Some(position) = self.factor.head.iter().position(|&basic| basic as usize == v) else { return Ok(()) };
        self.compute_row(position);
        let range = |v: u32| self.lp.upper[v as usize] - self.lp.lower[v as usize];
        let is_free = |v: u32| self.lp.lower[v as usize].is_infinite() && self.lp.upper[v as usize].is_infinite();
        let merit = |&(v, a): &(u32, f64)| a.abs() * if is_free(v) { FREE_PREFERENCE } else { 1.0 };
        let usable = self.row.iter().filter(|&&(v, a)| a.abs() > self.acceptable && range(v) > 0.0);
        let entering = usable.max_by(|a, b| merit(a).total_cmp(&merit(b))).map(|entry| entry.0 as usize);
        entering.map_or(Ok(()), |entering| self.swap(entering, v, control))
    }

    /// Makes a variable basic. The one that leaves stays where it stands.
    pub fn pivot_in(&mut self, v: usize, control: &Control) -> Result<(), Limit> {
        if self.statuses[v] == BasisStatus::Basic {
            return Ok(());
        }
        self.compute_column(v);
        let largest = self.column.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let leaving = largest.map(|entry| self.factor.head[entry.0 as usize] as usize);
        leaving.map_or(Ok(()), |leaving| self.swap(v, leaving, control))
    }

    fn swap(&mut self, entering: usize, leaving: usize, control: &Control) -> Result<(), Limit> {
        (self.statuses[entering], self.statuses[leaving]) = (BasisStatus::Basic, BasisStatus::Zero);
        self.pivots += 1;
        self.refactor(control)
    }
}
