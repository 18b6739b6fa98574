//! The simplex in rationals. Each pivot factors its basis afresh, so it is for the last few that doubles cannot make.
//!
//! The dual simplex runs first, on costs that are shifted to make the basis dual feasible, and then the primal simplex
//! on the true ones. Either follows Bland's rule once it stalls, and so ends.

use std::sync::Arc;

use dashu_base::{Abs, BitTest, Signed};
use dashu_int::{IBig, UBig};

use super::basis::ExactBasis;
use super::effort::{Effort, Halt};
use super::lp::ExactLp;
use super::vertex::ExactVertex;
use crate::lp::{Factored, Lp};
use crate::model::BasisStatus;
use crate::numeric::quotient;

/// Degenerate pivots in a row after which Bland's rule applies.
const PATIENCE: usize = 20;

/// What exact arithmetic has established. A ray is rounded to doubles after it is proved.
pub(crate) enum Conclusion {
    Optimal(ExactVertex),
    /// With a multiplier for each row.
    Infeasible(Vec<f64>),
    /// With a feasible vertex, and a direction for each variable.
    Unbounded(ExactVertex, Vec<f64>),
}

/// A variable that stops a step of `distance / rate`, at its upper bound or its lower one.
struct Blocker {
    variable: usize,
    distance: IBig,
    rate: IBig,
    at_upper: bool,
}

/// The first to stop the step, and the one of the least index among several.
fn nearest(blockers: impl Iterator<Item = Blocker>, effort: &Effort<'_>) -> Result<Option<Blocker>, Halt> {
    let mut best = None::<Blocker>;
    for next in blockers {
        effort.spend(8 * super::vector::words(&next.rate))?;
        if best.as_ref().is_none_or(|best| &next.distance * &best.rate < &best.distance * &next.rate) {
            best = Some(next);
        }
    }
    Ok(best)
}

fn unit_vector(size: usize, v: usize, positive: bool) -> Vec<IBig> {
    let mut vector = vec![IBig::ZERO; size];
    vector[v] = if positive { IBig::ONE } else { IBig::NEG_ONE };
    vector
}

/// `numerators[k] / denominators[k]` as doubles, in a common unit that keeps the largest near 1.
fn normalised(entries: impl Iterator<Item = (IBig, UBig)> + Clone) -> Vec<f64> {
    let top =
        entries.clone().map(|(numerator, denominator)| numerator.bit_len().saturating_sub(denominator.bit_len())).max();
    entries.map(|(numerator, denominator)| quotient(&numerator, &(denominator << top.unwrap_or(0)))).collect()
}

/// What a step did to the statuses.
enum Stepped {
    Pivot { entering: usize, blocker: Blocker },
    Ray(Vec<f64>),
}

/// A step of the dual simplex that repairs `leaving`, under these reduced costs.
fn dual_step(
    basis: &ExactBasis<'_>,
    vertex: &ExactVertex,
    leaving: usize,
    reduced: &[IBig],
    effort: &Effort<'_>,
) -> Result<Stepped, Halt> {
    let (lp, size, rises) = (basis.lp, reduced.len(), vertex.repair(leaving) == Some(true));
    // How fast each nonbasic variable moves the leaving one towards its bounds.
    let row = basis.reduced_costs(&unit_vector(size, leaving, rises))?;
    let helps = |v: &usize| !row.numerators[*v].is_zero();
    // The most that they can do together, where that is finite.
    let reach = |v: usize| Some(vertex.room(v, row.numerators[v].is_positive())? * (&row.numerators[v]).abs());
    effort.spend(size * row.words() * vertex.values.words().isqrt())?;
    let most: Option<IBig> = (0..size).filter(helps).map(reach).sum();
    if most.zip(vertex.room(leaving, !rises)).is_some_and(|(most, room)| (most + room * &row.denominator).is_negative())
    {
        let multiplier = |v: usize| {
            let own = if v == leaving { unit_vector(1, 0, rises).remove(0) * &row.denominator } else { IBig::ZERO };
            ((own - &row.numerators[v]) * &lp.multipliers[v], UBig::ONE)
        };
        return Ok(Stepped::Ray(normalised((lp.columns()..size).map(multiplier))));
    }
    let candidates =
        (0..size).filter(helps).filter(|&v| lp.may_move(v, vertex.statuses[v], row.numerators[v].is_positive()));
    let blocker = |variable: usize| Blocker {
        variable,
        distance: (&reduced[variable]).abs(),
        rate: (&row.numerators[variable]).abs(),
        at_upper: !rises,
    };
    let blocker =
        nearest(candidates.map(blocker), effort)?.expect("a row that can be repaired has an entering variable");
    Ok(Stepped::Pivot { entering: blocker.variable, blocker: Blocker { variable: leaving, ..blocker } })
}

