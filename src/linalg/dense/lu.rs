//! Recursive LU with row pivoting that finds a rank: a column with no pivot above the floor moves to the right.

use std::ops::Range;

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, MatRef};
use rayon::prelude::*;

use super::block::Block;
use super::products::{Triangle, solve_triangular, subtract_product, threads_for};
use crate::numeric::{max_norm, vectorised};
use crate::runtime::{Control, Limit};

/// Columns that are eliminated one by one.
const LEAF: usize = 8;
/// Columns updated between two looks at the clock.
const STRIPE: usize = 2048;

/// `A[rows, columns] = L·U`, where `L` has `rank` columns and a unit diagonal, and `U` has `rank` rows.
pub(crate) struct DenseLu {
    pub factors: Block,
    /// The rows of `A`, pivot rows first.
    pub rows: Vec<u32>,
    /// The columns of `A`, pivot columns first.
    pub columns: Vec<u32>,
    pub rank: usize,
}

impl DenseLu {
    /// Factors `block`, taking all the pivots above each of `floors` before it tries the next.
    pub fn new(block: Block, floors: &[f64], control: &Control) -> Result<Self, Limit> {
        let (m, n) = (block.rows(), block.columns());
        let mut work = Elimination {
            block,
            columns: (0..n as u32).collect(),
            swaps: Vec::new(),
            floor: 0.0,
            zero: floors[floors.len() - 1],
            control,
        };
        for &floor in floors {
            let rank = work.swaps.len();
            work.floor = floor;
            work.factor(rank..n)?;
            work.swap_rows(rank..work.swaps.len(), 0..rank);
        }
        let mut rows: Vec<u32> = (0..m as u32).collect();
        work.swaps.iter().enumerate().for_each(|(k, &other)| rows.swap(k, other as usize));
        Ok(Self { factors: work.block, rows, columns: work.columns, rank: work.swaps.len() })
    }

    /// The factors of the matrix or of its transpose, and the triangles that hold the first and the second.
    fn oriented(&self, transposed: bool) -> (MatRef<'_, f64>, [Triangle; 2]) {
        match transposed {
            false => (self.factors.view(), [Triangle::UnitLower, Triangle::Upper]),
            true => (self.factors.view().transpose(), [Triangle::Lower, Triangle::UnitUpper]),
        }
    }

    /// Solves with the first factor, in pivot order. Entries past the rank become what the others imply.
    pub fn solve_forward(&self, vector: &mut [f64], transposed: bool) {
        let ((factors, [triangle, _]), size) = (self.oriented(transposed), vector.len());
        let (mut first, mut rest) = MatMut::from_column_major_slice_mut(vector, size, 1).split_at_row_mut(self.rank);
        solve_triangular(triangle, factors.get(..self.rank, ..self.rank), first.rb_mut());
        rest.fill(0.0);
        subtract_product(rest, factors.get(self.rank..size, ..self.rank), first.rb());
        vector[self.rank..].iter_mut().for_each(|entry| *entry = -*entry);
    }

    /// Solves with the second factor. Entries past the rank are values of their unknowns, and stay.
    pub fn solve_backward(&self, vector: &mut [f64], transposed: bool) {
        let ((factors, [_, triangle]), size) = (self.oriented(transposed), vector.len());
        let (mut first, rest) = MatMut::from_column_major_slice_mut(vector, size, 1).split_at_row_mut(self.rank);
        subtract_product(first.rb_mut(), factors.get(..self.rank, self.rank..size), rest.rb());
        solve_triangular(triangle, factors.get(..self.rank, ..self.rank), first);
    }

    /// Solves with the square part, in pivot order.
    pub fn solve(&self, vector: &mut [f64], transposed: bool) {
        self.solve_forward(vector, transposed);
        self.solve_backward(vector, transposed);
    }

    /// Solves with a regular matrix, in its own order.
    pub fn solve_square(&self, given: &[f64], transposed: bool) -> Vec<f64> {
        in_pivot_order(given, [&self.rows, &self.columns], transposed, |work| self.solve(work, transposed))
    }

    /// For each of the given positions past the rank, the pivot columns' weights that cancel the column there.
    pub fn cancel_columns(&self, positions: &[usize]) -> Result<Block, Limit> {
        let mut weights = Block::zeros(self.rank, positions.len())?;
        weights.fill(|k, weights| weights.iter_mut().zip(self.factors.column(positions[k])).for_each(|(w, u)| *w = -u));
        solve_triangular(Triangle::Upper, self.factors.view().get(..self.rank, ..self.rank), weights.view_mut());
        Ok(weights)
    }

    /// Likewise for rows.
    pub fn cancel_rows(&self, positions: &[usize]) -> Result<Block, Limit> {
        let mut weights = Block::zeros(self.rank, positions.len())?;
        weights.fill_panels(8, |first, panel| {
            for pivot in 0..self.rank {
                let multipliers = self.factors.column(pivot);
                panel.iter_mut().zip(&positions[first..]).for_each(|(weights, &i)| weights[pivot] = -multipliers[i]);
            }
        });
        let square = self.factors.view().get(..self.rank, ..self.rank);
        solve_triangular(Triangle::UnitUpper, square.transpose(), weights.view_mut());
        Ok(weights)
    }
}

