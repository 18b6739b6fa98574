//! Rows of the tableau, and the search for the most attractive variable.

use crate::linalg::Entries;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::DROP;
use crate::numeric::{max_norm, vectorised};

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

/// Indices that share one entry in the table of largest merits.
const GROUP: usize = 64;

/// A merit for each index. A search visits only the groups that have changed, and the largest merit of each other one.
pub(super) struct Candidates {
    merits: Vec<[f64; GROUP]>,
    /// Each group's largest merit, or [`STALE`].
    largest: Vec<f64>,
    stale: Vec<u32>,
}

const STALE: f64 = -1.0;

impl Candidates {
    pub fn new(size: usize) -> Self {
        let groups = size.div_ceil(GROUP);
        Self { merits: vec![[0.0; GROUP]; groups], largest: vec![0.0; groups], stale: Vec::new() }
    }

    #[inline]
    pub fn set(&mut self, index: usize, merit: f64) {
        let (group, merit) = (index / GROUP, if merit > 0.0 { merit } else { 0.0 });
        let old = std::mem::replace(&mut self.merits[group][index % GROUP], merit);
        if old != merit && std::mem::replace(&mut self.largest[group], STALE) != STALE {
            self.stale.push(group as u32);
        }
    }

    /// The first index of the largest positive merit.
    pub fn best(&mut self) -> Option<usize> {
        vectorised(
            #[inline(always)]
            || {
                for group in self.stale.drain(..) {
                    self.largest[group as usize] = max_norm(&self.merits[group as usize]);
                }
                let most = max_norm(&self.largest);
                let group = self.largest.iter().position(|&merit| merit == most).filter(|_| most > 0.0)?;
                Some(GROUP * group + self.merits[group].iter().position(|&merit| merit == most)?)
            },
        )
    }

    /// The index with a positive merit that comes first by `key`, as Bland's rule asks.
    pub fn first(&self, key: impl Fn(usize) -> u32) -> Option<usize> {
        let merits = self.merits.as_flattened();
        (0..merits.len()).filter(|&index| merits[index] > 0.0).min_by_key(|&index| key(index))
    }
}
