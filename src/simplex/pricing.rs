//! Rows of the tableau, and the search for the most attractive variable.

use crate::linalg::Entries;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::DROP;

/// Scratch space for forming a row of the tableau.
#[derive(Clone)]
pub(super) struct Pricer {
    /// All zeros between calls.
    pub sums: Vec<f64>,
    touched: Vec<u32>,
}

impl Pricer {
    pub fn new(variables: usize) -> Self {
        Self { sums: vec![0.0; variables], touched: Vec::new() }
    }

    /// Sets `row` to `multipliersᵀ·[A, −I]` on the nonbasic variables. Returns the entries visited.
    pub fn price(&mut self, lp: &Lp, statuses: &[BasisStatus], multipliers: &Entries, row: &mut Entries) -> usize {
        let n = lp.columns();
        let work: usize = multipliers.iter().map(|&(i, _)| lp.by_row.column(i as usize).len()).sum();
        row.clear();
        let mut gather = |j: usize, sum: &mut f64| {
            let sum = std::mem::take(sum);
            if sum.abs() > DROP && statuses[j] != BasisStatus::Basic {
                row.push((j as u32, sum));
            }
        };
        if 2 * work > n {
            multipliers
                .iter()
                .for_each(|&(i, y)| lp.by_row.column(i as usize).for_each(|(j, a)| self.sums[j] += a * y));
            self.sums[..n].iter_mut().enumerate().for_each(|(j, sum)| gather(j, sum));
        } else {
            for &(i, y) in multipliers {
                for (j, a) in lp.by_row.column(i as usize) {
                    self.touched.push(j as u32);
                    self.sums[j] += a * y;
                }
            }
            self.touched.drain(..).for_each(|j| gather(j as usize, &mut self.sums[j as usize]));
        }
        multipliers.iter().for_each(|&(i, y)| gather(n + i as usize, &mut -y));
        work
    }
}

/// The indices whose merit may be positive, so that a search need not visit the others.
pub(super) struct Candidates {
    listed: Vec<bool>,
    list: Vec<u32>,
    merits: Vec<f64>,
}

impl Candidates {
    pub fn new(size: usize) -> Self {
        Self { listed: vec![false; size], list: Vec::new(), merits: vec![0.0; size] }
    }

    #[inline]
    pub fn set(&mut self, index: usize, merit: f64) {
        self.merits[index] = merit;
        if merit > 0.0 && !std::mem::replace(&mut self.listed[index], true) {
            self.list.push(index as u32);
        }
    }

    /// The index of the largest positive merit.
    pub fn best(&mut self) -> Option<usize> {
        let (mut best, mut most) = (None, 0.0);
        self.list.retain(|&index| {
            let merit = self.merits[index as usize];
            if merit > most {
                (best, most) = (Some(index as usize), merit);
            }
            self.listed[index as usize] = merit > 0.0;
            merit > 0.0
        });
        best
    }

    /// The index with a positive merit that comes first by `key`, as Bland's rule asks.
    pub fn first(&self, key: impl Fn(usize) -> u32) -> Option<usize> {
        self.list.iter().map(|&index| index as usize).filter(|&index| self.merits[index] > 0.0).min_by_key(|&i| key(i))
    }
}
