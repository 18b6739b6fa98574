//! The worked examples of Holzbaur's paper, and the solved form's promises one by one.

use orbital_crossover::solved_form::Relation::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
use orbital_crossover::solved_form::{FormError, Nonbasic, Relation, SolvedForm, Variable};
use orbital_crossover::{Settings, check, generate};

use crate::support::{assert_close, fixture, solved};

type Statement = (Vec<(Variable, f64)>, Relation, f64);

fn form_of<const N: usize>() -> (SolvedForm, [Variable; N]) {
    let mut form = SolvedForm::new();
    let variables = [0; N].map(|_| form.add_variable());
    (form, variables)
}

/// The appendix: its three rows, and then its bounds in the paper's order.
fn appendix(x: &[Variable; 7]) -> (Vec<Statement>, Vec<(Variable, f64)>) {
    let model = fixture("holzbaur.lp");
    let row = |i: usize| model.entries().filter(|entry| entry.0 == i).map(|(_, j, a)| (x[j], a)).collect();
    let mut statements: Vec<Statement> = (0..3).map(|i| (row(i), AtMost, model.row_bounds().1[i])).collect();
    for (&x, &upper) in x.iter().zip(model.column_bounds().1) {
        statements.push((vec![(x, 1.0)], AtLeast, 0.0));
        statements.extend(upper.is_finite().then(|| (vec![(x, 1.0)], AtMost, upper)));
    }
    (statements, x.iter().copied().zip(model.costs().iter().copied()).collect())
}

#[test]
fn the_appendix_gives_minus_70_in_any_order_and_then_fixes_every_variable() {
    for seed in 0..200 {
        let (mut form, x) = form_of::<7>();
        let (mut statements, objective) = appendix(&x);
        if seed > 0 {
            fastrand::Rng::with_seed(seed).shuffle(&mut statements);
        }
        statements.iter().for_each(|(terms, relation, number)| _ = form.add(terms, *relation, *number).unwrap());
        assert_eq!((form.rows(), form.fixed().unwrap().len()), (3, 0));
        assert_close(form.minimize(&objective).unwrap(), -70.0, seed);
        form.add(&objective, Equal, -70.0).unwrap();
        let fixed = form.fixed().unwrap();
        assert_eq!(fixed.len(), 7);
        fixed
            .iter()
            .zip([3.0, 0.0, 0.0, 4.0, 2.0, 0.0, 5.0])
            .for_each(|(&(_, value), expected)| assert_close(value, expected, seed));
    }
}

#[test]
fn the_appendixs_last_tableau() {
    let (mut form, x) = form_of::<7>();
    let (statements, objective) = appendix(&x);
    let rows: Vec<_> =
        statements.iter().map(|(terms, relation, number)| form.add(terms, *relation, *number).unwrap()).collect();
    form.minimize(&objective).unwrap();
    // Min = −20 + 21 x6 − 11 x5 − 7 x4 + 7 x3 + 4 x2 + 2 s3 + 3 s1, where a slack falls as its activity rises.
    let columns = [(1, 4.0), (2, 7.0), (3, -7.0), (4, -11.0), (5, 21.0)].map(|(j, a)| (Nonbasic::Variable(x[j]), a));
    let expected = [&columns[..], &[(Nonbasic::Activity(rows[0]), -3.0), (Nonbasic::Activity(rows[2]), -2.0)]].concat();
    let found = form.express(&objective).unwrap();
    assert_eq!(
        found.iter().map(|term| term.0).collect::<Vec<_>>(),
        expected.iter().map(|term| term.0).collect::<Vec<_>>()
    );
    found.iter().zip(&expected).for_each(|(found, expected)| assert_close(found.1, expected.1, found.0));
    assert_close(form.dual(rows[0]).unwrap(), -3.0, "dual");
    assert_close(form.reduced_cost(x[5]).unwrap(), 21.0, "reduced cost");
}

#[test]
fn the_example_of_section_2_needs_two_slacks() {
    let (mut form, [x1, x2, x3]) = form_of();
    let first = form.add(&[(x1, 1.0), (x2, 1.0), (x3, 2.0)], AtMost, 4.0).unwrap();
    let second = form.add(&[(x2, 3.0), (x3, 4.0)], AtMost, 6.0).unwrap();
    for (x, relation, bound) in
        [(x1, AtLeast, 0.0), (x1, AtMost, 2.0), (x2, AtLeast, 0.0), (x2, AtMost, 9.0), (x3, AtLeast, 0.0)]
    {
        form.add(&[(x, 1.0)], relation, bound).unwrap();
    }
    assert_eq!((form.rows(), form.pivots()), (2, 0));
    // This objective has its only optimum at the paper's basis: x1 = 1 + x2/2 + s2/2 − s1, and x3 = 3/2 − 3 x2/4 − s2/4.
    form.maximize(&[(x1, 1.0), (x3, 6.0)]).unwrap();
    assert_eq!(form.values(), [1.0, 0.0, 1.5]);
    let [x2, first, second] = [Nonbasic::Variable(x2), Nonbasic::Activity(first), Nonbasic::Activity(second)];
    assert_eq!(form.express(&[(x1, 1.0)]).unwrap(), [(x2, 0.5), (first, 1.0), (second, -0.5)]);
    assert_eq!(form.express(&[(x3, 1.0)]).unwrap(), [(x2, -0.75), (second, 0.25)]);
}

