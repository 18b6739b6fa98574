//! Bounds that cross are a conflict like any other: within the tolerance they count as equal.

use orbital_crossover::solved_form::SolvedForm;
use orbital_crossover::{
    EditableModel, Model, ModelBuilder, Point, Proof, Sense, Settings, Status, branch_and_bound, check, crossover,
    solve, solve_from,
};

use crate::support::{assert_close, solved};

/// Minimises `2 wind + 5 gas` over `wind + gas ≥ 1`, with these bounds on `wind` itself or on a row that holds only it.
fn plant(lower: f64, upper: f64, is_row: bool) -> Model {
    let mut builder = ModelBuilder::new(Sense::Minimize);
    let wind = builder.add_column(2.0, if is_row { 0.0..=9.0 } else { lower..=upper });
    let gas = builder.add_column(5.0, 0.0..);
    builder.add_row(1.0.., &[(wind, 1.0), (gas, 1.0)]);
    if is_row {
        builder.add_row(lower..=upper, &[(wind, 1.0)]);
    }
    builder.build().unwrap()
}

#[test]
fn a_rounding_error_is_no_conflict_for_any_call() {
    let settings = Settings::default().tolerance(1e-12);
    for (lower, upper, optimum) in [(0.1 + 0.2, 0.3, 4.1), (0.3, 0.7 - 0.4, 4.1), (0.1 + 0.2 - 0.3, 0.0, 5.0)] {
        for model in [false, true].map(|is_row| plant(lower, upper, is_row)) {
            let solution = solve(&model, &settings).unwrap();
            let basis = solution.basis().unwrap();
            let objectives = [
                solution.objective(),
                check(&model, basis, &settings).unwrap().objective(),
                solve_from(&model, basis, &settings).unwrap().objective(),
                crossover(&model, &Point::new(solution.values().unwrap()), &settings).unwrap().objective(),
                branch_and_bound(&model, &settings).unwrap().objective(),
                EditableModel::new(model.clone()).solve(&settings).unwrap().objective(),
            ];
            objectives.into_iter().for_each(|objective| assert_close(objective.unwrap(), optimum, (lower, upper)));
            assert!(check(&model, basis, &settings).unwrap().is_optimal());
            assert_eq!(solution.report().primal_error, Some(0.0));
            assert_eq!(solution.ranges(&model, &settings).unwrap().unwrap().costs()[1], (0.0, f64::INFINITY));
            let mut form = SolvedForm::from_basis(&model, basis).unwrap();
            assert_close(form.resolve().unwrap(), optimum, (lower, upper));
            assert_eq!(solve(&model, &settings.clone().exact(true)).unwrap().status(), Status::Infeasible);
        }
    }
}

#[test]
fn the_tolerance_decides_as_it_does_between_two_rows() {
    for is_row in [false, true] {
        let model = plant(0.500_000_01, 0.5, is_row);
        let error = solved(&model).report().primal_error.unwrap();
        assert!((1e-8..1e-7).contains(&error), "{error}");
        let strict = solve(&model, &Settings::default().tolerance(1e-9)).unwrap();
        assert_eq!(strict.proof(), Some(&if is_row { Proof::CrossedRow(1) } else { Proof::CrossedColumn(0) }));
        // In any units, and so also where both bounds are small.
        assert_eq!(solved(&plant(2e-8, 1e-8, is_row)).status(), Status::Infeasible);
    }
}

#[test]
fn an_integer_between_crossed_bounds_is_found() {
    let best = |lower: f64, upper: f64| {
        let mut builder = ModelBuilder::new(Sense::Minimize);
        builder.add_integer_column(1.0, lower..=upper);
        branch_and_bound(&builder.build().unwrap(), &Settings::default()).unwrap().objective()
    };
    assert_eq!(best((0.1 + 0.2) * 10.0, 3.0), Some(3.0));
    assert_eq!(best(3.0, 3.0_f64.next_down()), Some(3.0));
    assert_eq!(best(100_000_001.0, 100_000_000.0), None);
}
