//! The whole simplex in doubles. Its factors are kept for as long as the matrix stays the same.

use super::audit::Audit;
use super::solver::WholeSolver;
use crate::certify::{Proof, Tolerance, Uncrossed};
use crate::cleanup::Verdict;
use crate::exact::Written;
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Model};
use crate::numeric::power_of_two;
use crate::numeric::tolerances::{NOISE_SHARE, VANISHED};
use crate::simplex::Simplex;
use crate::solved_form::call::Call;
use crate::solved_form::state::State;
use crate::solved_form::types::FormError;

#[derive(Clone, Default)]
pub(in crate::solved_form) struct Doubles(Option<Box<Loaded>>);

#[derive(Clone)]
struct Loaded {
    shape: u64,
    order: Vec<usize>,
    lp: Lp,
    scaling: Scaling,
    simplex: Simplex,
}

impl Loaded {
    fn new(state: &State<f64>, call: &Call) -> Result<Self, FormError> {
        let order = state.order();
        let lp = state.lp(&order);
        let scaling = Scaling::choose(&lp);
        let simplex = Simplex::new(scaling.apply(lp.clone()), &state.statuses(&order), call.tolerance, &call.control)?;
        Ok(Self { shape: state.shape, order, lp, scaling, simplex })
    }

    /// Takes the state's bounds, basis and nonbasic values.
    fn follow(&mut self, state: &State<f64>, call: &Call) -> Result<(), FormError> {
        let Self { order, lp, scaling, simplex, .. } = self;
        for (v, (&slot, unit)) in order.iter().zip(&scaling.units).enumerate() {
            (lp.lower[v], lp.upper[v]) = state.bounds(slot).rounded();
            simplex.set_bounds(v, lp.lower[v] / unit, lp.upper[v] / unit);
        }
        if order.iter().zip(simplex.statuses()).any(|(&slot, &own)| state.is_basic(slot) != (own == BasisStatus::Basic))
        {
            simplex.load(&state.statuses(order), &call.control)?;
        }
        for (v, (&slot, unit)) in order.iter().zip(&scaling.units).enumerate() {
            if simplex.values()[v] != state.value(slot) / unit {
                simplex.set_value(v, state.value(slot) / unit);
            }
        }
        simplex.refresh();
        Ok(())
    }

    /// Gives the simplex an objective. Returns the check on it, and the objective's unit.
    fn aim(&mut self, state: &State<f64>, objective: &[(usize, f64)], call: &Call) -> (Audit, f64) {
        let mut audit = Audit::new(self.lp.clone(), self.scaling.clone(), call.tolerance);
        let unit = audit.set_objective(objective.iter().map(|&(slot, a)| (state.number(slot), a)), &mut self.simplex);
        (audit, unit)
    }

    /// Gives the state the simplex's basis and values.
    fn hand_back(&mut self, state: &mut State<f64>, call: &Call) {
        self.simplex.refresh();
        call.count(std::mem::take(&mut self.simplex.pivots));
        for (v, (&slot, unit)) in self.order.iter().zip(&self.scaling.units).enumerate() {
            state.set_standing(slot, self.simplex.statuses()[v], self.simplex.values()[v] * unit + 0.0);
        }
    }

    /// Has the clean-up solve the audit's LP, and moves the state to its basis.
    fn decide(&self, state: &mut State<f64>, audit: &Audit, call: &Call) -> Result<bool, FormError> {
        let (verdict, statuses) = audit.decide(self.simplex.statuses(), &call.control)?;
        let (values, is_bounded) = match verdict {
            Verdict::Optimal(solution) => (solution.values, true),
            Verdict::Proved(Proof::Unbounded { point, .. }) => (self.lp.iterate(&point, None).values, false),
            Verdict::Proved(_) => return Err(FormError::Unsatisfiable),
            _ => return Err(FormError::Failed),
        };
        for (v, (&slot, status)) in self.order.iter().zip(statuses).enumerate() {
            let is_basic = status == BasisStatus::Basic;
            state.set_standing(
                slot,
                status,
                if is_basic { values[v] } else { status.value(self.lp.lower[v], self.lp.upper[v]) },
            );
        }
        Ok(is_bounded)
    }
}

impl Doubles {
    /// Lets `work` use the simplex, up to date with the state. One that an error leaves in any condition is dropped.
    fn with<T>(
        &mut self,
        state: &State<f64>,
        call: &Call,
        work: impl FnOnce(&mut Loaded) -> Result<T, FormError>,
    ) -> Result<T, FormError> {
        let kept = self.0.take().filter(|loaded| loaded.shape == state.shape);
        let mut loaded = kept.map_or_else(|| Loaded::new(state, call).map(Box::new), Ok)?;
        loaded.follow(state, call)?;
        let result = work(&mut loaded);
        self.0 = matches!(result, Ok(_) | Err(FormError::Unsatisfiable)).then_some(loaded);
        result
    }
}

