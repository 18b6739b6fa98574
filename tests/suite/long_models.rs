//! Long plain LPs, which have their own start and their own way to the ranges.

use fastrand::Rng;
use orbital_crossover::{Basis, BasisStatus, Model, ModelBuilder, Sense, Settings, solve_from};

/// An LP with its optimal basis, whose columns link 100 equations into a path, a tree or a cycle with some of those.
fn network(seed: u64) -> (Model, Basis) {
    const NODES: usize = 100;
    let rng = &mut Rng::with_seed(seed);
    let gains: &[f64] = [&[-1.0][..], &[1.0, -1.0], &[-1.0, -0.9, 1.1], &[-2.0, 0.5, 1.0]][seed as usize % 4];
    // Decimal gains leave the data rounded, so that no value may be at its bound.
    let least = u8::from(gains.contains(&1.1));
    let decimal = |number: f64| format!("{number:.6}").parse::<f64>().unwrap();
    let duals: Vec<f64> = (0..NODES).map(|_| f64::from(rng.i8(-5..6))).collect();
    let (mut builder, mut rows, mut values) = (ModelBuilder::new(Sense::Minimize), vec![Vec::new(); NODES], Vec::new());
    for j in 0..NODES + 40 {
        let entries = match j {
            0 if seed.is_multiple_of(3) => vec![(0, 1.0)],
            0 => vec![(0, 3.0), (rng.usize(1..NODES), 1.0)],
            1..NODES => {
                let parent = if rng.usize(..30) == 0 { rng.usize(..j) } else { j - 1 };
                vec![(j, 1.0), (parent, gains[rng.usize(..gains.len())])]
            }
            _ => vec![(rng.usize(..NODES / 2), 1.0), (rng.usize(NODES / 2..NODES), -1.0)],
        };
        let slack = f64::from(rng.u8(least..90));
        let (value, reduced) = if j < NODES { (slack, 0.0) } else { (0.0, slack) };
        let cost = entries.iter().map(|&(i, a)| a * duals[i]).sum::<f64>() + reduced;
        builder.add_column(decimal(cost), 0.0..=if rng.bool() { 100.0 } else { f64::INFINITY });
        entries.into_iter().for_each(|(i, a)| rows[i].push((j, a)));
        values.push(value);
    }
    rows.extend((0..10).map(|_| (0..3).map(|k| (rng.usize(..NODES), [1.0, -1.0, 1.0][k])).collect()));
    for (i, terms) in rows.iter().enumerate() {
        let activity = decimal(terms.iter().map(|&(j, a)| a * values[j]).sum());
        builder.add_row(
            activity - if i < NODES { 0.0 } else { 3.0 }..=activity + if i < NODES { 0.0 } else { 7.0 },
            terms,
        );
    }
    let statuses = |first, rest, count| [vec![first; NODES], vec![rest; count]].concat();
    let (basic, lower) = (BasisStatus::Basic, BasisStatus::Lower);
    (builder.build().unwrap(), Basis::new(&statuses(basic, lower, 40), &statuses(lower, basic, 10)))
}

#[test]
fn ranges_along_paths_trees_and_cycles_are_those_of_fractions() {
    for seed in 0..48 {
        let (model, basis) = network(seed);
        let [rounded, exact] = [false, true].map(|exact| {
            let settings = Settings::default().exact(exact);
            let solution = solve_from(&model, &basis, &settings).unwrap();
            assert_eq!(solution.report().pivots.cleanup, 0, "seed {seed}");
            let ranges = solution.ranges(&model, &settings).unwrap().unwrap();
            [ranges.costs(), ranges.sides()].concat()
        });
        for (v, (ours, exact)) in rounded.iter().zip(exact).enumerate() {
            let is_near = |a: f64, b: f64| a == b || (a - b).abs() <= 1e-12 * a.abs().min(b.abs());
            assert!(
                is_near(ours.0, exact.0) && is_near(ours.1, exact.1),
                "seed {seed}, {v}: {ours:?} is not {exact:?}"
            );
        }
    }
}

#[cfg(feature = "highs")]
#[test]
fn cheap_pivots_solve_a_knapsack_and_a_plan_of_stock_unless_a_method_is_named() {
    use orbital_crossover::{Route, solve};

    let rng = &mut Rng::with_seed(0);
    let mut knapsack = ModelBuilder::new(Sense::Maximize);
    let items: Vec<_> = (0..6000).map(|_| (knapsack.add_column(rng.f64(), 0.0..=1.0), 0.1 + rng.f64())).collect();
    knapsack.add_row(..=1500.0, &items);
    let (mut plan, mut carried) = (ModelBuilder::new(Sense::Minimize), None);
    for _ in 0..3000 {
        let (made, kept) = (plan.add_column(5.0 + 9.0 * rng.f64(), 0.0..=12.0), plan.add_column(1.0, 0.0..));
        let demand = f64::from(rng.u8(1..10));
        plan.add_row(demand..=demand, &Vec::from_iter([(made, 1.0), (kept, -1.0)].into_iter().chain(carried)));
        carried = Some((kept, 1.0));
    }
    for model in [knapsack, plan].map(|builder| builder.build().unwrap()) {
        let [ours, theirs] =
            [Route::Automatic, Route::Barrier].map(|route| solve(&model, &Settings::default().method(route)).unwrap());
        assert!(ours.report().method.is_none() && theirs.report().method.is_some());
        crate::support::assert_close(ours.objective().unwrap(), theirs.objective().unwrap(), model.rows());
    }
}
