//! An LP in integers, from and to the fractions that a user writes.

use std::collections::BTreeMap;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::effort::{Effort, Halt};
use super::lp::{Corrections, ExactLp};
use super::vector::{Rationals, transposed, words};
use crate::lp::Lp;
use crate::model::{Fraction, Site};

/// An LP that is minimised.
pub(crate) struct Written<N> {
    pub rows: Vec<Vec<(usize, N)>>,
    /// Of all variables. `None` is infinite.
    pub bounds: Vec<[Option<N>; 2]>,
    /// Of the columns.
    pub costs: Vec<N>,
    pub constant: N,
}

/// The machine words that `numbers` take over one denominator. Where their own denominators have nothing in common, that
/// grows with the square of their count.
fn common_size<'a>(numbers: impl Iterator<Item = &'a Fraction>, effort: &Effort<'_>) -> Result<usize, Halt> {
    let (mut common, mut count) = (UBig::ONE, 0);
    for denominator in numbers.map(|number| number.0.denominator()) {
        count += 1;
        if !denominator.is_one() {
            effort.spend(words(common.as_ibig()))?;
            common *= denominator / (&common).gcd(denominator);
        }
    }
    Ok(count * words(common.as_ibig()))
}

impl ExactLp {
    pub fn new(lp: &Lp, corrections: &Corrections, effort: &Effort<'_>) -> Result<Self, Halt> {
        let decimal = Self::of_decimals(lp, corrections, effort)?;
        if corrections.fractions.is_empty() {
            Ok(decimal)
        } else {
            decimal.with_fractions(&corrections.fractions, effort)
        }
    }

    /// This LP with `fractions` in places where it has zeros.
    fn with_fractions(self, fractions: &BTreeMap<Site, Fraction>, effort: &Effort<'_>) -> Result<Self, Halt> {
        let (mut lp, columns) = (self.written(), self.columns());
        for (&site, fraction) in fractions {
            let mut set_bound = |variable: usize, upper: bool| {
                lp.bounds[variable][usize::from(upper)].iter_mut().for_each(|bound| bound.clone_from(fraction));
            };
            match site {
                Site::Constant => lp.constant = fraction.clone(),
                Site::Cost { column } => lp.costs[column as usize] = fraction.clone(),
                Site::ColumnBound { column, upper } => set_bound(column as usize, upper),
                Site::RowBound { row, upper } => set_bound(columns + row as usize, upper),
                Site::Entry { .. } if fraction.0.is_zero() => {}
                Site::Entry { column, row } => lp.rows[row as usize].push((column as usize, fraction.clone())),
            }
        }
        let mut size =
            common_size(lp.bounds.iter().flatten().flatten(), effort)? + common_size(lp.costs.iter(), effort)?;
        for row in &lp.rows {
            // An entry is held by row and by column.
            size += 2 * common_size(row.iter().map(|term| &term.1), effort)?;
        }
        effort.reserve(size)?;
        Ok(Self::of(&lp))
    }

    pub fn of(Written { rows, bounds, costs, constant }: &Written<Fraction>) -> Self {
        let (mut multipliers, mut by_row) = (vec![UBig::ONE; costs.len()], Vec::new());
        for row in rows {
            let Rationals { numerators, denominator } = Rationals::new(row.iter().map(|term| &term.1.0));
            by_row.push(row.iter().map(|term| term.0 as u32).zip(numerators).collect());
            multipliers.push(denominator);
        }
        let finite = bounds
            .iter()
            .zip(&multipliers)
            .flat_map(|(ends, times)| ends.iter().flatten().map(move |end| &end.0 * times));
        let Rationals { numerators, denominator: value_multiplier } = Rationals::new(finite.collect::<Vec<_>>().iter());
        let mut numerators = numerators.into_iter();
        let (lower, upper) = bounds
            .iter()
            .map(|ends| ends.each_ref().map(|end| end.as_ref().and_then(|_| numerators.next())).into())
            .unzip();
        let Rationals { numerators: mut cost, denominator: cost_multiplier } =
            Rationals::new(costs.iter().map(|cost| &cost.0));
        cost.resize(bounds.len(), IBig::ZERO);
        let (by_column, constant) = (transposed(&by_row, costs.len()), constant.0.clone());
        Self { by_row, by_column, cost, lower, upper, multipliers, cost_multiplier, value_multiplier, constant }
    }

    pub fn written(&self) -> Written<Fraction> {
        let over =
            |numerator: &IBig, denominator: &UBig| Fraction(RBig::from_parts(numerator.clone(), denominator.clone()));
        let row = |(line, multiplier): (&Vec<(u32, IBig)>, &UBig)| {
            let mut terms: Vec<_> = line.iter().map(|(j, a)| (*j as usize, over(a, multiplier))).collect();
            terms.sort_unstable_by_key(|term| term.0);
            terms
        };
        let bound =
            |v: usize, upper: bool| Some(over(self.bound(v, upper)?, &(&self.multipliers[v] * &self.value_multiplier)));
        Written {
            rows: self.by_row.iter().zip(&self.multipliers[self.columns()..]).map(row).collect(),
            bounds: (0..self.cost.len()).map(|v| [false, true].map(|upper| bound(v, upper))).collect(),
            costs: self.cost[..self.columns()].iter().map(|cost| over(cost, &self.cost_multiplier)).collect(),
            constant: Fraction(self.constant.clone()),
        }
    }
}
