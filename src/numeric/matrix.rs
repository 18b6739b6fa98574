//! The sparse matrix of a model.

use super::indices::{NONE, positions};
use super::magnitude::max_norm;
use super::packed::Packed;
use super::simd::vectorised;

/// A matrix in compressed columns, with sorted row indices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix {
    rows: usize,
    columns: Packed,
}

impl Packed {
    /// The matrix whose columns are these lines, which hold no row twice.
    pub fn into_matrix(mut self, rows: usize) -> Matrix {
        self.sort(rows);
        Matrix { rows, columns: self }
    }
}

impl Matrix {
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.columns.lines()
    }

    pub fn nonzeros(&self) -> usize {
        self.columns.nonzeros()
    }

    /// Column starts, row indices and values.
    #[inline]
    pub fn raw(&self) -> (&[usize], &[u32], &[f64]) {
        self.columns.raw()
    }

    #[inline]
    pub fn column(&self, column: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + use<'_> {
        self.columns.line(column)
    }

    #[inline]
    pub fn dot(&self, column: usize, vector: &[f64]) -> f64 {
        self.column(column).map(|(i, a)| a * vector[i]).sum()
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.rows()];
        for (j, &x) in vector[..self.columns()].iter().enumerate().filter(|(_, x)| **x != 0.0) {
            self.column(j).for_each(|(i, a)| product[i] += a * x);
        }
        product
    }

    /// For the columns' values followed by the rows' activities, the largest `|Ax − s|`, over the size of an entry.
    pub fn residual(&self, values: &[f64]) -> f64 {
        let residuals: Vec<f64> =
            self.times(values).iter().zip(&values[self.columns()..]).map(|(a, s)| a - s).collect();
        max_norm(&residuals) / (1.0 + max_norm(self.raw().2))
    }

    /// The largest entry over the smallest, or NaN if there is none.
    pub fn spread(&self) -> f64 {
        // Magnitudes order as their bits do, and integer comparisons vectorise.
        let bits = self.raw().2.iter().map(|a| a.abs().to_bits() as i64);
        let (least, most) = vectorised(
            #[inline(always)]
            || bits.fold((i64::MAX, 0), |(least, most), bits| (least.min(bits), most.max(bits))),
        );
        f64::from_bits(most as u64) / f64::from_bits(least as u64)
    }

    pub fn transposed(&self) -> Self {
        Self { rows: self.columns(), columns: self.columns.transposed(self.rows) }
    }

    /// The matrix with each entry replaced by `entry(row, column, value)`.
    pub fn mapped(&self, entry: impl Fn(usize, usize, f64) -> f64) -> Self {
        Self { rows: self.rows, columns: self.columns.mapped(entry) }
    }

    /// The submatrix on the given rows and columns, numbered by their positions in those lists.
    pub fn select(&self, rows: &[u32], columns: &[u32]) -> Packed {
        let position = positions(rows, self.rows());
        let room = columns.iter().map(|&j| self.column(j as usize).len()).sum();
        let mut block = Packed::with_capacity(columns.len(), room);
        for &j in columns {
            let kept = self.column(j as usize).filter(|&(i, _)| position[i] != NONE);
            block.push_line(kept.map(|(i, a)| (position[i] as usize, a)));
        }
        block
    }
}
