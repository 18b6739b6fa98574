//! Checking a verdict against the model, from its own evidence and with no other solver.

use orbital_crossover::{Model, Proof, Sense, Settings, Solution, check};

use super::assert_close;

/// The greatest value of `weights·z` within the bounds.
fn greatest(weights: &[f64], (lower, upper): (&[f64], &[f64])) -> f64 {
    let terms = weights.iter().enumerate().filter(|(_, w)| w.abs() > 1e-8);
    terms.map(|(k, &w)| w * if w > 0.0 { upper[k] } else { lower[k] }).sum()
}

pub fn assert_proves(model: &Model, proof: &Proof, seed: u64) {
    match proof {
        Proof::Infeasible(y) => {
            let mut combined = vec![0.0; model.columns()];
            model.entries().for_each(|(i, j, a)| combined[j] += y[i] * a);
            let negated: Vec<f64> = y.iter().map(|y| -y).collect();
            assert!(
                greatest(&combined, model.column_bounds()) < -greatest(&negated, model.row_bounds()),
                "seed {seed}"
            );
        }
        Proof::Unbounded { point, direction, .. } => {
            let far: Vec<f64> = point.iter().zip(direction).map(|(x, d)| x + 1000.0 * d).collect();
            let mut activities = vec![0.0; model.rows()];
            model.entries().for_each(|(i, j, a)| activities[i] += a * far[j]);
            for (values, (lower, upper)) in [(&far, model.column_bounds()), (&activities, model.row_bounds())] {
                assert!(
                    values.iter().enumerate().all(|(k, &z)| lower[k] - 1e-5 <= z && z <= upper[k] + 1e-5),
                    "seed {seed}"
                );
            }
            let slope: f64 = model.costs().iter().zip(direction).map(|(c, d)| c * d).sum();
            assert_eq!(slope > 0.0, model.sense() == Sense::Maximize, "seed {seed}");
        }
        other => panic!("seed {seed}: {other:?}"),
    }
}

/// The values are feasible, and the duals prove that no others are better.
pub fn assert_optimal(model: &Model, solution: &Solution, seed: u64) {
    let (x, y) = (solution.values().unwrap(), solution.duals().unwrap());
    let (mut activities, mut reduced) = (vec![0.0; model.rows()], model.costs().to_vec());
    model
        .entries()
        .for_each(|(i, j, a)| (activities[i], reduced[j]) = (activities[i] + a * x[j], reduced[j] - a * y[i]));
    for (values, (lower, upper)) in [(x, model.column_bounds()), (&activities, model.row_bounds())] {
        assert!(values.iter().enumerate().all(|(k, &z)| lower[k] - 1e-7 <= z && z <= upper[k] + 1e-7), "seed {seed}");
    }
    let sign = if model.sense() == Sense::Maximize { 1.0 } else { -1.0 };
    let best = |prices: &[f64], bounds| sign * greatest(&prices.iter().map(|d| sign * d).collect::<Vec<_>>(), bounds);
    let bound = model.constant() + best(&reduced, model.column_bounds()) + best(y, model.row_bounds());
    assert_close(solution.objective().unwrap(), bound, seed);
}

/// Asserts that `found` has the verdict of `plain`, with its own evidence.
#[track_caller]
pub fn assert_agrees(model: &Model, found: &Solution, plain: &Solution, seed: u64) {
    assert_eq!(found.status(), plain.status(), "seed {seed}: {:?}", found.failure());
    match plain.objective() {
        Some(optimum) => {
            assert_close(found.objective().unwrap(), optimum, seed);
            assert!(check(model, found.basis().unwrap(), &Settings::default()).unwrap().is_optimal(), "seed {seed}");
        }
        None => assert_proves(model, found.proof().unwrap(), seed),
    }
}
