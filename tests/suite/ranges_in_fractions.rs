//! Ranges of models whose entries span many orders of magnitude, beside a dense tableau in fractions.

use dashu_ratio::RBig;
use fastrand::Rng;
use orbital_crossover::{Basis, BasisStatus, Fraction, Model, ModelBuilder, Sense, Settings, solve};

use crate::support::{fixture, solved};

type Range = [Option<RBig>; 2];

fn rational(fraction: &Fraction) -> RBig {
    fraction.to_string().parse().unwrap()
}

fn decimal(number: f64) -> Option<RBig> {
    number.is_finite().then(|| rational(&format!("{number:e}").parse().unwrap()))
}

/// With one digit in each number, from 1e-6 to 1e6, so that some cancel.
fn draw(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let number = |rng: &mut Rng| format!("{}e{}", rng.u8(1..10), rng.i32(-6..6)).parse::<f64>().unwrap();
    let signed = |rng: &mut Rng| number(rng) * if rng.usize(..4) == 0 { -1.0 } else { 1.0 };
    let (mut builder, columns) = (ModelBuilder::new(Sense::Maximize), rng.usize(3..9));
    for _ in 0..columns {
        builder.add_column(signed(rng), 0.0..=if rng.usize(..3) == 0 { number(rng) } else { f64::INFINITY });
    }
    for _ in 0..rng.usize(2..8) {
        let entry = |j| if rng.usize(..5) < 3 { Some((j, signed(rng))) } else { None };
        let terms: Vec<_> = (0..columns).filter_map(entry).collect();
        let (upper, lower) = (if rng.usize(..8) == 0 { 0.0 } else { number(rng) }, -number(rng));
        builder.add_row([f64::NEG_INFINITY, f64::NEG_INFINITY, lower, upper][rng.usize(..4)]..=upper, &terms);
    }
    builder.build().unwrap()
}

/// `origin` plus the steps that keep each `value + step · rate` within its bounds.
fn reach(origin: &RBig, moving: impl Iterator<Item = (RBig, RBig, Range)>) -> Range {
    let [mut low, mut high]: Range = [None, None];
    for (value, rate, bounds) in moving.filter(|(_, rate, _)| !rate.is_zero()) {
        let [first, second] = bounds.map(|bound| Some(origin + (bound? - &value) / &rate));
        let (least, most) = if rate > RBig::ZERO { (first, second) } else { (second, first) };
        (low, high) = (low.max(least), high.into_iter().chain(most).min());
    }
    [low, high]
}

/// The ranges of a model that is maximised, from the tableau of `Ax − s = 0` at an exactly optimal basis.
fn true_ranges(model: &Model, basis: &Basis) -> Vec<Range> {
    let (m, n, statuses) = (model.rows(), model.columns(), [basis.columns(), basis.rows()].concat());
    let lower: Vec<_> = [model.column_bounds().0, model.row_bounds().0].concat().into_iter().map(decimal).collect();
    let upper: Vec<_> = [model.column_bounds().1, model.row_bounds().1].concat().into_iter().map(decimal).collect();
    let costs: Vec<RBig> = (0..n + m).map(|v| decimal(*model.costs().get(v).unwrap_or(&0.0)).unwrap()).collect();
    let mut tableau = vec![vec![RBig::ZERO; n + m]; m];
    model.entries().for_each(|(i, j, a)| tableau[i][j] = decimal(a).unwrap());
    (0..m).for_each(|i| tableau[i][n + i] = RBig::NEG_ONE);
    let basic: Vec<usize> = (0..n + m).filter(|&v| statuses[v] == BasisStatus::Basic).collect();
    for (k, &v) in basic.iter().enumerate() {
        let found = (k..m).find(|&i| !tableau[i][v].is_zero()).unwrap();
        tableau.swap(k, found);
        let pivot_row: Vec<RBig> = tableau[k].iter().map(|a| a / &tableau[k][v]).collect();
        for row in &mut tableau {
            *row = row.iter().zip(&pivot_row).map(|(a, b)| a - b * &row[v]).collect();
        }
        tableau[k] = pivot_row;
    }
    let held = |v: usize| match statuses[v] {
        BasisStatus::Lower => lower[v].clone().unwrap(),
        BasisStatus::Upper => upper[v].clone().unwrap(),
        _ => RBig::ZERO,
    };
    let value = |k: usize| (0..n + m).fold(RBig::ZERO, |sum, v| sum - &tableau[k][v] * held(v));
    let reduced = |v: usize| (0..m).fold(costs[v].clone(), |sum, k| sum - &costs[basic[k]] * &tableau[k][v]);
    let sign = |v: usize| match statuses[v] {
        _ if lower[v] == upper[v] => [None, None],
        BasisStatus::Lower => [None, Some(RBig::ZERO)],
        _ => [Some(RBig::ZERO), None],
    };
    let range = |v: usize| match (basic.iter().position(|&other| other == v), v < n) {
        (None, true) => reach(&costs[v], [(reduced(v), RBig::ONE, sign(v))].into_iter()),
        (Some(k), true) => {
            let nonbasic = (0..n + m).filter(|other| !basic.contains(other));
            reach(&costs[v], nonbasic.map(|other| (reduced(other), -&tableau[k][other], sign(other))))
        }
        (None, false) => {
            let other_bound = match statuses[v] {
                _ if lower[v] == upper[v] => [None, None],
                BasisStatus::Lower => [None, upper[v].clone()],
                _ => [lower[v].clone(), None],
            };
            let moving = |k: usize| (value(k), -&tableau[k][v], [lower[basic[k]].clone(), upper[basic[k]].clone()]);
            reach(&held(v), (0..m).map(moving).chain([(held(v), RBig::ONE, other_bound)]))
        }
        (Some(k), false) => match (&lower[v], upper[v].as_ref().unwrap()) {
            (Some(lower), upper) if lower == upper => [Some(value(k)), Some(value(k))],
            (Some(lower), upper) if value(k) - lower <= upper - value(k) => [None, Some(value(k))],
            _ => [Some(value(k)), None],
        },
    };
    (0..n + m).map(range).collect()
}

