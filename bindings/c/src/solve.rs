//! The runs.

use std::ffi::c_int;

use orbital_crossover::{Basis, Point, Solution, Status, check, conflict, crossover, solve, solve_from};

use crate::arrays::{input, output, size};
use crate::codes::{self, ORBX_MODEL_INFEASIBLE, ORBX_MODEL_UNKNOWN, ORBX_OK};
use crate::handle::{Fault, Orbx, State, call};

/// Runs `work` in place of the last result.
unsafe fn anew(orbx: *mut Orbx, work: impl FnOnce(&mut State) -> Result<c_int, Fault>) -> c_int {
    // SAFETY: the pointer is null or a handle.
    unsafe {
        call(orbx, |state| {
            state.forget_result();
            work(state)
        })
    }
}

fn end(state: &mut State, status: Status) -> c_int {
    state.status = codes::of_status(status);
    if let Status::Limit(limit) = status { state.warn_of(limit) } else { ORBX_OK }
}

fn keep(state: &mut State, solution: Solution) -> Result<c_int, Fault> {
    let code = end(state, solution.status());
    state.solution.insert(solution).failure().map_or(Ok(code), |failure| Err(failure.into()))
}

unsafe fn basis(
    state: &State,
    num_col: c_int,
    num_row: c_int,
    col_status: *const c_int,
    row_status: *const c_int,
) -> Result<Basis, Fault> {
    let (n, m) = size(state.model()?, num_col, num_row)?;
    // SAFETY: each array is null, or has the length that the caller has stated.
    let (columns, rows) = unsafe { (input("col_status", col_status, n)?, input("row_status", row_status, m)?) };
    Ok(Basis::from_codes(state.model()?, columns, rows)?)
}

/// Finds an optimal basis. Like the other runs, it returns `ORBX_OK` for any verdict: ask `orbx_get_model_status`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_solve(orbx: *mut Orbx) -> c_int {
    // SAFETY: the pointer is null or a handle.
    unsafe {
        anew(orbx, |state| {
            let model = state.model()?;
            let solution = state.run(|settings| solve(model, settings))?;
            keep(state, solution)
        })
    }
}

/// Finds one from an earlier basis. Statuses that are no basis are completed to one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_solve_from(
    orbx: *mut Orbx,
    num_col: c_int,
    num_row: c_int,
    col_status: *const c_int,
    row_status: *const c_int,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that the header states.
    unsafe {
        anew(orbx, |state| {
            let (model, start) = (state.model()?, basis(state, num_col, num_row, col_status, row_status)?);
            let solution = state.run(|settings| solve_from(model, &start, settings))?;
            keep(state, solution)
        })
    }
}

/// Finds one from a point, which need be neither feasible nor optimal, without HiGHS. `row_dual` may be null; it is
/// signed as in HiGHS, so that the reduced costs are c - A'y in the model's own sense.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_crossover(
    orbx: *mut Orbx,
    num_col: c_int,
    num_row: c_int,
    col_value: *const f64,
    row_dual: *const f64,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that the header states.
    unsafe {
        anew(orbx, |state| {
            let model = state.model()?;
            let (n, m) = size(model, num_col, num_row)?;
            let mut point = Point::new(input("col_value", col_value, n)?);
            if !row_dual.is_null() {
                point = point.with_duals(input("row_dual", row_dual, m)?);
            }
            let solution = state.run(|settings| crossover(model, &point, settings))?;
            keep(state, solution)
        })
    }
}

/// Finds an irreducible set of rows and bounds that cannot hold together. The model's status is then `ORBX_MODEL_INFEASIBLE`,
/// and each array that is not null has 1 for the members and 0 for the rest. A feasible model has no members, and the status
/// `ORBX_MODEL_UNKNOWN`. After `ORBX_WARNING` an infeasible model has the smallest set so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_conflict(
    orbx: *mut Orbx,
    num_col: c_int,
    num_row: c_int,
    has_col_lower: *mut c_int,
    has_col_upper: *mut c_int,
    has_row: *mut c_int,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that `size` has checked.
    unsafe {
        anew(orbx, |state| {
            let model = state.model()?;
            let (n, m) = size(model, num_col, num_row)?;
            let found = match state.run(|settings| conflict(model, settings))? {
                Ok(found) => found,
                Err(limit) => return Ok(end(state, Status::Limit(limit))),
            };
            let lists = found.as_ref().map(|found| [found.lower(), found.upper(), found.rows()]).unwrap_or_default();
            for ((array, count), list) in [(has_col_lower, n), (has_col_upper, n), (has_row, m)].into_iter().zip(lists)
            {
                output(array, (0..count).map(|k| c_int::from(list.binary_search(&k).is_ok())));
            }
            state.status = if found.is_some() { ORBX_MODEL_INFEASIBLE } else { ORBX_MODEL_UNKNOWN };
            Ok(found.and_then(|found| found.limit()).map_or(ORBX_OK, |limit| state.warn_of(limit)))
        })
    }
}

/// Judges a basis. If it is optimal, the model's status is `ORBX_MODEL_OPTIMAL`, and its solution can be read. If not,
/// the status is `ORBX_MODEL_UNKNOWN`, and the message names the worst fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_check(
    orbx: *mut Orbx,
    num_col: c_int,
    num_row: c_int,
    col_status: *const c_int,
    row_status: *const c_int,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that the header states.
    unsafe {
        anew(orbx, |state| {
            let (model, basis) = (state.model()?, basis(state, num_col, num_row, col_status, row_status)?);
            let certificate = state.run(|settings| check(model, &basis, settings))?;
            let worst = certificate.faults().first().map(ToString::to_string);
            match (certificate.limit(), Solution::certified(certificate)) {
                (Some(limit), _) => Ok(end(state, Status::Limit(limit))),
                (_, Some(solution)) => keep(state, solution),
                _ => {
                    (state.status, state.remark) = (ORBX_MODEL_UNKNOWN, worst.unwrap_or_default());
                    Ok(ORBX_OK)
                }
            }
        })
    }
}
