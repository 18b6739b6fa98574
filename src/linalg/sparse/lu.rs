//! The rank-revealing LU of a sparse rectangular matrix `A`.
//!
//! It chooses rows `R` and columns `C`, equally many, and factors `A[R, C] = L·U`, where `L` is unit lower triangular and `U`
//! upper triangular in the order of the two lists.
//!
//! 1. *Rank.* Every entry of the Schur complement `A[R', C'] − A[R', C]·A[R, C]⁻¹·A[R, C']` of the rows and columns that are left
//!    over is below the last of the [`Purpose`]'s floors. So those depend on the chosen ones, within that floor.
//! 2. *Stability.* Each pivot is at least that floor. Except for singletons, which change no other entry, it is also at least
//!    a tenth of the largest entry left in its column, so `|L| ≤ 10`.
//! 3. *Sparsity.* Within those limits, pivots are chosen for least fill: singletons first, then by Markowitz's rule, and what
//!    has filled in is factored dense.

use super::markowitz::{ActiveSubmatrix, Rest};
use super::purpose::Purpose;
use super::sequence::PivotSequence;
use super::singletons;
use crate::linalg::dense::{Block, DenseLu, in_pivot_order};
use crate::numeric::tolerances::{DROP, GROWTH};
use crate::numeric::{Matrix, NONE, Packed, Submatrix, positions};
use crate::runtime::{Control, ENTRY, Limit, Work, memory};

/// `A[rows, columns] = L·U`. Indices in the factors are positions in those two lists.
pub(crate) struct SparseLu {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub(super) diagonal: Vec<f64>,
    /// `L` by columns, without its unit diagonal.
    pub(super) lower: Packed,
    /// `U` by rows, without its diagonal.
    pub(super) upper: Packed,
    /// The factors of the last pivots of each block, kept dense for [`Purpose::FewSolves`].
    tails: Vec<DenseLu>,
}

impl SparseLu {
    /// Factors a `block` of `matrix`. The chosen rows and columns are in the matrix's numbering.
    pub fn of(matrix: &Matrix, block: &Submatrix, purpose: Purpose, control: &Control) -> Result<Self, Limit> {
        Self::within(matrix, block, purpose, Work::MAX, control).map(unlimited)
    }

    /// The same, unless that would take more work than the `budget`.
    pub fn within(
        matrix: &Matrix,
        Submatrix { rows, columns }: &Submatrix,
        purpose: Purpose,
        budget: Work,
        control: &Control,
    ) -> Result<Option<Self>, Limit> {
        let block = &matrix.select(rows, columns);
        let Some(mut lu) = Self::eliminate(block, rows.len(), purpose, budget / ENTRY, control)? else {
            return Ok(None);
        };
        // Sound pivots can still add up to a submatrix whose inverse grows exponentially, as along a band.
        if purpose == Purpose::Rank && lu.rank() < rows.len().max(columns.len()) && lu.growth() > GROWTH {
            let careful = Self::new(block, rows.len(), Purpose::CarefulRank, control)?;
            log::debug!("an LU's inverse grew to {:.1e}, and with more care to {:.1e}", lu.growth(), careful.growth());
            if careful.growth() < lu.growth() {
                lu = careful;
            }
        }
        lu.rows.iter_mut().for_each(|i| *i = rows[*i as usize]);
        lu.columns.iter_mut().for_each(|j| *j = columns[*j as usize]);
        Ok(Some(lu))
    }

    /// Factors the matrix with these columns.
    pub fn new(matrix: &Packed, rows: usize, purpose: Purpose, control: &Control) -> Result<Self, Limit> {
        Self::eliminate(matrix, rows, purpose, usize::MAX, control).map(unlimited)
    }

    /// Gives up once it has visited more entries than the `budget`.
    fn eliminate(
        matrix: &Packed,
        rows: usize,
        purpose: Purpose,
        budget: usize,
        control: &Control,
    ) -> Result<Option<Self>, Limit> {
        let mut pivots = PivotSequence::new(matrix, rows);
        let floors = purpose.floors(matrix);
        singletons::eliminate(matrix, rows, purpose, floors[0], &mut pivots);
        let mut tails = Vec::new();
        if pivots.len() < rows.min(matrix.lines()) {
            let mut active = ActiveSubmatrix::new(matrix, &pivots);
            let mut work = active.eliminate(&floors, purpose.dense_advantage(), budget, &mut pivots, control)?;
            if work > budget {
                return Ok(None);
            }
            for Rest { rows, columns, entries } in active.rests() {
                work += rows.len() * columns.len();
                if work > budget {
                    return Ok(None);
                }
                let block = Block::from_sparse(rows.len(), &entries)?;
                drop(entries);
                let tail = DenseLu::new(block, &floors, control)?;
                pivots.rows.extend(tail.rows[..tail.rank].iter().map(|&i| rows[i as usize]));
                pivots.columns.extend(tail.columns[..tail.rank].iter().map(|&j| columns[j as usize]));
                tails.push(tail);
            }
        }
        let mut lu = Self {
            lower: renumbered(&pivots.lower, &positions(&pivots.rows, rows)),
            upper: renumbered(&pivots.upper, &positions(&pivots.columns, matrix.lines())),
            rows: pivots.rows,
            columns: pivots.columns,
            diagonal: pivots.diagonal,
            tails,
        };
        if purpose != Purpose::FewSolves {
            std::mem::take(&mut lu.tails).into_iter().try_for_each(|tail| lu.absorb(tail))?;
        }
        Ok(Some(lu))
    }

