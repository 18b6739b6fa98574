//! Column generation over identical blocks.

use fastrand::Rng;
use orbital_crossover::{Model, ModelBuilder, Search, Searcher, Settings, Status, branch_and_bound};

use crate::support::assert_close;

const CAPACITY: u32 = 1000;

/// A bin costs 1 and holds at most two items, and an item may be rejected at the same cost. Returns the program and its optimum.
fn pairing(seed: u64, items: usize) -> (Model, f64) {
    let (mut rng, mut builder) = (Rng::with_seed(seed), ModelBuilder::default());
    let mut sizes: Vec<u32> = (0..items).map(|_| rng.u32(340..720)).collect();
    let mut places: Vec<_> = (0..items).map(|_| vec![(builder.add_integer_column(1.0, 0.0..=1.0), 1.0)]).collect();
    for _ in 0..items / 2 {
        let mut load = vec![(builder.add_integer_column(1.0, 0.0..=1.0), -f64::from(CAPACITY))];
        for (&size, places) in sizes.iter().zip(&mut places) {
            let column = builder.add_integer_column(0.0, 0.0..=1.0);
            load.push((column, f64::from(size)));
            places.push((column, 1.0));
        }
        builder.add_row(..=0.0, &load);
    }
    places.iter().for_each(|places| _ = builder.add_row(1.0..=1.0, places));
    sizes.sort_unstable();
    let (mut pairs, mut left) = (0, &sizes[..]);
    while let [smallest, between @ .., largest] = left {
        let fits = smallest + largest <= CAPACITY;
        (pairs, left) = if fits { (pairs + 1, between) } else { (pairs, &left[..left.len() - 1]) };
    }
    (builder.build().unwrap(), (items - pairs) as f64)
}

#[test]
fn patterns_prove_what_lies_far_above_the_relaxation() {
    for seed in 0..6 {
        let (model, optimum) = pairing(seed, 40);
        let mip = branch_and_bound(&model, &Settings::default().search(Search::Ours).node_limit(20_000)).unwrap();
        assert_eq!((mip.status(), mip.proved_by()), (Status::Optimal, Some(Searcher::Ours)), "seed {seed}");
        assert_close(mip.objective().unwrap(), optimum, seed);
        assert!(mip.root().objective().unwrap() < optimum - 1.0, "seed {seed}");
    }
}

#[test]
fn a_run_with_patterns_beside_highs_repeats_on_one_thread_or_two() {
    let (model, optimum) = pairing(7, 50);
    let runs = [1, 2, 2].map(|threads| branch_and_bound(&model, &Settings::default().threads(threads)).unwrap());
    let facts = runs.each_ref().map(|mip| (mip.values(), mip.nodes(), mip.tally(), mip.found_by()));
    assert!(facts[0] == facts[1] && facts[1] == facts[2]);
    assert_close(runs[0].objective().unwrap(), optimum, "both");
}

/// Nurses work four or five days of each seven, and work and rest for at least two days in a row,
/// and continuous columns pay for missing the need.
#[test]
fn the_bound_of_patterns_closes_a_gap_that_has_no_step() {
    let (mut rng, mut builder, days) = (Rng::with_seed(0), ModelBuilder::default(), 14);
    let mut cover: Vec<Vec<(usize, f64)>> = Vec::new();
    for _ in 0..days {
        cover.push(vec![(builder.add_column(7.31 + rng.f64(), 0.0..), 1.0), (builder.add_column(2.17, 0.0..), -1.0)]);
    }
    for _ in 0..10 {
        let works: Vec<(usize, f64)> = (0..days).map(|_| (builder.add_integer_column(0.0, 0.0..=1.0), 1.0)).collect();
        works.windows(7).for_each(|week| _ = builder.add_row(4.0..=5.0, week));
        works.windows(3).for_each(|run| _ = builder.add_row(0.0..=1.0, &[run[0], (run[1].0, -1.0), run[2]]));
        cover.iter_mut().zip(works).for_each(|(cover, term)| cover.push(term));
    }
    for terms in &cover {
        let need = f64::from(rng.u8(2..11));
        builder.add_row(need..=need, terms);
    }
    let model = builder.build().unwrap();
    let mip = branch_and_bound(&model, &Settings::default().search(Search::Ours).node_limit(20_000)).unwrap();
    assert_eq!((mip.status(), mip.gap()), (Status::Optimal, Some(0.0)));
    assert_close(mip.objective().unwrap(), crate::support::oracle::judge(&model, true).1.unwrap(), "roster");
}
