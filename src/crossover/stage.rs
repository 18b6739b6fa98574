//! A dense level's factors, which turn a solve with the level's structural block into one with its parent's.
//!
//! In terms of the parents and the links, the lifted structural block is the parent's structural block beside the
//! links' block, whose LU the level has. The pushes have then exchanged some links for as many stopped variables, in
//! the primal and in the dual. That is a correction of low rank: the equations are mended before the solve, and the
//! unknowns after it.

use faer::{MatMut, MatRef};

use super::lift::Parents;
use super::links::Links;
use super::push::{Directions, FacePoint};
use crate::linalg::{DenseLu, subtract_product};
use crate::numeric::tolerances::BASIS_FLOORS;
use crate::numeric::{Matrix, Packed};
use crate::runtime::{Control, Limit};

/// What the primal or the dual pushes have changed.
pub(super) struct Exchanges {
    /// The directions of the links that have entered the basis.
    entered: Directions,
    /// The columns and the rows that have stopped in their place, and the rows' entries.
    columns: Vec<u32>,
    rows: Vec<u32>,
    lines: Packed,
    /// The rates of the stopped columns and rows along those directions.
    rates: DenseLu,
}

impl Exchanges {
    /// `None` if the rates are singular.
    pub fn new(
        entered: Directions,
        point: &FacePoint,
        by_row: &Matrix,
        control: &Control,
    ) -> Result<Option<Self>, Limit> {
        let has_stopped = |&k: &u32| point.nonbasic[entered.basic[k as usize] as usize];
        let positions: Vec<u32> = (0..entered.basic.len() as u32).filter(has_stopped).collect();
        let rows: Vec<u32> =
            entered.rows.iter().copied().filter(|&i| point.nonbasic[by_row.rows() + i as usize]).collect();
        let rates = DenseLu::new(entered.tableau(point, &positions, &rows)?, BASIS_FLOORS, control)?;
        let (columns, mut lines) = (positions.iter().map(|&k| entered.basic[k as usize]).collect(), Packed::default());
        rows.iter().for_each(|&i| lines.push_line(by_row.column(i as usize)));
        let is_regular = rates.rank == rates.rows.len() && rates.rank == rates.columns.len();
        Ok(is_regular.then_some(Self { entered, columns, rows, lines, rates }))
    }

    /// With this LP's columns as the equations: changes `given` by the multiples of the stopped variables that make
    /// it consistent, and returns those of the stopped rows, which are unknowns.
    fn make_consistent(&self, given: &mut [f64]) -> Vec<f64> {
        let gather = |list: &[u32]| list.iter().map(|&v| given[v as usize]).collect::<Vec<f64>>();
        let (mut excess, basic) = (gather(&self.entered.superbasic), gather(&self.entered.basic));
        excess.iter_mut().for_each(|excess| *excess = -*excess);
        subtract_times(&mut excess, self.entered.rates.view().transpose(), &basic);
        let mut multiples = self.rates.solve_square(&excess, true);
        self.columns.iter().zip(&multiples).for_each(|(&v, multiple)| given[v as usize] += multiple);
        multiples.drain(..self.columns.len());
        for (k, multiple) in multiples.iter().enumerate() {
            self.lines.line(k).for_each(|(v, a)| given[v] += a * multiple);
        }
        multiples
    }

    /// With this LP's columns as the unknowns: moves `x` until the stopped columns are 0 and the stopped rows as `given`.
    fn reach_stops(&self, x: &mut [f64], given: &[f64]) {
        let rows = self.rows.iter().enumerate();
        let rows = rows.map(|(k, &i)| self.lines.line(k).map(|(j, a)| a * x[j]).sum::<f64>() - given[i as usize]);
        let excess: Vec<f64> = self.columns.iter().map(|&j| x[j as usize]).chain(rows).collect();
        let (steps, mut change) = (self.rates.solve_square(&excess, false), vec![0.0; self.entered.basic.len()]);
        subtract_times(&mut change, self.entered.rates.view(), &steps);
        self.entered.superbasic.iter().zip(steps).for_each(|(&j, step)| x[j as usize] -= step);
        self.entered.basic.iter().zip(change).for_each(|(&j, change)| x[j as usize] += change);
    }
}

fn subtract_times(target: &mut [f64], matrix: MatRef<'_, f64>, vector: &[f64]) {
    let (m, n) = matrix.shape();
    subtract_product(
        MatMut::from_column_major_slice_mut(target, m, 1),
        matrix,
        MatRef::from_column_major_slice(vector, n, 1),
    );
}

/// Arrays hold the primal, and then the dual.
pub(super) struct Stage {
    lu: DenseLu,
    links: [Links; 2],
    exchanges: [Exchanges; 2],
}

impl Stage {
    pub(super) fn new(lu: DenseLu, links: [Links; 2], exchanges: [Exchanges; 2]) -> Self {
        Self { lu, links, exchanges }
    }

    /// Solves with the level's structural block or its transpose, as an [`Inverse`](crate::lp::Inverse) does. `below`
    /// does the same for the level before.
    pub(super) fn solve(
        &self,
        parents: &[Parents; 2],
        mut given: Vec<f64>,
        transposed: bool,
        below: impl FnOnce(Vec<f64>) -> Vec<f64>,
    ) -> Vec<f64> {
        let (own, other) = (usize::from(transposed), usize::from(!transposed));
        let (orders, rank) = ([&self.lu.columns, &self.lu.rows], self.lu.rank);
        let ends = |which: usize| orders[which].iter().map(move |&link| self.links[which].ends(link));
        let entering = self.exchanges[other].make_consistent(&mut given);

        let mut linked: Vec<f64> =
            ends(other).map(|(child, anchor, ratio)| given[child] - ratio * given[anchor]).collect();
        self.lu.solve_forward(&mut linked, transposed);
        // The equation of a dependent link is not in the structural block, and takes the right-hand side that the
        // others imply.
        for ((child, anchor, ratio), implied) in ends(other).zip(&linked).skip(rank) {
            given[child] = implied + ratio * given[anchor];
        }
        let mut folded = vec![0.0; parents[other].iter().map(|&(parent, _)| parent as usize + 1).max().unwrap_or(0)];
        parents[other].iter().zip(&given).for_each(|(&(parent, share), b)| folded[parent as usize] += share * b);
        let folded = below(folded);
        let mut x: Vec<f64> = parents[own].iter().map(|&(parent, share)| share * folded[parent as usize]).collect();

        linked.truncate(rank);
        linked.extend(ends(own).skip(rank).map(|(child, ..)| -x[child]));
        self.lu.solve_backward(&mut linked, transposed);
        for ((child, anchor, ratio), weight) in ends(own).zip(linked) {
            x[child] += weight;
            x[anchor] -= ratio * weight;
        }
        self.exchanges[own].reach_stops(&mut x, &given);
        self.exchanges[other].rows.iter().zip(entering).for_each(|(&j, multiple)| x[j as usize] = -multiple);
        x
    }
}
