//! The range of a dual over all optimal solutions.

use fastrand::Rng;
use orbital_crossover::{EditableModel, Fraction, Model, Point, Sense, Settings, Status};

use crate::support::planted::planted;
use crate::support::{Folder, assert_close, in_units, solved};

/// The rates at which the optimum changes as a row's sides move down and up, from exact solves with a tiny step.
fn slopes(model: &Model, row: usize) -> [f64; 2] {
    let (mut plan, exact) = (EditableModel::new(model.clone()), Settings::default().exact(true));
    let optimum = plan.solve(&exact).unwrap().exact_objective().unwrap();
    let sign = if model.sense() == Sense::Minimize { 1.0 } else { -1.0 };
    let ends = [-1e-30, 1e-30].map(|step| {
        let moved = |side: f64| match Fraction::try_from(side) {
            Ok(side) => std::ops::Bound::Included(side + Fraction::try_from(step).unwrap()),
            Err(_) => std::ops::Bound::Unbounded,
        };
        plan.set_exact_row_bounds(row, (moved(model.row_bounds().0[row]), moved(model.row_bounds().1[row]))).unwrap();
        let moved = plan.solve(&exact).unwrap().exact_objective();
        moved.map_or(sign * step * f64::INFINITY, |moved| (moved - optimum.clone()).to_f64() / step)
    });
    [ends[0].min(ends[1]), ends[0].max(ends[1])]
}

/// Small whole numbers, with a planted solution that touches most rows and bounds.
fn degenerate(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let mut builder = orbital_crossover::ModelBuilder::new(if rng.bool() { Sense::Minimize } else { Sense::Maximize });
    let values: Vec<f64> = (0..rng.usize(3..14)).map(|_| rng.u8(..3).into()).collect();
    values.iter().for_each(|_| _ = builder.add_column(rng.i8(-4..9).into(), 0.0..=2.0));
    for _ in 0..rng.usize(2..12) {
        let terms: Vec<(usize, f64)> = (0..3).map(|_| (rng.usize(..values.len()), rng.i8(-3..4).into())).collect();
        let activity: f64 = terms.iter().map(|&(j, a)| a * values[j]).sum();
        let [below, above] = [0; 2].map(|_| [0.0, 0.0, 1.0, f64::INFINITY][rng.usize(..4)]);
        builder.add_row(activity - below..=activity + above, &terms);
    }
    builder.build().unwrap()
}

fn price_ranges(model: &Model) -> Vec<(f64, f64)> {
    let rows = Vec::from_iter(0..model.rows());
    solved(model).price_ranges(model, &rows, &Settings::default()).unwrap().unwrap()
}

#[test]
fn the_ends_are_the_slopes_of_the_optimum_in_any_units() {
    let mut kinds = [0; 3];
    for (seed, model) in (0..250).map(|seed| (seed, degenerate(seed))) {
        let mut rng = Rng::with_seed(seed);
        let units: Vec<f64> = (0..model.rows()).map(|_| 10_f64.powi(rng.i32(-4..5))).collect();
        let mut next = units.iter().copied();
        let rescaled = price_ranges(&in_units(&model, || next.next().unwrap(), || 10_f64.powi(rng.i32(-4..5)), 1e3));
        for (row, (low, high)) in price_ranges(&model).into_iter().enumerate() {
            let (expected, other) =
                (slopes(&model, row), [rescaled[row].0, rescaled[row].1].map(|end| end * units[row] / 1e3));
            for (found, expected) in [low, high].into_iter().chain(other).zip(expected.repeat(2)) {
                assert_close(found, expected, (seed, row));
            }
            assert_eq!([low == high, other[0] == other[1]], [expected[0] == expected[1]; 2], "{seed}, {row}");
            kinds[usize::from(low < high) + usize::from((high - low).is_infinite())] += 1;
        }
    }
    assert!(kinds.iter().all(|&count| count > 100), "{kinds:?}");
}

#[test]
fn a_big_m_a_penalty_and_a_huge_value_hide_no_range() {
    let big_m = |m: &str| {
        format!(
            "3 a + 2 b + 2 c + 30.5 d\nSubject To\n - a - b + c + d >= 3\n 2 b + 2 c <= 2\n - a - {m} b - d <= -2\n \
             - a + b <= 0\nBounds\n a <= 0\n b <= 1\n c <= 6\n d <= 7"
        )
    };
    let far = "30 a + 44 b + z\nSubject To\n a + b = 99.9\n z + y >= 1e12\n z - y = 0\nBounds\n a <= 100";
    for text in [&big_m("1e7"), &big_m("1e9"), "0.5 a + 1e9 b\nSubject To\n a + b = 50\nBounds\n a <= 50", far] {
        let model = crate::support::model(&format!("Minimize\n {text}\nEnd"));
        let point = Point::new(solved(&model).values().unwrap()).with_duals(&vec![9e8; model.rows()]);
        let other = orbital_crossover::crossover(&model, &point, &Settings::default()).unwrap();
        let others =
            other.price_ranges(&model, &Vec::from_iter(0..model.rows()), &Settings::default()).unwrap().unwrap();
        for (row, (own, other)) in price_ranges(&model).into_iter().zip(others).enumerate() {
            let ends = [own.0, own.1, other.0, other.1].into_iter().zip(slopes(&model, row).repeat(2));
            ends.for_each(|(found, expected)| assert_close(found, expected, (text, row)));
        }
    }
}

#[test]
fn the_ranges_hold_the_duals_and_do_not_depend_on_the_basis() {
    for (seed, model) in (0..200).map(|seed| (seed, planted(seed, false))) {
        let settings = Settings::default().symmetry(orbital_crossover::Symmetry::None);
        let (other, rows) = (orbital_crossover::solve(&model, &settings).unwrap(), Vec::from_iter(0..model.rows()));
        if other.status() == Status::Optimal {
            let ranges = other.price_ranges(&model, &rows, &settings).unwrap().unwrap();
            for ((own, (low, high)), dual) in price_ranges(&model).into_iter().zip(ranges).zip(other.duals().unwrap()) {
                assert!(low <= *dual && *dual <= high, "seed {seed}");
                assert_close(own.0, low, seed);
                assert_close(own.1, high, seed);
            }
        }
    }
}

#[test]
fn the_table_has_the_ranges_of_the_rows_that_match() {
    let folder = Folder::new();
    let grid = "Minimize\n 30 coal + 44 gas + 50 oil\nSubject To\n bus[1]: coal + gas = 100\n bus[2]: oil = 5\n\
                fuel: coal <= 100\nEnd";
    folder.write("grid.lp", grid);
    for command in ["solve grid.lp --solution grid.sol", "crossover grid.lp --from grid.sol --exact"] {
        folder.shell(&format!("orbx {command} --table grid.csv --prices 'bus[*]'")).exits(0);
        let table = folder.read("grid.csv");
        let ends: Vec<Vec<&str>> = table.lines().map(|line| line.rsplitn(3, ',').take(2).collect()).collect();
        assert_eq!(ends[0], ["dual_high", "dual_low"]);
        assert_eq!(ends[3..], [["", ""], ["44.0", "30.0"], ["50.0", "50.0"], ["", ""]]);
    }
    folder.shell("orbx solve grid.lp --table grid.csv --prices bus").exits(2).says("no row's name matches 'bus'");
    folder.shell("orbx solve grid.lp --prices fuel").exits(2).says("--table");
    let grid = crate::support::model(grid);
    assert!(
        solved(&grid).price_ranges(&grid, &[3], &Settings::default()).unwrap_err().to_string().contains("no row 3")
    );
}
