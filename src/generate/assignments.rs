//! Models that assign things to places: queens, colours, bins and facilities.

use std::ops::RangeInclusive;

use super::combinatorics::{binomial, complement, for_each_subset, numbered_subsets};
use super::draft::{AT_MOST_ONE, Draft};

const EXACTLY_ONE: RangeInclusive<f64> = 1.0..=1.0;
const AT_MOST_ZERO: RangeInclusive<f64> = f64::NEG_INFINITY..=0.0;

pub(super) fn queens(side: usize) -> Result<Draft, String> {
    let mut draft = Draft::with_room(4.0 * (side as f64).powi(2))?;
    draft.costs = vec![-1.0; side * side];
    let mut lines = vec![Vec::new(); 6 * side - 2];
    for (square, (rank, file)) in (0..side * side).map(|square| (square, (square / side, square % side))) {
        let through = [rank, side + file, 2 * side + rank + file, 5 * side - 2 + rank - file];
        through.into_iter().for_each(|line| lines[line].push(square));
    }
    lines.into_iter().for_each(|line| draft.add_sum(AT_MOST_ONE, line));
    Ok(draft)
}

/// The nodes are the `k`-subsets of `n` points, and disjoint ones are joined.
pub(super) fn colouring(n: usize, k: usize, colours: usize) -> Result<Draft, String> {
    let mut draft = Draft::with_room(binomial(n, k) * (n as f64 + colours as f64 * (1.0 + 1.5 * binomial(n - k, k))))?;
    let nodes = numbered_subsets(n, k);
    let used = nodes.len() * colours;
    draft.costs = [vec![0.0; used], vec![1.0; colours]].concat();
    (0..nodes.len()).for_each(|node| draft.add_sum(EXACTLY_ONE, node * colours..(node + 1) * colours));
    for_each_subset(&(0..n).collect::<Vec<_>>(), k, |subset| {
        for_each_subset(&complement(n, subset), k, |other| {
            let (u, v) = (nodes[subset], nodes[other]);
            for colour in (0..colours).filter(|_| u < v) {
                draft.add(
                    AT_MOST_ZERO,
                    [(u * colours + colour, 1.0), (v * colours + colour, 1.0), (used + colour, -1.0)],
                );
            }
        });
    });
    Ok(draft)
}

pub(super) fn bin_packing(items: usize, bins: usize) -> Result<Draft, String> {
    const SIZES: [f64; 5] = [11.0, 17.0, 23.0, 29.0, 41.0];
    const CAPACITY: f64 = 100.0;
    let mut draft = Draft::with_room(4.0 * items as f64 * bins as f64)?;
    let used = items * bins;
    draft.costs = [vec![0.0; used], vec![1.0; bins]].concat();
    (0..items).for_each(|item| draft.add_sum(EXACTLY_ONE, item * bins..(item + 1) * bins));
    for bin in 0..bins {
        let load = (0..items).map(|item| (item * bins + bin, SIZES[item % SIZES.len()]));
        draft.add(AT_MOST_ZERO, load.chain([(used + bin, -CAPACITY)]));
        (0..items).for_each(|item| draft.add(AT_MOST_ZERO, [(item * bins + bin, 1.0), (used + bin, -1.0)]));
    }
    Ok(draft)
}

/// Column `i·n + j` puts facility `i` on site `j`. The others are products of two of those.
pub(super) fn quadratic(height: usize, width: usize) -> Result<Draft, String> {
    const FLOWS: [f64; 7] = [0.0, 0.0, 1.0, 2.0, 3.0, 5.0, 10.0];
    let mut draft = Draft::with_room(2.0 * (height as f64 * width as f64).powi(4))?;
    let n = height * width;
    let pairs = || (0..n).flat_map(|a| (0..n).map(move |b| (a, b)));
    let (mut rng, mut products) = (fastrand::Rng::with_seed(n as u64), vec![vec![0; n * n]; n * n]);
    draft.costs = vec![0.0; n * n];
    for (i, k) in pairs().filter(|(i, k)| i < k) {
        let flow = FLOWS[rng.u32(..FLOWS.len() as u32) as usize];
        for (j, l) in pairs().filter(|(j, l)| j != l) {
            (products[i * n + j][k * n + l], products[k * n + l][i * n + j]) = (draft.costs.len(), draft.costs.len());
            draft.costs.push(flow * ((j / width).abs_diff(l / width) + (j % width).abs_diff(l % width)) as f64);
        }
    }
    (0..n).for_each(|i| draft.add_sum(EXACTLY_ONE, i * n..(i + 1) * n));
    (0..n).for_each(|j| draft.add_sum(EXACTLY_ONE, (0..n).map(|i| i * n + j)));
    for ((i, j), other) in pairs().flat_map(|pair| (0..n).map(move |other| (pair, other))) {
        let mut add = |partners: &mut dyn Iterator<Item = usize>| {
            draft
                .add(0.0..=0.0, partners.map(|partner| (products[i * n + j][partner], 1.0)).chain([(i * n + j, -1.0)]));
        };
        if other != i {
            add(&mut (0..n).filter(|&l| l != j).map(|l| other * n + l));
        }
        if other != j {
            add(&mut (0..n).filter(|&k| k != i).map(|k| k * n + other));
        }
    }
    Ok(draft)
}
