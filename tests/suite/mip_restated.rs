//! Implied integers, an objective in a column, identical columns, and counted blocks.

use fastrand::Rng;
use orbital_crossover::{
    MipSolution, Model, ModelBuilder, Point, Search, Sense, Settings, Status, Symmetry, branch_and_bound,
    branch_and_bound_from, generate,
};

use crate::support::oracle::judge;
use crate::support::{assert_close, model};

fn ours(model: &Model, nodes: u64) -> MipSolution {
    branch_and_bound(model, &Settings::default().search(Search::Ours).node_limit(nodes)).unwrap()
}

#[track_caller]
fn assert_solves(model: &Model, mip: &MipSolution, context: u64) {
    let (values, mut activities) = (mip.values().unwrap(), vec![0.0; model.rows()]);
    model.entries().for_each(|(i, j, a)| activities[i] += a * values[j]);
    for (values, (lower, upper)) in [(values, model.column_bounds()), (&activities, model.row_bounds())] {
        assert!(values.iter().enumerate().all(|(k, &x)| lower[k] - 1e-9 <= x && x <= upper[k] + 1e-9), "{context}");
    }
    assert!(values.iter().zip(model.integrality()).all(|(x, integer)| !integer || x.fract() == 0.0), "{context}");
    let objective: f64 = values.iter().zip(model.costs()).map(|(x, cost)| x * cost).sum();
    assert_close(mip.objective().unwrap(), objective + model.constant(), context);
}

