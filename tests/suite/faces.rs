//! The reductions of a point's faces, on sparse LPs that are built around an optimal point.

use fastrand::Rng;
use orbital_crossover::{Model, ModelBuilder, Point, Sense, Settings, Status, Symmetry, crossover, generate};

use crate::support::assert_close;
use crate::support::verify::{assert_optimal, assert_proves};

const INFINITY: f64 = f64::INFINITY;

/// Each shape is mostly the work of one reduction.
#[derive(Clone, Copy, Debug)]
enum Shape {
    /// Rows of one or two terms: singletons, and on the primal face merges.
    ShortRows,
    /// Columns of one or two entries: slacks, and on the dual face merges.
    ShortColumns,
    /// Few patterns, each in several multiples.
    Parallel,
    /// Lines of up to five entries, which leave parts for the LU.
    Mixed,
}

const SHAPES: [Shape; 4] = [Shape::ShortRows, Shape::ShortColumns, Shape::Parallel, Shape::Mixed];

struct Planted {
    builder: ModelBuilder,
    values: Vec<f64>,
    duals: Vec<f64>,
    objective: f64,
}

/// Bounds of any kind around `value`, and a reduced cost that goes with them, which may be zero at a bound.
fn bounds_and_price(value: f64, rng: &mut Rng) -> (f64, f64, f64) {
    let mut room = || if rng.usize(..3) == 0 { INFINITY } else { f64::from(rng.u8(1..9)) / 2.0 };
    let (below, above, price) = (room(), room(), f64::from(rng.u8(..5)));
    match rng.usize(..8) {
        0 | 1 => (value, value + above, price),
        2 => (value - below, value, -price),
        3 => (value, value, price - 2.0),
        _ => (value - below, value + above, 0.0),
    }
}

/// All numbers are short in binary, so the point is exactly optimal.
fn plant(shape: Shape, size: usize, rng: &mut Rng) -> Planted {
    let (m, n) = (rng.usize(1..=size), rng.usize(1..=size));
    let entry = |rng: &mut Rng| [1.0, -1.0, 1.0, -1.0, 2.0, -0.5, 3.0][rng.usize(..7)];
    let mut rows = vec![Vec::<(usize, f64)>::new(); m];
    for i in 0..m {
        let count = match shape {
            Shape::ShortColumns => 0,
            Shape::Mixed => rng.usize(..6),
            _ => rng.usize(1..5).min(2),
        };
        rows[i] = (0..count).map(|_| (rng.usize(..n), entry(rng))).collect();
        if matches!(shape, Shape::Parallel) && i > 0 && rng.bool() {
            let factor = entry(rng);
            rows[i] = rows[rng.usize(..i.min(size / 3 + 1))].iter().map(|&(j, a)| (j, a * factor)).collect();
        }
    }
    for j in (0..n).filter(|_| matches!(shape, Shape::ShortColumns)) {
        (0..rng.usize(1..5).min(2)).for_each(|_| rows[rng.usize(..m)].push((j, entry(rng))));
    }
    let values: Vec<f64> = (0..n).map(|_| f64::from(rng.i8(-4..5))).collect();
    let activity = |terms: &[(usize, f64)]| terms.iter().map(|&(j, a)| a * values[j]).sum();
    let sides: Vec<_> = rows.iter().map(|terms| bounds_and_price(activity(terms), rng)).collect();
    let (mut builder, mut costs, mut objective) = (ModelBuilder::new(Sense::Minimize), vec![0.0; n], 0.0);
    rows.iter().zip(&sides).for_each(|(terms, side)| terms.iter().for_each(|&(j, a)| costs[j] += a * side.2));
    for (&value, cost) in values.iter().zip(costs) {
        let (lower, upper, price) = bounds_and_price(value, rng);
        builder.add_column(cost + price, lower..=upper);
        objective += (cost + price) * value;
    }
    rows.iter().zip(&sides).for_each(|(terms, side)| _ = builder.add_row(side.0..=side.1, terms));
    Planted { builder, values, duals: sides.iter().map(|side| side.2).collect(), objective }
}

fn unfolded() -> Settings {
    Settings::default().symmetry(Symmetry::None)
}

