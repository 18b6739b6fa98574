//! Sparse matrices: one to read from, and one to append to.

use sprs::CsMatI;

/// Sparse lines, stored end to end, to which only the last can be added. Indices may be in any order.
#[derive(Clone, Debug)]
pub(crate) struct Packed {
    starts: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Default for Packed {
    fn default() -> Self {
        Self { starts: vec![0], indices: Vec::new(), values: Vec::new() }
    }
}

impl Packed {
    /// Groups `(line, index, value)` triplets by line, keeping their order within each.
    pub fn from_triplets(lines: usize, triplets: impl Iterator<Item = (u32, u32, f64)> + Clone) -> Self {
        let mut starts = vec![0; lines + 2];
        triplets.clone().for_each(|(line, _, _)| starts[line as usize + 2] += 1);
        for line in 2..starts.len() {
            starts[line] += starts[line - 1];
        }
        let (mut indices, mut values) = (vec![0; starts[lines + 1]], vec![0.0; starts[lines + 1]]);
        triplets.for_each(|(line, index, value)| {
            let next = &mut starts[line as usize + 1];
            (indices[*next], values[*next]) = (index, value);
            *next += 1;
        });
        starts.pop();
        Self { starts, indices, values }
    }

    /// Adds an entry to the open line.
    #[inline]
    pub fn push(&mut self, index: u32, value: f64) {
        self.indices.push(index);
        self.values.push(value);
    }

    /// Closes the open line.
    #[inline]
    pub fn end_line(&mut self) {
        self.starts.push(self.indices.len());
    }

    pub fn push_line(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        entries.into_iter().for_each(|(index, value)| self.push(index as u32, value));
        self.end_line();
    }

    pub fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn nonzeros(&self) -> usize {
        self.indices.len()
    }

    #[inline]
    pub fn line_len(&self, line: usize) -> usize {
        self.starts[line + 1] - self.starts[line]
    }

    #[inline]
    pub fn line(&self, line: usize) -> impl Iterator<Item = (usize, f64)> + Clone + use<'_> {
        let range = self.starts[line]..self.starts[line + 1];
        self.indices[range.clone()].iter().zip(&self.values[range]).map(|(&i, &v)| (i as usize, v))
    }

    pub fn triplets(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone + use<'_> {
        (0..self.lines()).flat_map(|line| self.line(line).map(move |(index, value)| (line as u32, index as u32, value)))
    }

    pub fn transposed(&self, indices: usize) -> Self {
        Self::from_triplets(indices, self.triplets().map(|(line, index, value)| (index, line, value)))
    }

    /// These lines with the entries of one index added up, and without zeros.
    pub fn summed(&self) -> Self {
        let (mut sums, mut entries) = (Self::default(), Vec::new());
        for line in 0..self.lines() {
            entries.clear();
            entries.extend(self.line(line));
            entries.sort_by_key(|&(index, _)| index);
            let runs = entries.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|e| e.1).sum::<f64>()));
            sums.push_line(runs.filter(|&(_, sum)| sum != 0.0));
        }
        sums
    }

    /// The matrix whose columns are these lines, or `None` if one of them holds a row twice.
    pub fn try_into_matrix(self, rows: usize) -> Option<Matrix> {
        let shape = (rows, self.lines());
        CsMatI::new_from_unsorted_csc(shape, self.starts, self.indices, self.values).ok().map(Matrix)
    }

    /// The matrix whose columns are these lines, which hold no row twice.
    pub fn into_matrix(self, rows: usize) -> Matrix {
        self.try_into_matrix(rows).expect("lines are built without repeated indices")
    }
}

/// A matrix in compressed columns, with sorted row indices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix(CsMatI<f64, u32, usize>);

impl Matrix {
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    pub fn columns(&self) -> usize {
        self.0.cols()
    }

    pub fn nonzeros(&self) -> usize {
        self.0.data().len()
    }

    /// Column starts, row indices and values.
    #[inline]
    pub fn raw(&self) -> (&[usize], &[u32], &[f64]) {
        (self.0.indptr().into_raw_storage(), self.0.indices(), self.0.data())
    }

    #[inline]
    pub fn column(&self, column: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + use<'_> {
        let (starts, indices, values) = self.raw();
        let range = starts[column]..starts[column + 1];
        indices[range.clone()].iter().zip(&values[range]).map(|(&i, &v)| (i as usize, v))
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

    pub fn transposed(&self) -> Self {
        Self(self.0.transpose_view().to_other_storage())
    }

    /// The matrix with each entry replaced by `entry(row, column, value)`.
    pub fn mapped(&self, entry: impl Fn(usize, usize, f64) -> f64) -> Self {
        let mut copy = self.0.clone();
        for (j, mut column) in copy.outer_iterator_mut().enumerate() {
            column.iter_mut().for_each(|(i, a)| *a = entry(i, j, *a));
        }
        Self(copy)
    }

    /// The submatrix on the given rows and columns, numbered by their positions in those lists.
    pub fn select(&self, rows: &[u32], columns: &[u32]) -> Packed {
        let position = super::positions(rows, self.rows());
        let mut block = Packed::default();
        for &j in columns {
            let kept = self.column(j as usize).filter(|&(i, _)| position[i] != super::NONE);
            block.push_line(kept.map(|(i, a)| (position[i] as usize, a)));
        }
        block
    }
}
