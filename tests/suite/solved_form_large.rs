//! The solved form on systems that are long, dense, or beyond doubles.

use fastrand::Rng;
use orbital_crossover::solved_form::Relation::{AtLeast, AtMost, Equal, Greater, Less};
use orbital_crossover::solved_form::{ExactForm, FormError, SolvedForm, Variable};
use orbital_crossover::{Fraction, ModelBuilder, Settings, Status, check, generate, solve};

use crate::support::{assert_close, model, solved};

fn number(text: &str) -> Fraction {
    text.parse().unwrap()
}

#[test]
fn a_long_chain_takes_a_pivot_a_link_and_is_projected_and_explained() {
    const LINKS: usize = 5000;
    let mut form = ExactForm::new();
    let x: Vec<Variable> = (0..=LINKS).map(|_| form.add_variable()).collect();
    let gap = |a: usize, b: usize| [(x[b], 1.into()), (x[a], (-1).into())];
    let links: Vec<_> = (0..LINKS)
        .map(|i| form.add(&gap(i, i + 1), if i % 2 == 0 { AtLeast } else { Greater }, number("1/3")).unwrap())
        .collect();
    x.iter().for_each(|&x| _ = form.add(&[(x, 1.into())], AtMost, 10_000.into()).unwrap());
    assert_eq!((form.rows(), form.pivots()), (LINKS, LINKS as u64));
    let least = form.infimum(&gap(0, LINKS)).unwrap().unwrap();
    assert_eq!((least.value, least.is_attained), (number("5000/3"), false));
    assert_eq!(form.conflict(&gap(100, 400), AtMost, 100.into()).unwrap().unwrap(), links[100..400]);
    let found = form.project(&[x[0], x[LINKS]]).unwrap().constraints;
    let found: Vec<_> = found.into_iter().map(|found| (found.expression.len(), found.relation, found.number)).collect();
    assert_eq!(found, [(2, Less, number("-5000/3")), (1, AtMost, 10_000.into())]);
}

#[test]
fn rounding_does_not_add_up_along_a_chain_of_equations_or_lose_a_strict_bound() {
    let mut form = SolvedForm::new();
    let x: Vec<Variable> = (0..=10_000).map(|_| form.add_variable()).collect();
    form.add(&[(x[0], 1.0)], Equal, 0.0).unwrap();
    x.windows(2).for_each(|link| _ = form.add(&[(link[1], 1.0), (link[0], -1.0)], Equal, 1000.1).unwrap());
    assert_eq!(form.add(&[(x[10_000], 1.0)], AtLeast, 10_001_000.1), Err(FormError::Unsatisfiable));
    form.add(&[(x[10_000], 1.0)], Equal, 10_001_000.0).unwrap();

    let (a, b) = (form.add_variable(), form.add_variable());
    form.add(&[(a, 1.0)], AtLeast, 0.1).unwrap();
    form.add(&[(b, 1.0), (a, -1.0)], AtLeast, 0.2).unwrap();
    form.add(&[(b, 1.0)], Greater, 0.3).unwrap();
    assert_eq!(
        form.project(&[b]).unwrap().constraints.iter().map(|found| found.relation).collect::<Vec<_>>(),
        [Greater]
    );
}

#[test]
fn a_strict_chain_far_from_the_origin_has_a_witness_and_takes_only_the_equations_that_leave_it_room() {
    let mut form = SolvedForm::new();
    let x: Vec<Variable> = (0..=2000).map(|_| form.add_variable()).collect();
    form.add(&[(x[0], 1.0)], AtLeast, 1.7e9).unwrap();
    x.windows(2).for_each(|link| _ = form.add(&[(link[1], 1.0), (link[0], -1.0)], Greater, 0.1).unwrap());
    assert_eq!(form.add(&[(x[10], 1.0)], Equal, 1.7e9 + 1.0), Err(FormError::Unsatisfiable));
    form.add(&[(x[10], 1.0)], Equal, 1.7e9 + 2.0).unwrap();
    assert!(form.witness().unwrap().windows(2).all(|link| link[1] - link[0] > 0.1));
}

