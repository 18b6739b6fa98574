//! The computational form of an LP: minimise `cost·z` subject to `Ax − s = 0` and bounds on `z = (x, s)`.
//!
//! A *variable* is a column `j`, or the activity `s` of row `i`, numbered `columns + i`. The reduced cost of a row's
//! variable is the row's dual.

use std::sync::Arc;

use super::vertex::Iterate;
use crate::model::{BasisStatus, Model};
use crate::numeric::{Components, Matrix, Submatrix};

/// An LP in computational form. Every vector has an entry for each variable.
#[derive(Clone, Debug)]
pub(crate) struct Lp {
    pub by_column: Arc<Matrix>,
    /// The transpose.
    pub by_row: Arc<Matrix>,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Lp {
    pub fn new(model: &Model) -> Self {
        let mut cost: Vec<f64> = model.costs.iter().map(|c| model.sense.sign() * c).collect();
        cost.resize(model.variables(), 0.0);
        let by_row = Arc::new(model.matrix.transposed());
        Self { by_column: model.matrix.clone(), by_row, cost, lower: model.lower.clone(), upper: model.upper.clone() }
    }

    pub fn from_rows(by_row: Matrix, cost: Vec<f64>, lower: Vec<f64>, upper: Vec<f64>) -> Self {
        Self { by_column: Arc::new(by_row.transposed()), by_row: Arc::new(by_row), cost, lower, upper }
    }

    pub fn rows(&self) -> usize {
        self.by_column.rows()
    }

    pub fn columns(&self) -> usize {
        self.by_column.columns()
    }

    pub fn variables(&self) -> usize {
        self.cost.len()
    }

    /// Its nonzeros and variables: what one pass over it visits.
    pub fn size(&self) -> usize {
        self.by_column.nonzeros() + self.variables()
    }

    /// The basis of the rows' own variables.
    pub fn slack_basis(&self) -> Vec<BasisStatus> {
        let columns = (0..self.columns()).map(|j| BasisStatus::nearest(0.0, self.lower[j], self.upper[j]));
        columns.chain(std::iter::repeat_n(BasisStatus::Basic, self.rows())).collect()
    }

    /// How far inside its bounds a variable is at this `value`, and 0 outside them.
    #[inline]
    pub fn distance(&self, v: usize, value: f64) -> f64 {
        (value - self.lower[v]).min(self.upper[v] - value).max(0.0)
    }

    /// How far a variable moves from its `value` if it is pulled down by so much, and then put within its bounds. With its
    /// reduced cost as the `pull`, that is 0 exactly if it is feasible and optimal.
    #[inline]
    pub fn projected_move(&self, v: usize, value: f64, pull: f64) -> f64 {
        (value - (value - pull).clamp(self.lower[v], self.upper[v])).abs()
    }

    /// The first variable whose lower bound is above its upper one.
    pub fn crossed(&self) -> Option<usize> {
        (0..self.variables()).find(|&v| self.lower[v] > self.upper[v])
    }

    /// Whether `status` names a bound that the variable has, or it is free and the status says so.
    pub fn admits(&self, v: usize, status: BasisStatus) -> bool {
        match status {
            BasisStatus::Zero => self.lower[v].is_infinite() && self.upper[v].is_infinite(),
            _ => status.value(self.lower[v], self.upper[v]).is_finite(),
        }
    }

    /// `statuses` with each nonbasic variable at a bound that it has.
    pub fn admitted(&self, statuses: &[BasisStatus]) -> Vec<BasisStatus> {
        let mended = |(v, &status): (usize, &BasisStatus)| {
            if self.admits(v, status) { status } else { BasisStatus::nearest(0.0, self.lower[v], self.upper[v]) }
        };
        statuses.iter().enumerate().map(mended).collect()
    }

    /// The basic columns and the nonbasic rows. The rest of a basis's matrix is the identity of its basic rows, so the basis
    /// is regular exactly if this *structural block* is.
    pub fn structural_block(&self, statuses: &[BasisStatus]) -> Submatrix {
        let those = |statuses: &[BasisStatus], basic: bool| {
            (0..)
                .zip(statuses)
                .filter(|(_, status)| (**status == BasisStatus::Basic) == basic)
                .map(|(k, _)| k)
                .collect()
        };
        let (columns, rows) = statuses.split_at(self.columns());
        Submatrix { columns: those(columns, true), rows: those(rows, false) }
    }

    /// For each variable, one that stands for its *block*: the variables that a chain of entries ties it to.
    pub fn blocks(&self) -> Vec<u32> {
        let (n, mut rows) = (self.columns(), Components::new(self.rows()));
        (0..n).for_each(|j| rows.join(self.by_column.column(j).map(|(i, _)| i)));
        let rows: Vec<u32> = rows.labels().into_iter().map(|i| n as u32 + i).collect();
        let columns = (0..n).map(|j| self.by_column.column(j).next().map_or(j as u32, |(i, _)| rows[i]));
        columns.chain(rows.iter().copied()).collect()
    }

    /// The LP of these variables alone, which are in order.
    pub fn restricted(&self, variables: &[u32]) -> Self {
        if variables.len() == self.variables() {
            return self.clone();
        }
        let (columns, rows) = variables.split_at(variables.partition_point(|&v| (v as usize) < self.columns()));
        let rows: Vec<u32> = rows.iter().map(|&v| v - self.columns() as u32).collect();
        let lines = self.by_row.select(columns, &rows);
        let pick = |numbers: &[f64]| variables.iter().map(|&v| numbers[v as usize]).collect();
        Self::from_rows(lines.into_matrix(columns.len()), pick(&self.cost), pick(&self.lower), pick(&self.upper))
    }

    /// The same with the other columns at these `values`, which are zero for the columns among the `variables`.
    pub fn restricted_at(&self, variables: &[u32], values: &[f64]) -> Self {
        let (mut lp, taken) = (self.restricted(variables), self.by_column.times(values));
        for (k, &v) in variables.iter().enumerate().skip(lp.columns()) {
            lp.lower[k] -= taken[v as usize - self.columns()];
            lp.upper[k] -= taken[v as usize - self.columns()];
        }
        lp
    }

    /// The LP without its fixed columns and the rows that its bounds imply; the variables that it keeps; and the columns'
    /// values, which are zero for those kept.
    pub fn without_fixed(&self) -> (Self, Vec<u32>, Vec<f64>) {
        let (n, is_free) = (self.columns(), |j: usize| self.lower[j] < self.upper[j]);
        let is_kept = |v: usize| if v < n { is_free(v) } else { self.can_be_violated(v - n) };
        let kept: Vec<u32> = (0..self.variables() as u32).filter(|&v| is_kept(v as usize)).collect();
        let values: Vec<f64> = (0..n).map(|j| if is_free(j) { 0.0 } else { self.lower[j] }).collect();
        (self.restricted_at(&kept, &values), kept, values)
    }

    fn can_be_violated(&self, row: usize) -> bool {
        let (least, most) = self.activity_range(row);
        least < self.lower[self.columns() + row] || most > self.upper[self.columns() + row]
    }

    /// The least and the greatest activity that the columns' bounds allow a row.
    pub fn activity_range(&self, row: usize) -> (f64, f64) {
        self.by_row.column(row).fold((0.0, 0.0), |(least, most), (j, a)| {
            let (low, high) = if a > 0.0 { (self.lower[j], self.upper[j]) } else { (self.upper[j], self.lower[j]) };
            (least + a * low, most + a * high)
        })
    }

    /// The point with these values of the columns, and these duals of the rows.
    pub fn iterate(&self, values: &[f64], duals: Option<&[f64]>) -> Iterate {
        let reduced = |duals: &[f64]| {
            let columns = (0..self.columns()).map(|j| self.cost[j] - self.by_column.dot(j, duals));
            columns.chain(duals.iter().copied()).collect()
        };
        Iterate { values: [values, &self.by_column.times(values)].concat(), reduced: duals.map(reduced) }
    }
}
