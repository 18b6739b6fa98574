//! Why a model is infeasible: a set of its rows and bounds that cannot hold together, and of which none can be spared.
//!
//! The row of the tableau at which a dual simplex gives up is such a set already, as its nonbasic variables are independent.
//! [`shortest`] looks for a smaller one, and [`filter`] proves that each member is needed.

mod filter;
mod integer;
mod members;
mod result;
mod shortest;

pub use result::Conflict;

use self::filter::Filter;
use self::members::Members;
use crate::certify::{Proof, Tolerance, Uncrossed};
use crate::lp::Lp;
use crate::model::{Error, Model, Searcher, Settings, Status};
use crate::runtime::{Control, Limit};
use crate::solve::solve_within;

/// Finds rows and bounds of `model` that cannot hold together, or `None` if it is feasible. A limit is the result only if it
/// comes before the model is known to be infeasible: after that, the smallest set so far is.
///
/// ```
/// use orbital_crossover::{ModelBuilder, Settings, conflict};
///
/// let mut plan = ModelBuilder::default();
/// let (x, y) = (plan.add_column(1.0, 0.0..=8.0), plan.add_column(1.0, 0.0..=3.0));
/// plan.add_row(..=14.0, &[(x, 1.0), (y, 2.0)]);
/// let demand = plan.add_row(12.0.., &[(x, 1.0), (y, 1.0)]);
/// let found = conflict(&plan.build()?, &Settings::default())?.unwrap().unwrap();
/// assert_eq!((found.rows(), found.lower(), found.upper()), (&[demand][..], &[][..], &[x, y][..]));
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// # Errors
/// Invalid settings, among them [`Settings::exact`]; or rounding errors that leave open whether the model is feasible.
pub fn conflict(model: &Model, settings: &Settings) -> Result<Result<Option<Conflict>, Limit>, Error> {
    if settings.exact {
        return Err(Error::Invalid("the search for a conflict has no exact mode: switch that setting off".into()));
    }
    let model = &model.without_objective();
    let job = |control: &Control| find(model, settings, control);
    if model.integer.contains(&true) { settings.run_on_all_threads(job) } else { settings.run(model, job) }
}

fn find(model: &Model, settings: &Settings, control: &Control) -> Result<Result<Option<Conflict>, Limit>, Error> {
    let (lp, tolerance) = (Lp::new(model), Tolerance::of(settings));
    if let Some(ray) = lp.crossed().is_none().then(|| shortest::single_row(&lp, tolerance)).flatten() {
        return Ok(Ok(Some(of_lp(model, &Proof::Infeasible(ray), tolerance, control))));
    }
    let relaxed = solve_within(model, None, settings, control)?;
    match (relaxed.status(), relaxed.proof()) {
        (Status::Limit(limit), _) => Ok(Err(limit)),
        (Status::Optimal, _) if model.integer.contains(&true) => integer::find(model, settings, control),
        (Status::Optimal, _) => Ok(Ok(None)),
        (_, Some(proof)) => Ok(Ok(Some(of_lp(model, proof, tolerance, control)))),
        _ => Err(Error::Failed(relaxed.failure().unwrap_or_default().into())),
    }
}

fn of_lp(model: &Model, proof: &Proof, tolerance: Tolerance, control: &Control) -> Conflict {
    let (members, is_irreducible) = match (proof, Uncrossed::of(model, tolerance)) {
        (Proof::Infeasible(ray), Ok(uncrossed)) => {
            let lp = Lp::new(&uncrossed.model);
            let mut filter = Filter::new(&lp, ray, tolerance, control);
            let is_irreducible =
                filter.shrink().and_then(|()| shortest::shorten(&mut filter)).and_then(|()| filter.prove());
            (filter.members, is_irreducible)
        }
        _ => (Members::of_proof(model, proof), Ok(true)),
    };
    let mut part = members.model(model);
    part.integer.fill(false);
    Conflict {
        members,
        model: part,
        is_irreducible: is_irreducible == Ok(true),
        needs_integrality: false,
        proved_by: Searcher::Ours,
        limit: is_irreducible.err(),
    }
}