#[test]
fn implied_equalities_fix_variables_and_refuse_strict_constraints() {
    let (mut form, [x, y]) = form_of();
    form.add(&[(x, 1.0)], AtLeast, 0.0).unwrap();
    form.add(&[(y, 1.0)], AtLeast, 0.0).unwrap();
    let open = form.checkpoint();
    form.add(&[(x, 1.0), (y, 1.0)], AtMost, 0.0).unwrap();
    assert_eq!(form.fixed().unwrap(), [(x, 0.0), (y, 0.0)]);
    assert_eq!(form.add(&[(x, 1.0), (y, 1.0)], Less, 0.0), Err(FormError::Unsatisfiable));
    assert_eq!(form.add(&[(x, 1.0), (y, -1.0)], NotEqual, 0.0), Err(FormError::Unsatisfiable));

    form.rollback(&open);
    form.add(&[(x, 1.0), (y, -1.0)], NotEqual, 0.0).unwrap();
    form.add(&[(y, 1.0)], Greater, 0.0).unwrap();
    assert_eq!(form.add(&[(x, 1.0), (y, 1.0)], AtMost, 0.0), Err(FormError::Unsatisfiable));
    let witness = form.witness().unwrap();
    assert!(witness[0] >= 0.0 && witness[1] > 0.0 && witness[0] != witness[1]);
    assert!(
        form.entails(&[(x, 1.0), (y, 2.0)], Greater, 0.0).unwrap() && !form.entails(&[(x, 1.0)], Greater, 0.0).unwrap()
    );
}

#[test]
fn a_constraint_on_one_variable_after_substitution_is_a_bound_until_its_equation_goes() {
    let (mut form, [x, y]) = form_of();
    let sum = form.add(&[(x, 1.0), (y, 1.0)], Equal, 3.0).unwrap();
    let difference = form.add(&[(x, 1.0), (y, -1.0)], AtMost, 1.0).unwrap();
    assert_eq!((form.rows(), form.maximize(&[(x, 1.0)])), (1, Ok(2.0)));
    assert_eq!((form.dual(sum), form.dual(difference)), (Ok(0.5), Ok(0.5)));
    form.remove(sum).unwrap();
    form.add(&[(y, 1.0)], AtMost, 10.0).unwrap();
    assert_eq!((form.rows(), form.maximize(&[(x, 1.0)])), (1, Ok(11.0)));
}

#[test]
fn bounds_and_flips_cost_no_pivot() {
    let (mut form, [x, y]) = form_of();
    form.add(&[(x, 1.0), (y, 1.0)], AtMost, 100.0).unwrap();
    form.add(&[(x, 1.0)], AtLeast, -5.0).unwrap();
    assert_eq!(form.value(x), Ok(0.0));
    form.add(&[(x, 2.0)], AtMost, 10.0).unwrap();
    assert_eq!((form.minimize(&[(x, 1.0)]), form.maximize(&[(x, 1.0)]), form.pivots()), (Ok(-5.0), Ok(5.0), 0));
    assert_eq!(form.minimize(&[(y, 1.0)]), Ok(f64::NEG_INFINITY));
}

#[test]
fn a_crossovers_basis_starts_the_form_and_can_be_loaded_again() {
    let model = generate("cov-8-4-3").unwrap();
    let basis = solved(&model).basis().cloned().unwrap();
    let mut form = SolvedForm::from_basis(&model, &basis).unwrap();
    assert_close(form.resolve().unwrap(), 14.0, "root");
    assert_eq!(form.pivots(), 0);
    assert!(check(&model, &form.basis(), &Settings::default()).unwrap().is_optimal());

    let all: Vec<_> = (0..model.columns()).map(|j| (form.variable(j).unwrap(), 1.0)).collect();
    let cut = form.add_row(&all, 15.0..).unwrap();
    assert_close(form.resolve().unwrap(), 15.0, "cut");
    form.set_bounds(all[0].0, 2.0..=1.0).unwrap();
    assert_eq!(form.resolve(), Err(FormError::Unsatisfiable));
    form.set_bounds(all[0].0, 0.0..=1.0).unwrap();
    form.remove(cut).unwrap();
    form.load_basis(&basis).unwrap();
    let before = form.pivots();
    assert_close(form.resolve().unwrap(), 14.0, "again");
    assert_eq!(form.pivots(), before);
}

#[test]
fn stale_handles_and_bad_numbers_are_errors() {
    let (mut form, [x]) = form_of();
    let start = form.checkpoint();
    let gone = form.add_variable();
    form.rollback(&start);
    form.add_variable();
    let bound = form.add(&[(x, 1.0)], AtMost, 1.0).unwrap();
    form.remove(bound).unwrap();
    let results = [
        form.value(gone).map(drop),
        form.value(form_of::<1>().1[0]).map(drop),
        form.remove(bound),
        form.add(&[(x, f64::NAN)], Equal, 0.0).map(drop),
        form.add(&[(x, 1.0)], Equal, f64::INFINITY).map(drop),
        form.set_bounds(x, f64::NAN..),
    ];
    assert!(results.iter().all(|result| matches!(result, Err(FormError::Invalid(_)))), "{results:?}");
}