impl WholeSolver<f64> for Doubles {
    fn read(model: &Model, call: &Call) -> Result<Written<f64>, FormError> {
        let uncrossed = Uncrossed::of(model, Tolerance { nominal: call.tolerance, relative: true });
        let model = uncrossed.as_ref().map_or(model, |uncrossed| &uncrossed.model);
        let (lp, finite) = (Lp::new(model), |bound: &f64| Some(*bound).filter(|bound| bound.is_finite()));
        Ok(Written {
            rows: (0..lp.rows()).map(|i| lp.by_row.column(i).collect()).collect(),
            bounds: lp.lower.iter().zip(&lp.upper).map(|(lower, upper)| [lower, upper].map(finite)).collect(),
            costs: lp.cost[..lp.columns()].to_vec(),
            constant: model.sense.sign() * model.constant,
        })
    }

    fn minimise(&mut self, state: &mut State<f64>, objective: &[(usize, f64)], call: &Call) -> Result<bool, FormError> {
        self.with(&state.clone(), call, |loaded| {
            let (audit, _) = loaded.aim(state, objective, call);
            let outcome = loaded.simplex.optimize(&call.control)?;
            let (values, proof) = (audit.values(&loaded.simplex), audit.proof(&mut loaded.simplex, &outcome));
            loaded.hand_back(state, call);
            let least = audit.objective(&values);
            let margin = state.margin(objective, &least, NOISE_SHARE * call.tolerance);
            match proof {
                Some(Proof::Infeasible(_)) => Err(FormError::Unsatisfiable),
                Some(_) => Ok(false),
                None if audit.accepts(&values) && (least - audit.bound(&mut loaded.simplex)).abs() <= margin => {
                    Ok(true)
                }
                None => loaded.decide(state, &audit, call),
            }
        })
    }

    fn below(
        &mut self,
        state: &State<f64>,
        objective: &[(usize, f64)],
        &goal: &f64,
        call: &Call,
    ) -> Result<Option<Vec<f64>>, FormError> {
        self.with(state, call, |loaded| {
            let ((audit, unit), simplex) = (loaded.aim(state, objective, call), &mut loaded.simplex);
            let outcome = simplex.descend_to(goal / unit, &call.control)?;
            let values = audit.values(simplex);
            simplex.pivots = 0;
            if audit.objective(&values) < goal && audit.accepts(&values) {
                return Ok(Some(values));
            }
            let verdict = match audit.proof(simplex, &outcome) {
                Some(proof) => Verdict::Proved(proof),
                None if audit.bound(simplex) >= goal => return Ok(None),
                None => audit.decide(simplex.statuses(), &call.control)?.0,
            };
            match verdict {
                Verdict::Optimal(solution) if solution.objective.value() >= goal => Ok(None),
                Verdict::Optimal(solution) => Ok(Some(solution.values[..values.len()].to_vec())),
                Verdict::Proved(Proof::Unbounded { point, direction }) => {
                    let length =
                        (unit + 2.0 * (audit.objective(&point) - goal).max(0.0)) / -audit.objective(&direction);
                    Ok(Some(point.iter().zip(direction).map(|(x, rate)| x + length * rate).collect()))
                }
                _ => Err(FormError::Failed),
            }
        })
    }

    fn substitute(
        &mut self,
        state: &State<f64>,
        terms: &[(usize, f64)],
        call: &Call,
    ) -> Result<Vec<(usize, f64)>, FormError> {
        self.with(state, call, |Loaded { order, scaling: Scaling { units, .. }, simplex, .. }| {
            let scaled = terms.iter().map(|&(slot, a)| (state.number(slot), a * units[state.number(slot)]));
            let unit = power_of_two(scaled.clone().map(|(_, a)| a.abs()).fold(0.0, f64::max));
            let nonbasic = simplex.dereference(&scaled.map(|(j, a)| (j, a / unit)).collect::<Vec<_>>());
            let above = |floor: f64| -> Vec<(usize, f64)> {
                let kept = nonbasic.iter().filter(|(_, a)| a.abs() > floor);
                kept.map(|&(v, a)| (order[v as usize], a * unit / units[v as usize])).collect()
            };
            // A tiny coefficient is a zero only if the expression is whole without it.
            let tidy = above(VANISHED);
            Ok(if tidy.len() == nonbasic.len() || state.spells(&tidy, terms) { tidy } else { above(0.0) })
        })
    }

    fn load(&mut self, state: &mut State<f64>, call: &Call) -> Result<(), FormError> {
        self.with(&state.clone(), call, |loaded| {
            loaded.hand_back(state, call);
            Ok(())
        })
    }
}
