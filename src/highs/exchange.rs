//! Models and bases to and from a user's `highs::Model`.

use std::ffi::{CStr, c_char, c_void};

use highs_sys::{self as sys, HighsInt};

use crate::model::{Basis, BasisStatus, Error, Model, ModelBuilder, Names, Sense, limits};

fn import(source: &highs::Model) -> Result<Model, Error> {
    let (highs, m, n) = (source.as_ptr(), source.num_rows(), source.num_cols());
    // SAFETY: the pointer is to a live instance.
    let (nonzeros, quadratic) = unsafe { (sys::Highs_getNumNz(highs) as usize, sys::Highs_getHessianNumNz(highs)) };
    if quadratic > 0 {
        return Err(Error::Invalid(
            "the HiGHS model has a quadratic objective, and only linear models are supported".into(),
        ));
    }
    let (mut costs, mut lower, mut upper) = (vec![0.0; n], vec![0.0; n + m], vec![0.0; n + m]);
    let (mut starts, mut rows, mut values) = (vec![0; n], vec![0; nonzeros], vec![0.0; nonzeros]);
    let (mut kinds, mut counts, mut sense, mut constant) = (vec![0; n], [0; 3], 0, 0.0);
    let [columns, row_count, entries] = &mut counts;
    // SAFETY: every buffer has the length that HiGHS has just reported.
    unsafe {
        sys::Highs_getLp(
            highs,
            sys::MATRIX_FORMAT_COLUMN_WISE,
            columns,
            row_count,
            entries,
            &mut sense,
            &mut constant,
            costs.as_mut_ptr(),
            lower.as_mut_ptr(),
            upper.as_mut_ptr(),
            lower.as_mut_ptr().add(n),
            upper.as_mut_ptr().add(n),
            starts.as_mut_ptr(),
            rows.as_mut_ptr(),
            values.as_mut_ptr(),
            kinds.as_mut_ptr(),
        );
    }
    let mut builder =
        ModelBuilder::new(if sense == sys::OBJECTIVE_SENSE_MAXIMIZE { Sense::Maximize } else { Sense::Minimize });
    builder.set_constant(constant);
    for (j, kind) in kinds.into_iter().enumerate() {
        match kind {
            sys::kHighsVarTypeContinuous | sys::kHighsVarTypeImplicitInteger => {
                builder.add_column(costs[j], lower[j]..=upper[j])
            }
            sys::kHighsVarTypeInteger => builder.add_integer_column(costs[j], lower[j]..=upper[j]),
            _ => {
                return Err(Error::Invalid(format!(
                    "column {j} of the HiGHS model is semi-continuous, which is not supported"
                )));
            }
        };
    }
    for v in n..n + m {
        builder.add_row(lower[v]..=upper[v], &[]);
    }
    let indices = |list: &[HighsInt]| -> Vec<usize> { list.iter().map(|&k| k as usize).collect() };
    starts.push(nonzeros as HighsInt);
    builder.add_compressed_columns(&indices(&starts), &indices(&rows), &values);
    names(highs, sys::Highs_getColName, n).iter().for_each(|(j, name)| builder.name_column(*j, name));
    names(highs, sys::Highs_getRowName, m).iter().for_each(|(i, name)| builder.name_row(*i, name));
    builder.build()
}

type NameGetter = unsafe extern "C" fn(*const c_void, HighsInt, *mut c_char) -> HighsInt;

/// The names that the columns or the rows have, unless some are repeated or no file could hold them.
fn names(highs: *const c_void, get: NameGetter, count: usize) -> Vec<(usize, String)> {
    // HiGHS's header promises 512 bytes, but its readers take longer names, and it copies them whole.
    let (mut buffer, mut named) = (vec![0_u8; limits::LINE_BYTES], Vec::new());
    for index in 0..count {
        // SAFETY: the pointer is to a live instance, and the buffer is longer than any line of a model's file.
        if unsafe { get(highs, index as HighsInt, buffer.as_mut_ptr().cast()) } == sys::STATUS_ERROR {
            break;
        }
        let name = CStr::from_bytes_until_nul(&buffer).unwrap_or_default().to_string_lossy();
        named.extend((!name.is_empty()).then(|| (index, name.into_owned())));
    }
    let mut seen = Names::default();
    let is_usable = named.iter().all(|(_, name)| Names::check(name).is_ok() && seen.insert(name).is_some());
    if is_usable { named } else { Vec::new() }
}

impl Model {
    /// A copy of the model inside a [`highs::Model`], with its names if they are distinct. Its implicit integers are
    /// continuous. HiGHS does not show the objectives of `Highs_addLinearObjective`, so only the columns' costs are copied.
    ///
    /// # Errors
    /// A quadratic objective or a semi-continuous column.
    pub fn from_highs(model: &highs::Model) -> Result<Self, Error> {
        import(model)
    }
}

impl Basis {
    /// Makes this the basis from which `model`'s next solve starts. HiGHS uses a basis only in its simplex, and only
    /// for a model without integer columns.
    ///
    /// # Errors
    /// A model of another size, or a basis that HiGHS refuses.
    pub fn install(&self, model: &mut highs::Model) -> Result<(), Error> {
        self.expect_size(model.num_rows(), model.num_cols())?;
        let codes =
            |statuses: &[BasisStatus]| -> Vec<HighsInt> { statuses.iter().map(|status| status.code()).collect() };
        let (columns, rows) = (codes(self.columns()), codes(self.rows()));
        // SAFETY: there is a status for each of the model's columns and rows.
        match unsafe { sys::Highs_setBasis(model.as_mut_ptr(), columns.as_ptr(), rows.as_ptr()) } {
            sys::STATUS_ERROR => Err(Error::Invalid("HiGHS refused the basis".into())),
            _ => Ok(()),
        }
    }
}
