//! Rays to a double's last digit. The judges allow a ray no more than its own rounding, so each is refined once.

use super::outcome::Outcome;
use super::state::Simplex;
use crate::linalg::Entries;
use crate::lp::Ray;
use crate::numeric::{Wide, max_norm, power_of_two};

impl Simplex {
    /// The ray in an `outcome` that this simplex has just come to.
    pub fn ray(&mut self, outcome: &Outcome) -> Option<Ray> {
        match outcome {
            Outcome::Infeasible { variable, excess } => Some(Ray::Dual(self.multipliers(*variable, excess.signum())?)),
            Outcome::Unbounded(entries) => {
                let mut direction = vec![0.0; self.values.len()];
                entries.iter().for_each(|&(v, rate)| direction[v as usize] = rate);
                Some(Ray::Primal { point: self.values.clone(), direction })
            }
            _ => None,
        }
    }

    /// A basic variable's row of `B⁻¹`, times `sign`.
    fn multipliers(&mut self, variable: usize, sign: f64) -> Option<Vec<f64>> {
        let (n, position) = (self.lp.columns(), self.factor.head.iter().position(|&v| v as usize == variable)?);
        let mut y = vec![0.0; self.lp.rows()];
        self.factor.btran([(position, sign)], &mut self.inverse_row);
        self.inverse_row.iter().for_each(|&(i, value)| y[i as usize] = value);
        let residual = |&v: &u32| {
            let wanted = Wide::from(if v as usize == variable { sign } else { 0.0 });
            match (v as usize).checked_sub(n) {
                Some(row) => wanted.plus(y[row]),
                None => self
                    .lp
                    .by_column
                    .column(v as usize)
                    .filter(|&(i, _)| y[i] != 0.0)
                    .fold(wanted, |rest, (i, a)| rest.plus_product(-a, y[i].into())),
            }
        };
        let (residuals, unit) = magnified(self.factor.head.iter().map(residual));
        self.factor.btran(residuals, &mut self.inverse_row);
        self.inverse_row.iter().for_each(|&(i, value)| y[i as usize] += unit * value);
        Some(y)
    }

    /// How all variables move as `entering`, whose [`column`](Self::column) is computed, moves by `sign`.
    pub(super) fn direction(&mut self, entering: usize, sign: f64) -> Entries {
        let (n, mut rates) = (self.lp.columns(), vec![0.0; self.values.len()]);
        self.column.iter().for_each(|&(k, a)| rates[self.factor.head[k as usize] as usize] = -sign * a);
        rates[entering] = sign;
        let residual = |i: usize| {
            self.lp
                .by_row
                .column(i)
                .filter(|&(j, _)| rates[j] != 0.0)
                .fold(Wide::from(rates[n + i]), |rest, (j, a)| rest.plus_product(-a, rates[j].into()))
        };
        let (residuals, unit) = magnified((0..self.lp.rows()).map(residual));
        self.factor.ftran(residuals, &mut self.column);
        self.column.iter().for_each(|&(k, value)| rates[self.factor.head[k as usize] as usize] += unit * value);
        let basic = self.factor.head.iter().map(|&v| (v, rates[v as usize])).filter(|entry| entry.1 != 0.0);
        basic.chain([(entering as u32, sign)]).collect()
    }
}

/// The nonzero residuals in a unit that keeps a solve from dropping them, and that unit.
fn magnified(residuals: impl Iterator<Item = Wide>) -> (Vec<(usize, f64)>, f64) {
    let mut entries: Vec<(usize, f64)> =
        residuals.map(Wide::value).enumerate().filter(|entry| entry.1 != 0.0).collect();
    let unit = power_of_two(max_norm(entries.iter().map(|entry| &entry.1)));
    entries.iter_mut().for_each(|entry| entry.1 /= unit);
    (entries, unit)
}
