use super::{FillOrder, Ldlt, Pattern};
use crate::numeric::tolerances::NOTICEABLE;
use crate::numeric::{Packed, max_norm};
use crate::runtime::Control;

#[test]
fn solves_come_back_from_sparse_panels_wide_ones_and_dense_lines() {
    for (seed, (m, n, length)) in (0..).zip([(1, 1, 1), (3, 9, 2), (400, 300, 2), (300, 500, 12), (700, 900, 5)]) {
        let (mut rng, mut rows) = (fastrand::Rng::with_seed(seed), Packed::default());
        for i in 0..m {
            let chosen = rng.choose_multiple(0..n, if i == 0 { n } else { length });
            rows.push_line(chosen.into_iter().map(|j| (j, rng.f64() - 0.5)));
        }
        let by_row = rows.into_matrix(n);
        let mut ldlt = Ldlt::new(Pattern::new(&by_row, FillOrder::new(&by_row).unwrap()).unwrap());
        for _ in 0..2 {
            let diagonal: Vec<f64> = (0..n + m).map(|v| (0.1 + rng.f64()) * if v < n { -1.0 } else { 1.0 }).collect();
            let x: Vec<f64> = (0..n + m).map(|_| rng.f64()).collect();
            let mut given = [by_row.times(&x[n..]), by_row.transposed().times(&x)].concat();
            (0..n + m).for_each(|v| given[v] += diagonal[v] * x[v]);
            ldlt.factor(&diagonal, &Control::default()).unwrap();
            ldlt.solve(&mut given);
            let errors: Vec<f64> = given.iter().zip(&x).map(|(found, x)| found - x).collect();
            assert!(max_norm(&errors) < NOTICEABLE, "seed {seed}");
        }
    }
}