#[test]
fn an_optimal_point_leads_to_an_optimal_basis_with_no_simplex_pivot() {
    for shape in SHAPES {
        let mut pushes = [0, 0];
        for seed in 0..1500 {
            let Planted { builder, values, duals, objective } =
                plant(shape, if seed % 50 == 0 { 3000 } else { 40 }, &mut Rng::with_seed(seed));
            let model = builder.build().unwrap();
            let found = crossover(&model, &Point::new(&values).with_duals(&duals), &unfolded()).unwrap();
            assert_close(found.objective().unwrap(), objective, (shape, seed));
            assert_optimal(&model, &found, seed);
            let pivots = found.report().pivots;
            assert_eq!(pivots.cleanup, 0, "{shape:?}, seed {seed}");
            pushes = [pushes[0] + pivots.primal, pushes[1] + pivots.dual];
        }
        assert!(pushes[0] > 3000 && pushes[1] > 3000, "{shape:?}: {pushes:?}");
    }
}

#[test]
fn a_blurred_point_leads_to_the_optimum_or_to_a_proof_that_there_is_none() {
    for (shape, seed) in SHAPES.into_iter().flat_map(|shape| (0..600).map(move |seed| (shape, seed))) {
        let rng = &mut Rng::with_seed(seed);
        let Planted { mut builder, mut values, mut duals, objective } = plant(shape, 40, rng);
        let (j, status) =
            (rng.usize(..values.len()), [Status::Optimal, Status::Infeasible, Status::Unbounded][seed as usize % 3]);
        let new = builder.add_column(-f64::from(status == Status::Unbounded), 0.0..);
        builder.add_row(values[j].., &[(j, 1.0), (new, 1.0)]);
        builder
            .add_row(..=if status == Status::Infeasible { values[j] - 1.0 } else { INFINITY }, &[(j, 1.0), (new, 1.0)]);
        values.push(1.0);
        duals.extend([0.0; 2]);
        let blur = [1e-9, 1e-6, 1e-3, 1.0][rng.usize(..4)];
        values.iter_mut().chain(&mut duals).for_each(|number| *number += blur * (rng.f64() - 0.5));
        let model = builder.build().unwrap();
        let found = crossover(&model, &Point::new(&values).with_duals(&duals), &Settings::default()).unwrap();
        assert_eq!(found.status(), status, "{shape:?}, seed {seed}");
        match found.proof() {
            Some(proof) => assert_proves(&model, proof, seed),
            None => assert_close(found.objective().unwrap(), objective, (shape, seed)),
        }
    }
}

#[test]
fn many_parts_give_the_same_basis_on_any_threads() {
    let Planted { builder, values, duals, .. } = plant(Shape::Mixed, 60_000, &mut Rng::with_seed(3));
    let (model, point) = (builder.build().unwrap(), Point::new(&values).with_duals(&duals));
    let [one, two] = [1, 2].map(|threads| crossover(&model, &point, &Settings::default().threads(threads)).unwrap());
    assert!(one.basis().is_some() && one.basis() == two.basis());
    assert_eq!(one.report().pivots, two.report().pivots);
}

#[test]
fn symmetry_is_looked_for_only_where_the_pushes_are_costly() {
    let classes = |model: &Model, value: f64, dual: f64, settings: Settings| {
        let point = Point::new(&vec![value; model.columns()]).with_duals(&vec![dual; model.rows()]);
        crossover(model, &point, &settings).unwrap().report().column_classes
    };
    let mut pairs = ModelBuilder::new(Sense::Minimize);
    for _ in 0..100 {
        let terms = [0; 2].map(|_| (pairs.add_column(1.0, 0.0..), 1.0));
        pairs.add_row(1.0.., &terms);
    }
    let pairs = pairs.build().unwrap();
    assert_eq!(classes(&pairs, 0.5, 1.0, Settings::default()), 200);
    assert_eq!(classes(&pairs, 0.5, 1.0, Settings::default().symmetry(Symmetry::Equitable)), 1);
    assert_eq!(classes(&generate("cov-9-5-3").unwrap(), 1.0 / 15.0, 0.1, Settings::default()), 1);
}
