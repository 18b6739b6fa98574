//! A basis stays optimal just inside each range, and not just outside.

use fastrand::Rng;
use orbital_crossover::{BasisStatus, EditableModel, Model, ModelBuilder, Ranges, Sense, Settings, Solution, check};

use crate::support::solved;

/// With bounds and rows of every kind. It is degenerate if its numbers are `whole`.
fn draw(seed: u64, is_whole: bool) -> Model {
    let (rng, sense) = (&mut Rng::with_seed(seed), [Sense::Minimize, Sense::Maximize][seed as usize % 2]);
    let number = |rng: &mut Rng| if is_whole { rng.i32(1..4).into() } else { 10_f64.powf(3.0 * rng.f64() - 1.0) };
    let bounds = |rng: &mut Rng| match (rng.usize(..8), -number(rng), number(rng)) {
        (0, lower, _) => lower..=f64::INFINITY,
        (1, _, upper) => f64::NEG_INFINITY..=upper,
        (2, lower, _) => lower / 64.0..=lower / 64.0,
        (_, lower, upper) => lower..=upper,
    };
    let mut builder = ModelBuilder::new(sense);
    (0..9).for_each(|_| _ = builder.add_column(number(rng) - number(rng), bounds(rng)));
    for _ in 0..6 {
        let terms: Vec<_> = (0..4).map(|_| (rng.usize(..9), number(rng) * [1.0, -1.0][rng.usize(..2)])).collect();
        builder.add_row(bounds(rng), &terms);
    }
    builder.build().unwrap()
}

fn optima(is_whole: bool) -> impl Iterator<Item = (u64, Model, Solution, Ranges)> {
    (0..150).filter_map(move |seed| {
        let model = draw(seed, is_whole);
        let solution = solved(&model);
        let ranges = solution.ranges(&model, &Settings::default()).ok()?.unwrap();
        Some((seed, model, solution, ranges))
    })
}

#[test]
fn each_range_ends_where_the_basis_stops_being_optimal() {
    let mut ends = 0;
    for (seed, model, solution, ranges) in optima(false).chain(optima(true)) {
        let (basis, (lower, upper)) = (solution.basis().unwrap(), model.row_bounds());
        let holds = |v: usize, value: f64| {
            let mut plan = EditableModel::new(model.clone());
            match v.checked_sub(model.columns()).map(|i| (i, basis.rows()[i], solution.activities().unwrap()[i])) {
                None => plan.set_cost(v, value),
                Some((i, ..)) if lower[i] == upper[i] => plan.set_row_bounds(i, value..=value),
                Some((i, BasisStatus::Lower, _)) => plan.set_row_bounds(i, value..=upper[i]),
                Some((i, BasisStatus::Basic, at)) if at - lower[i] <= upper[i] - at => {
                    plan.set_row_bounds(i, value..=upper[i])
                }
                Some((i, ..)) => plan.set_row_bounds(i, lower[i]..=value),
            }
            .unwrap();
            check(plan.model(), basis, &Settings::default().tolerance(1e-11)).unwrap().is_optimal()
        };
        for (v, &(low, high)) in ranges.costs().iter().chain(ranges.sides()).enumerate() {
            for (end, outwards) in [(low, -1.0), (high, 1.0)] {
                let step = outwards * 1e-5 * (1.0 + end.abs());
                if end.is_infinite() {
                    assert!(holds(v, outwards * 1e9), "seed {seed}, variable {v}");
                } else {
                    assert!(!holds(v, end + step), "seed {seed}, variable {v}");
                    assert!(high - low < 2.0 * step.abs() || holds(v, end - step), "seed {seed}, variable {v}");
                    ends += 1;
                }
            }
        }
    }
    assert!(ends > 3000, "{ends}");
}

#[cfg(feature = "highs")]
#[test]
fn ranges_agree_with_highs_where_the_optimum_is_unique() {
    use crate::support::{assert_close, oracle};
    let mut compared = 0;
    for (seed, model, solution, ranges) in optima(false) {
        let ([costs, sides], (lower, upper)) = (oracle::ranges(&model), model.row_bounds());
        let (columns, rows) = (model.column_bounds(), solution.basis().unwrap().rows());
        // HiGHS ranges a fixed column as if it could move, lets a row's bound cross its other one, and ranges a basic
        // row's activity.
        let costs =
            (0..model.columns()).filter(|&j| columns.0[j] < columns.1[j]).map(|j| (ranges.costs()[j], costs[j]));
        let sides = (0..model.rows()).filter_map(|i| match rows[i] {
            BasisStatus::Basic => None,
            _ if lower[i] == upper[i] => Some((ranges.sides()[i], sides[i])),
            BasisStatus::Lower => Some((ranges.sides()[i], (sides[i].0, sides[i].1.min(upper[i])))),
            _ => Some((ranges.sides()[i], (sides[i].0.max(lower[i]), sides[i].1))),
        });
        for (ours, theirs) in costs.chain(sides) {
            assert_close(ours.0, theirs.0, (seed, ours, theirs));
            assert_close(ours.1, theirs.1, (seed, ours, theirs));
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}
