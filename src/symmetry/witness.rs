//! Saying why a partition is not equitable.

use std::collections::BTreeMap;

use super::residue::{add, residue};
use crate::lp::Lp;
use crate::model::{Model, Partition};

/// Names two members of a class that differ, and how; or returns `None` for an equitable partition.
pub(crate) fn why_not_equitable(model: &Model, lp: &Lp, partition: &Partition) -> Option<String> {
    let n = model.columns();
    let sums = |v: usize| {
        let (entries, offset) = if v < n { (lp.by_column.column(v), n) } else { (lp.by_row.column(v - n), 0) };
        let mut sums = BTreeMap::<u32, (u64, f64)>::new();
        for (other, a) in entries {
            let sum = sums.entry(partition.class_of[offset + other]).or_default();
            *sum = (add(sum.0, residue(a)), sum.1 + a);
        }
        sums
    };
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
            let both = |other: &u32| [ours, &theirs].map(|sums| sums.get(other).copied().unwrap_or_default());
            let other = ours.keys().chain(theirs.keys()).find(|other| both(other)[0].0 != both(other)[1].0)?;
            let ([(_, a), (_, b)], other) = (both(other), model.describe(partition.first[*other as usize] as usize));
            format!("their coefficients in the class of {other} add up to {a} and {b}")
        };
        Some(format!("{} and {} share a class, but {difference}", model.describe(first), model.describe(v)))
    })
}
