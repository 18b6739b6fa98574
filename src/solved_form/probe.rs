//! Questions about all solutions at once, each answered by pivots that are then taken back. The values are feasible.
//!
//! The solutions of the closed constraints are a convex set, and finitely many hyperplanes cover such a set only if
//! one of them holds it. So the system is satisfiable when each excluded value, on its own, can be avoided.

use std::sync::Arc;

use super::call::Call;
use super::form::{Form, negated};
use super::interval::{Interval, Statement, Terms};
use super::local::{Aim, Descent, Ending};
use super::number::Number;
use super::state::Home;
use super::types::{Extremum, FormError, Relation};
use super::whole::WholeSolver;
use crate::model::Sense;

/// About the probes that cost as much as one run of the whole simplex.
const MANY_PROBES: usize = 32;
/// The mixtures of points among which a witness is sought, and the weights that they are drawn from.
const MIXTURES: usize = 32;
const WEIGHTS: i32 = 1 << 20;

/// A solution, by the columns that differ from the current one, with their values.
type Moved<N> = Vec<(usize, N)>;

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    /// A solution where `terms` differs from `number` by being above it, or below it.
    pub fn pass(
        &mut self,
        terms: &Terms<N>,
        number: &N,
        rises: bool,
        call: &Call,
    ) -> Result<Option<Moved<N>>, FormError> {
        let (objective, number) =
            if rises { (negated(terms), number.negated()) } else { (terms.clone(), number.clone()) };
        let goal = number.minus(&N::of_margin(self.state.margin(terms, &number, call.tolerance)));
        let found = self.supposing(call, |form| {
            let mut descent = Descent::new(&mut form.state, call);
            let (ending, mut moved) = (descent.lower(&objective, &Aim::Below(&goal))?, descent.moved);
            moved.sort_unstable();
            moved.dedup();
            match ending {
                Ending::Least(prices) => (form.least_by(&prices)?.value >= goal).then_some(None),
                _ => Some(Some(moved.into_iter().map(|slot| (slot, form.state.value(slot).clone())).collect())),
            }
        });
        found.map(Ok).unwrap_or_else(|| {
            let values = self.supposing(call, |form| form.whole.below(&form.state, &objective, &goal, call))?;
            Ok(values.map(|values| self.state.columns.iter().map(|column| column.0).zip(values).collect()))
        })
    }

    /// A solution where `terms`, which lies `within` an interval, differs from `number` on either side.
    fn escape(
        &mut self,
        terms: &Terms<N>,
        number: &N,
        within: &Interval<N>,
        call: &Call,
    ) -> Result<Option<Moved<N>>, FormError> {
        let open = [true, false].into_iter().filter(|&rises| within.end(rises) != Some(number));
        open.map(|rises| self.pass(terms, number, rises, call)).find_map(Result::transpose).transpose()
    }

    /// Whether the current values take `terms` for `number`.
    pub fn is_at(&self, terms: &[(usize, N)], number: &N, call: &Call) -> bool {
        !self.state.evaluate(terms).value.differs(number, self.state.margin(terms, number, call.tolerance))
    }

    /// Whether all solutions have a constraint's expression at an end of its interval, or at its excluded value.
    pub fn is_pinned(
        &mut self,
        Statement { terms, interval, excluded }: &Statement<N>,
        call: &Call,
    ) -> Result<bool, FormError> {
        let mut numbers = [excluded, &interval.lower, &interval.upper].into_iter().flatten();
        let Some(number) = numbers.find(|number| self.is_at(terms, number, call)) else { return Ok(false) };
        Ok(self.escape(terms, number, interval, call)?.is_none())
    }

    fn exclusions(&self) -> Vec<Arc<Statement<N>>> {
        self.state.excluding.iter().map(|&index| self.state.entries[index].statement.clone()).collect()
    }

    /// Tries to move off the bounds of all these slots at once, where they are so many that a probe for each would take longer.
    pub fn loosen(&mut self, slots: impl Iterator<Item = usize>, call: &Call) -> Result<(), FormError> {
        let (state, mut moved) = (self.state.clone(), Vec::new());
        for slot in slots.filter(|&slot| !state.bounds(slot).is_fixed()) {
            let (Interval { lower, upper }, terms) = (state.bounds(slot), self.expression_of(slot));
            let inward = |end: &N, sign: i32| {
                let gap = if N::IS_EXACT {
                    N::from(1).over(&i32::MAX.into())
                } else {
                    N::of_margin(4.0 * state.margin(&terms, end, call.tolerance))
                };
                if self.is_at(&terms, end, call) { end.plus(&gap.times(&sign.into())) } else { end.clone() }
            };
            let bounds = Interval {
                lower: lower.as_ref().map(|end| inward(end, 1)),
                upper: upper.as_ref().map(|end| inward(end, -1)),
            };
            moved.extend((bounds != *state.bounds(slot) && !bounds.is_crossed()).then_some((slot, bounds)));
        }
        if moved.len() < MANY_PROBES {
            return Ok(());
        }
        moved.iter().for_each(|(slot, bounds)| self.state.rebound(*slot, bounds.clone()));
        match self.minimise_wholly(&[], call) {
            Ok(_) => moved.iter().for_each(|&(slot, _)| self.state.rebound(slot, state.bounds(slot).clone())),
            Err(limit @ FormError::Limit(_)) => return Err(limit),
            Err(_) => self.state = state,
        }
        Ok(())
    }

    /// The same for the slots of the strict inequalities.
    fn loosen_strict(&mut self, call: &Call) -> Result<(), FormError> {
        let slot = |&index: &usize| match &self.state.entries[index].home {
            Home::Row(slot) => Some(*slot),
            Home::Bound(bound) => bound.on.as_ref().map(|on| on.0),
            _ => None,
        };
        self.loosen(self.state.excluding.iter().filter_map(slot).collect::<Vec<_>>().into_iter(), call)
    }

    pub fn check_exclusions(&mut self, call: &Call) -> Result<(), FormError> {
        self.supposing(call, |form| {
            form.loosen_strict(call)?;
            let mut pinned = form.exclusions().into_iter().map(|statement| form.is_pinned(&statement, call));
            pinned.try_for_each(|is_pinned| if is_pinned? { Err(FormError::Unsatisfiable) } else { Ok(()) })
        })
    }

    /// Whether a constraint could be added.
    pub fn admits(&mut self, statement: Statement<N>, call: &Call) -> Result<bool, FormError> {
        match self.supposing(call, |form| form.enter(statement, call)) {
            Err(FormError::Unsatisfiable) => Ok(false),
            other => other.map(|_| true),
        }
    }

    pub fn entails(&mut self, terms: Terms<N>, relation: Relation, number: &N, call: &Call) -> Result<bool, FormError> {
        Ok(!self.admits(Statement::new(terms, relation.negated(), number), call)?)
    }

    pub fn extremum(&mut self, terms: Terms<N>, sense: Sense, call: &Call) -> Result<Option<Extremum<N>>, FormError> {
        self.supposing(call, |form| {
            let Some(value) = form.optimise(terms.clone(), sense, call)? else { return Ok(None) };
            let is_closed = form.state.excluding.len() == 0;
            let is_attained = is_closed || form.admits(Statement::new(terms, Relation::Equal, &value), call)?;
            Ok(Some(Extremum { value, is_attained }))
        })
    }

    pub fn fixed_value(&mut self, terms: &Terms<N>, call: &Call) -> Result<Option<N>, FormError> {
        let value = self.state.evaluate(terms).value;
        Ok(self.escape(terms, &value, &Interval::default(), call)?.is_none().then_some(value))
    }

    /// The columns that the constraints fix, by index.
    pub fn fixed(&mut self, call: &Call) -> Result<Vec<(usize, N)>, FormError> {
        let (mut moves, mut fixed, state) = (vec![false; self.state.standings.len()], Vec::new(), self.state.clone());
        for (index, &(slot, _)) in state.columns.iter().enumerate() {
            if moves[slot] {
                continue;
            }
            match self.escape(&[(slot, 1.into())].into(), state.value(slot), state.bounds(slot), call)? {
                None => fixed.push((index, state.value(slot).clone())),
                Some(moved) => moved
                    .iter()
                    .for_each(|(other, value)| moves[*other] |= !self.is_at(&[(*other, 1.into())], value, call)),
            }
        }
        Ok(fixed)
    }

    pub fn witness(&mut self, call: &Call) -> Result<Vec<N>, FormError> {
        self.supposing(call, |form| form.loosen_strict(call).and_then(|()| form.mixture(call)))
    }

    /// A mixture of solutions, one off each hyperplane that the current one is on. Nearly every mixture is off them all.
    fn mixture(&mut self, call: &Call) -> Result<Vec<N>, FormError> {
        let (exclusions, mut others) = (self.exclusions(), Vec::new());
        for Statement { terms, interval, excluded } in exclusions.iter().map(|statement| &**statement) {
            if let Some(number) = excluded.as_ref().filter(|number| self.is_at(terms, number, call)) {
                others.push(self.escape(terms, number, interval, call)?.ok_or(FormError::Failed)?);
            }
        }
        let (state, mut rng, mut best) = (&self.state, fastrand::Rng::with_seed(0), None);
        for attempt in 0..MIXTURES {
            call.control.check()?;
            let mut point: Vec<N> = state.standings.iter().map(|standing| standing.value.clone()).collect();
            for other in &others {
                let share = if attempt == 0 {
                    N::from(1)
                } else {
                    N::from(rng.i32(WEIGHTS / 2..WEIGHTS)).over(&WEIGHTS.into())
                };
                let weight = share.over(&N::from(others.len() as i32));
                for (slot, value) in other {
                    point[*slot] = point[*slot].plus(&value.minus(state.value(*slot)).times(&weight));
                }
            }
            let clearance = |Statement { terms, excluded, .. }: &Statement<N>| {
                let (number, value) =
                    (excluded.as_ref()?, N::dot(terms.iter().map(|(slot, a)| (a, &point[*slot]))).value);
                let margin = state.margin(terms, number, call.tolerance);
                (!value.differs(number, margin)).then(|| value.minus(number).size() / margin.max(f64::MIN_POSITIVE))
            };
            let least = exclusions.iter().filter_map(|statement| clearance(statement)).fold(f64::INFINITY, f64::min);
            if least > best.as_ref().map_or(0.0, |(most, _)| *most) {
                best = Some((least, point));
            }
            if least == f64::INFINITY {
                break;
            }
        }
        let (_, point) = best.ok_or(FormError::Failed)?;
        Ok(state.columns.iter().map(|column| point[column.0].clone()).collect())
    }
}
