//! Exact verdicts.

use std::time::Duration;

use dashu_ratio::RBig;
use orbital_crossover::BasisStatus::{Basic, Lower};
use orbital_crossover::{
    Basis, Cancel, Fraction, Limit, Model, ModelBuilder, Phase, Point, Settings, Status, branch_and_bound, check,
    crossover, generate, solve,
};

use crate::support::hard::{Decimal, Hard, dot};
use crate::support::planted::planted;
use crate::support::{assert_close, model, solved};

fn exact() -> Settings {
    Settings::default().exact(true)
}

fn optimum(model: &Model) -> String {
    let solution = solve(model, &exact()).unwrap();
    solution.exact_objective().map_or(solution.status().to_string(), |objective| objective.to_string())
}

fn rational(fraction: &Fraction) -> RBig {
    fraction.to_string().parse().unwrap()
}

#[test]
fn random_lps_have_exactly_their_true_results() {
    for (seed, hard) in (0..800).map(|seed| (seed, Hard::draw(seed, 0).rescaled(seed))) {
        let (model, truth) = (hard.model(), hard.truth(Decimal(0, 0)));
        for solution in [solve(&model, &exact()), crossover(&model, &Point::new(&vec![1.0; model.columns()]), &exact())]
        {
            let solution = solution.unwrap();
            assert_eq!((solution.status(), solution.exact_objective().as_ref().map(rational)), truth, "seed {seed}");
            let Some(values) = solution.exact_values() else { continue };
            let values: Vec<RBig> = values.iter().map(rational).collect();
            assert!(
                hard.inequalities(Decimal(0, 0)).iter().all(|(terms, side)| dot(terms, &values) <= *side),
                "seed {seed}"
            );
            let certificate = check(&model, solution.basis().unwrap(), &exact()).unwrap();
            assert!(
                certificate.is_optimal() && certificate.exact_objective() == solution.exact_objective(),
                "seed {seed}"
            );
        }
    }
}

/// All numbers differ from small integers only in their 25th digit, so every pivot that matters is made on exact errors.
#[test]
fn ties_that_doubles_cannot_see_are_broken_exactly() {
    let mut pivots = 0;
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut near = |whole: std::ops::Range<u8>| format!("{}.{:025}", rng.u8(whole), rng.u8(..9));
        let [c, a, b] = [0; 3].map(|_| [near(1..3), near(1..3), near(1..3)]);
        let text = format!(
            "Maximize\n {} x + {} y\nSubject To\n {} x + {} y <= {}\n {} x + {} y <= {}\nEnd",
            c[0], c[1], a[0], a[1], a[2], b[0], b[1], b[2]
        );
        let [c, a, b] = [c, a, b].map(|row| {
            row.map(|text| format!("{}/1{}", text.replace('.', ""), "0".repeat(25)).parse::<RBig>().unwrap())
        });
        let axis = |j: usize| (&a[2] / &a[j]).min(&b[2] / &b[j]) * &c[j];
        let cross = |p: usize, q: usize| &a[p] * &b[q] - &a[q] * &b[p];
        let corner = (!cross(0, 1).is_zero()).then(|| [cross(2, 1) / cross(0, 1), cross(0, 2) / cross(0, 1)]);
        let corner = corner.filter(|point| point.iter().all(|x| *x >= RBig::ZERO)).map(|point| dot(&c, &point));
        let solution = solve(&model(&text), &exact()).unwrap();
        assert_eq!(
            solution.exact_objective().as_ref().map(rational),
            corner.into_iter().chain([axis(0), axis(1)]).max(),
            "{text}"
        );
        pivots += solution.report().pivots.cleanup;
    }
    assert!(pivots > 30, "{pivots}");
}

#[test]
fn symmetric_models_have_their_fractions() {
    for (name, fraction) in
        [("cov-13-8-6", "429/7"), ("codbt-2-3-2", "54/17"), ("binpack-40-15", "242/25"), ("queens-9", "-9/1")]
    {
        assert_eq!(optimum(&generate(name).unwrap()), fraction, "{name}");
    }
    let mut agreed = 0;
    for (seed, model) in (0..300).map(|seed| (seed, planted(seed, false))) {
        // The others are infeasible or unbounded by the rounding of their computed data.
        let Some(found) = solve(&model, &exact()).unwrap().exact_objective() else { continue };
        assert_close(found.to_f64(), solved(&model).objective().unwrap(), seed);
        agreed += 1;
    }
    assert!(agreed > 150, "{agreed}");
}

