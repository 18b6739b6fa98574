//! Models and bases to and from a user's `highs::Model`.

use highs_sys::{self as sys, HighsInt};

use crate::model::{Basis, BasisStatus, Error, Model, ModelBuilder, Sense};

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
            sys::kHighsVarTypeContinuous => builder.add_column(costs[j], lower[j]..=upper[j]),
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
    builder.build()
}

impl Model {
    /// A copy of the model inside a [`highs::Model`], without its names.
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
