//! The ratio tests of ranging, in rationals.

use std::sync::Arc;

use dashu_base::{Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::basis::ExactBasis;
use super::effort::Halt;
use super::lp::ExactLp;
use super::vertex::ExactVertex;
use crate::model::BasisStatus;

/// The least and the greatest value of a number. `None` is infinite.
type Range = [Option<RBig>; 2];

/// A basis with its solution. A variable that is past a bound counts as being at it.
pub(crate) struct ExactRanging<'a> {
    lp: &'a ExactLp,
    basis: &'a ExactBasis<'a>,
    vertex: ExactVertex,
}

/// A quantity that limits a step to `room / rate`, both as numerators.
struct Blocker {
    room: UBig,
    rate: UBig,
}

/// The ratio test of a step down and of a step up. `room(v, rises)` is how far quantity `v` may move, if that is finite.
fn blockers(rates: &[IBig], room: impl Fn(usize, bool) -> Option<IBig>) -> [Option<Blocker>; 2] {
    [false, true].map(|is_up| {
        let blocker = |(v, rate): (usize, &IBig)| {
            let room = room(v, rate.is_positive() == is_up)?.max(IBig::ZERO);
            Some(Blocker { room: room.unsigned_abs(), rate: rate.unsigned_abs() })
        };
        let moving = rates.iter().enumerate().filter(|(_, rate)| !rate.is_zero());
        moving.filter_map(blocker).min_by(|a, b| (&a.room * &b.rate).cmp(&(&b.room * &a.rate)))
    })
}

/// The ends of the two steps from `origin`, where a ratio of numerators counts in this `unit`.
fn ends(origin: &RBig, [down, up]: [Option<Blocker>; 2], unit: &RBig) -> Range {
    let step = |Blocker { room, rate }| RBig::from_parts(room.into(), rate) * unit;
    [down.map(|down| origin - step(down)), up.map(|up| origin + step(up))]
}

impl<'a> ExactRanging<'a> {
    pub fn new(lp: &'a Arc<ExactLp>, basis: &'a ExactBasis<'a>, statuses: &[BasisStatus]) -> Result<Self, Halt> {
        Ok(Self { lp, basis, vertex: ExactVertex::new(lp, basis, statuses)? })
    }

    fn unit_vector(&self, v: usize) -> Vec<IBig> {
        let mut vector = vec![IBig::ZERO; self.vertex.statuses.len()];
        vector[v] = IBig::ONE;
        vector
    }

    /// What a variable's value has been multiplied by.
    fn multiplier(&self, v: usize) -> UBig {
        &self.lp.multipliers[v] * &self.lp.value_multiplier
    }

    pub fn bounds(&self, v: usize) -> Range {
        [false, true].map(|upper| Some(RBig::from_parts(self.lp.bound(v, upper)?.clone(), self.multiplier(v))))
    }

    /// The value within a variable's bounds that is nearest to its own, and whether the upper bound is the nearer one.
    pub fn nearest_feasible(&self, v: usize) -> (RBig, bool) {
        let ([lower, upper], value) = (self.bounds(v), self.vertex.exact_value(v));
        let [below, above] = [false, true].map(|rises| self.vertex.room(v, rises));
        let value = lower.into_iter().fold(value, RBig::max);
        (upper.into_iter().fold(value, RBig::min), above.is_some() && (below.is_none() || above < below))
    }

    /// The values of nonbasic variable `v` at which the basic ones stay within their bounds.
    pub fn bound_range(&self, v: usize) -> Result<Range, Halt> {
        let rates = self.basis.values(self.unit_vector(v))?;
        let room = |k: usize, rises: bool| self.vertex.room(k, rises).filter(|_| k != v);
        let unit = RBig::from_parts(rates.denominator.into(), &self.vertex.values.denominator * self.multiplier(v));
        Ok(ends(&self.vertex.exact_value(v), blockers(&rates.numerators, room), &unit))
    }

    /// The costs of column `j` at which every reduced cost keeps its sign.
    pub fn cost_range(&self, j: usize) -> Result<Range, Halt> {
        let ExactVertex { statuses, reduced, .. } = &self.vertex;
        // A reduced cost may rise up to zero if its variable could fall, and fall to zero if it could rise.
        let room = |v: usize, rises: bool| {
            let cost = &reduced.numerators[v];
            self.lp.may_move(v, statuses[v], !rises).then(|| if rises { -cost } else { cost.clone() })
        };
        let (found, denominator) = if statuses[j] == BasisStatus::Basic {
            let rates = self.basis.reduced_costs(&self.unit_vector(j))?;
            (blockers(&rates.numerators, room), rates.denominator)
        } else {
            (blockers(&[IBig::ONE], |_, rises| room(j, rises)), UBig::ONE)
        };
        let unit = RBig::from_parts(denominator.into(), &reduced.denominator * &self.lp.cost_multiplier);
        Ok(ends(&RBig::from_parts(self.lp.cost[j].clone(), self.lp.cost_multiplier.clone()), found, &unit))
    }
}
