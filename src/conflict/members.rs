//! A set of rows and bounds, and the LP or the model that it makes.

use crate::certify::Proof;
use crate::lp::Lp;
use crate::model::{Model, Site};
use crate::numeric::Wide;
use crate::numeric::tolerances::RAY_ROUNDING;

/// Rows, and the columns whose lower and whose upper bounds belong. Each list is in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Members {
    pub rows: Vec<usize>,
    pub lower: Vec<usize>,
    pub upper: Vec<usize>,
}

impl Members {
    /// The rows that a Farkas `ray` of `lp` adds up, and the bounds that limit their sum.
    pub fn of_ray(lp: &Lp, ray: &[f64]) -> Self {
        let mut members = Self { rows: (0..lp.rows()).filter(|&i| ray[i] != 0.0).collect(), ..Self::default() };
        for j in 0..lp.columns() {
            let entries = lp.by_column.column(j).filter(|&(i, _)| ray[i] != 0.0);
            let rate = entries.clone().fold(Wide::default(), |sum, (i, a)| sum.plus_product(a, ray[i].into())).value();
            let rounding = RAY_ROUNDING * entries.map(|(i, a)| (a * ray[i]).abs()).sum::<f64>();
            members.lower.extend((rate < -rounding && lp.lower[j].is_finite()).then_some(j));
            members.upper.extend((rate > rounding && lp.upper[j].is_finite()).then_some(j));
        }
        members
    }

    /// These `rows`, with every bound of their columns.
    pub fn of_rows(lp: &Lp, rows: Vec<usize>) -> Self {
        let columns = Self { rows: rows.clone(), ..Self::default() }.columns(lp);
        let bounded = |ends: &[f64]| columns.iter().copied().filter(|&j| ends[j].is_finite()).collect();
        Self { rows, lower: bounded(&lp.lower), upper: bounded(&lp.upper) }
    }

    /// What a `proof` of infeasibility names, and every row if it names nothing.
    pub fn of_proof(model: &Model, proof: &Proof) -> Self {
        match *proof {
            Proof::CrossedColumn(j) | Proof::NoInteger(j) => Self { rows: Vec::new(), lower: vec![j], upper: vec![j] },
            Proof::CrossedRow(i) => Self { rows: vec![i], ..Self::default() },
            Proof::Indivisible(i) => Self::of_rows(&Lp::new(model), vec![i]),
            _ => Self::of_rows(&Lp::new(model), (0..model.rows()).collect()),
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len() + self.lower.len() + self.upper.len()
    }

    fn columns(&self, lp: &Lp) -> Vec<usize> {
        let in_rows = self.rows.iter().flat_map(|&i| lp.by_row.column(i)).map(|(j, _)| j);
        let mut columns: Vec<usize> = in_rows.chain(self.lower.iter().chain(&self.upper).copied()).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The LP of the members of `whole` alone, and the variables that it keeps.
    pub fn lp(&self, whole: &Lp) -> (Lp, Vec<u32>) {
        let (columns, rows) = (self.columns(whole), self.rows.iter().map(|i| whole.columns() + i));
        let variables: Vec<u32> = columns.iter().copied().chain(rows).map(|v| v as u32).collect();
        let mut lp = whole.restricted(&variables);
        for (k, j) in columns.iter().enumerate() {
            lp.lower[k] = self.lower.binary_search(j).map_or(f64::NEG_INFINITY, |_| lp.lower[k]);
            lp.upper[k] = self.upper.binary_search(j).map_or(f64::INFINITY, |_| lp.upper[k]);
        }
        (lp, variables)
    }

    /// The same as a model, with its names and its numbers as they were spelt.
    pub fn model(&self, whole: &Model) -> Model {
        let ((lp, variables), mut model) = (self.lp(&Lp::new(whole)), whole.clone());
        model.retain(&variables);
        for (ends, upper) in [(&lp.lower, false), (&lp.upper, true)] {
            let unbounded = (0..lp.columns()).filter(|&j| ends[j].is_infinite());
            unbounded.for_each(|j| model.spellings.forget(Site::ColumnBound { column: j as u32, upper }));
        }
        Model { lower: lp.lower, upper: lp.upper, ..model }
    }

    /// These members of an LP that keeps only those `variables`, as members of the `whole`.
    pub fn within(&self, variables: &[u32], whole: &Lp) -> Self {
        let (columns, rows) = variables.split_at(variables.partition_point(|&v| (v as usize) < whole.columns()));
        let of_columns = |own: &[usize]| own.iter().map(|&j| columns[j] as usize).collect();
        let rows = self.rows.iter().map(|&i| rows[i] as usize - whole.columns()).collect();
        Self { rows, lower: of_columns(&self.lower), upper: of_columns(&self.upper) }
    }
}
