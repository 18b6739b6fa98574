//! Scaling by powers of two, which loses no digit.

use std::sync::Arc;

use super::form::Lp;
use super::ray::Ray;
use super::vertex::{Inverse, Iterate};
use crate::model::Partition;
use crate::numeric::tolerances::{OUTLIER, SMALLEST_SCALE};
use crate::numeric::{Matrix, NONE, max_norm, power_of_two};
use crate::runtime::threads;

/// Entries within this factor of 1 are left as they are.
const WELL_SCALED: f64 = 8.0;
/// Passes of geometric scaling. Later ones gain little.
const PASSES: usize = 3;
/// Entries that span more than this are likely to be in odd units, which take this many passes to undo.
const ODD_UNITS: f64 = 1e9;
const FITTING_PASSES: usize = 30;
/// The fit ends sooner once a pass moves no logarithm by this much.
const SETTLED_FIT: f64 = 0.02;
/// A few stray entries make a wide span too, so the fit is taken only if it leaves this share of the misfit.
const BETTER_FIT: f64 = 0.75;
/// No factor is further than this from 1, lest stray entries skew the bounds and costs. A fit only has to stay finite.
const LARGEST_FACTOR: f64 = 1_048_576.0;
const LARGEST_FITTED_FACTOR: f64 = 1e40;

/// The units of a scaled LP.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scaling {
    /// A variable's value is its scaled value times its unit.
    pub units: Vec<f64>,
    /// The objective's unit.
    pub objective: f64,
}

impl Scaling {
    pub fn choose(lp: &Lp) -> Self {
        let near_one = |a: &f64| (1.0 / WELL_SCALED..=WELL_SCALED).contains(&a.abs());
        let mut units = vec![1.0; lp.variables()];
        if !lp.by_column.raw().2.iter().all(near_one) {
            units = balanced_units(lp, units, LARGEST_FACTOR);
            if lp.by_column.spread() > ODD_UNITS {
                let mut fitted = vec![1.0; lp.variables()];
                fit_logarithms(lp, &mut fitted[..lp.columns()]);
                fitted = balanced_units(lp, fitted, LARGEST_FITTED_FACTOR);
                let (of_fit, of_balance) = threads::join(|| misfit(lp, &fitted), || misfit(lp, &units));
                if of_fit < BETTER_FIT * of_balance {
                    units = fitted;
                }
            }
        }
        Self::of_units(lp, units)
    }

    /// The units for `lp`, in which each variable has this new number or none, and which may have new columns.
    pub fn carried_over(&self, lp: &Lp, numbers: &[u32]) -> Self {
        let mut units = vec![0.0; lp.variables()];
        numbers.iter().zip(&self.units).filter(|(v, _)| **v != NONE).for_each(|(&v, &unit)| units[v as usize] = unit);
        let (columns, rows) = units.split_at_mut(lp.columns());
        for (j, unit) in columns.iter_mut().enumerate().filter(|(_, unit)| **unit == 0.0) {
            *unit = 1.0 / power_of_two(lp.by_column.column(j).map(|(i, a)| a.abs() / rows[i]).fold(0.0, f64::max));
        }
        Self::of_units(lp, units)
    }

    fn of_units(lp: &Lp, units: Vec<f64>) -> Self {
        let costs: Vec<f64> = lp.cost.iter().zip(&units).map(|(c, unit)| c * unit).collect();
        Self { units, objective: Self::objective_unit(&costs) }
    }

    /// Gives all the members of a class the same unit, which keeps an equitable partition so.
    pub fn share_within(&mut self, partition: &Partition) {
        for (v, &class) in partition.class_of.iter().enumerate() {
            self.units[v] = self.units[partition.first[class as usize] as usize];
        }
    }

    /// The unit that brings the largest of `costs` between 1 and 1,024.
    pub fn objective_unit(costs: &[f64]) -> f64 {
        let largest = max_norm(costs);
        power_of_two(largest / largest.clamp(1.0, 1024.0))
    }

    /// The ray of the LP that a ray of the scaled one stands for.
    pub fn unscaled_ray(&self, ray: Ray) -> Ray {
        let units = &self.units;
        let unscaled = |vector: Vec<f64>| vector.iter().zip(units).map(|(x, unit)| x * unit).collect();
        match ray {
            Ray::Dual(y) => {
                Ray::Dual(y.iter().zip(&units[units.len() - y.len()..]).map(|(y, unit)| y / unit).collect())
            }
            Ray::Primal { point, direction } => Ray::Primal { point: unscaled(point), direction: unscaled(direction) },
        }
    }

    /// The values and reduced costs that scaled ones stand for.
    pub fn unscaled_point(&self, values: &[f64], reduced: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let values = values.iter().zip(&self.units).map(|(x, unit)| x * unit).collect();
        (values, reduced.iter().zip(&self.units).map(|(d, unit)| d * self.objective / unit).collect())
    }

    pub fn scaled_point(&self, mut point: Iterate) -> Iterate {
        point.values.iter_mut().zip(&self.units).for_each(|(x, unit)| *x /= unit);
        point.reduced.iter_mut().flatten().zip(&self.units).for_each(|(d, unit)| *d *= unit / self.objective);
        point
    }