#[test]
fn decimals_are_the_numbers_that_they_spell() {
    let long = "1.00000000000000000001";
    let lp =
        |objective: &str, rows: &str| optimum(&model(&format!("Maximize\n {objective}\nSubject To\n {rows}\nEnd")));
    assert_eq!(lp("x + 0.1 + 0.2", "3 x <= 0.1"), "1/3");
    assert_eq!(lp("0.1 x + 0.2 x", "0.1 x + 0.7 x + 0.3 <= 1.1"), "3/10");
    assert_eq!(lp("x", &format!("x <= {long}")), "100000000000000000001/100000000000000000000");
    assert_eq!(lp("x", &format!("- {long} x >= -1")), "100000000000000000000/100000000000000000001");
    assert_eq!(lp("x", &format!("x >= {long}\n x <= 1")), "infeasible");
    assert_eq!(lp("x", &format!("y >= 0\nBounds\n {long} <= x <= 1")), "infeasible");
    assert_eq!(lp("x", "0.30000000000000004 <= x + 0.1 <= 0.30000000000000004"), "5000000000000001/25000000000000000");
    assert_eq!(lp(&format!("{long} x - y"), "x - y <= 0"), "unbounded");
    assert_eq!(lp("1e-400 x", "1e-400 x <= 1"), "1/1");
    assert_eq!(lp("x", &format!("{long} x - x <= 1")), "100000000000000000000/1");
    let mps = |cost: &str, range: &str| {
        optimum(&model(&format!(
            "ROWS\n N o\n E r\nCOLUMNS\n x o {cost} r 1\nRHS\n r 0.3 o 0.1\nRANGES\n r {range}\nENDATA"
        )))
    };
    assert_eq!(
        [mps("1", "-0.1"), mps("-1", "0.6"), mps("1.0000000000000001D0", "0")],
        ["1/10", "-1/1", "20000000000000003/100000000000000000"]
    );

    let mut builder = ModelBuilder::default();
    builder.add_column(0.1, 0.3..);
    assert_eq!(optimum(&builder.build().unwrap()), "3/100");
    let endless = solve(&model("Minimize\n 1e-99999 x\nEnd"), &exact()).unwrap_err().to_string();
    assert!(endless.contains("the cost of column 'x' is past the limit"), "{endless}");
}

#[test]
fn an_exact_check_has_no_tolerance_and_knows_singular_from_nearly_so() {
    let faults = |second: &str, columns: &[_], rows: &[_]| {
        let model = model(&format!("Minimize\n x + y\nSubject To\n x + y >= 1\n {second}\nEnd"));
        let certificate = check(&model, &Basis::new(columns, rows), &exact()).unwrap();
        certificate.faults().iter().map(ToString::to_string).collect::<String>()
    };
    assert!(
        faults("x >= 1.00000000000000000001", &[Basic, Lower], &[Lower, Basic]).contains("less than a double can show")
    );
    assert!(faults("0.3 x + 0.3 y >= 0.3", &[Basic; 2], &[Lower; 2]).contains("singular"));
    assert_eq!(faults("0.30000000000000000001 x + 0.3 y >= 0.3", &[Basic; 2], &[Lower; 2]), "");
}

#[test]
fn duals_are_exact_in_the_models_sense() {
    let solution = solve(&model("Maximize\n x + y\nSubject To\n 3 x <= 1\n 0.7 y <= 2\nEnd"), &exact()).unwrap();
    let text = |all: Option<Vec<Fraction>>| {
        all.unwrap().iter().map(|x| format!("{} {}", x.numerator(), x.denominator())).collect::<Vec<_>>()
    };
    assert_eq!([text(solution.exact_values()), text(solution.exact_duals())], [["1 3", "20 7"], ["1 3", "10 7"]]);
    assert_eq!(
        (solution.values().unwrap(), solved(&generate("cov-5-3-2").unwrap()).exact_objective()),
        (&[1.0 / 3.0, 20.0 / 7.0][..], None)
    );
}

#[test]
fn limits_end_exact_work_and_branch_and_bound_refuses_it() {
    let (model, cancel) = (generate("cov-11-6-4").unwrap(), Cancel::new());
    let basis = solved(&model).basis().cloned().unwrap();
    assert_eq!(check(&model, &basis, &exact().time_limit(Duration::ZERO)).unwrap().limit(), Some(Limit::Time));
    let late = exact().cancel(cancel.clone()).on_progress(move |at| {
        if at.phase == Phase::Certify {
            cancel.cancel();
        }
    });
    assert_eq!(solve(&model, &late).unwrap().status(), Status::Limit(Limit::Interrupt));
    assert!(branch_and_bound(&model, &exact()).is_err());
}