#[test]
fn sparse_and_dense_systems_agree_with_a_solve_at_each_step() {
    let mut refused = 0;
    for seed in 0..60 {
        let (rng, mut doubles, mut rationals) = (&mut Rng::with_seed(seed), SolvedForm::new(), ExactForm::new());
        let (n, each) = [(40, 2), (40, 3), (24, 24)][seed as usize % 3];
        let (x, mut builder): (Vec<_>, _) =
            ((0..n).map(|_| (doubles.add_variable(), rationals.add_variable())).collect(), ModelBuilder::default());
        let costs: Vec<i32> = (0..n).map(|_| rng.i32(-3..9)).collect();
        costs.iter().for_each(|&cost| _ = builder.add_column(cost.into(), ..));
        let in_doubles = |terms: &[(usize, i32)]| terms.iter().map(|&(j, a)| (x[j].0, a.into())).collect::<Vec<_>>();
        let in_rationals = |terms: &[(usize, i32)]| terms.iter().map(|&(j, a)| (x[j].1, a.into())).collect::<Vec<_>>();
        for step in 0..4 * n {
            let terms: Vec<(usize, i32)> =
                (0..if step % 4 == 0 { 1 } else { each }).map(|_| (rng.usize(..n), rng.i32(-5..6))).collect();
            let (side, is_equation, mut longer) = (rng.i32(-12..20), rng.usize(..12) == 0, builder.clone());
            let (relation, lower) = if is_equation { (Equal, side.into()) } else { (AtMost, f64::NEG_INFINITY) };
            longer.add_row(lower..=side.into(), &terms.iter().map(|&(j, a)| (j, a.into())).collect::<Vec<_>>());
            let added = [
                doubles.add(&in_doubles(&terms), relation, side.into()),
                rationals.add(&in_rationals(&terms), relation, side.into()),
            ];
            let truth = solve(&longer.clone().build().unwrap(), &Settings::default().exact(true)).unwrap();
            let expected = if truth.status() == Status::Infeasible { Err(FormError::Unsatisfiable) } else { Ok(()) };
            assert_eq!(added.map(|added| added.map(drop)), [expected.clone(), expected.clone()], "seed {seed}");
            refused += usize::from(expected.is_err());
            if expected.is_ok() {
                builder = longer;
                if step % 10 == 9 {
                    let objective: Vec<_> = costs.iter().copied().enumerate().collect();
                    assert_eq!(
                        rationals.minimize(&in_rationals(&objective)).unwrap(),
                        truth.exact_objective(),
                        "seed {seed}"
                    );
                    assert_close(
                        doubles.minimize(&in_doubles(&objective)).unwrap(),
                        truth.objective().unwrap_or(f64::NEG_INFINITY),
                        seed,
                    );
                }
            }
        }
    }
    assert!(refused > 500, "{refused}");
}

#[test]
fn rationals_tell_apart_what_no_double_can() {
    for (tiny, huge) in [("1e-30", "1e30"), ("1e-400", "1e400")] {
        // With 30 dense rows the whole simplex has to see them too.
        let (mut form, rng) = (ExactForm::new(), &mut Rng::with_seed(0));
        let x: Vec<Variable> = (0..30).map(|_| form.add_variable()).collect();
        for _ in 0..29 {
            let terms: Vec<(Variable, Fraction)> = x.iter().map(|&x| (x, rng.i32(1..50).into())).collect();
            form.add(&terms, Equal, number(tiny) * rng.i32(1..9).into()).unwrap();
        }
        let first = [(x[0], number(huge))];
        form.add(&first, AtLeast, 1.into()).unwrap();
        assert_eq!(form.add(&first, AtMost, Fraction::from(1) - number(tiny)), Err(FormError::Unsatisfiable));
        form.add(&first, AtMost, Fraction::from(1) + number(tiny)).unwrap();
        let [least, most] =
            [form.minimize(&[(x[1], 1.into())]), form.maximize(&[(x[1], 1.into())])].map(|end| end.unwrap().unwrap());
        assert!(least < most && form.fixed().unwrap().is_empty());
        assert_eq!(form.add(&[(x[1], 1.into())], Less, least.clone()), Err(FormError::Unsatisfiable));
        form.add(&[(x[1], 1.into())], AtMost, least).unwrap();
        assert_eq!(form.fixed().unwrap().len(), 30);
    }
}

#[test]
fn an_exact_form_starts_from_a_models_own_decimals() {
    let cover = generate("cov-8-5-3").unwrap();
    let mut form = ExactForm::from_basis(&cover, solved(&cover).basis().unwrap()).unwrap();
    assert_eq!((form.resolve(), form.pivots()), (Ok(Some(number("28/5"))), 0));
    assert!(check(&cover, &form.basis(), &Settings::default()).unwrap().is_optimal());
    let duals = (0..cover.rows()).map(|i| form.dual(form.constraint(i).unwrap()).unwrap());
    assert_eq!(duals.fold(Fraction::default(), |sum, dual| sum + dual), number("28/5"));

    let long = model("Maximize\n 0.1 x + 2\nSubject To\n 3 x + y <= 1.00000000000000000001\nEnd");
    let mut form = ExactForm::from_basis(&long, solved(&long).basis().unwrap()).unwrap();
    assert_eq!(form.resolve(), Ok(Some(number("1.00000000000000000001") * number("1/30") + 2.into())));
}

#[test]
fn only_fractions_and_decimals_are_read() {
    assert_eq!(["-6/4", " +1.5e1 ", ".25", "7"].map(|text| number(text).to_string()), ["-3/2", "15/1", "1/4", "7/1"]);
    for text in ["", "1/0", "1/-2", "--1", "1.5/2", "inf", "nan", "1e99999", "0x10", "1_0"] {
        assert!(text.parse::<Fraction>().is_err(), "{text}");
    }
}
