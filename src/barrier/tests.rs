use super::{Barrier, Start};
use crate::lp::{Iterate, Lp, Units};
use crate::numeric::tolerances::CERTIFICATE;
use crate::numeric::{Packed, max_norm};
use crate::runtime::Control;

/// An LP with every kind of bound, dependent rows and ties, and a point at which it is optimal.
fn planted(seed: u64) -> (Lp, Iterate) {
    let (mut rng, mut rows) = (fastrand::Rng::with_seed(seed), Packed::default());
    let (m, n) = (rng.usize(1..60), rng.usize(5..80));
    for _ in 0..m {
        rows.push_line(rng.choose_multiple(0..n, 3).into_iter().map(|j| (j, f64::from(rng.i8(-3..3)) + 0.5)));
    }
    let zeros = vec![0.0; n + m];
    let mut lp = Lp::from_rows(rows.into_matrix(n), zeros.clone(), zeros.clone(), zeros.clone());
    let values = lp.iterate(&(0..n).map(|_| f64::from(rng.i8(-3..4))).collect::<Vec<_>>(), None).values;
    let mut reduced = zeros;
    for v in 0..n + m {
        let [below, above] = [(); 2].map(|()| [0.0, 0.0, 2.0, f64::INFINITY][rng.usize(..4)]);
        (lp.lower[v], lp.upper[v]) = (values[v] - below, values[v] + above);
        reduced[v] = f64::from(rng.i8(if above == 0.0 { -2 } else { 0 }..=if below == 0.0 { 2 } else { 0 }));
    }
    (0..n).for_each(|j| lp.cost[j] = reduced[j] + lp.by_column.dot(j, &reduced[n..]));
    (lp, Iterate { values, reduced: Some(reduced) })
}

fn run(lp: &Lp, start: Start<'_>) -> Option<Iterate> {
    Barrier::plan(lp, &Control::default()).unwrap()?.run(start, &Control::default()).unwrap()
}

#[test]
fn it_lands_on_the_optimal_face_from_nothing_and_from_a_rough_point() {
    for seed in 0..200 {
        let ((lp, best), mut rng) = (planted(seed), fastrand::Rng::with_seed(seed));
        let mut blurred = |exact: &[f64]| exact.iter().map(|x| x + 0.01 * rng.f64()).collect::<Vec<_>>();
        let duals = blurred(&best.reduced.as_ref().unwrap()[lp.columns()..]);
        let rough = lp.iterate(&blurred(&best.values[..lp.columns()]), Some(&duals));
        if (0..lp.columns()).all(|j| lp.lower[j] == lp.upper[j]) {
            continue;
        }
        for start in [Start::Cold, Start::Near(&rough, Units::ONE)] {
            let found = run(&lp, start).unwrap_or_else(|| panic!("seed {seed}"));
            let gap: f64 =
                lp.cost.iter().zip(found.values.iter().zip(&best.values)).map(|(c, (x, y))| c * (x - y)).sum();
            let error = max_norm(&found.errors(&lp, Units::ONE));
            assert!(error.max(gap.abs()) <= 100.0 * CERTIFICATE, "seed {seed}: {error} and {gap}");
        }
    }
}

#[test]
fn it_returns_nothing_where_there_is_no_optimum() {
    let mut rows = Packed::default();
    rows.push_line([(0, 1.0), (1, -1.0)]);
    rows.push_line([(0, 1.0), (1, -1.0)]);
    let (by_row, infinity) = (rows.into_matrix(2), f64::INFINITY);
    for (cost, side) in [(1.0, 2.0), (-1.0, 0.0)] {
        let (lower, upper) = (vec![0.0, 0.0, side, -infinity], vec![infinity, infinity, infinity, 1.0]);
        assert!(run(&Lp::from_rows(by_row.clone(), vec![cost, cost, 0.0, 0.0], lower, upper), Start::Cold).is_none());
    }
}
