//! How far one cost or one side may move before the basis stops being optimal.

use super::solution::Solution;
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Error, Model, Sense, Settings};
use crate::numeric::tolerances::{CERTIFICATE, PIVOT};
use crate::runtime::{Control, Limit, threads};
use crate::simplex::Simplex;

type Interval = (f64, f64);

/// The intervals over which a basis stays optimal, while all other numbers stay as they are. They are computed in doubles.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranges {
    /// Columns first, then rows.
    intervals: Vec<Interval>,
    columns: usize,
}

impl Ranges {
    /// The least and the greatest cost of each column, in the model's own sense.
    pub fn costs(&self) -> &[(f64, f64)] {
        &self.intervals[..self.columns]
    }

    /// The least and the greatest value of each row's active bound; an equation's two bounds move together. A basic row
    /// has the range of its nearer bound, which ends at its activity.
    pub fn sides(&self) -> &[(f64, f64)] {
        &self.intervals[self.columns..]
    }
}

impl Solution {
    /// The ranges of an optimal solution of `model`, unless a limit comes first. Each basic column and each nonbasic
    /// row takes a solve with the basis.
    ///
    /// ```
    /// use orbital_crossover::{ModelBuilder, Sense, Settings, solve};
    ///
    /// let mut shop = ModelBuilder::new(Sense::Maximize);
    /// let (chairs, tables) = (shop.add_column(3.0, 0.0..=8.0), shop.add_column(5.0, 0.0..));
    /// shop.add_row(..=14.0, &[(chairs, 1.0), (tables, 2.0)]);
    /// let (model, settings) = (shop.build()?, Settings::default());
    /// let ranges = solve(&model, &settings)?.ranges(&model, &settings)?.unwrap();
    /// assert_eq!((ranges.costs()[tables], ranges.sides()[0]), ((0.0, 6.0), (8.0, f64::INFINITY)));
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    ///
    /// # Errors
    /// A solution that is not optimal or is another model's, invalid settings, or a basis too near to singular for doubles.
    pub fn ranges(&self, model: &Model, settings: &Settings) -> Result<Result<Ranges, Limit>, Error> {
        let optimum = self.expect_optimum(model)?;
        settings.run(model, |control| {
            let (lp, statuses) = (Lp::new(model), &optimum.basis.statuses);
            let scaling = Scaling::choose(&lp);
            let simplex = match Simplex::new(scaling.apply(lp.clone()), statuses, CERTIFICATE, control) {
                Ok(simplex) if simplex.basics().iter().all(|&v| statuses[v as usize] == BasisStatus::Basic) => simplex,
                Ok(_) => return Err(Error::Failed("the basis is too near to singular for ranges in doubles".into())),
                Err(limit) => return Ok(Err(limit)),
            };
            let reduced = optimum.reduced.iter().map(|reduced| model.sense.sign() * reduced).collect();
            let ranging = Ranging { lp, units: scaling.units, statuses, values: &optimum.values, reduced, control };
            let mut other = simplex.clone();
            let (costs, sides) = threads::join(|| ranging.costs(simplex), || ranging.sides(&mut other));
            let own = |(low, high): Interval| {
                if model.sense == Sense::Maximize { (0.0 - high, 0.0 - low) } else { (low, high) }
            };
            Ok(costs.and_then(|costs| {
                Ok(Ranges { intervals: costs.into_iter().map(own).chain(sides?).collect(), columns: model.columns() })
            }))
        })
    }
}

/// An optimum of an LP that is minimised, and the units of its simplex.
struct Ranging<'a> {
    lp: Lp,
    units: Vec<f64>,
    statuses: &'a [BasisStatus],
    values: &'a [f64],
    reduced: Vec<f64>,
    control: &'a Control,
}

/// The `steps` that also keep `value − step · rate` within its bounds. The step 0 is always among them.
fn narrowed(steps: Interval, value: f64, rate: f64, (lower, upper): Interval) -> Interval {
    let [first, second] = [(value - upper).min(0.0) / rate, (value - lower).max(0.0) / rate];
    (steps.0.max(first.min(second)), steps.1.min(first.max(second)))
}

const ANY: Interval = (f64::NEG_INFINITY, f64::INFINITY);

impl Ranging<'_> {
    fn costs(&self, mut simplex: Simplex) -> Result<Vec<Interval>, Limit> {
        let Self { lp, units, statuses, reduced, .. } = self;
        let keep = |steps, v: usize, rate| {
            narrowed(steps, reduced[v], rate, statuses[v].dual_bounds(lp.lower[v], lp.upper[v]))
        };
        let mut steps: Vec<Interval> = (0..lp.columns()).map(|j| keep(ANY, j, -1.0)).collect();
        for position in 0..lp.rows() {
            self.control.check_at(position)?;
            let j = simplex.basics()[position] as usize;
            if j < lp.columns() {
                let row = simplex.tableau_row(position).filter(|(_, a)| a.abs() > PIVOT);
                steps[j] = row.fold(ANY, |steps, (v, a)| keep(steps, v, a * units[j] / units[v]));
            }
        }
        Ok(steps.into_iter().zip(&lp.cost).map(|((down, up), cost)| (cost + down + 0.0, cost + up + 0.0)).collect())
    }

    fn sides(&self, simplex: &mut Simplex) -> Result<Vec<Interval>, Limit> {
        let Self { lp, units, values, .. } = self;
        let range = |v: usize| {
            self.control.check_at(v)?;
            let (lower, upper, value) = (lp.lower[v], lp.upper[v], values[v].clamp(lp.lower[v], lp.upper[v]));
            let own = match (self.statuses[v], BasisStatus::nearest(value, lower, upper)) {
                (_, BasisStatus::Zero) => return Ok(ANY),
                (BasisStatus::Basic, _) if lower == upper => return Ok((value, value)),
                (BasisStatus::Basic, BasisStatus::Lower) => return Ok((ANY.0, value)),
                (BasisStatus::Basic, _) => return Ok((value, ANY.1)),
                _ if lower == upper => ANY,
                (BasisStatus::Lower, _) => (ANY.0, upper - value),
                _ => (lower - value, ANY.1),
            };
            let column = simplex.tableau_column(v).filter(|(_, a)| a.abs() > PIVOT);
            let keep = |steps, (k, a): (usize, f64)| {
                narrowed(steps, values[k], a * units[k] / units[v], (lp.lower[k], lp.upper[k]))
            };
            let (down, up) = column.fold(own, keep);
            Ok((value + down + 0.0, value + up + 0.0))
        };
        (lp.columns()..lp.variables()).map(range).collect()
    }
}
