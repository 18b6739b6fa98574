//! Random symmetric LPs agree with HiGHS on every path.

use orbital_crossover::{Model, Point, Regime, Settings, Solution, Status, Symmetry, crossover, explain, solve};

use crate::support::oracle::judge;
use crate::support::planted::planted;
use crate::support::verify::assert_proves;
use crate::support::{assert_close, model, solved};

const SEEDS: u64 = 1500;

/// Solves every planted LP by `method`, compares it with HiGHS, and returns the solutions.
fn agree(method: impl Fn(&Model, u64) -> Solution) -> Vec<Solution> {
    let one = |seed: u64| {
        let model = planted(seed, false);
        let (solution, (status, objective)) = (method(&model, seed), judge(&model, false));
        assert_eq!(solution.status(), status, "seed {seed}: {:?}", solution.failure());
        match objective {
            Some(objective) => assert_close(solution.objective().unwrap(), objective, seed),
            None => assert_proves(&model, solution.proof().unwrap(), seed),
        }
        solution
    };
    (0..SEEDS).map(one).collect()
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
    assert!(climbed.clone().count() > 500);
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
