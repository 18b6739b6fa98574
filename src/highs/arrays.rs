//! An LP in the arrays of HiGHS's C interface.

use highs_sys::{self as sys, HighsInt};

use super::instance::Instance;
use super::work::Size;
use crate::lp::Lp;
use crate::numeric::Packed;
use crate::runtime::Control;

pub(super) struct Arrays {
    size: Size,
    constant: f64,
    costs: Vec<f64>,
    /// Of the columns, and then of the rows.
    lower: Vec<f64>,
    upper: Vec<f64>,
    starts: Vec<HighsInt>,
    rows: Vec<HighsInt>,
    values: Vec<f64>,
}

impl Arrays {
    pub fn of(lp: &Lp) -> Self {
        let (starts, rows, values) = lp.by_column.raw();
        Self {
            size: Size::of(lp),
            constant: 0.0,
            costs: lp.cost[..lp.columns()].to_vec(),
            lower: lp.lower.clone(),
            upper: lp.upper.clone(),
            starts: starts.iter().map(|&start| start as HighsInt).collect(),
            rows: rows.iter().map(|&row| row as HighsInt).collect(),
            values: values.to_vec(),
        }
    }

    /// What the presolve of an `instance` has left.
    pub fn presolved(instance: &mut Instance) -> Self {
        let highs = instance.as_mut_ptr();
        let counts = [sys::Highs_getPresolvedNumRow, sys::Highs_getPresolvedNumCol, sys::Highs_getPresolvedNumNz];
        // SAFETY: the pointer is to a live instance.
        let [m, n, nonzeros] = counts.map(|count| unsafe { count(highs) } as usize);
        let mut lp = Self {
            size: Size { rows: m, columns: n, nonzeros },
            constant: 0.0,
            costs: vec![0.0; n],
            lower: vec![0.0; n + m],
            upper: vec![0.0; n + m],
            starts: vec![0; n + 1],
            rows: vec![0; nonzeros],
            values: vec![0.0; nonzeros],
        };
        let [rows, columns, entries, sense] = &mut [0; 4];
        // SAFETY: every buffer has the length that HiGHS has just reported, and it skips the null pointer.
        unsafe {
            sys::Highs_getPresolvedLp(
                highs,
                sys::MATRIX_FORMAT_COLUMN_WISE,
                columns,
                rows,
                entries,
                sense,
                &mut lp.constant,
                lp.costs.as_mut_ptr(),
                lp.lower.as_mut_ptr(),
                lp.upper.as_mut_ptr(),
                lp.lower.as_mut_ptr().add(n),
                lp.upper.as_mut_ptr().add(n),
                lp.starts.as_mut_ptr(),
                lp.rows.as_mut_ptr(),
                lp.values.as_mut_ptr(),
                std::ptr::null_mut(),
            );
        }
        lp
    }

    pub fn to_lp(&self) -> Lp {
        let mut columns = Packed::with_capacity(self.size.columns, self.size.nonzeros);
        let ends = self.starts[..self.size.columns].iter().skip(1).map(|&end| end as usize).chain([self.size.nonzeros]);
        for (&start, end) in self.starts[..self.size.columns].iter().zip(ends) {
            columns.push_line((start as usize..end).map(|k| (self.rows[k] as usize, self.values[k])));
        }
        let (by_column, cost) =
            (columns.into_matrix(self.size.rows), [&self.costs[..], &vec![0.0; self.size.rows]].concat());
        Lp::from_rows(by_column.transposed(), cost, self.lower.clone(), self.upper.clone())
    }

    pub fn size(&self) -> Size {
        self.size
    }

    /// A new instance with this LP, or `None` if HiGHS refuses it.
    pub fn instance(&self, control: &Control) -> Option<Instance> {
        let Size { rows, columns, nonzeros } = self.size;
        let mut instance = Instance::empty()?;
        instance.obey(control);
        // SAFETY: the arrays have the lengths that these counts ask for.
        let status = unsafe {
            sys::Highs_passLp(
                instance.as_mut_ptr(),
                columns as HighsInt,
                rows as HighsInt,
                nonzeros as HighsInt,
                sys::MATRIX_FORMAT_COLUMN_WISE,
                sys::OBJECTIVE_SENSE_MINIMIZE,
                self.constant,
                self.costs.as_ptr(),
                self.lower.as_ptr(),
                self.upper.as_ptr(),
                self.lower[columns..].as_ptr(),
                self.upper[columns..].as_ptr(),
                self.starts.as_ptr(),
                self.rows.as_ptr(),
                self.values.as_ptr(),
            )
        };
        (status != sys::STATUS_ERROR).then_some(instance)
    }
}
