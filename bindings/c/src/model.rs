//! A model from the caller's arrays.

use std::ffi::c_int;

use orbital_crossover::{ModelBuilder, Sense};

use crate::arrays::{count, input};
use crate::codes::{ORBX_COLWISE, ORBX_MAXIMIZE, ORBX_MINIMIZE, ORBX_OK, ORBX_ROWWISE};
use crate::handle::{Fault, Orbx, call};

/// Gives `add` each entry's line, index and value. The last line ends where the values do.
fn visit(
    starts: &[c_int],
    indices: &[c_int],
    values: &[f64],
    mut add: impl FnMut(usize, usize, f64),
) -> Result<(), Fault> {
    let fits = starts.last().is_some_and(|&last| last as usize <= values.len());
    if starts.first() != Some(&0) || !starts.is_sorted() || !fits {
        return Err("a_start must begin with 0, and rise to num_nz at most".into());
    }
    for (line, &start) in starts.iter().enumerate() {
        for k in start as usize..starts.get(line + 1).map_or(values.len(), |&next| next as usize) {
            add(line, count("an entry of a_index", indices[k])?, values[k]);
        }
    }
    Ok(())
}

/// Copies an LP into the handle, with the arguments of `Highs_passLp`. `a_start` has an entry for each column, or under
/// `ORBX_ROWWISE` for each row. Entries in one place add up, and a bound of 1e20 or more is infinite. After an error
/// the handle has no model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_pass_lp(
    orbx: *mut Orbx,
    num_col: c_int,
    num_row: c_int,
    num_nz: c_int,
    a_format: c_int,
    sense: c_int,
    offset: f64,
    col_cost: *const f64,
    col_lower: *const f64,
    col_upper: *const f64,
    row_lower: *const f64,
    row_upper: *const f64,
    a_start: *const c_int,
    a_index: *const c_int,
    a_value: *const f64,
) -> c_int {
    // SAFETY: each pointer is null, or has the length that the header states.
    unsafe {
        call(orbx, |state| {
            state.model = None;
            state.forget_result();
            let (n, m, nonzeros) = (count("num_col", num_col)?, count("num_row", num_row)?, count("num_nz", num_nz)?);
            let mut builder = ModelBuilder::new(match sense {
                ORBX_MINIMIZE => Sense::Minimize,
                ORBX_MAXIMIZE => Sense::Maximize,
                _ => return Err(format!("sense is {sense}, and must be 1 or -1").into()),
            });
            builder.reserve(n, m, nonzeros)?;
            builder.set_constant(offset);
            let bounds = input("col_lower", col_lower, n)?.iter().zip(input("col_upper", col_upper, n)?);
            for (&cost, (&lower, &upper)) in input("col_cost", col_cost, n)?.iter().zip(bounds) {
                builder.add_column(cost, lower..=upper);
            }
            for (&lower, &upper) in input("row_lower", row_lower, m)?.iter().zip(input("row_upper", row_upper, m)?) {
                builder.add_row(lower..=upper, &[]);
            }
            if nonzeros > 0 {
                let by_row = match a_format {
                    ORBX_COLWISE | ORBX_ROWWISE => a_format == ORBX_ROWWISE,
                    _ => return Err(format!("a_format is {a_format}, and must be 1 or 2").into()),
                };
                let starts = input("a_start", a_start, if by_row { m } else { n })?;
                let (indices, values) = (input("a_index", a_index, nonzeros)?, input("a_value", a_value, nonzeros)?);
                visit(starts, indices, values, |line, index, value| {
                    builder.add_triplets(&[if by_row { (line, index, value) } else { (index, line, value) }]);
                })?;
            }
            state.model = Some(builder.build()?);
            Ok(ORBX_OK)
        })
    }
}