/// A step of the primal simplex in which `entering` improves the objective.
fn primal_step(
    basis: &ExactBasis<'_>,
    vertex: &ExactVertex,
    entering: usize,
    effort: &Effort<'_>,
) -> Result<Stepped, Halt> {
    let size = vertex.statuses.len();
    let rates =
        basis.values(unit_vector(size, entering, vertex.reduced.numerators[entering].is_negative()))?.numerators;
    let blocker = |variable: usize| {
        let at_upper = rates[variable].is_positive();
        Some(Blocker { variable, distance: vertex.room(variable, at_upper)?, rate: (&rates[variable]).abs(), at_upper })
    };
    Ok(match nearest((0..size).filter(|&v| !rates[v].is_zero()).filter_map(blocker), effort)? {
        Some(blocker) => Stepped::Pivot { entering, blocker },
        None => Stepped::Ray(normalised(rates.iter().cloned().zip(basis.lp.multipliers.iter().cloned()))),
    })
}

/// Factors the basis, after giving the place of any dependent column to a row.
pub(crate) fn repaired_basis<'a>(
    lp: &Lp,
    exact: &'a ExactLp,
    statuses: &mut [BasisStatus],
    effort: &'a Effort<'a>,
) -> Result<ExactBasis<'a>, Halt> {
    loop {
        match ExactBasis::new(exact, lp.structural_block(statuses), effort)? {
            Factored::Regular(basis) => return Ok(basis),
            Factored::Singular(dependent) => dependent.into_iter().for_each(|v| {
                let resting = BasisStatus::resting(lp.lower[v], lp.upper[v]);
                statuses[v] = if v < lp.columns() { resting } else { BasisStatus::Basic };
            }),
        }
    }
}

/// Pivots from `statuses` to a conclusion about `exact`, whose doubles are `lp` and whose bounds do not cross. A
/// `suspect` is the first variable to be tried.
pub(crate) fn pivot_exactly(
    lp: &Lp,
    exact: &Arc<ExactLp>,
    statuses: &mut [BasisStatus],
    mut suspect: Option<usize>,
    pivots: &mut u64,
    effort: &Effort<'_>,
) -> Result<Conclusion, Halt> {
    let (mut shifted_costs, mut degenerate) = (None::<Vec<IBig>>, 0);
    loop {
        let basis = repaired_basis(lp, exact, statuses, effort)?;
        let vertex = ExactVertex::new(exact, &basis, statuses)?;
        let slacks = vertex.slacks();
        let choose = |faulty: &dyn Fn(usize) -> bool, size: &dyn Fn(usize) -> f64| {
            let mut all = (0..statuses.len()).filter(|&v| faulty(v));
            let first = suspect.filter(|&v| faulty(v));
            first.or_else(|| {
                if degenerate < PATIENCE { all.max_by(|&a, &b| size(a).total_cmp(&size(b))) } else { all.next() }
            })
        };
        let violation = |v: usize| -slacks.below[v].min(slacks.above[v]);
        let step = if let Some(leaving) = choose(&|v| violation(v) > 0.0, &violation) {
            let costs = shifted_costs.get_or_insert_with(|| {
                let shifted =
                    |v: usize| if vertex.improves(v) { IBig::ZERO } else { vertex.reduced.numerators[v].clone() };
                if (0..statuses.len()).any(|v| vertex.improves(v)) {
                    (0..statuses.len()).map(shifted).collect()
                } else {
                    exact.cost.clone()
                }
            });
            let reduced = if *costs == exact.cost { vertex.reduced.clone() } else { basis.reduced_costs(costs)? };
            dual_step(&basis, &vertex, leaving, &reduced.numerators, effort)?
        } else if let Some(entering) = choose(&|v| vertex.improves(v), &|v| slacks.reduced[v].abs()) {
            match primal_step(&basis, &vertex, entering, effort)? {
                Stepped::Ray(direction) => return Ok(Conclusion::Unbounded(vertex, direction)),
                pivot => pivot,
            }
        } else {
            return Ok(Conclusion::Optimal(vertex));
        };
        let (entering, blocker) = match step {
            Stepped::Pivot { entering, blocker } => (entering, blocker),
            Stepped::Ray(multipliers) => return Ok(Conclusion::Infeasible(multipliers)),
        };
        statuses[entering] = BasisStatus::Basic;
        statuses[blocker.variable] = if blocker.at_upper { BasisStatus::Upper } else { BasisStatus::Lower };
        (suspect, degenerate) = (None, if blocker.distance.is_zero() { degenerate + 1 } else { 0 });
        *pivots += 1;
    }
}
