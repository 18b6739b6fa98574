//! Random symmetric LPs agree with HiGHS on every path.

use orbital_crossover::{
    Model, Point, Proof, Regime, Sense, Settings, Solution, Status, Symmetry, crossover, explain, solve,
};

use crate::support::oracle::judge;
use crate::support::planted::planted;
use crate::support::{assert_close, model, solved};

const SEEDS: u64 = 1500;

/// Solves every planted LP by `method`, compares it with HiGHS, and returns the solutions.
fn agree(method: impl Fn(&Model, u64) -> Solution) -> Vec<Solution> {
    let one = |seed: u64| {
        let model = planted(seed, false);
        let (solution, (status, objective)) = (method(&model, seed), judge(&model, false));
        assert_eq!(solution.status(), status, "seed {seed}");
        match objective {
            Some(objective) => assert_close(solution.objective().unwrap(), objective, seed),
            None => assert_proves(&model, solution.proof().unwrap(), seed),
        }
        solution
    };
    (0..SEEDS).map(one).collect()
}

/// The greatest value of `weights·z` within the bounds.
fn greatest(weights: &[f64], (lower, upper): (&[f64], &[f64])) -> f64 {
    let terms = weights.iter().enumerate().filter(|(_, w)| w.abs() > 1e-8);
    terms.map(|(k, &w)| w * if w > 0.0 { upper[k] } else { lower[k] }).sum()
}

fn assert_proves(model: &Model, proof: &Proof, seed: u64) {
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

#[test]
fn each_regime_agrees_and_makes_every_kind_of_pivot() {
    for regime in [Regime::Dense, Regime::Sparse, Regime::Automatic] {
        let solutions = agree(|model, _| solve(model, &Settings::default().regime(regime)).unwrap());
        for status in [Status::Infeasible, Status::Unbounded] {
            assert!(solutions.iter().filter(|solution| solution.status() == status).count() > 30);
        }
        let optimal = || solutions.iter().filter(|solution| solution.status() == Status::Optimal).map(Solution::report);
        let total = |count: fn(&orbital_crossover::Report) -> u64| optimal().map(count).sum::<u64>();
        let (degenerate, primal, dual) =
            (total(|r| r.pivots.degenerate), total(|r| r.pivots.primal), total(|r| r.pivots.dual));
        assert!(degenerate.min(primal).min(dual) > 1000, "{regime:?}: {degenerate}, {primal}, {dual}");
        assert!(100 * total(|r| r.pivots.cleanup) < degenerate + primal + dual, "{regime:?}");
        match regime {
            Regime::Dense => assert!(total(|r| r.dense_levels as u64) > SEEDS),
            Regime::Sparse => assert_eq!(total(|r| r.dense_levels as u64), 0),
            _ => {}
        }
    }
}

#[test]
fn orbits_and_no_symmetry_agree() {
    for symmetry in [Symmetry::Orbits, Symmetry::None] {
        let solutions = agree(|model, _| solve(model, &Settings::default().symmetry(symmetry.clone())).unwrap());
        assert_eq!(solutions[0].report().group.is_some(), symmetry == Symmetry::Orbits);
    }
}

#[test]
fn the_papers_schedule_agrees_without_clean_up() {
    let solutions = agree(|model, _| explain(model, &Settings::default(), |_| {}).unwrap());
    let climbed =
        solutions.iter().filter(|solution| solution.status() == Status::Optimal && solution.report().levels > 1);
    assert_eq!(climbed.map(|solution| solution.report().pivots.cleanup).sum::<u64>(), 0);
}

#[test]
fn any_point_at_all_leads_to_the_optimum_without_highs() {
    let solutions = agree(|model, seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut random = |count: usize| (0..count).map(|_| 6.0 * rng.f64() - 3.0).collect::<Vec<_>>();
        let point = Point::new(&random(model.columns()));
        let point = if seed % 2 == 0 { point.with_duals(&random(model.rows())) } else { point };
        let symmetry = if seed % 3 == 0 { Symmetry::None } else { Symmetry::Equitable };
        crossover(model, &point, &Settings::default().symmetry(symmetry)).unwrap()
    });
    assert!(solutions.iter().all(|solution| solution.report().seconds.solve == 0.0));
}

#[test]
fn the_same_input_gives_the_same_basis_on_several_threads_at_once() {
    for name in ["cov-11-6-4", "qap-2-3", "binpack-40-15", "codbt-4-3-1+shuffle"] {
        let model = orbital_crossover::generate(name).unwrap();
        let expected = solved(&model);
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| assert_eq!(solved(&model).basis().unwrap(), expected.basis().unwrap(), "{name}"));
            }
        });
    }
}

#[test]
fn models_without_rows_or_columns_are_solved() {
    assert_eq!(solved(&model("Minimize\n 3\nEnd")).objective(), Some(3.0));
    assert_eq!(solved(&model("Minimize\nSubject To\n a: 0 >= -1\n b: 0 >= -1\nEnd")).objective(), Some(0.0));
    assert_eq!(solved(&model("Minimize\nSubject To\n a: 0 >= 1\nEnd")).status(), Status::Infeasible);
    assert_eq!(solved(&model("Maximize\n x + y\nEnd")).status(), Status::Unbounded);
}

#[test]
fn a_model_that_highs_refuses_goes_to_our_simplex() {
    let huge = model("Minimize\n x + 2 y\nSubject To\n 1e16 x + 1e16 y >= 3e16\nEnd");
    assert_close(solved(&huge).objective().unwrap(), 3.0, "huge coefficients");
}
