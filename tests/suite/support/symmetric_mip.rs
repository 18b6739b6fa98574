//! Small random MIPs with a planted group.

use std::collections::BTreeSet;

use fastrand::Rng;
use orbital_crossover::{Model, ModelBuilder};

type Permutation = Vec<usize>;

/// Generators on some points: a cycle, a polygon, all permutations, the pairs of five, or two cycles of different lengths,
/// whose points are equitable together but no orbit.
fn generators(rng: &mut Rng) -> Vec<Permutation> {
    let size = rng.usize(3..7);
    let cycle = |size: usize| (0..size).map(|point| (point + 1) % size).collect::<Permutation>();
    let swap = |size: usize| [1, 0].into_iter().chain(2..size).collect::<Permutation>();
    let pairs: Vec<[usize; 2]> = (0..5).flat_map(|a| (0..a).map(move |b| [b, a])).collect();
    let on_pairs = |map: Permutation| {
        let image =
            |&[a, b]: &[usize; 2]| pairs.iter().position(|&pair| pair == [map[a].min(map[b]), map[a].max(map[b])]);
        pairs.iter().filter_map(image).collect()
    };
    match rng.usize(..5) {
        0 => vec![cycle(size + 1)],
        1 => vec![cycle(size), (0..size).rev().collect()],
        2 => vec![cycle(size.min(4)), swap(size.min(4))],
        3 => vec![on_pairs(cycle(5)), on_pairs(swap(5))],
        _ => vec![vec![1, 2, 0, 4, 5, 6, 7, 3]],
    }
}

/// Each layer has a column for each point: binary, general or continuous. One seed in five makes a few continuous
/// columns integer, which alone breaks the symmetry.
pub fn symmetric_mip(seed: u64) -> Model {
    let (rng, mut builder) = (&mut Rng::with_seed(seed), ModelBuilder::default());
    let generators = generators(rng);
    let (size, is_two_cycles) = (generators[0].len(), generators[0][2] == 0 && generators[0].len() == 8);
    let (layers, mut centres) = (rng.usize(1..4).min(20 / size), Vec::new());
    for layer in 0..layers {
        let (kind, cost) =
            (rng.usize(..if layer == 0 && !seed.is_multiple_of(5) { 3 } else { 4 }), f64::from(rng.i8(-3..6)));
        let (lower, upper) = if kind == 2 { (-1.0, 2.0) } else { (0.0, 1.0) };
        for _ in 0..size {
            let is_integer = kind < 3 || (seed.is_multiple_of(5) && rng.bool());
            let add = if is_integer { ModelBuilder::add_integer_column } else { ModelBuilder::add_column };
            add(&mut builder, cost, lower..=upper);
        }
        centres.push(lower + (upper - lower) * (0.25 + 0.5 * rng.f64()));
    }
    for _ in 0..rng.usize(1..4) {
        let terms: BTreeSet<(usize, usize)> =
            (0..rng.usize(2..6)).map(|_| (rng.usize(..layers), rng.usize(..size))).collect();
        let terms: Vec<(usize, usize, i8)> =
            terms.into_iter().map(|(l, p)| (l, p, [1, 1, 1, 2, 3, 5, -1, -2][rng.usize(..8)])).collect();
        let side = terms.iter().map(|&(layer, _, a)| f64::from(a) * centres[layer]).sum::<f64>().round();
        let sides = [side..=f64::INFINITY, f64::NEG_INFINITY..=side, side - 1.0..=side + 1.0, side..=side]
            [rng.usize(..7) % 4]
            .clone();
        let (mut rows, mut open) = (BTreeSet::new(), vec![terms.clone()]);
        if is_two_cycles {
            let around = |start: usize, length: usize| {
                terms.iter().zip(0..).take(3).map(|(&(l, _, a), k)| (l, start + k % length, a)).collect()
            };
            open = vec![around(0, 3), around(3, 5)];
        }
        while let Some(mut row) = open.pop() {
            row.sort_unstable();
            if rows.insert(row.clone()) {
                open.extend(generators.iter().map(|map| row.iter().map(|&(l, p, a)| (l, map[p], a)).collect()));
            }
        }
        for row in rows {
            builder
                .add_row(sides.clone(), &row.iter().map(|&(l, p, a)| (l * size + p, f64::from(a))).collect::<Vec<_>>());
        }
    }
    builder.build().unwrap()
}
