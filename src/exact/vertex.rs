//! A basis's own solution, in rationals.

use std::sync::Arc;

use dashu_base::Signed;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::basis::ExactBasis;
use super::effort::Halt;
use super::lp::ExactLp;
use super::vector::Rationals;
use crate::lp::Slacks;
use crate::model::BasisStatus;
use crate::numeric::quotient;
use crate::runtime::threads;

/// The values and the reduced costs of all variables, in the units of the LP in integers.
#[derive(Clone, Debug)]
pub(crate) struct ExactVertex {
    lp: Arc<ExactLp>,
    pub statuses: Vec<BasisStatus>,
    pub(super) values: Rationals,
    pub(super) reduced: Rationals,
}

/// A fraction that is not in lowest terms.
struct Unreduced {
    numerator: IBig,
    denominator: UBig,
}

fn rounded(Unreduced { numerator, denominator }: Unreduced) -> f64 {
    // Its sign has to survive.
    let value = quotient(&numerator, &denominator);
    if value == 0.0 && !numerator.is_zero() { numerator.sign() * f64::MIN_POSITIVE } else { value }
}

impl ExactVertex {
    /// Each status has to name a bound that is there.
    pub fn new(lp: &Arc<ExactLp>, basis: &ExactBasis<'_>, statuses: &[BasisStatus]) -> Result<Self, Halt> {
        let held = |(v, &status): (usize, &BasisStatus)| match status {
            BasisStatus::Lower | BasisStatus::Upper => {
                lp.bound(v, status == BasisStatus::Upper).cloned().unwrap_or_default()
            }
            _ => IBig::ZERO,
        };
        let held = statuses.iter().enumerate().map(held).collect();
        let (values, reduced) = threads::join(|| basis.values(held), || basis.reduced_costs(&lp.cost));
        Ok(Self { lp: lp.clone(), statuses: statuses.to_vec(), values: values?, reduced: reduced? })
    }

    /// How far a variable can rise, or fall, before it meets a bound, times the values' denominator.
    pub(super) fn room(&self, v: usize, rises: bool) -> Option<IBig> {
        let room = self.lp.bound(v, rises)? * &self.values.denominator - &self.values.numerators[v];
        Some(if rises { room } else { -room })
    }

    /// Whether a variable has to rise, or to fall, to come within its bounds.
    pub(super) fn repair(&self, v: usize) -> Option<bool> {
        [true, false].into_iter().find(|&rises| self.room(v, !rises).is_some_and(|room| room.is_negative()))
    }

    pub fn is_infeasible(&self, v: usize) -> bool {
        self.repair(v).is_some()
    }

    /// Whether moving a variable off its bound improves the objective.
    pub fn improves(&self, v: usize) -> bool {
        let reduced = &self.reduced.numerators[v];
        !reduced.is_zero() && self.lp.may_move(v, self.statuses[v], reduced.is_negative())
    }

    pub fn is_optimal(&self) -> bool {
        !(0..self.statuses.len()).any(|v| self.is_infeasible(v) || self.improves(v))
    }

    /// A value over the values' denominator, in the model's units.
    fn as_value(&self, v: usize, numerator: IBig) -> Unreduced {
        Unreduced {
            numerator,
            denominator: &self.values.denominator * (&self.lp.multipliers[v] * &self.lp.value_multiplier),
        }
    }

    fn value(&self, v: usize) -> Unreduced {
        self.as_value(v, self.values.numerators[v].clone())
    }

    fn reduced_cost(&self, v: usize) -> Unreduced {
        Unreduced {
            numerator: &self.reduced.numerators[v] * &self.lp.multipliers[v],
            denominator: &self.reduced.denominator * &self.lp.cost_multiplier,
        }
    }

    /// The objective that is minimised.
    pub fn objective(&self) -> RBig {
        self.objective_without_constant() + &self.lp.constant
    }

    pub fn objective_without_constant(&self) -> RBig {
        let sum: IBig = self.lp.cost.iter().zip(&self.values.numerators).map(|(cost, value)| cost * value).sum();
        RBig::from_parts(sum, &self.values.denominator * &self.lp.cost_multiplier * &self.lp.value_multiplier)
    }

    pub fn rounded_values(&self) -> Vec<f64> {
        (0..self.statuses.len()).map(|v| rounded(self.value(v))).collect()
    }

    pub fn slacks(&self) -> Slacks {
        let all = 0..self.statuses.len();
        let room =
            |v: usize, rises: bool| self.room(v, rises).map_or(f64::INFINITY, |room| rounded(self.as_value(v, room)));
        Slacks {
            below: all.clone().map(|v| room(v, false)).collect(),
            above: all.clone().map(|v| room(v, true)).collect(),
            reduced: all.map(|v| rounded(self.reduced_cost(v))).collect(),
        }
    }

    /// A variable's value in lowest terms.
    pub fn exact_value(&self, v: usize) -> RBig {
        let Unreduced { numerator, denominator } = self.value(v);
        RBig::from_parts(numerator, denominator)
    }

    /// Likewise its reduced cost.
    pub fn exact_reduced_cost(&self, v: usize) -> RBig {
        let Unreduced { numerator, denominator } = self.reduced_cost(v);
        RBig::from_parts(numerator, denominator)
    }

    /// The statuses with each fixed variable at the bound that goes with its reduced cost, as other solvers expect.
    pub fn settled_statuses(&self) -> Vec<BasisStatus> {
        let settled = |(v, &status): (usize, &BasisStatus)| match self.reduced.numerators[v].is_negative() {
            _ if status == BasisStatus::Basic || !self.lp.is_fixed(v) => status,
            true => BasisStatus::Upper,
            false => BasisStatus::Lower,
        };
        self.statuses.iter().enumerate().map(settled).collect()
    }
}
