//! Finding out what keeps an LP from folding, by leaving one thing out at a time.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::refine::Refiner;
use super::rounding::rounded;
use super::signed::Signed;
use crate::lp::Lp;
use crate::model::{Change, Model, Partition, WhatIf};
use crate::runtime::{Control, Limit};

/// With no more column classes than this, and at most half as many as columns, nothing is blamed.
const FEW_CLASSES: usize = 20;
/// A cause is named if its removal divides the column classes by this.
const GAIN: usize = 2;
/// The sets of rows that are tried: as many as visit this many entries, within these limits.
const TRIAL_ENTRIES: usize = 20_000_000;
const FEWEST_TRIALS: usize = 8;
const MOST_TRIALS: usize = 60;
/// The sizes up to which groups of like rows are also tried all together, and the most of those that are put back singly.
const RARE: [usize; 4] = [1, 10, 100, 1000];
const PUT_BACK: usize = 8;

/// What rounding by `distance` and reflections would gain, and then the causes of what they leave, the strongest first.
pub(crate) fn causes(model: &Model, distance: f64, control: &Control) -> Result<Vec<WhatIf>, Limit> {
    let exact = Lp::new(model);
    let rounded = rounded(&exact, distance);
    let mut trial = Trial { lp: rounded.as_ref().unwrap_or(&exact), signed_within: None, control };
    let mut found = vec![
        what_if(Change::Rounding, &trial.partition(trial.lp)?),
        what_if(Change::Reflections, &Signed::find(&exact, 0.0, control)?.partition),
        what_if(Change::RoundingAndReflections, &Signed::find(trial.lp, distance, control)?.partition),
    ];
    let mut classes = found[0].column_classes;
    if GAIN * found[2].column_classes <= classes {
        (classes, trial.signed_within) = (found[2].column_classes, Some(distance));
    }
    if classes > FEW_CLASSES.min(exact.columns() / 2) {
        found.extend(trial.blame_numbers(classes)?);
        found.extend(trial.blame_rows(model, classes)?);
        found[3..].sort_by_key(|cause| cause.column_classes);
    }
    Ok(found)
}

fn what_if(change: Change, partition: &Partition) -> WhatIf {
    WhatIf { change, row_classes: partition.folded_rows(), column_classes: partition.folded_columns() }
}

struct Trial<'a> {
    lp: &'a Lp,
    /// The rounding, if the trials use reflections.
    signed_within: Option<f64>,
    control: &'a Control,
}