/// Holds each of these seeded models to HiGHS, and returns how many have an optimum.
fn optima_among(seeds: u64, draw: fn(&mut Rng) -> Model) -> usize {
    let has_optimum = |&seed: &u64| {
        let model = draw(&mut Rng::with_seed(seed));
        let mip = ours(&model, u64::MAX);
        // HiGHS does not tell which of the two such a program is.
        if mip.root().status() == Status::Unbounded {
            return false;
        }
        let (status, objective) = judge(&model, true);
        assert_eq!(mip.status(), status, "seed {seed}");
        let Some(objective) = objective else { return false };
        assert!((mip.objective().unwrap() - objective).abs() < 1e-4, "seed {seed}: {:?}, {objective}", mip.objective());
        assert_solves(&model, &mip, seed);
        assert_eq!(mip.bound(), mip.objective(), "seed {seed}");
        true
    };
    (0..seeds).filter(has_optimum).count()
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A row of any kind that holds near this `activity`.
fn add_row(rng: &mut Rng, builder: &mut ModelBuilder, activity: f64, terms: &[(usize, f64)]) {
    let (below, above) = pick(rng, &[(0.0, 0.0), (0.0, f64::INFINITY), (f64::INFINITY, 0.0), (1.0, 2.5)]);
    builder.add_row(activity - below..=activity + above, terms);
}

/// Integer columns, some of them repeated, and further columns that are tied to sums of earlier ones.
fn with_sums(rng: &mut Rng) -> Model {
    let mut builder = ModelBuilder::new(pick(rng, &[Sense::Minimize, Sense::Maximize]));
    let (is_priced, mut kinds) = (rng.bool(), Vec::new());
    for _ in 0..rng.usize(2..5) {
        let cost = if is_priced { f64::from(rng.i8(-4..5)) } else { 0.0 };
        let add = |_| builder.add_integer_column(cost, pick(rng, &[0.0, 0.0, -2.0, 1.0])..=pick(rng, &[1.0, 3.0]));
        kinds.push((0..1 + kinds.len() % 3).map(add).collect::<Vec<usize>>());
    }
    let sum = |rng: &mut Rng, kinds: &[Vec<usize>]| -> Vec<(usize, f64)> {
        let entries = [0.0, 1.0, 1.0, 2.0, 3.0, -1.0, -2.0, 5.0, 0.5];
        kinds.iter().flat_map(|kind| kind.iter().copied().zip(std::iter::repeat(pick(rng, &entries)))).collect()
    };
    let (terms, side) = (sum(rng, &kinds), f64::from(rng.i8(0..8)));
    add_row(rng, &mut builder, side, &terms);
    for left in (0..rng.usize(1..4)).rev() {
        let cost = if is_priced || left == 0 { pick(rng, &[1.0, -1.0, 2.0, 0.3]) } else { 0.0 };
        let bounds = pick(rng, &[f64::NEG_INFINITY, -200.0, 0.0, 0.5])..=pick(rng, &[f64::INFINITY, 200.0, 7.0, 6.5]);
        let add = if rng.u8(..5) == 0 { ModelBuilder::add_integer_column } else { ModelBuilder::add_column };
        let column = add(&mut builder, cost, bounds);
        for _ in 0..pick(rng, &[1, 1, 2]) {
            let terms = [sum(rng, &kinds), vec![(column, pick(rng, &[-1.0, -1.0, 1.0, 2.0, -3.0]))]].concat();
            let side = pick(rng, &[0.0, 0.0, 3.0, 1.5]);
            add_row(rng, &mut builder, side, &terms);
        }
        kinds.push(vec![column]);
    }
    builder.set_constant(2.5);
    builder.build().unwrap()
}

/// Copies of one or two random blocks, which share a column and some rows.
fn with_blocks(rng: &mut Rng) -> Model {
    let mut builder = ModelBuilder::default();
    let (shared, mut links) = (builder.add_column(1.5, 0.0..=2.0), vec![Vec::new(); rng.usize(1..4)]);
    for _ in 0..rng.usize(1..3) {
        let (seed, width) = (rng.u64(..), rng.usize(2..5));
        for _ in 0..rng.usize(3..5) {
            let rng = &mut Rng::with_seed(seed);
            let mut add = |k: usize| {
                let is_integer = k < 2 || rng.bool();
                let add = if is_integer { ModelBuilder::add_integer_column } else { ModelBuilder::add_column };
                add(&mut builder, f64::from(rng.i8(-3..6)), 0.0..=pick(rng, &[1.0, 1.0, 2.0]))
            };
            let columns: Vec<usize> = (0..width).map(&mut add).collect();
            for _ in 0..rng.usize(1..3) {
                let mut terms: Vec<_> = columns.iter().map(|&j| (j, pick(rng, &[1.0, 1.0, -1.0, 2.0, 3.0]))).collect();
                terms.extend((rng.u8(..3) == 0).then_some((shared, -1.0)));
                let side = f64::from(rng.i8(0..4));
                add_row(rng, &mut builder, side, &terms);
            }
            for link in &mut links {
                link.extend(columns.iter().map(|&j| (j, pick(rng, &[0.0, 1.0, 2.0, 3.5]))));
            }
        }
    }
    for link in &links {
        let side = (0.4 * link.iter().map(|term| term.1).sum::<f64>()).round();
        add_row(rng, &mut builder, side, link);
    }
    builder.build().unwrap()
}

#[test]
fn random_programs_with_sums_and_twins_agree_with_highs() {
    let optima = optima_among(600, with_sums);
    assert!((100..550).contains(&optima), "{optima}");
}

#[test]
fn random_programs_of_identical_blocks_agree_with_highs() {
    let optima = optima_among(400, with_blocks);
    assert!((100..380).contains(&optima), "{optima}");
}

#[test]
fn a_design_whose_objective_is_in_a_column_is_the_same_search() {
    let design = generate("cov-9-4-3+integer").unwrap();
    for (lower, most) in [(f64::NEG_INFINITY, 0.0), (0.0, 0.0), (0.0, f64::INFINITY)] {
        let mut builder = ModelBuilder::default();
        let mut terms: Vec<_> =
            (0..design.columns()).map(|_| (builder.add_integer_column(0.0, 0.0..=1.0), -1.0)).collect();
        terms.push((builder.add_column(1.0, lower..), 1.0));
        (0..design.rows()).for_each(|_| _ = builder.add_row(1.0.., &[]));
        builder.add_triplets(&design.entries().collect::<Vec<_>>());
        builder.add_row(0.0..=most, &terms);
        let model = builder.build().unwrap();
        let mip = ours(&model, 2 * ours(&design, 2000).nodes() + 20);
        assert_eq!((mip.status(), mip.objective()), (Status::Optimal, Some(25.0)));
        assert_solves(&model, &mip, 0);
    }
}

#[test]
fn a_continuous_makespan_has_the_step_of_the_jobs() {
    for unit in [1.0, 0.1] {
        let (mut rng, mut builder) = (Rng::with_seed(3), ModelBuilder::default());
        let (span, lengths): (_, Vec<u32>) =
            (builder.add_column(1.0, 0.0..), (0..30).map(|_| rng.u32(3..40)).collect());
        let mut machines = vec![vec![(span, -1.0)]; 7];
        for &length in &lengths {
            let places: Vec<_> = machines.iter().map(|_| (builder.add_integer_column(0.0, 0.0..=1.0), 1.0)).collect();
            builder.add_row(1.0..=1.0, &places);
            let time = f64::from(length) / (1.0 / unit);
            machines.iter_mut().zip(places).for_each(|(machine, (j, _))| machine.push((j, time)));
        }
        machines.iter().for_each(|machine| _ = builder.add_row(..=0.0, machine));
        let (model, total) = (builder.build().unwrap(), lengths.iter().sum::<u32>());
        let mip = ours(&model, 20_000);
        assert!(mip.status() == Status::Optimal && !total.is_multiple_of(7));
        assert_close(mip.objective().unwrap(), unit * f64::from(total.div_ceil(7)), unit);
        assert_solves(&model, &mip, 0);
    }
}

#[test]
fn identical_columns_are_one_integer_and_a_start_among_them_is_kept() {
    let mut builder = ModelBuilder::default();
    let mut terms: Vec<_> = (0..3001).map(|_| (builder.add_integer_column(0.0, 0.0..=1.0), 2.0)).collect();
    terms.push((builder.add_column(1.0, 0.0..), 1.0));
    builder.add_row(3001.0..=3001.0, &terms);
    let model = builder.build().unwrap();
    let mip = ours(&model, 5);
    assert_eq!((mip.status(), mip.objective()), (Status::Optimal, Some(1.0)));
    assert_solves(&model, &mip, 0);

    let start: Vec<f64> = (0..3001).map(|j| f64::from(j % 3 == 2)).chain([1001.0]).collect();
    let stopped = Settings::default().time_limit(std::time::Duration::ZERO);
    assert_eq!(branch_and_bound_from(&model, &Point::new(&start), &stopped).unwrap().values(), Some(&start[..]));
}

/// Two kinds of generator, each of which stays on for three hours once it has started.
fn generators(copies: usize) -> Model {
    let (mut builder, hours) = (ModelBuilder::default(), 8);
    let mut supply = vec![Vec::new(); hours];
    for (most, fuel) in [(100.0, 2.0), (37.0, 3.1)].into_iter().flat_map(|kind| vec![kind; copies]) {
        let mut switches =
            |cost: f64| (0..hours).map(|_| builder.add_integer_column(cost, 0.0..=1.0)).collect::<Vec<_>>();
        let (on, starts) = (switches(0.9 * most), switches(1.7 * most));
        for (hour, supply) in supply.iter_mut().enumerate() {
            let power = builder.add_column(fuel, 0.0..);
            builder.add_row(..=0.0, &[(power, 1.0), (on[hour], -most)]);
            builder.add_row(0.0.., &[(power, 1.0), (on[hour], -0.6 * most)]);
            let before = hour.checked_sub(1).map(|before| (on[before], -1.0));
            builder.add_row(
                ..=0.0,
                &[(on[hour], 1.0), (starts[hour], -1.0)].into_iter().chain(before).collect::<Vec<_>>(),
            );
            let recent = starts[hour.saturating_sub(2)..=hour].iter().map(|&start| (start, 1.0));
            builder.add_row(..=0.0, &recent.chain([(on[hour], -1.0)]).collect::<Vec<_>>());
            supply.push((power, 1.0));
        }
    }
    for (supply, share) in supply.iter().zip([41.3, 58.1, 93.7, 121.9, 77.7, 52.3, 104.1, 66.1]) {
        builder.add_row(share * copies as f64..=share * copies as f64, supply);
    }
    builder.build().unwrap()
}

#[test]
fn counted_generators_take_no_more_nodes_for_more_copies() {
    let (few, many) = (generators(3), generators(40));
    assert_close(ours(&few, 3000).objective().unwrap(), judge(&few, true).1.unwrap(), "three of each");
    let mip = ours(&many, 3000);
    assert_eq!(mip.status(), Status::Optimal);
    assert_solves(&many, &mip, 0);
    let named = Settings::default().search(Search::Ours).symmetry(Symmetry::None).node_limit(100);
    assert_ne!(branch_and_bound(&many, &named).unwrap().status(), Status::Optimal);
}

#[test]
fn an_integral_root_ends_the_run() {
    let text = "Minimize\n a + 2 b + 2 c + d\nSubject To\n a + b = 1\n c + d = 1\n a + c = 1\nBinaries\n a b c d\nEnd";
    let mip = branch_and_bound(&model(text), &Settings::default()).unwrap();
    assert_eq!((mip.status(), mip.objective(), mip.nodes()), (Status::Optimal, Some(2.0), 1));
    assert_eq!(mip.report().group, None);
}