    /// Appends a dense tail to the sparse factors.
    fn absorb(&mut self, tail: DenseLu) -> Result<(), Limit> {
        // The updatable factors will hold each entry by rows and by columns, beside this copy.
        if !memory::fits(6 * tail.rank * tail.rank) {
            return Err(Limit::Memory);
        }
        let (first, factors) = (self.diagonal.len(), tail.factors.view());
        for k in 0..tail.rank {
            let kept = |entry: &(usize, f64)| entry.1.abs() > DROP;
            self.diagonal.push(factors[(k, k)]);
            self.lower.push_line((k + 1..tail.rank).map(|i| (first + i, factors[(i, k)])).filter(kept));
            self.upper.push_line((k + 1..tail.rank).map(|j| (first + j, factors[(k, j)])).filter(kept));
        }
        Ok(())
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The entries in the sparse factors.
    pub fn nonzeros(&self) -> usize {
        self.lower.nonzeros() + self.upper.nonzeros() + self.diagonal.len()
    }

    /// About the work that the factorisation took.
    pub fn work(&self) -> Work {
        let elimination: usize =
            (0..self.diagonal.len()).map(|k| self.lower.line_len(k) * self.upper.line_len(k)).sum();
        ENTRY * (20 * self.nonzeros() + elimination / 16)
    }

    /// The factors of the transpose. There must be no dense tail.
    pub fn transposed(&self) -> Self {
        let (mut lower, mut upper) = (Packed::default(), Packed::default());
        for (k, &pivot) in self.diagonal.iter().enumerate() {
            lower.push_line(self.upper.line(k).map(|(j, u)| (j, u / pivot)));
            upper.push_line(self.lower.line(k).map(|(i, l)| (i, l * pivot)));
        }
        let (rows, columns) = (self.columns.clone(), self.rows.clone());
        Self { rows, columns, diagonal: self.diagonal.clone(), lower, upper, tails: Vec::new() }
    }

    /// Solves with the matrix or its transpose. `given` is indexed like the matrix's rows and the result like its
    /// columns, or the reverse; the matrix must be square and of full rank.
    pub fn solve(&self, given: &[f64], transposed: bool) -> Vec<f64> {
        in_pivot_order(given, [&self.rows, &self.columns], transposed, |work| {
            self.solve_in_pivot_order(work, transposed)
        })
    }

    fn solve_in_pivot_order(&self, work: &mut [f64], transposed: bool) {
        let (forward, backward) = if transposed { (&self.upper, &self.lower) } else { (&self.lower, &self.upper) };
        for (k, &pivot) in self.diagonal.iter().enumerate() {
            if transposed {
                work[k] /= pivot;
            }
            let value = work[k];
            forward.line(k).for_each(|(i, a)| work[i] -= a * value);
        }
        let mut first = self.diagonal.len();
        for tail in &self.tails {
            tail.solve(&mut work[first..][..tail.rank], transposed);
            first += tail.rank;
        }
        for (k, &pivot) in self.diagonal.iter().enumerate().rev() {
            let value = work[k] - backward.line(k).map(|(i, a)| a * work[i]).sum::<f64>();
            work[k] = if transposed { value } else { value / pivot };
        }
    }

    /// An estimate of the inverse's norm: the mean size of the solution for a seeded random vector.
    fn growth(&self) -> f64 {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut work: Vec<f64> = (0..self.rank()).map(|_| 2.0 * rng.f64() - 1.0).collect();
        self.solve_in_pivot_order(&mut work, false);
        work.iter().map(|x| x.abs() / self.rank() as f64).sum::<f64>().min(f64::MAX)
    }
}

fn unlimited(lu: Option<SparseLu>) -> SparseLu {
    lu.expect("no work exceeds the largest budget")
}

/// `lines` with each index replaced by its position, and without those that have none.
fn renumbered(lines: &Packed, position: &[u32]) -> Packed {
    let mut result = Packed::with_capacity(lines.lines(), lines.nonzeros());
    for line in 0..lines.lines() {
        result
            .push_line(lines.line(line).filter(|&(k, _)| position[k] != NONE).map(|(k, a)| (position[k] as usize, a)));
    }
    result
}