impl Trial<'_> {
    fn partition(&self, lp: &Lp) -> Result<Partition, Limit> {
        self.control.check()?;
        match self.signed_within {
            Some(distance) => Ok(Signed::find(lp, distance, self.control)?.partition),
            None => Ok(Refiner::new(lp, None, self.control)?.partition()),
        }
    }

    /// The kinds of number without which the columns have far fewer `classes`.
    fn blame_numbers(&self, classes: usize) -> Result<Vec<WhatIf>, Limit> {
        let (mut found, n) = (Vec::new(), self.lp.columns());
        for change in [Change::NoCosts, Change::NoBounds, Change::NoSides, Change::NoCoefficients] {
            let mut lp = self.lp.clone();
            match change {
                Change::NoCosts => lp.cost.fill(0.0),
                Change::NoBounds => {
                    lp.lower[..n].fill(0.0);
                    lp.upper[..n].fill(1.0);
                }
                Change::NoSides => {
                    let sides = lp.lower[n..].iter_mut().chain(&mut lp.upper[n..]);
                    sides.filter(|side| side.is_finite()).for_each(|side| *side = 0.0);
                }
                _ => {
                    [lp.by_column, lp.by_row] =
                        [&lp.by_column, &lp.by_row].map(|matrix| Arc::new(matrix.mapped(|_, _, a| a.signum())));
                }
            }
            found.push(what_if(change, &self.partition(&lp)?));
        }
        found.retain(|what_if| GAIN * what_if.column_classes <= classes);
        Ok(found)
    }

    fn without(&self, groups: &[&[usize]]) -> Result<WhatIf, Limit> {
        let (mut rows, n) = (groups.concat(), self.lp.columns());
        rows.sort_unstable();
        let is_kept = |&v: &u32| (v as usize).checked_sub(n).is_none_or(|i| rows.binary_search(&i).is_err());
        let kept: Vec<u32> = (0..self.lp.variables() as u32).filter(is_kept).collect();
        let partition = self.partition(&self.lp.restricted(&kept))?;
        Ok(what_if(Change::NoRows(rows), &partition))
    }

    /// The fewest rows without which the columns have far fewer `classes`, and then any more that gain as much again.
    /// The suspects are the rows that are named alike, those that look alike, and all that look like few others.
    fn blame_rows(&self, model: &Model, mut classes: usize) -> Result<Vec<WhatIf>, Limit> {
        let (lp, count) = (self.lp, |groups: &[&[usize]]| groups.iter().map(|group| group.len()).sum::<usize>());
        let by_name = grouped(lp.rows(), |i| model.row_names.get(i).replace(|c: char| c.is_ascii_digit(), ""));
        let by_look = grouped(lp.rows(), |i| look(lp, i));
        let rare = |most: usize| by_look.iter().map(Vec::as_slice).filter(|group| group.len() <= most).collect();
        let mut suspects: Vec<Vec<&[usize]>> = RARE.map(rare).into();
        // Many small groups must not use up the trials of the others.
        let trials = (TRIAL_ENTRIES / lp.size()).clamp(FEWEST_TRIALS, MOST_TRIALS);
        for groups in [&by_name, &by_look] {
            let (few, step) = (groups.iter().take(trials / 4), 1 + 4 * groups.len() / trials);
            suspects.extend(few.chain(groups.iter().rev().step_by(step)).map(|group| vec![group.as_slice()]));
        }
        suspects.retain(|groups| (1..=lp.rows() * 3 / 4).contains(&count(groups)));
        suspects.sort_by_key(|groups| (count(groups), groups[0][0]));
        suspects.dedup();
        let mut found = Vec::new();
        for mut groups in suspects {
            let mut best = self.without(&groups)?;
            if GAIN * best.column_classes > classes {
                continue;
            }
            for k in (0..groups.len()).rev().filter(|_| (2..=PUT_BACK).contains(&groups.len())).collect::<Vec<_>>() {
                let fewer = [&groups[..k], &groups[k + 1..]].concat();
                let other = self.without(&fewer)?;
                if other.column_classes <= best.column_classes {
                    (groups, best) = (fewer, other);
                }
            }
            classes = best.column_classes;
            found.push(best);
            if classes <= FEW_CLASSES {
                break;
            }
        }
        Ok(found)
    }
}

/// The indices below `count` that share a `key`, in groups from the smallest to the largest.
fn grouped<K: std::hash::Hash + Eq>(count: usize, key: impl Fn(usize) -> K) -> Vec<Vec<usize>> {
    let mut groups = FxHashMap::<K, Vec<usize>>::default();
    (0..count).for_each(|i| groups.entry(key(i)).or_default().push(i));
    let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
    groups.sort_unstable_by_key(|group| (group.len(), group[0]));
    groups
}

/// A hash of a row's sides, and of its entries with their columns' costs and bounds, in any order.
fn look(lp: &Lp, row: usize) -> u64 {
    let own = |v: usize, entry: f64| {
        let numbers = [entry, lp.cost[v], lp.lower[v], lp.upper[v]].map(|number| (number + 0.0).to_bits().swap_bytes());
        let hash = FxBuildHasher.hash_one(numbers);
        hash.wrapping_mul(hash.rotate_left(31) | 1)
    };
    lp.by_row.column(row).map(|(j, a)| own(j, a)).fold(own(lp.columns() + row, 0.0), u64::wrapping_add)
}
