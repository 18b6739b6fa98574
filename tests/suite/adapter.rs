//! The good_lp solver.

use good_lp::solvers::WithTimeLimit;
use good_lp::{DualValues, ResolutionError, Solution, SolutionWithDual, SolverModel, constraint, variables};
use orbital_crossover::BasisStatus;
use orbital_crossover::adapter::orbx;

#[test]
fn values_and_duals_are_those_of_good_lps_own_highs() {
    variables! { shop: 0 <= chairs <= 8; tables >= 0; spare; }
    let objective = 3 * chairs + 5 * tables + 7;
    let rows = [
        constraint!(-chairs - 2 * tables >= -14),
        constraint!(chairs + 3 * tables <= 18),
        constraint!(spare + tables == 1),
    ];
    let mut ours = shop.clone().maximise(&objective).using(orbx);
    let references = rows.clone().map(|row| ours.add_constraint(row));
    let (mut ours, mut theirs) =
        (ours.solve().unwrap(), shop.maximise(&objective).using(good_lp::highs).with_all(rows).solve().unwrap());
    assert_eq!((ours.eval(&objective), ours.value(spare)), (46.0, -2.0));
    assert_eq!(
        (ours.variable_status(chairs), ours.constraint_status(&references[1])),
        (Some(BasisStatus::Upper), Some(BasisStatus::Basic))
    );
    for reference in references {
        assert_eq!(ours.compute_dual().dual(reference.clone()), theirs.compute_dual().dual(reference));
    }
}

#[test]
fn integer_variables_go_to_branch_and_bound() {
    variables! { vars: 0 <= x (integer) <= 10; 0 <= y (integer) <= 10; }
    let solution = vars
        .maximise(5 * x + 4 * y)
        .using(orbx)
        .with(constraint!(6 * x + 4 * y <= 24))
        .with(constraint!(x + 2 * y <= 6))
        .solve()
        .unwrap();
    assert_eq!((solution.value(x), solution.value(y), solution.relaxation().objective()), (4.0, 0.0, Some(21.0)));
}

#[test]
fn infeasible_and_unbounded_are_told_apart() {
    variables! { vars: x >= 0; }
    assert_eq!(vars.clone().maximise(x).using(orbx).solve().err(), Some(ResolutionError::Unbounded));
    assert_eq!(
        vars.maximise(x).using(orbx).with(constraint!(x <= -1)).solve().err(),
        Some(ResolutionError::Infeasible)
    );
}

#[test]
fn tiny_and_huge_entries_arrive() {
    for entry in [1e-9, 1e-16, 1e16] {
        variables! { vars: x >= 0; }
        let solution = vars.minimise(x).using(orbx).with(constraint!(entry * x >= 1)).solve().unwrap();
        assert_eq!(solution.value(x), 1.0 / entry);
    }
}

#[test]
fn fixed_variables_that_add_up_to_a_side_are_feasible() {
    variables! { vars: 10000000.1 <= roads <= 10000000.1; 20000000.2 <= rails <= 20000000.2; 2 <= staff <= 9; }
    let solution = vars.minimise(staff).using(orbx).with(constraint!(roads + rails == 30000000.3)).solve().unwrap();
    assert_eq!(solution.value(staff), 2.0);
}

#[test]
fn a_limit_with_no_point_is_no_verdict() {
    variables! { vars: x >= 0; }
    let stopped = vars.minimise(x).using(orbx).with_time_limit(0).with(constraint!(x >= 1)).solve();
    assert!(matches!(stopped, Err(ResolutionError::Str(why)) if why.contains("limit")));
}

#[test]
fn an_initial_solution_is_the_first_incumbent() {
    use good_lp::{WithInitialSolution, variable};
    let best_at_a_limit = |own: Option<f64>, given: Option<f64>| {
        let mut vars = variables!();
        let (idle, count) = (vars.add(variable().clamp(0, 1)), variable().integer().clamp(0, 9));
        let count = vars.add(own.map_or(count.clone(), |own| count.initial(own)));
        let problem = vars.maximise(count).using(orbx).with(constraint!(2 * count + idle <= 11)).with_time_limit(0);
        let problem = given.into_iter().fold(problem, |problem, given| problem.with_initial_solution([(count, given)]));
        problem.solve().ok().map(|solution| solution.value(count))
    };
    let cases = [(None, None), (Some(3.0), None), (None, Some(4.0)), (Some(3.0), Some(2.0))];
    assert_eq!(cases.map(|(own, given)| best_at_a_limit(own, given)), [None, Some(3.0), Some(4.0), Some(2.0)]);
}
