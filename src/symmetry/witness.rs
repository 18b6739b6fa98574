//! Checking a partition with exact sums, where the refinement has only their residues.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use crate::lp::Lp;
use crate::model::{Model, Partition};
use crate::runtime::{Control, Limit};

/// A variable's coefficients, added up by their neighbours' classes. Sums of zero are left out.
fn exact_sums(lp: &Lp, partition: &Partition, v: usize) -> BTreeMap<u32, RBig> {
    let n = lp.columns();
    let (entries, offset) = if v < n { (lp.by_column.column(v), n) } else { (lp.by_row.column(v - n), 0) };
    let mut entries: Vec<(u32, u64)> =
        entries.map(|(other, a)| (partition.class_of[offset + other], a.to_bits())).collect();
    entries.sort_unstable();
    let mut sums = BTreeMap::<u32, RBig>::new();
    for run in entries.chunk_by(|a, b| a == b) {
        *sums.entry(run[0].0).or_default() +=
            RBig::try_from(f64::from_bits(run[0].1)).unwrap_or_default() * RBig::from(run.len());
    }
    sums.retain(|_, sum| !sum.is_zero());
    sums
}

/// `partition` with each class split by its members' exact sums, or `None` if that splits none.
pub(super) fn split_by_exact_sums(
    lp: &Lp,
    partition: &Partition,
    control: &Control,
) -> Result<Option<Partition>, Limit> {
    let (mut firsts, mut labels) = (FxHashMap::default(), Vec::with_capacity(lp.variables()));
    for (v, &class) in partition.class_of.iter().enumerate() {
        control.check_at(v)?;
        let alone = partition.sizes[class as usize] == 1;
        labels.push(if alone {
            v as u32
        } else {
            *firsts.entry((class, exact_sums(lp, partition, v))).or_insert(v as u32)
        });
    }
    Ok(Some(Partition::from_labels(&labels, lp.columns())).filter(|finer| finer.classes() > partition.classes()))
}

/// Names two members of a class that differ, and how; or returns `None` for an equitable partition.
pub(super) fn why_not_equitable(model: &Model, lp: &Lp, partition: &Partition) -> Option<String> {
    let sums = |v: usize| exact_sums(lp, partition, v);
    let mut first_sums = vec![None; partition.classes()];
    (0..model.variables()).find_map(|v| {
        let class = partition.class_of[v] as usize;
        let first = Some(partition.first[class] as usize).filter(|&first| first != v)?;
        let bounds = |v: usize| format!("[{}, {}]", model.lower[v], model.upper[v]);
        let difference = if lp.cost[v] != lp.cost[first] {
            format!("their costs are {} and {}", model.costs[first], model.costs[v])
        } else if (lp.lower[v], lp.upper[v]) != (lp.lower[first], lp.upper[first]) {
            format!("their bounds are {} and {}", bounds(first), bounds(v))
        } else {
            let (ours, theirs) = (&*first_sums[class].get_or_insert_with(|| sums(first)), sums(v));
            let both = |other: &u32| [ours, &theirs].map(|sums| sums.get(other).cloned().unwrap_or_default());
            let other = ours.keys().chain(theirs.keys()).find(|other| both(other)[0] != both(other)[1])?;
            let ([a, b], other) = (
                both(other).map(|sum| sum.to_f64().value()),
                model.describe(partition.first[*other as usize] as usize),
            );
            format!("their coefficients in the class of {other} add up to {a} and {b}")
        };
        Some(format!("{} and {} share a class, but {difference}", model.describe(first), model.describe(v)))
    })
}
