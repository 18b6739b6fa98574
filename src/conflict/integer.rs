//! A conflict in integers: runs of rows are left out, ever shorter ones, for as long as a search proves the rest infeasible.

use super::members::Members;
use super::result::Conflict;
use crate::lp::Lp;
use crate::mip::{MipSolution, search_within};
use crate::model::{Error, Model, Searcher, Settings, Status};
use crate::runtime::{Control, Limit};

/// A search of fewer rows may take this many times the nodes of the first, and this many more. Then its rows stay.
const NODES_FACTOR: u64 = 4;
const LEAST_NODES: u64 = 1000;

/// `model` has no objective, and its relaxation has a point.
pub(super) fn find(
    model: &Model,
    settings: &Settings,
    control: &Control,
) -> Result<Result<Option<Conflict>, Limit>, Error> {
    let first = search_within(model, None, settings, control)?;
    let mut members = match (first.status(), first.proof()) {
        (Status::Limit(limit), _) => return Ok(Err(limit)),
        (Status::Optimal, _) => return Ok(Ok(None)),
        (_, Some(proof)) => Members::of_proof(model, proof),
        _ => return Err(Error::Failed(first.failure().unwrap_or_default().into())),
    };
    let (lp, prover) = (Lp::new(model), |found: &MipSolution| found.proved_by().unwrap_or(Searcher::Ours));
    let settings = settings.for_parts().node_limit(NODES_FACTOR * first.nodes() + LEAST_NODES);
    let (mut proved_by, mut limit, mut run) = (prover(&first), None, members.rows.len());
    while run > 1 && limit.is_none() {
        run = run.div_ceil(2);
        let mut next = 0;
        while next < members.rows.len() && limit.is_none() {
            let after = members.rows.get(next + run..).unwrap_or_default();
            let rest = Members::of_rows(&lp, [&members.rows[..next], after].concat());
            let found = search_within(&rest.model(model), None, &settings, control)?;
            match found.status() {
                Status::Infeasible => (members, proved_by) = (rest, prover(&found)),
                Status::Limit(reached) if reached != Limit::Nodes => limit = Some(reached),
                _ => next += run,
            }
        }
    }
    let model = members.model(model);
    Ok(Ok(Some(Conflict { members, model, is_irreducible: false, needs_integrality: true, proved_by, limit })))
}
