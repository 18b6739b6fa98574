//! The factors that a run of dense levels leaves, as an inverse of the last level's structural block.
//!
//! They hold a few times fewer entries than an LU of that structural block, and spare the certificate the making of one.

use std::sync::Arc;

use super::lift::{Level, Parents};
use super::stage::Stage;
use crate::linalg::{Purpose, SparseLu};
use crate::lp::Inverse;
use crate::numeric::{Matrix, Submatrix};
use crate::runtime::{Control, Limit};

pub(super) struct Chain {
    /// The last level that left no factors: its matrix, and its structural block.
    matrix: Arc<Matrix>,
    block: Submatrix,
    stages: Vec<(Stage, [Parents; 2])>,
}

impl Chain {
    pub fn new(level: &Level) -> Self {
        Self {
            matrix: level.lp.by_column.clone(),
            block: level.lp.structural_block(&level.vertex.statuses),
            stages: Vec::new(),
        }
    }

    /// Takes the factors of the next level, whose pushes are made.
    pub fn extend(&mut self, level: &mut Level, stage: Option<Stage>) {
        match stage {
            Some(stage) => self.stages.push((stage, std::mem::take(&mut level.parents))),
            None => *self = Self::new(level),
        }
    }

    pub fn into_inverse(self, control: &Control) -> Result<Option<Inverse>, Limit> {
        if self.stages.is_empty() {
            return Ok(None);
        }
        let Submatrix { columns, rows } = &self.block;
        let base = SparseLu::new(&self.matrix.select(rows, columns), rows.len(), Purpose::FewSolves, control)?;
        let is_regular = base.rank() == rows.len() && base.rank() == columns.len();
        let inverse = move |given: Vec<f64>, transposed: bool| self.solve(&base, self.stages.len(), given, transposed);
        Ok(is_regular.then(|| Arc::new(inverse) as Inverse))
    }

    fn solve(&self, base: &SparseLu, stages: usize, given: Vec<f64>, transposed: bool) -> Vec<f64> {
        if let Some((stage, parents)) = self.stages[..stages].last() {
            return stage.solve(parents, given, transposed, |given| self.solve(base, stages - 1, given, transposed));
        }
        let Submatrix { columns, rows } = &self.block;
        let (unknowns, equations) = if transposed { (rows, columns) } else { (columns, rows) };
        let solved = base.solve(&equations.iter().map(|&k| given[k as usize]).collect::<Vec<_>>(), transposed);
        let mut x = vec![0.0; if transposed { self.matrix.rows() } else { self.matrix.columns() }];
        unknowns.iter().zip(solved).for_each(|(&k, value)| x[k as usize] = value);
        x
    }
}
