//! Sparse lines that are built one after the other.

use super::decimal::decimal_sum;

/// Sparse lines, stored end to end, to which only the last can be added. Indices may be in any order.
#[derive(Clone, Debug, PartialEq)]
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
    pub fn with_capacity(lines: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(lines + 1);
        starts.push(0);
        Self { starts, indices: Vec::with_capacity(entries), values: Vec::with_capacity(entries) }
    }

    /// Groups `(line, index, value)` triplets by line, keeping their order within each.
    pub fn from_triplets(lines: usize, triplets: impl Iterator<Item = (u32, u32, f64)> + Clone) -> Self {
        Self::grouped(lines, triplets.clone().map(|(line, _, _)| line), triplets)
    }

    /// The same, where the triplets' lines are at hand on their own.
    #[inline]
    fn grouped(lines: usize, own: impl Iterator<Item = u32>, triplets: impl Iterator<Item = (u32, u32, f64)>) -> Self {
        let mut starts = vec![0; lines + 2];
        own.for_each(|line| starts[line as usize + 2] += 1);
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

    #[inline]
    pub fn push_line(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        entries.into_iter().for_each(|(index, value)| self.push(index as u32, value));
        self.end_line();
    }

    #[inline]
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
    pub fn line(&self, line: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + use<'_> {
        let range = self.starts[line]..self.starts[line + 1];
        self.indices[range.clone()].iter().zip(&self.values[range]).map(|(&i, &v)| (i as usize, v))
    }

    pub fn triplets(&self) -> impl Iterator<Item = (u32, u32, f64)> + Clone + use<'_> {
        (0..self.lines()).flat_map(|line| self.line(line).map(move |(index, value)| (line as u32, index as u32, value)))
    }

    pub fn transposed(&self, indices: usize) -> Self {
        let turned = self.triplets().map(|(line, index, value)| (index, line, value));
        Self::grouped(indices, self.indices.iter().copied(), turned)
    }

    /// These lines with each value replaced by `entry(index, line, value)`.
    pub fn mapped(&self, entry: impl Fn(usize, usize, f64) -> f64) -> Self {
        let mut values = Vec::with_capacity(self.values.len());
        (0..self.lines()).for_each(|line| values.extend(self.line(line).map(|(index, a)| entry(index, line, a))));
        Self { starts: self.starts.clone(), indices: self.indices.clone(), values }
    }

    /// Sorts each line, whose indices have to differ and be below `size`.
    pub(super) fn sort(&mut self, size: usize) {
        let mut entries = Vec::new();
        for ends in self.starts.windows(2) {
            let (indices, values) = (&mut self.indices[ends[0]..ends[1]], &mut self.values[ends[0]..ends[1]]);
            if !indices.is_sorted_by(|a, b| a < b) {
                entries.extend(indices.iter().copied().zip(values.iter().copied()));
                entries.sort_unstable_by_key(|entry| entry.0);
                entries.drain(..).enumerate().for_each(|(k, entry)| (indices[k], values[k]) = entry);
                assert!(indices.is_sorted_by(|a, b| a < b), "a line repeats an index");
            }
            assert!(indices.last().is_none_or(|&last| (last as usize) < size), "an index is out of range");
        }
    }

    /// Multiplies each entry by the factors of its line and of its index.
    pub fn scale(&mut self, of_lines: &[f64], of_indices: &[f64]) {
        for (ends, factor) in self.starts.windows(2).zip(of_lines) {
            let entries = self.values[ends[0]..ends[1]].iter_mut().zip(&self.indices[ends[0]..ends[1]]);
            entries.for_each(|(a, &index)| *a = *a * of_indices[index as usize] * factor);
        }
    }

    /// These lines with the entries of one index added up, and without zeros.
    pub fn summed(&self) -> Self {
        self.summed_by(|_, run| decimal_sum(run.iter().map(|entry| entry.1)))
    }

    /// The same with the `sum` that is given a line's number and its entries of one index.
    pub fn summed_by(&self, mut sum: impl FnMut(usize, &[(usize, f64)]) -> f64) -> Self {
        let (mut sums, mut entries) = (Self::default(), Vec::new());
        for line in 0..self.lines() {
            entries.clear();
            entries.extend(self.line(line));
            entries.sort_by_key(|&(index, _)| index);
            let runs = entries.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, sum(line, run)));
            sums.push_line(runs.filter(|&(_, sum)| sum != 0.0));
        }
        sums
    }

    /// Line starts, indices and values.
    #[inline]
    pub(super) fn raw(&self) -> (&[usize], &[u32], &[f64]) {
        (&self.starts, &self.indices, &self.values)
    }
}
