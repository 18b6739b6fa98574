//! Rows of the tableau, and the search for the most attractive variable.

use crate::linalg::Entries;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::DROP;
use crate::numeric::{max_norm, vectorised};

/// A row that takes one product for this many columns is gathered by a pass over all of them.
const DENSE: usize = 4;

/// Scratch space for forming a row of the tableau.
#[derive(Clone)]
pub(super) struct Pricer {
    /// All zeros between calls.
    pub sums: Vec<f64>,
    touched: Vec<u32>,
    gathered: Entries,
}

impl Pricer {
    pub fn new(variables: usize) -> Self {
        Self { sums: vec![0.0; variables], touched: Vec::new(), gathered: vec![(0, 0.0); variables + 1] }
    }

    /// Sets `row` to `multipliersᵀ·[A, −I]` on the nonbasic variables. Returns the entries visited.
    pub fn price(&mut self, lp: &Lp, statuses: &[BasisStatus], multipliers: &Entries, row: &mut Entries) -> usize {
        let n = lp.columns();
        let work: usize = multipliers.iter().map(|&(i, _)| lp.by_row.column(i as usize).len()).sum();
        // Whether an entry stays cannot be predicted, so each is written, and the next one overwrites it if not.
        let is_dense = DENSE * work > n;
        let mut kept = 0;
        let mut gather = |j: usize, sum: f64| {
            self.gathered[kept] = (j as u32, sum);
            kept += usize::from((sum.abs() > DROP) & (statuses[j] != BasisStatus::Basic));
        };
        if is_dense {
            multipliers
                .iter()
                .for_each(|&(i, y)| lp.by_row.column(i as usize).for_each(|(j, a)| self.sums[j] += a * y));
            self.sums[..n].iter_mut().enumerate().for_each(|(j, sum)| gather(j, std::mem::take(sum)));
        } else {
            for &(i, y) in multipliers {
                for (j, a) in lp.by_row.column(i as usize) {
                    self.touched.push(j as u32);
                    self.sums[j] += a * y;
                }
            }
            self.touched.drain(..).for_each(|j| gather(j as usize, std::mem::take(&mut self.sums[j as usize])));
        }
        multipliers.iter().for_each(|&(i, y)| gather(n + i as usize, -y));
        row.clear();
        row.extend_from_slice(&self.gathered[..kept]);
        work
    }
}

/// Entries that share one entry of the next tier.
const GROUP: usize = 64;

/// A merit for each index, under tiers that hold the largest of each group below. A search visits only the groups that
/// have changed, and one group of each tier.
pub(super) struct Candidates {
    /// The merits come first, and the last tier is one group.
    tiers: Vec<Tier>,
}

struct Tier {
    groups: Vec<[f64; GROUP]>,
    /// The groups that have changed since the last search, as a list and as marks.
    changed: Vec<u32>,
    has_changed: Vec<bool>,
}

impl Tier {
    #[inline(always)]
    fn set(&mut self, index: usize, merit: f64) {
        let group = index / GROUP;
        let old = std::mem::replace(&mut self.groups[group][index % GROUP], merit);
        if old != merit && !std::mem::replace(&mut self.has_changed[group], true) {
            self.changed.push(group as u32);
        }
    }
}

impl Candidates {
    pub fn new(size: usize) -> Self {
        let counts = std::iter::successors(Some(size.div_ceil(GROUP).max(1)), |&n| (n > 1).then(|| n.div_ceil(GROUP)));
        let tier = |n: usize| Tier { groups: vec![[0.0; GROUP]; n], changed: Vec::new(), has_changed: vec![false; n] };
        Self { tiers: counts.map(tier).collect() }
    }

    #[inline]
    pub fn set(&mut self, index: usize, merit: f64) {
        self.tiers[0].set(index, if merit > 0.0 { merit } else { 0.0 });
    }

    /// The first index of the largest positive merit.
    pub fn best(&mut self) -> Option<usize> {
        vectorised(
            #[inline(always)]
            || {
                for height in 1..self.tiers.len() {
                    let [below, above] = self.tiers.get_disjoint_mut([height - 1, height]).ok()?;
                    for group in below.changed.drain(..).map(|group| group as usize) {
                        below.has_changed[group] = false;
                        above.set(group, max_norm(&below.groups[group]));
                    }
                }
                let most = Some(max_norm(&self.tiers.last()?.groups[0])).filter(|&most| most > 0.0)?;
                self.tiers.iter().try_rfold(0, |group, tier| {
                    Some(GROUP * group + tier.groups[group].iter().position(|&merit| merit == most)?)
                })
            },
        )
    }

    /// The index with a positive merit that comes first by `key`, as Bland's rule asks.
    pub fn first(&self, key: impl Fn(usize) -> u32) -> Option<usize> {
        let merits = self.tiers[0].groups.as_flattened();
        (0..merits.len()).filter(|&index| merits[index] > 0.0).min_by_key(|&index| key(index))
    }
}

#[cfg(test)]
mod tests {
    use super::Candidates;

    #[test]
    fn the_first_of_the_largest_merits_is_found_through_any_number_of_tiers() {
        for size in [1, 64, 65, 5000] {
            let (mut candidates, mut merits) = (Candidates::new(size), vec![0.0; size]);
            let mut rng = fastrand::Rng::with_seed(0);
            for _ in 0..300 {
                let (index, merit) = match candidates.best().filter(|_| rng.bool()) {
                    Some(best) => (best, 0.0),
                    None => (rng.usize(..size), f64::from(rng.u8(..4))),
                };
                merits[index] = merit;
                candidates.set(index, merit);
                let most = merits.iter().copied().fold(0.0, f64::max);
                assert_eq!(candidates.best(), merits.iter().position(|&merit| merit == most && most > 0.0));
            }
        }
    }
}
