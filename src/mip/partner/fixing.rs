//! Which integer columns a neighbourhood of a point leaves free.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use crate::lp::Lp;
use crate::mip::problem::Problem;
use crate::numeric::tolerances::INTEGRALITY;

/// The odds of a column's being free, at first and at the extremes.
const FIRST_ODDS: f64 = 0.25;
const MOST_ODDS: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Those in which an LP's solution differs from the point, and their neighbours (Danna, Rothberg and Le Pape).
    Disputed,
    /// Those that a chain of rows ties most closely to some column.
    Near,
    /// The same among those that are off their lower bounds, and all that are not. It suits assignments and covers.
    Raised,
}

/// A kind of neighbourhood, with the size that has suited it so far.
pub(super) struct Fixing {
    kind: Kind,
    odds: f64,
    searches: u32,
}

impl Fixing {
    pub fn new(kind: Kind) -> Self {
        Self { kind, odds: FIRST_ODDS, searches: 0 }
    }

    /// Makes it larger if its last search `has_ended` within the work allowed, and else smaller.
    pub fn adapt(&mut self, has_ended: bool) {
        self.searches += 1;
        let factor = 1.0 + 1.0 / f64::from(self.searches).sqrt();
        self.odds = if has_ended { self.odds * factor } else { self.odds / factor }.clamp(1.0 / MOST_ODDS, MOST_ODDS);
    }

    /// The columns to fix at their values in the `point`. `relaxed` is an LP's solution.
    pub fn fixed(&self, problem: &Problem, point: &[f64], relaxed: &[f64], rng: &mut Rng) -> Vec<usize> {
        let lp = &problem.lp;
        let is_raised = |j: usize| point[j] > lp.lower[j];
        let is_counted = |j: usize| lp.lower[j] < lp.upper[j] && (self.kind != Kind::Raised || is_raised(j));
        let mut columns: Vec<usize> = problem.integers.iter().copied().filter(|&j| is_counted(j)).collect();
        rng.shuffle(&mut columns);
        let is_seed = |&j: &usize| match self.kind {
            Kind::Disputed => (point[j] - relaxed[j]).abs() > INTEGRALITY,
            Kind::Near | Kind::Raised => is_raised(j),
        };
        let seeds: Vec<usize> = columns.iter().copied().filter(is_seed).collect();
        let distances = distances(lp, seeds.first().or(columns.first()).copied(), rng);
        match self.kind {
            Kind::Disputed => columns.sort_by_key(|j| (!is_seed(j), distances[*j])),
            Kind::Near | Kind::Raised => columns.sort_by_key(|&j| distances[j]),
        }
        columns.split_off((columns.len() as f64 * self.odds / (1.0 + self.odds)).ceil() as usize)
    }
}

/// How far each column is from the `seed`. A row is a step of a random length, which grows with its number of columns.
fn distances(lp: &Lp, seed: Option<usize>, rng: &mut Rng) -> Vec<u64> {
    let (mut distances, mut is_reached) = (vec![u64::MAX; lp.columns()], vec![false; lp.rows()]);
    let mut rows = BinaryHeap::new();
    let (mut distance, mut columns) = (0, Vec::from_iter(seed));
    loop {
        for j in columns {
            distances[j] = distance;
            for (i, _) in lp.by_column.column(j).filter(|&(i, _)| !std::mem::replace(&mut is_reached[i], true)) {
                rows.push(Reverse((distance + rng.u64(1..=100 * lp.by_row.column(i).len() as u64), i)));
            }
        }
        let Some(Reverse((next, row))) = rows.pop() else { return distances };
        distance = next;
        columns = lp.by_row.column(row).map(|(j, _)| j).filter(|&j| distances[j] == u64::MAX).collect();
    }
}