    /// The inverse of a structural block of the LP, from that of the scaled one.
    pub fn unscaled_inverse(self, inverse: Inverse, columns: usize) -> Inverse {
        Arc::new(move |given, transposed| {
            let (columns, rows) = self.units.split_at(columns);
            let of_columns = |vector: Vec<f64>| vector.iter().zip(columns).map(|(x, unit)| x * unit).collect();
            let of_rows = |vector: Vec<f64>| vector.iter().zip(rows).map(|(y, unit)| y / unit).collect();
            if transposed {
                of_rows(inverse(of_columns(given), true))
            } else {
                of_columns(inverse(of_rows(given), false))
            }
        })
    }

    pub fn apply(&self, mut lp: Lp) -> Lp {
        if self.units.iter().any(|&unit| unit != 1.0) {
            let (columns, rows) = self.units.split_at(lp.columns());
            (lp.by_column, lp.by_row) = threads::join(
                || Arc::new(lp.by_column.mapped(|i, j, a| a * columns[j] / rows[i])),
                || Arc::new(lp.by_row.mapped(|j, i, a| a * columns[j] / rows[i])),
            );
        }
        for (v, unit) in self.units.iter().enumerate() {
            lp.cost[v] *= unit / self.objective;
            lp.lower[v] /= unit;
            lp.upper[v] /= unit;
        }
        lp
    }
}

/// The units that geometric scaling comes to, from these factors of the columns.
fn balanced_units(lp: &Lp, mut units: Vec<f64>, largest: f64) -> Vec<f64> {
    let (columns, rows) = units.split_at_mut(lp.columns());
    for _ in 0..PASSES {
        balance(&lp.by_row, columns, rows, |least, most| (least * most).sqrt());
        balance(&lp.by_column, rows, columns, |least, most| (least * most).sqrt());
    }
    balance(&lp.by_row, columns, rows, |_, most| most);
    balance(&lp.by_column, rows, columns, |_, most| most);
    rows.iter_mut().for_each(|factor| *factor = 1.0 / *factor);
    units.iter().map(|unit| power_of_two(unit.clamp(1.0 / largest, largest))).collect()
}

/// The sum of the squared logarithms of the entries, in these units.
fn misfit(lp: &Lp, units: &[f64]) -> f64 {
    let scaled = |j: usize| lp.by_column.column(j).map(move |(i, a)| a.abs() * units[j] / units[lp.columns() + i]);
    (0..lp.columns()).flat_map(scaled).map(|a| a.ln().powi(2)).sum()
}

/// Sets the factor of each column of `matrix` to the inverse of `size(smallest entry, largest entry)`.
fn balance(matrix: &Matrix, across: &[f64], factors: &mut [f64], size: impl Fn(f64, f64) -> f64 + Sync) {
    threads::for_each_indexed(factors, &|j, factor| {
        // Plain comparisons are several times faster than `min` and `max`, which mind NaN.
        let widen =
            |(least, most): (f64, f64), a: f64| (if a < least { a } else { least }, if a > most { a } else { most });
        let (least, most) = matrix.column(j).map(|(i, a)| a.abs() * across[i]).fold((f64::INFINITY, 0.0), widen);
        if most > 0.0 {
            *factor = 1.0 / size(least.max(most * OUTLIER), most).max(SMALLEST_SCALE);
        }
    });
}

/// Sets the columns' factors so that, with the rows', the squares of the entries' logarithms are nearly least (Curtis
/// and Reid). That does not depend on the units that rows and columns came in.
fn fit_logarithms(lp: &Lp, factors: &mut [f64]) {
    let sums = |matrix: &Matrix| -> Vec<f64> {
        (0..matrix.columns()).map(|k| matrix.column(k).map(|(_, a)| a.abs().ln()).sum()).collect()
    };
    let fit = |matrix: &Matrix, own: &[f64], across: &[f64], fitted: &mut [f64]| {
        let total = |k: usize| own[k] + matrix.column(k).map(|(other, _)| across[other]).sum::<f64>();
        threads::for_each_indexed(fitted, &|k, fitted| *fitted = -total(k) / matrix.column(k).len().max(1) as f64);
    };
    let (of_rows, of_columns) = threads::join(|| sums(&lp.by_row), || sums(&lp.by_column));
    let (mut logarithms, mut row_logarithms) = (vec![0.0; factors.len()], vec![0.0; lp.rows()]);
    for _ in 0..FITTING_PASSES {
        let before = logarithms.clone();
        fit(&lp.by_row, &of_rows, &logarithms, &mut row_logarithms);
        fit(&lp.by_column, &of_columns, &row_logarithms, &mut logarithms);
        if before.iter().zip(&logarithms).all(|(old, new)| (old - new).abs() < SETTLED_FIT) {
            break;
        }
    }
    factors.iter_mut().zip(logarithms).for_each(|(factor, logarithm)| *factor = logarithm.exp());
}
