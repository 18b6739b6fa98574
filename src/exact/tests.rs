use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::effort::{Effort, Halt};
use super::elimination::RationalLu;
use super::lifting::lift;
use super::reconstruction::denominator;
use super::vector::{IntegerLines, dot, transposed};
use crate::linalg::EquilibratedLu;
use crate::numeric::{Decimal, Packed};
use crate::runtime::Control;

#[test]
fn a_decimal_is_what_it_spells() {
    let parsed = |text: &str| Decimal::parse(text).map(|decimal| (decimal.digits.to_string(), decimal.exponent));
    assert_eq!(parsed("-.250D+01"), Some(("-25".into(), -1)));
    assert_eq!(parsed("+1.00000000000000000001"), Some(("100000000000000000001".into(), -20)));
    assert_eq!([parsed("0e-99999999999"), parsed("1e-99999")], [Some(("0".into(), 0)), None]);
    for (value, text) in [(0.1, "0.1"), (-123.456, "-123.456"), (0.1 + 0.2, "0.30000000000000004"), (3e-9, "3e-9")] {
        assert_eq!(Some(Decimal::shortest(value)), Decimal::parse(text));
    }
}

#[test]
fn enough_digits_show_the_denominator_and_too_few_show_none() {
    let (control, three) = (Control::default(), UBig::from(3_u8));
    for power in [0, 1, 5, 50, 700] {
        let (q, p) = (three.pow(power), -IBig::from(7).pow(power + 1));
        let found =
            |bits: usize| denominator(&((&p << bits) / &q), bits, 1, &Effort::new(&control, Effort::ANY)).unwrap();
        assert_eq!(found(4 * power + 40), Some(q.clone()));
        assert_eq!(found(3 * power), None);
    }
}

fn random_system(rng: &mut Rng, size: usize) -> (IntegerLines, Vec<IBig>) {
    let units: Vec<IBig> = (0..size).map(|_| IBig::from(10).pow(rng.usize(..25))).collect();
    let mut row = |i: usize| {
        let columns: Vec<usize> = (0..size).filter(|&j| i == j || rng.usize(..size) < 3).collect();
        columns.into_iter().map(|j| (j as u32, &units[j] * (rng.i32(-999..999) | 1))).collect()
    };
    ((0..size).map(&mut row).collect(), (0..size).map(|_| IBig::from(rng.i32(-9..9)) << rng.usize(..200)).collect())
}

#[test]
fn lifting_and_elimination_both_solve_exactly() {
    let (mut rng, control) = (Rng::with_seed(1), Control::default());
    let effort = Effort::new(&control, Effort::ANY);
    for size in [1, 2, 3, 5, 10, 40, 80] {
        let (rows, given) = random_system(&mut rng, size);
        let (columns, mut plain) = (transposed(&rows, size), Packed::default());
        columns.iter().for_each(|line| plain.push_line(line.iter().map(|(i, a)| (*i as usize, a.to_f64().value()))));
        let (lu, rational) =
            (EquilibratedLu::new(plain.clone(), 12, &control).unwrap(), RationalLu::new(&rows, &effort).unwrap());
        for (equations, is_transposed) in [(&rows, false), (&columns, true)] {
            let lifted = lift(&lu, is_transposed, equations, &given, &effort).unwrap().unwrap();
            for solution in [lifted, rational.solve(&given, is_transposed, &effort).unwrap()] {
                for (line, side) in equations.iter().zip(&given) {
                    assert_eq!(dot(line, &solution.numerators), side * &solution.denominator, "{size}");
                }
            }
        }
        assert_eq!(lift(&lu, false, &rows, &given, &Effort::new(&control, 10)).err(), Some(Halt::Spent));
    }
}
