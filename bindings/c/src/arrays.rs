//! The caller's pointers as slices and strings.

use std::ffi::{CStr, c_char, c_int};

use orbital_crossover::Model;

use crate::handle::Fault;

pub fn count(name: &str, number: c_int) -> Result<usize, Fault> {
    usize::try_from(number).map_err(|_| format!("{name} is {number}, and cannot be negative").into())
}

/// The caller's columns and rows, if they are the model's.
pub fn size(model: &Model, num_col: c_int, num_row: c_int) -> Result<(usize, usize), Fault> {
    let (columns, rows) = (model.columns(), model.rows());
    if (count("num_col", num_col)?, count("num_row", num_row)?) != (columns, rows) {
        let needed = format!("the model has {columns} columns and {rows} rows");
        return Err(format!("wrong length: num_col is {num_col} and num_row {num_row}, where {needed}").into());
    }
    Ok((columns, rows))
}

/// An array that is empty may be null.
pub unsafe fn input<'a, T>(name: &str, first: *const T, length: usize) -> Result<&'a [T], Fault> {
    match length {
        0 => Ok(&[]),
        _ if first.is_null() => Err(format!("{name} is null, and needs {length} entries").into()),
        _ if !first.is_aligned() => Err(format!("{name} is not aligned").into()),
        // SAFETY: the caller's array has this length, and lasts for the call.
        _ => Ok(unsafe { std::slice::from_raw_parts(first, length) }),
    }
}

/// Fills an array, unless it is null.
pub unsafe fn output<T>(first: *mut T, items: impl IntoIterator<Item = T>) {
    if !first.is_null() {
        // SAFETY: the caller's array has room for the items. It may be uninitialised, so no reference to it is made.
        items.into_iter().enumerate().for_each(|(k, item)| unsafe { first.add(k).write_unaligned(item) });
    }
}

pub unsafe fn text<'a>(name: &str, first: *const c_char) -> Result<&'a str, Fault> {
    if first.is_null() {
        return Err(format!("{name} is null").into());
    }
    // SAFETY: the caller's string ends in a zero, and lasts for the call.
    unsafe { CStr::from_ptr(first) }.to_str().map_err(|_| format!("{name} is not UTF-8").into())
}
