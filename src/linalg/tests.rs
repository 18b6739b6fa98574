use fastrand::Rng;

use super::*;
use crate::numeric::tolerances::RANK_FLOORS;
use crate::numeric::{Matrix, Packed};
use crate::runtime::Control;

fn random_matrix(rng: &mut Rng, rows: usize, columns: usize, density: f64) -> Matrix {
    let mut lines = Packed::default();
    for j in 0..columns {
        let entries: Vec<usize> = (0..rows).filter(|&i| i == j % rows || rng.f64() < density).collect();
        lines.push_line(entries.into_iter().map(|i| (i, (1.0 + rng.f64()) * if rng.bool() { 1.0 } else { -1.0 })));
    }
    lines.into_matrix(rows)
}

/// A matrix of the given rank, as the product of two thin ones.
fn low_rank(rng: &mut Rng, rows: usize, columns: usize, rank: usize, density: f64) -> Matrix {
    let (left, right) = (random_matrix(rng, rows, rank, density), random_matrix(rng, rank, columns, density));
    let mut order: Vec<usize> = (0..columns).collect();
    rng.shuffle(&mut order);
    let mut lines = Packed::default();
    for j in order {
        lines.push_line(right.column(j).flat_map(|(k, b)| left.column(k).map(move |(i, a)| (i, a * b))));
    }
    lines.summed().into_matrix(rows)
}

fn all(count: usize) -> Vec<u32> {
    (0..count as u32).collect()
}

fn assert_near(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(f, e)| assert!((f - e).abs() < 1e-7, "{f} is not {e}"));
}

fn corner(rows: usize, columns: usize) -> crate::numeric::Submatrix {
    crate::numeric::Submatrix { rows: all(rows), columns: all(columns) }
}

#[test]
fn the_sparse_lu_solves_what_it_factors() {
    let mut rng = Rng::with_seed(1);
    for (size, density) in [(1, 0.0), (7, 0.3), (65, 0.02), (129, 0.5), (301, 0.02)] {
        for purpose in [Purpose::Rank, Purpose::Updates, Purpose::FewSolves] {
            let matrix = random_matrix(&mut rng, size, size, density);
            let lu = SparseLu::of(&matrix, &corner(size, size), purpose, &Control::default()).unwrap();
            let x: Vec<f64> = (0..size).map(|_| rng.f64()).collect();
            assert_near(&lu.solve(&matrix.times(&x), false), &x);
            assert_near(&lu.solve(&matrix.transposed().times(&x), true), &x);
            if purpose != Purpose::FewSolves {
                assert_near(&lu.transposed().solve(&matrix.transposed().times(&x), false), &x);
            }
        }
    }
}

#[test]
fn dense_blocks_are_factored_apart() {
    let (mut rng, mut lines) = (Rng::with_seed(4), Packed::default());
    for (size, density) in [(90, 0.5), (200, 0.004), (120, 0.3), (3, 0.9)] {
        let (block, first) = (random_matrix(&mut rng, size, size, density), lines.lines());
        (0..size).for_each(|j| lines.push_line(block.column(j).map(|(i, a)| (first + i, a))));
    }
    let (size, x): (_, Vec<f64>) = (lines.lines(), (0..lines.lines()).map(|_| rng.f64()).collect());
    let matrix = lines.into_matrix(size);
    for purpose in [Purpose::Rank, Purpose::FewSolves] {
        let lu = SparseLu::of(&matrix, &corner(size, size), purpose, &Control::default()).unwrap();
        assert_near(&lu.solve(&matrix.times(&x), false), &x);
        assert_near(&lu.solve(&matrix.transposed().times(&x), true), &x);
    }
    let within =
        |budget| SparseLu::within(&matrix, &corner(size, size), Purpose::Rank, budget, &Control::default()).unwrap();
    assert!(within(1000).is_none() && within(3_000_000).is_some_and(|lu| lu.rank() == size));
}

#[test]
fn both_factorisations_find_the_rank_and_dense_null_vectors_cancel() {
    let mut rng = Rng::with_seed(2);
    for (m, n, rank, density) in [(5, 9, 3, 0.5), (90, 41, 33, 0.1), (131, 257, 100, 0.02), (200, 200, 77, 0.6)] {
        let matrix = low_rank(&mut rng, m, n, rank, density);
        let control = Control::default();
        assert_eq!(SparseLu::of(&matrix, &corner(m, n), Purpose::Rank, &control).unwrap().rank(), rank);
        let block = Block::from_sparse(m, &matrix.select(&all(m), &all(n))).unwrap();
        let lu = DenseLu::new(block, RANK_FLOORS, &control).unwrap();
        assert_eq!(lu.rank, rank);
        for (matrix, order, weights) in [
            (matrix.transposed(), &lu.rows, lu.cancel_rows(&[m - 1]).unwrap()),
            (matrix, &lu.columns, lu.cancel_columns(&[n - 1]).unwrap()),
        ] {
            let mut null = vec![0.0; order.len()];
            null[order[order.len() - 1] as usize] = 1.0;
            order.iter().zip(weights.column(0)).for_each(|(&k, &w)| null[k as usize] = w);
            assert_near(&matrix.times(&null), &vec![0.0; matrix.rows()]);
        }
    }
}

#[test]
fn updated_factors_solve_the_updated_basis() {
    let mut rng = Rng::with_seed(3);
    for (m, n, density) in [(3, 8, 0.5), (63, 150, 0.05), (64, 100, 0.4), (200, 500, 0.01)] {
        let matrix = random_matrix(&mut rng, m, n, density);
        let lu = SparseLu::of(&matrix, &corner(m, m / 2), Purpose::Updates, &Control::default()).unwrap();
        let (mut factor, mut result) = (Factor::new(&matrix, &lu), Entries::new());
        let column =
            |v: usize| -> Vec<(usize, f64)> { if v < n { matrix.column(v).collect() } else { vec![(v - n, -1.0)] } };
        for _ in 0..150 {
            let entering = rng.usize(..n + m);
            factor.ftran_entering(&matrix, entering, &mut result);
            let &(position, pivot) = result.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap();
            assert!(factor.exchange(position as usize, entering, pivot));

            let (x, head): (Vec<f64>, _) = ((0..m).map(|_| rng.f64()).collect(), factor.head.clone());
            let dense = |entries: &Entries| {
                let mut vector = vec![0.0; m];
                entries.iter().for_each(|&(k, value)| vector[k as usize] = value);
                vector
            };
            let product =
                head.iter().zip(&x).flat_map(|(&v, x)| column(v as usize).into_iter().map(move |(i, a)| (i, a * x)));
            factor.ftran(product, &mut result);
            assert_near(&dense(&result), &x);
            let product = head.iter().map(|&v| column(v as usize).iter().map(|&(i, a)| a * x[i]).sum());
            factor.btran(product.enumerate(), &mut result);
            assert_near(&dense(&result), &x);
        }
    }
}