#[test]
fn ranges_agree_with_a_tableau_in_fractions() {
    let (settings, mut models) = (Settings::default(), 0);
    for seed in 0..2000 {
        let model = draw(seed);
        let (solution, exact) = (solved(&model), solve(&model, &settings.clone().exact(true)).unwrap());
        let Some(basis) = exact.basis() else { continue };
        let (expected, found) = (true_ranges(&model, basis), exact.ranges(&model, &settings).unwrap().unwrap());
        let fractions = found.exact_costs().unwrap().iter().chain(found.exact_sides().unwrap());
        let fractions: Vec<Range> =
            fractions.map(|ends| ends.each_ref().map(|end| end.as_ref().map(rational))).collect();
        assert_eq!(fractions, expected, "seed {seed}");
        if solution.basis() != Some(basis) {
            continue;
        }
        let rounded = solution.ranges(&model, &settings).unwrap().unwrap();
        let pairs = rounded.costs().iter().chain(rounded.sides()).zip(found.costs().iter().chain(found.sides()));
        for (v, (ours, exact)) in pairs.enumerate() {
            let is_near = |a: f64, b: f64| a == b || (a - b).abs() <= 1e-12 * a.abs().min(b.abs());
            assert!(
                is_near(ours.0, exact.0) && is_near(ours.1, exact.1),
                "seed {seed}, {v}: {ours:?} is not {exact:?}"
            );
        }
        models += 1;
    }
    assert!(models > 800, "{models}");
}

#[test]
fn tiny_entries_of_the_tableau_limit_a_range() {
    let ranges = |name: &str| {
        let model = fixture(name);
        solved(&model).ranges(&model, &Settings::default()).unwrap().unwrap()
    };
    assert!((ranges("defaults/wide-entries.lp").costs()[0].1 - 67_708.33).abs() < 0.01);
    assert_eq!(ranges("defaults/filters.lp").sides()[0], (0.0, 3.0));
}

#[test]
fn the_rounding_error_of_a_zero_limits_nothing() {
    // The last column stays at its bound of zero whatever the first row's side is.
    for [a, b, c] in [[0.1, 0.2, 0.3], [1.0 / 3.0, 1.0 / 7.0, 10.0 / 21.0]] {
        let mut builder = ModelBuilder::new(Sense::Minimize);
        let [w, x, y] = [0; 3].map(|_| builder.add_column(1.0, 0.0..));
        let z = builder.add_column(1.0, 0.0..);
        builder.add_row(1.0..=1.0, &[(w, 1.0)]);
        builder.add_row(0.0..=0.0, &[(w, 1.0), (x, -1.0)]);
        builder.add_row(0.0..=0.0, &[(w, 1.0), (y, -1.0)]);
        builder.add_row(0.0..=0.0, &[(w, a), (x, b), (y, -c), (z, 1.0)]);
        let (model, settings) = (builder.build().unwrap(), Settings::default());
        let basis = Basis::new(&[BasisStatus::Basic; 4], &[BasisStatus::Lower; 4]);
        let solution = orbital_crossover::solve_from(&model, &basis, &settings).unwrap();
        assert_eq!(solution.ranges(&model, &settings).unwrap().unwrap().sides()[0], (0.0, f64::INFINITY));
    }
}
