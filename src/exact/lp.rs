//! An LP in integers.

use std::collections::BTreeMap;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::effort::{Effort, Halt};
use super::vector::{IntegerLines, transposed};
use crate::lp::Lp;
use crate::model::{BasisStatus, Error, Fraction, Model, Sense, Site};
use crate::numeric::Decimal;

/// The LP with each row, the costs, and all the bounds multiplied by whole numbers. It has the same bases.
#[derive(Debug)]
pub(crate) struct ExactLp {
    pub(super) by_row: IntegerLines,
    pub(super) by_column: IntegerLines,
    /// Of all variables.
    pub(super) cost: Vec<IBig>,
    /// `None` is infinite.
    pub(super) lower: Vec<Option<IBig>>,
    pub(super) upper: Vec<Option<IBig>>,
    /// What each row was multiplied by, and 1 for a column.
    pub(super) multipliers: Vec<UBig>,
    /// What the costs were multiplied by, and all the values.
    pub(super) cost_multiplier: UBig,
    pub(super) value_multiplier: UBig,
    /// The objective's constant, in the sense that is minimised.
    pub(super) constant: RBig,
}

/// The numbers of a model that its doubles do not tell, with the objective minimised.
#[derive(Default)]
pub(crate) struct Corrections {
    decimals: BTreeMap<Site, Decimal>,
    /// The numbers that were given as fractions. Each has a zero among the `decimals`.
    pub(super) fractions: BTreeMap<Site, Fraction>,
}

impl Corrections {
    pub fn of(model: &Model) -> Result<Self, Error> {
        let Self { mut decimals, mut fractions } = Self::default();
        for (site, text) in model.spellings.addends() {
            if text.is_empty() {
                decimals.remove(&site);
                fractions.remove(&site);
            } else if text.contains('/') {
                fractions.entry(site).or_default().0 += text.parse::<Fraction>()?.0;
            } else {
                let addend = Decimal::parse(text).ok_or_else(|| past_the_limit(model, site))?;
                decimals.entry(site).and_modify(|sum| *sum = sum.plus(&addend)).or_insert(addend);
            }
        }
        for (&site, fraction) in &mut fractions {
            let (numerator, denominator) = decimals.insert(site, Decimal::default()).unwrap_or_default().ratio();
            fraction.0 += RBig::from_parts(numerator, denominator);
        }
        decimals.entry(Site::Constant).or_insert_with(|| Decimal::shortest(model.constant));
        if model.sense == Sense::Maximize {
            let objective = Site::Constant..=Site::Cost { column: u32::MAX };
            decimals.range_mut(objective.clone()).for_each(|(_, sum)| sum.digits = -&sum.digits);
            fractions.range_mut(objective).for_each(|(_, sum)| sum.0 = -&sum.0);
        }
        Ok(Self { decimals, fractions })
    }

    fn get(&self, site: Site, value: f64) -> Decimal {
        self.decimals.get(&site).cloned().unwrap_or_else(|| Decimal::shortest(value))
    }
}

fn past_the_limit(model: &Model, site: Site) -> Error {
    let what = model.describe_site(site);
    Error::Invalid(format!("{what} is past the limit of {} digits for exact arithmetic", Decimal::MOST_DIGITS))
}

fn power_of_ten(places: i32) -> UBig {
    UBig::from(10_u8).pow(places as usize)
}

impl ExactLp {
    /// The LP with zeros in place of the fractions.
    pub(super) fn of_decimals(lp: &Lp, corrections: &Corrections, effort: &Effort<'_>) -> Result<Self, Halt> {
        let n = lp.columns();
        effort.reserve(16 * lp.by_row.nonzeros())?;
        let mut spelled = vec![Vec::new(); lp.rows()];
        for (site, a) in &corrections.decimals {
            if let Site::Entry { column, row } = *site {
                spelled[row as usize].push((column, a.clone()));
            }
        }
        let (mut places, mut by_row) = (vec![0; n], IntegerLines::new());
        for (i, mut row) in spelled.into_iter().enumerate() {
            effort.spend(10 * lp.by_row.column(i).len())?;
            let count = row.len();
            for (j, a) in lp.by_row.column(i) {
                if row[..count].binary_search_by_key(&(j as u32), |entry| entry.0).is_err() {
                    row.push((j as u32, Decimal::shortest(a)));
                }
            }
            places.push(Decimal::places(row.iter().map(|entry| &entry.1)));
            by_row.push(
                row.iter().filter(|(_, a)| !a.digits.is_zero()).map(|(j, a)| (*j, a.shifted(places[n + i]))).collect(),
            );
        }
        let bounds = [(&lp.lower, false), (&lp.upper, true)].map(|(bounds, upper)| -> Vec<Option<Decimal>> {
            let bound = |(v, &bound): (usize, &f64)| {
                let site = Site::bound(v, n, upper);
                let Decimal { digits, exponent } = bound.is_finite().then(|| corrections.get(site, bound))?;
                Some(Decimal { digits, exponent: exponent + places[v] })
            };
            bounds.iter().enumerate().map(bound).collect()
        });
        let value_places = Decimal::places(bounds.iter().flatten().flatten());
        let [lower, upper] =
            bounds.map(|bounds| bounds.iter().map(|bound| Some(bound.as_ref()?.shifted(value_places))).collect());
        let costs: Vec<Decimal> =
            (0..).zip(&lp.cost).map(|(column, &cost)| corrections.get(Site::Cost { column }, cost)).collect();
        let (cost_places, constant) = (Decimal::places(&costs), corrections.get(Site::Constant, 0.0));
        let constant_places = Decimal::places([&constant]);
        Ok(Self {
            by_column: transposed(&by_row, n),
            by_row,
            cost: costs.iter().map(|cost| cost.shifted(cost_places)).collect(),
            lower,
            upper,
            multipliers: places.into_iter().map(power_of_ten).collect(),
            cost_multiplier: power_of_ten(cost_places),
            value_multiplier: power_of_ten(value_places),
            constant: RBig::from_parts(constant.shifted(constant_places), power_of_ten(constant_places)),
        })
    }

    pub(super) fn columns(&self) -> usize {
        self.by_column.len()
    }

    /// The first variable whose lower bound is above its upper one.
    pub fn crossed(&self) -> Option<usize> {
        self.lower.iter().zip(&self.upper).position(|(lower, upper)| upper.is_some() && lower > upper)
    }

    pub(super) fn is_fixed(&self, v: usize) -> bool {
        self.lower[v].is_some() && self.lower[v] == self.upper[v]
    }

    /// The bound that a variable meets if it rises, or if it falls.
    pub(super) fn bound(&self, v: usize, rises: bool) -> Option<&IBig> {
        if rises { self.upper[v].as_ref() } else { self.lower[v].as_ref() }
    }

    /// Whether a variable with this status may rise, or fall, from where it rests.
    pub(super) fn may_move(&self, v: usize, status: BasisStatus, rises: bool) -> bool {
        let blocked = if rises { BasisStatus::Upper } else { BasisStatus::Lower };
        status != BasisStatus::Basic && status != blocked && !self.is_fixed(v)
    }
}
