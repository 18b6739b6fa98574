//! How far one cost or one side may move before the basis stops being optimal, and how far a price may differ.

use dashu_ratio::RBig;

use super::solution::Solution;
use crate::certify::{Tolerance, Uncrossed};
use crate::exact::Corrections;
use crate::lp::{Lp, Vertex};
use crate::model::{BasisStatus, Error, Fraction, Model, Sense, Settings};
use crate::ranging::{Range, price_ranges, ranges_in_doubles, ranges_in_rationals};
use crate::runtime::{Control, Limit};

/// The intervals over which a basis stays optimal, while all other numbers stay as they are.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranges {
    /// Columns first, then rows.
    intervals: Vec<(f64, f64)>,
    exact: Option<Vec<Range<Fraction>>>,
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

    /// The ranges of the costs as fractions, if the solution is [exact](Settings::exact). An end that
    /// is `None` is infinite.
    pub fn exact_costs(&self) -> Option<&[[Option<Fraction>; 2]]> {
        self.exact.as_ref().map(|exact| &exact[..self.columns])
    }

    /// Likewise those of the rows' active bounds.
    pub fn exact_sides(&self) -> Option<&[[Option<Fraction>; 2]]> {
        self.exact.as_ref().map(|exact| &exact[self.columns..])
    }

    fn of_doubles(model: &Model, mut ranges: Vec<Range<f64>>) -> Self {
        in_own_sense(model, &mut ranges);
        let interval =
            |[low, high]: Range<f64>| (low.unwrap_or(f64::NEG_INFINITY) + 0.0, high.unwrap_or(f64::INFINITY) + 0.0);
        Self { intervals: ranges.into_iter().map(interval).collect(), exact: None, columns: model.columns() }
    }

    fn of_rationals(model: &Model, mut ranges: Vec<Range<RBig>>) -> Self {
        let rounded = |range: &Range<RBig>| range.each_ref().map(|end| end.as_ref().map(|end| end.to_f64().value()));
        let doubles = Self::of_doubles(model, ranges.iter().map(rounded).collect());
        in_own_sense(model, &mut ranges);
        Self { exact: Some(ranges.into_iter().map(|range| range.map(|end| end.map(Fraction))).collect()), ..doubles }
    }
}

/// Turns the ranges of costs that are minimised into those of `model`'s costs.
fn in_own_sense<N: std::ops::Neg<Output = N>>(model: &Model, ranges: &mut [Range<N>]) {
    if model.sense == Sense::Maximize {
        for range in &mut ranges[..model.columns()] {
            let [low, high] = std::mem::take(range);
            *range = [high.map(N::neg), low.map(N::neg)];
        }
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
    /// A solution that is not optimal, or whose basis is no basis of `model`; or invalid settings. That the basis is
    /// optimal for `model` is not checked again.
    pub fn ranges(&self, model: &Model, settings: &Settings) -> Result<Result<Ranges, Limit>, Error> {
        let optimum = self.expect_optimum(model)?;
        let (statuses, is_exact) = (&optimum.basis.statuses, optimum.exact.is_some());
        let corrections = is_exact.then(|| Corrections::of(model)).transpose()?;
        let uncrossed = Uncrossed::of(model, Tolerance::of(settings)).ok().filter(|_| !is_exact);
        let model = uncrossed.as_ref().map_or(model, |uncrossed| &uncrossed.model);
        let singular = || Error::Invalid("the solution's basis is not a basis of this model".into());
        let ranges = settings.run(model, |control| Ok(range(model, corrections.as_ref(), statuses, control)))?;
        ranges.transpose().ok_or_else(singular)
    }

    /// The least and the greatest dual of each of these `rows` over all optimal solutions of `model`, unless a limit comes
    /// first. The two are equal if the price is unique. They are doubles, also for an exact solution.
    ///
    /// ```
    /// use orbital_crossover::{ModelBuilder, Settings, solve};
    ///
    /// let mut grid = ModelBuilder::default();
    /// let (coal, gas) = (grid.add_column(30.0, 0.0..=100.0), grid.add_column(44.0, 0.0..));
    /// let demand = grid.add_row(100.0..=100.0, &[(coal, 1.0), (gas, 1.0)]);
    /// let (model, settings) = (grid.build()?, Settings::default());
    /// let prices = solve(&model, &settings)?.price_ranges(&model, &[demand], &settings)?.unwrap();
    /// assert_eq!(prices, [(30.0, 44.0)]);
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    ///
    /// # Errors
    /// A solution that is not optimal or is of another size, a row that the model lacks, invalid settings, or rounding
    /// errors that keep a range from being settled.
    pub fn price_ranges(
        &self,
        model: &Model,
        rows: &[usize],
        settings: &Settings,
    ) -> Result<Result<Vec<(f64, f64)>, Limit>, Error> {
        let (optimum, sign, tolerance) = (self.expect_optimum(model)?, model.sense.sign(), Tolerance::of(settings));
        rows.iter().try_for_each(|&row| Error::expect_index("row", row, model.rows()).map(drop))?;
        let (statuses, values) = (optimum.basis.statuses.clone(), optimum.values.clone());
        let vertex = Vertex { statuses, values, reduced: optimum.reduced.iter().map(|rate| sign * rate).collect() };
        let ranges =
            settings.run(model, |control| Ok(price_ranges(&Lp::new(model), vertex, rows, tolerance, control)))?;
        let own = |[low, high]: [f64; 2]| if sign > 0.0 { (low + 0.0, high + 0.0) } else { (0.0 - high, 0.0 - low) };
        let unsettled = || Error::Failed("rounding errors kept the range of a price from being settled".into());
        Ok(ranges.transpose().ok_or_else(unsettled)?.map(|ranges| ranges.into_iter().map(own).collect()))
    }
}

/// With `corrections` the ranges are exact. `None` if the statuses are no basis.
fn range(
    model: &Model,
    corrections: Option<&Corrections>,
    statuses: &[BasisStatus],
    control: &Control,
) -> Result<Option<Ranges>, Limit> {
    let lp = Lp::new(model);
    if lp.admitted(statuses) != statuses {
        return Ok(None);
    }
    if let Some(corrections) = corrections {
        let ranges = ranges_in_rationals(&lp, corrections, statuses, control)?;
        return Ok(ranges.map(|ranges| Ranges::of_rationals(model, ranges)));
    }
    if let Some(ranges) = ranges_in_doubles(&lp, statuses, control)? {
        return Ok(Some(Ranges::of_doubles(model, ranges)));
    }
    log::debug!("the basis is too near to singular for ranges in doubles, so rationals take over");
    let ranges = ranges_in_rationals(&lp, &Corrections::default(), statuses, control)?;
    Ok(ranges.map(|ranges| Ranges { exact: None, ..Ranges::of_rationals(model, ranges) }))
}
