//! Faces that the reductions take apart with no LU. Were one of them missed, only the time would show it.

use super::Crossing;
use crate::lp::{Lp, Vertex};
use crate::model::BasisStatus::{self, Basic, Lower};
use crate::model::ModelBuilder;
use crate::runtime::Control;
use crate::simplex::{Outcome, Simplex};

/// Asserts that nothing is left to push, and that the undo gives an optimal basis.
fn assert_reduced(builder: ModelBuilder, values: &[f64], duals: &[f64], [columns, rows]: [BasisStatus; 2]) {
    let (lp, control) = (Lp::new(&builder.build().unwrap()), Control::default());
    let point = lp.iterate(values, Some(duals));
    let statuses = [vec![columns; lp.columns()], vec![rows; lp.rows()]].concat();
    let vertex = Vertex { statuses, values: point.values, reduced: point.reduced.unwrap() };
    let crossing = Crossing::new(&lp, vertex, &control).unwrap();
    assert_eq!(crossing.size(), 0);
    let (statuses, _) = crossing.into_basis(&lp);
    let mut simplex = Simplex::new(lp, &statuses, 1e-7, &control).unwrap();
    assert_eq!(simplex.optimize(&control).unwrap(), Outcome::Optimal);
    assert_eq!(simplex.statuses(), statuses);
}

#[test]
fn slacks_and_single_pushes_take_a_long_row_apart() {
    let mut builder = ModelBuilder::default();
    let terms: Vec<_> =
        (1..=200).map(|k| (builder.add_column(f64::from(k % 7 + 1), 0.0..=1.0), f64::from(k % 7 + 1))).collect();
    let half = terms.iter().map(|term| term.1 / 2.0).sum::<f64>();
    builder.add_row(half.., &terms);
    assert_reduced(builder, &[0.5; 200], &[1.0], [Basic, Lower]);
}

#[test]
fn merges_take_a_cycle_of_equations_apart() {
    for length in [100, 101] {
        let mut builder = ModelBuilder::default();
        (0..length).for_each(|_| _ = builder.add_column(1.0, 0.0..));
        (0..length).for_each(|j| _ = builder.add_row(1.0.., &[(j, 1.0), ((j + 1) % length, 1.0)]));
        assert_reduced(builder, &vec![0.5; length], &vec![0.5; length], [Basic, Lower]);
    }
}

#[test]
fn rounds_of_pushes_and_merges_grow_a_spanning_tree_of_a_network() {
    const NODES: usize = 60;
    let (mut builder, mut rows, mut rng) =
        (ModelBuilder::default(), vec![Vec::new(); NODES], fastrand::Rng::with_seed(0));
    for (from, to) in (0..NODES * NODES).map(|k| (k / NODES, k % NODES)).filter(|(from, to)| from != to) {
        let arc = builder.add_column(f64::from(rng.u8(1..100)), 0.0..);
        rows[from].push((arc, 1.0));
        rows[to].push((arc, -1.0));
    }
    rows.iter().for_each(|terms| _ = builder.add_row(0.0..=0.0, terms));
    assert_reduced(builder, &[0.0; NODES * (NODES - 1)], &[1000.0; NODES], [Lower, Lower]);
}
