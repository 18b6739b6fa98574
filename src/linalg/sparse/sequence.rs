//! The pivots of a sparse elimination.

use crate::numeric::Packed;

/// Pivots as they are taken, in the numbering of the matrix being factored.
pub(super) struct PivotSequence {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub diagonal: Vec<f64>,
    /// Each pivot's multipliers, by row.
    pub lower: Packed,
    /// The rest of each pivot's row, by column.
    pub upper: Packed,
    pub row_done: Vec<bool>,
    pub column_done: Vec<bool>,
}

impl PivotSequence {
    /// No pivots yet of the matrix with these `columns`, and room for as many as need no fill.
    pub fn new(columns: &Packed, rows: usize) -> Self {
        let most = rows.min(columns.lines());
        Self {
            rows: Vec::with_capacity(most),
            columns: Vec::with_capacity(most),
            diagonal: Vec::with_capacity(most),
            lower: Packed::with_capacity(most, 0),
            upper: Packed::with_capacity(most, columns.nonzeros()),
            row_done: vec![false; rows],
            column_done: vec![false; columns.lines()],
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Records a pivot, whose entries have been pushed to `lower` and `upper`.
    pub fn record(&mut self, row: usize, column: usize, value: f64) {
        self.rows.push(row as u32);
        self.columns.push(column as u32);
        self.diagonal.push(value);
        self.lower.end_line();
        self.upper.end_line();
    }
}
