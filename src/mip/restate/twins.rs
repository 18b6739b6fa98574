//! Integer columns with the same cost and entries become one general integer, their sum.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::step::Step;
use crate::mip::program::Program;
use crate::model::BasisStatus;
use crate::numeric::key;

/// Columns with a larger finite bound stay apart, so that sums of bounds are exact.
const LARGEST_BOUND: f64 = 1e9;

struct Merger {
    /// The merged column of each column, and the bounds that the columns had.
    merged: Vec<usize>,
    bounds: Vec<(f64, f64)>,
    count: usize,
}

pub(super) fn merge(Program { lp, integer, .. }: &mut Program) -> Option<Box<dyn Step>> {
    let n = lp.columns();
    let bounds: Vec<(f64, f64)> = (0..n).map(|j| (lp.lower[j], lp.upper[j])).collect();
    let numbers = |j: usize| lp.by_column.column(j).chain([(0, lp.cost[j])]).map(|(i, a)| (i, key(a)));
    let hash = |j: usize| {
        let mut hasher = FxHasher::default();
        numbers(j).for_each(|number| number.hash(&mut hasher));
        hasher.finish()
    };
    let (mut seen, mut kept, mut merged) = (HashTable::<usize>::new(), Vec::new(), Vec::with_capacity(n));
    for (j, &(lower, upper)) in bounds.iter().enumerate() {
        let is_plain = integer[j] && [lower, upper].iter().all(|end| end.is_infinite() || end.abs() <= LARGEST_BOUND);
        let mut first = || *seen.entry(hash(j), |&k| numbers(k).eq(numbers(j)), |&k| hash(k)).or_insert(j).get();
        match is_plain.then(&mut first).filter(|&first| first != j) {
            Some(first) => merged.push(merged[first]),
            None => {
                merged.push(kept.len());
                kept.push(j as u32);
            }
        }
    }
    let count = kept.len();
    if count == n {
        return None;
    }
    log::debug!("{} integer columns repeat others, and are merged with them", n - count);
    *integer = kept.iter().map(|&j| integer[j as usize]).collect();
    kept.extend(n as u32..lp.variables() as u32);
    *lp = lp.restricted(&kept);
    let merger = Merger { merged, bounds, count };
    let (lower, upper): (Vec<f64>, Vec<f64>) = merger.bounds.iter().copied().unzip();
    lp.lower[..count].copy_from_slice(&merger.forward(&lower));
    lp.upper[..count].copy_from_slice(&merger.forward(&upper));
    Some(Box::new(merger))
}

impl Step for Merger {
    fn forward(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        self.merged.iter().zip(values).for_each(|(&k, value)| sums[k] += value);
        sums
    }

    /// Each column starts as near to zero as it can, and the first ones take what is left of the sum.
    fn back(&self, values: &[f64]) -> Vec<f64> {
        let (mut left, mut sizes) = (values.to_vec(), vec![0; self.count]);
        let nearest = |&(lower, upper): &(f64, f64)| 0.0_f64.clamp(lower, upper);
        for (&k, bounds) in self.merged.iter().zip(&self.bounds) {
            (left[k], sizes[k]) = (left[k] - nearest(bounds), sizes[k] + 1);
        }
        let share = |(&k, bounds): (&usize, &(f64, f64))| {
            let value = (nearest(bounds) + left[k]).clamp(bounds.0, bounds.1);
            left[k] -= value - nearest(bounds);
            if sizes[k] == 1 { values[k] } else { value + 0.0 }
        };
        self.merged.iter().zip(&self.bounds).map(share).collect()
    }

    /// Of identical columns, one at most is basic.
    fn basis(&self, statuses: &[BasisStatus]) -> Option<Vec<BasisStatus>> {
        let mut merged = vec![BasisStatus::Lower; self.count];
        for (&k, &status) in self.merged.iter().zip(statuses) {
            if merged[k] != BasisStatus::Basic {
                merged[k] = status;
            }
        }
        Some([&merged, &statuses[self.merged.len()..]].concat())
    }
}
