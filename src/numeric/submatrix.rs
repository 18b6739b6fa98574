//! A choice of a matrix's rows and columns.

/// Columns and rows of a matrix, each in rising order.
#[derive(Clone)]
pub(crate) struct Submatrix {
    pub columns: Vec<u32>,
    pub rows: Vec<u32>,
}

impl Submatrix {
    pub fn is_square(&self) -> bool {
        self.columns.len() == self.rows.len()
    }
}
