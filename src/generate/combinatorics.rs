//! Counting and listing subsets.

/// `n` choose `k`, which is infinite where it is too large.
pub(super) fn binomial(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { (0..k.min(n - k)).fold(1.0, |count, i| count * (n - i) as f64 / (i + 1) as f64) }
}

/// Calls `visit` with each `k`-subset of `items`, in lexicographic order.
pub(super) fn for_each_subset(items: &[usize], k: usize, mut visit: impl FnMut(&[usize])) {
    let Some(spare) = items.len().checked_sub(k) else { return };
    let (mut positions, mut subset): (Vec<usize>, _) = ((0..k).collect(), items[..k].to_vec());
    loop {
        visit(&subset);
        let Some(last) = (0..k).rfind(|&i| positions[i] < spare + i) else { return };
        let start = positions[last] + 1;
        for (i, position) in (last..k).zip(start..) {
            (positions[i], subset[i]) = (position, items[position]);
        }
    }
}

/// Each `k`-subset of `0..n`, with its number in lexicographic order.
pub(super) fn numbered_subsets(n: usize, k: usize) -> rustc_hash::FxHashMap<Vec<usize>, usize> {
    let mut numbers = rustc_hash::FxHashMap::default();
    for_each_subset(&(0..n).collect::<Vec<_>>(), k, |subset| _ = numbers.insert(subset.to_vec(), numbers.len()));
    numbers
}

/// The items of `0..n` that a sorted `subset` lacks.
pub(super) fn complement(n: usize, subset: &[usize]) -> Vec<usize> {
    (0..n).filter(|item| subset.binary_search(item).is_err()).collect()
}
