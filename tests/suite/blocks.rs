//! LPs of independent blocks, and of blocks that one row or column ties together.

use orbital_crossover::{Model, ModelBuilder, Solution, generate};

use crate::support::{assert_close, solved};

/// These models side by side, each with its costs times a factor, and with their columns dealt out at random.
fn side_by_side(blocks: &[(&Model, f64)]) -> Model {
    let mut columns: Vec<_> =
        blocks.iter().enumerate().flat_map(|(k, (model, _))| (0..model.columns()).map(move |j| (k, j))).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut columns);
    let (mut builder, mut places) = (ModelBuilder::default(), std::collections::HashMap::new());
    for (k, j) in columns {
        places.insert((k, j), builder.add_column(blocks[k].1 * blocks[k].0.costs()[j], 0.0..=1.0));
    }
    for (k, (model, _)) in blocks.iter().enumerate() {
        let (lower, upper) = model.row_bounds();
        let rows: Vec<_> =
            lower.iter().zip(upper).map(|(&lower, &upper)| builder.add_row(lower..=upper, &[])).collect();
        builder.add_triplets(&model.entries().map(|(i, j, a)| (rows[i], places[&(k, j)], a)).collect::<Vec<_>>());
    }
    builder.build().unwrap()
}

/// The vertex cover of cycles of these lengths, perhaps with one more column in every row.
fn cycles(lengths: &[usize], tied: bool) -> Model {
    let mut builder = ModelBuilder::default();
    let tie = tied.then(|| (builder.add_column(1e5, 0.0..=1.0), 1.0));
    for &length in lengths {
        let nodes: Vec<_> = (0..length).map(|_| (builder.add_column(1.0, 0.0..=1.0), 1.0)).collect();
        for k in 0..length {
            builder.add_row(1.0.., &[nodes[k], nodes[(k + 1) % length]].into_iter().chain(tie).collect::<Vec<_>>());
        }
    }
    builder.build().unwrap()
}

fn pushes(solution: &Solution) -> u64 {
    let pivots = solution.report().pivots;
    pivots.degenerate + pivots.primal + pivots.dual
}

#[test]
fn identical_blocks_take_the_pivots_of_one() {
    let block = generate("cov-9-5-3").unwrap();
    let (one, many) = (solved(&block), solved(&side_by_side(&[(&block, 1.0); 12])));
    assert_close(many.objective().unwrap(), 12.0 * one.objective().unwrap(), "copies");
    assert!(pushes(&many) < 2 * pushes(&one), "{:?}", many.report());
    assert!(pushes(&solved(&cycles(&[4; 3000], false))) < 10);
}

#[test]
fn blocks_that_fold_alike_and_differ_are_told_apart() {
    let solution = solved(&cycles(&[3, 6, 4, 3, 5, 6, 4, 12], false));
    assert_eq!((solution.objective(), solution.report().column_classes), (Some(21.5), 1));
    assert!(solution.report().pivots.cleanup == 0 || !cfg!(feature = "highs"));
}

#[test]
fn different_blocks_climb_apart() {
    let [large, other, small] = ["cov-10-5-3", "codbt-4-3-1", "cov-5-3-2"].map(|name| generate(name).unwrap());
    let blocks = [(&large, 1.0), (&other, 1.0), (&small, 1.0), (&large, 3.0), (&other, 1.0)];
    let (together, apart) = (solved(&side_by_side(&blocks)), blocks.map(|(model, cost)| (solved(model), cost)));
    let sum = apart.iter().map(|(solution, cost)| cost * solution.objective().unwrap()).sum();
    assert_close(together.objective().unwrap(), sum, "blocks");
    assert!(together.report().levels > apart[0].0.report().levels + apart[1].0.report().levels);
    assert!(together.report().pivots.cleanup == 0 || !cfg!(feature = "highs"));
}

#[test]
fn tied_blocks_leave_the_dense_regime() {
    let solution = solved(&cycles(&[5; 4000], true));
    assert_eq!(solution.objective(), Some(10_000.0));
    assert!(solution.report().dense_levels < solution.report().levels);
}

#[test]
fn a_huge_face_takes_far_fewer_pivots_than_it_has_columns() {
    let model = generate("binpack-400-150+shuffle").unwrap();
    let solution = solved(&model);
    assert_close(solution.objective().unwrap(), 96.8, "bins");
    assert!(pushes(&solution) < model.columns() as u64 / 4, "{:?}", solution.report());
}
