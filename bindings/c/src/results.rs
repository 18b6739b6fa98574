//! The last run's result, into the caller's arrays.

use std::ffi::c_int;

use orbital_crossover::{Proof, Solution};

use crate::arrays::{input, output, size};
use crate::codes::{ORBX_MODEL_NOTSET, ORBX_OK};
use crate::handle::{Fault, Orbx, State, call, peek};

/// The last solution, for arrays of these lengths.
fn solution(state: &State, num_col: c_int, num_row: c_int) -> Result<&Solution, Fault> {
    size(state.model()?, num_col, num_row)?;
    last(state)
}

fn last(state: &State) -> Result<&Solution, Fault> {
    state.solution.as_ref().ok_or_else(|| "there is no result: no run has given one".into())
}

fn lacks(what: &str, solution: &Solution) -> Fault {
    format!("there is no {what}: the status is {}", solution.status()).into()
}

/// How the last run has ended, as an `ORBX_MODEL_` code. It is `ORBX_MODEL_NOTSET` for a handle that is null or busy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_get_model_status(orbx: *const Orbx) -> c_int {
    // SAFETY: the pointer is null or a handle.
    unsafe { peek(orbx, |state| state.status) }.unwrap_or(ORBX_MODEL_NOTSET)
}

/// The optimum, in the model's own sense and with its offset. It is NaN if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_get_objective_value(orbx: *const Orbx) -> f64 {
    // SAFETY: the pointer is null or a handle.
    unsafe { peek(orbx, |state| state.solution.as_ref()?.objective()) }.flatten().unwrap_or(f64::NAN)
}

/// Copies out the optimal solution. An array that is null is left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_get_solution(
    orbx: *const Orbx,
    num_col: c_int,
    num_row: c_int,
    col_value: *mut f64,
    col_dual: *mut f64,
    row_value: *mut f64,
    row_dual: *mut f64,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that `solution` has checked.
    unsafe {
        call(orbx, |state| {
            let found = solution(state, num_col, num_row)?;
            let lists = [found.values(), found.reduced_costs(), found.activities(), found.duals()];
            for (array, list) in [col_value, col_dual, row_value, row_dual].into_iter().zip(lists) {
                output(array, list.ok_or_else(|| lacks("solution", found))?.iter().copied());
            }
            Ok(ORBX_OK)
        })
    }
}

/// Likewise the optimal basis, as `ORBX_BASIS_` codes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_get_basis(
    orbx: *const Orbx,
    num_col: c_int,
    num_row: c_int,
    col_status: *mut c_int,
    row_status: *mut c_int,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that `solution` has checked.
    unsafe {
        call(orbx, |state| {
            let found = solution(state, num_col, num_row)?;
            let basis = found.basis().ok_or_else(|| lacks("basis", found))?;
            output(col_status, basis.columns().iter().map(|status| status.code()));
            output(row_status, basis.rows().iter().map(|status| status.code()));
            Ok(ORBX_OK)
        })
    }
}

/// Computes the least and the greatest dual over all optimal solutions, for each of the `num_set` rows in `set`. The two are
/// equal if the price is unique. At a limit it returns `ORBX_WARNING`, and leaves the arrays as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_get_price_ranges(
    orbx: *const Orbx,
    num_set: c_int,
    set: *const c_int,
    dual_low: *mut f64,
    dual_high: *mut f64,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that the header states.
    unsafe {
        call(orbx, |state| {
            let index = |&number: &c_int| usize::try_from(number).map_err(|_| format!("{number} is negative"));
            let rows: Vec<usize> = input("set", set, index(&num_set)?)?.iter().map(index).collect::<Result<_, _>>()?;
            let (model, found) = (state.model()?, last(state)?);
            match state.run(|settings| found.price_ranges(model, &rows, settings))? {
                Ok(ranges) => {
                    output(dual_low, ranges.iter().map(|range| range.0));
                    output(dual_high, ranges.iter().map(|range| range.1));
                    Ok(ORBX_OK)
                }
                Err(limit) => Ok(state.warn_of(limit)),
            }
        })
    }
}

/// Copies out the proof. An unbounded LP has `col_ray`, a direction that improves without end. An infeasible one has
/// `row_ray`, multipliers y such that the largest y'Ax within the columns' bounds is below the smallest that the rows'
/// bounds allow; where bounds are crossed it has none. The other array is left as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_get_ray(
    orbx: *const Orbx,
    num_col: c_int,
    num_row: c_int,
    col_ray: *mut f64,
    row_ray: *mut f64,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that `solution` has checked.
    unsafe {
        call(orbx, |state| {
            let found = solution(state, num_col, num_row)?;
            match found.proof() {
                Some(Proof::Unbounded { direction, .. }) => output(col_ray, direction.iter().copied()),
                Some(Proof::Infeasible(multipliers)) => output(row_ray, multipliers.iter().copied()),
                Some(Proof::CrossedColumn(j)) => return Err(format!("the bounds of column {j} are crossed").into()),
                Some(Proof::CrossedRow(i)) => return Err(format!("the bounds of row {i} are crossed").into()),
                _ => return Err(lacks("ray", found)),
            }
            Ok(ORBX_OK)
        })
    }
}
