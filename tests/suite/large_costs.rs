//! Branch-and-bound tells apart whole objectives that doubles can tell apart.

use fastrand::Rng;
use orbital_crossover::{ModelBuilder, Sense, Settings, Status, branch_and_bound};

use crate::support::model;

#[test]
fn a_billion_hides_no_unit() {
    let text =
        "Minimize\n 1000000003 a + 1000000002 b + 1000000002 c\nSubject To\n 2 a + 4 b + c >= 5\nBinaries\n a b c\nEnd";
    assert_eq!(branch_and_bound(&model(text), &Settings::default()).unwrap().objective(), Some(2_000_000_004.0));
}

/// How the objective is stated.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Statement {
    Costs,
    /// With integers that have no upper bound.
    Unbounded,
    /// Beside a continuous column that costs more than it can gain.
    Penalty,
    /// As a continuous column that a row defines.
    Column,
}

#[test]
fn random_covers_agree_with_enumeration() {
    const COLUMNS: usize = 6;
    for seed in 0..1200 {
        let mut rng = Rng::with_seed(seed);
        let statement =
            [Statement::Costs, Statement::Unbounded, Statement::Penalty, Statement::Column][seed as usize % 4];
        let base =
            10_i64.pow(rng.u32(7..=if matches!(statement, Statement::Costs | Statement::Penalty) { 15 } else { 13 }));
        let costs: Vec<i64> = (0..COLUMNS).map(|_| 3 * base + rng.i64(0..4)).collect();
        let rows: Vec<(Vec<i64>, i64)> = (0..rng.usize(1..4))
            .map(|_| {
                ((0..COLUMNS).map(|_| rng.i64(2..7)).collect(), rng.i64(3..if base > 10_i64.pow(14) { 5 } else { 9 }))
            })
            .collect();
        let sign = if rng.bool() { 1.0 } else { -1.0 };

        let mut builder = ModelBuilder::new(if sign > 0.0 { Sense::Minimize } else { Sense::Maximize });
        let upper = if statement == Statement::Unbounded { f64::INFINITY } else { 1.0 };
        for &cost in &costs {
            builder
                .add_integer_column(if statement == Statement::Column { 0.0 } else { sign * cost as f64 }, 0.0..=upper);
        }
        let terms = |numbers: &[i64]| numbers.iter().map(|&a| a as f64).enumerate().collect::<Vec<_>>();
        rows.iter().for_each(|(entries, side)| _ = builder.add_row(*side as f64.., &terms(entries)));
        if statement == Statement::Penalty {
            let shortfall = builder.add_column(sign * 24.0 * base as f64, 0.0..);
            builder.add_triplets(&[(0, shortfall, 1.0)]);
        } else if statement == Statement::Column {
            let total = builder.add_column(sign, 0.0..);
            builder.add_row(..=0.0, &[terms(&costs), vec![(total, -1.0)]].concat());
        }

        let values = if statement == Statement::Unbounded { 5_i64 } else { 2 };
        let dot = |numbers: &[i64], code: i64| {
            (0..).zip(numbers).map(|(j, a)| a * (code / values.pow(j) % values)).sum::<i64>()
        };
        let covers = |&code: &i64| rows.iter().all(|(entries, side)| dot(entries, code) >= *side);
        let best = (0..values.pow(COLUMNS as u32)).filter(covers).map(|code| dot(&costs, code)).min().unwrap();
        let found = branch_and_bound(&builder.build().unwrap(), &Settings::default().threads(1)).unwrap();
        assert_eq!(found.status(), Status::Optimal, "seed {seed}, {statement:?}");
        assert_eq!(found.objective().map(f64::round), Some(sign * best as f64), "seed {seed}, {statement:?}");
    }
}
