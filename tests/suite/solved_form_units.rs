//! The solved form's answers do not depend on units.

use orbital_crossover::Status;
use orbital_crossover::solved_form::Relation::{AtLeast, AtMost, Equal, Greater, Less};
use orbital_crossover::solved_form::{FormError, SolvedForm, Variable};

use crate::support::assert_close;
use crate::support::hard::{Decimal, Hard};

#[test]
fn a_big_m_row_is_neither_refused_nor_lax() {
    for big in [1e6, 1e10, 1e13, 1e17] {
        let mut form = SolvedForm::new();
        let (x, y) = (form.add_variable(), form.add_variable());
        form.add(&[(y, 1.0)], AtLeast, 1.0).unwrap();
        form.add(&[(x, 1.0), (y, -big)], AtLeast, 0.0).unwrap();
        assert_eq!(form.minimize(&[(x, 1.0)]), Ok(big));
        assert_eq!(form.add(&[(x, 1.0)], AtMost, big * (1.0 - 1e-6)), Err(FormError::Unsatisfiable), "{big}");
        assert_eq!(
            (form.entails(&[(x, 1.0)], AtLeast, big), form.maximize(&[(x, 1.0)])),
            (Ok(true), Ok(f64::INFINITY))
        );

        let mut form = SolvedForm::new();
        let (x, y) = (form.add_variable(), form.add_variable());
        form.add(&[(x, 1.0), (y, -big)], Equal, 0.0).unwrap();
        form.add(&[(x, 1.0)], AtLeast, 1.0).unwrap();
        assert_eq!(form.add(&[(y, 1.0)], AtMost, 0.0), Err(FormError::Unsatisfiable), "{big}");
        assert_eq!((form.entails(&[(y, 1.0)], Greater, 0.0), form.fixed()), (Ok(true), Ok(Vec::new())), "{big}");
    }
}

#[test]
fn a_small_range_is_a_range_near_zero_and_far_from_it() {
    for (lower, upper) in [(0.0, 1e-9), (1e10, 1e10 + 1.0)] {
        let mut form = SolvedForm::new();
        let x = form.add_variable();
        form.add(&[(x, 1.0)], Greater, lower).unwrap();
        form.add(&[(x, 1.0)], Less, upper).unwrap();
        assert_eq!(form.fixed_value(&[(x, 1.0)]), Ok(None));
        assert_eq!(form.add(&[(x, 1.0)], AtLeast, 2.0 * upper - lower), Err(FormError::Unsatisfiable));
    }
}

#[test]
fn random_hard_systems_have_their_true_results() {
    let mut counts = [0; 2];
    for (seed, hard) in (0..1000).map(|seed| (seed, Hard::draw(seed, 0))) {
        let ((status, optimum), mut form) = (hard.truth(Decimal(0, 0)), SolvedForm::new());
        let x: Vec<Variable> = hard.costs.iter().map(|_| form.add_variable()).collect();
        let sum = |terms: &[Decimal]| -> Vec<(Variable, f64)> {
            x.iter().zip(terms).map(|(&x, a)| (x, a.to_f64())).collect()
        };
        let mut all: Vec<_> = hard.rows.iter().map(|(terms, side)| (sum(terms), side.to_f64())).collect();
        all.extend(x.iter().map(|&x| (vec![(x, -1.0)], 0.0)));
        all.extend(x.iter().zip(&hard.upper).filter_map(|(&x, upper)| Some((vec![(x, 1.0)], (*upper)?.to_f64()))));
        fastrand::Rng::with_seed(seed).shuffle(&mut all);
        let added = all.iter().try_for_each(|(terms, side)| form.add(terms, AtMost, *side).map(drop));
        assert_eq!(
            added.clone().err(),
            (status == Status::Infeasible).then_some(FormError::Unsatisfiable),
            "seed {seed}"
        );
        if added.is_ok() {
            let least = optimum.map_or(f64::NEG_INFINITY, |optimum| optimum.to_f64().value());
            assert_close(form.minimize(&sum(&hard.costs)).unwrap(), least, seed);
        }
        counts[usize::from(added.is_ok())] += 1;
    }
    assert!(counts[0] > 20 && counts[1] > 500, "{counts:?}");
}