/// Solves with a regular matrix, or its transpose, through a `solve` in the order of the pivots' rows and columns.
pub(crate) fn in_pivot_order(
    given: &[f64],
    [rows, columns]: [&[u32]; 2],
    transposed: bool,
    solve: impl FnOnce(&mut [f64]),
) -> Vec<f64> {
    let (from, to) = if transposed { (columns, rows) } else { (rows, columns) };
    let mut work: Vec<f64> = from.iter().map(|&k| given[k as usize]).collect();
    solve(&mut work);
    let mut solution = vec![0.0; work.len()];
    to.iter().zip(work).for_each(|(&k, value)| solution[k as usize] = value);
    solution
}

struct Elimination<'a> {
    block: Block,
    columns: Vec<u32>,
    /// The row that was swapped with each pivot's.
    swaps: Vec<u32>,
    floor: f64,
    /// The last floor: a column below it is finished.
    zero: f64,
    control: &'a Control,
}

impl Elimination<'_> {
    /// Eliminates in `span`, whose columns are up to date with all pivots so far. The new pivot columns end up first
    /// in it, and the others up to date. Rows are swapped within `span` only.
    fn factor(&mut self, span: Range<usize>) -> Result<(), Limit> {
        let top = self.swaps.len();
        if top == self.block.rows() {
            return Ok(());
        }
        if span.len() <= LEAF {
            vectorised(
                #[inline(always)]
                || self.factor_leaf(span),
            );
            return Ok(());
        }
        let middle = span.start + (span.len() / 2).next_multiple_of(LEAF);
        self.factor(span.start..middle)?;
        let left = top..self.swaps.len();
        self.apply(left.clone(), span.start, middle..span.end)?;
        self.factor(middle..span.end)?;
        let right = left.end..self.swaps.len();
        let passed = span.start + left.len();
        self.swap_rows(right.clone(), span.start..passed);
        if passed < middle && !right.is_empty() {
            if (passed..middle).all(|j| max_norm(&self.block.column(j)[left.end..]) < self.zero) {
                (passed..middle).for_each(|j| self.block.column_mut(j)[left.end..].fill(0.0));
            } else {
                self.apply(right.clone(), middle, passed..middle)?;
            }
            (0..right.len()).for_each(|k| self.swap_columns(passed + k, middle + k));
        }
        Ok(())
    }

    #[inline(always)]
    fn factor_leaf(&mut self, span: Range<usize>) {
        let mut next = span.start;
        for j in span.clone() {
            let top = self.swaps.len();
            let column = &self.block.column(j)[top..];
            let size = max_norm(column);
            let Some(row) = column.iter().position(|a| a.abs() == size).filter(|_| size >= self.floor) else {
                continue;
            };
            self.swaps.push((top + row) as u32);
            self.swap_columns(next, j);
            span.clone().for_each(|k| self.block.column_mut(k).swap(top, top + row));
            let column = &mut self.block.column_mut(next)[top..];
            let inverse = 1.0 / column[0];
            column[1..].iter_mut().for_each(|a| *a *= inverse);
            for k in next + 1..span.end {
                let [multipliers, target] = self.block.column_pair([next, k]);
                let u = target[top];
                if u != 0.0 {
                    target[top + 1..].iter_mut().zip(&multipliers[top + 1..]).for_each(|(a, l)| *a -= l * u);
                }
            }
            next += 1;
        }
    }

    fn swap_columns(&mut self, a: usize, b: usize) {
        self.block.swap_columns(a, b);
        self.columns.swap(a, b);
    }

    fn swap_rows(&mut self, pivots: Range<usize>, columns: Range<usize>) {
        if pivots.is_empty() {
            return;
        }
        let swaps = &self.swaps[pivots.clone()];
        let swap = |column: faer::ColMut<'_, f64>| {
            let column = column.try_as_col_major_mut().expect("blocks are column-major").as_slice_mut();
            swaps.iter().zip(pivots.clone()).for_each(|(&other, row)| column.swap(row, other as usize));
        };
        let threads = threads_for(64 * pivots.len() * columns.len());
        let columns = self.block.view_mut().get_mut(.., columns);
        match threads {
            1 => columns.col_iter_mut().for_each(swap),
            _ => columns.par_col_iter_mut().for_each(swap),
        }
    }

    /// Brings `targets` up to date with `pivots`, whose multipliers stand in the columns from `first` on.
    fn apply(&mut self, pivots: Range<usize>, first: usize, targets: Range<usize>) -> Result<(), Limit> {
        let count = pivots.len();
        if count == 0 {
            return Ok(());
        }
        self.swap_rows(pivots.clone(), targets.clone());
        let below = self.block.view_mut().get_mut(pivots.start.., ..);
        let (before, after) = below.split_at_col_mut(first.max(targets.start));
        let (multipliers, mut targets) = if first < targets.start {
            (before.get_mut(.., first..first + count), after.get_mut(.., ..targets.len()))
        } else {
            (after.get_mut(.., ..count), before.get_mut(.., targets))
        };
        let (triangle, rectangle) = multipliers.rb().split_at_row(count);
        let (width, stripes) = (targets.ncols(), targets.ncols().div_ceil(STRIPE));
        for stripe in 0..stripes {
            self.control.check()?;
            let stripe = targets.rb_mut().get_mut(.., stripe * width / stripes..(stripe + 1) * width / stripes);
            let (mut upper, lower) = stripe.split_at_row_mut(count);
            solve_triangular(Triangle::UnitLower, triangle, upper.rb_mut());
            subtract_product(lower, rectangle, upper.rb());
        }
        Ok(())
    }
}
