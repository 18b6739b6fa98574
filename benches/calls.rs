//! The cost of one call on a small LP, beside HiGHS's in the same run. Prints the rows of `scripts/bench calls`.

use std::time::Instant;

use good_lp::{Expression, ProblemVariables, Solution, Solver, SolverModel, variable};
use orbital_crossover::{Model, Settings, adapter, generate, solve};

const ROUNDS: u32 = 10;
const CALLS_A_ROUND: u32 = 1000;

/// A small LP with no symmetry, in the form of the generated ones: minimised, over the unit box.
fn diet(rows: usize, columns: usize) -> Model {
    let (mut rng, mut builder) = (fastrand::Rng::with_seed(0), orbital_crossover::ModelBuilder::default());
    (0..columns).for_each(|_| _ = builder.add_column(1.0 + rng.f64(), 0.0..=1.0));
    for i in 0..rows {
        let used: Vec<usize> = (0..columns).filter(|j| (i + j) % 3 == 0 || rng.u8(..4) == 0).collect();
        builder.add_row(1.0.., &used.into_iter().map(|j| (j, 1.0 + rng.f64())).collect::<Vec<_>>());
    }
    builder.build().expect("the model is valid")
}

fn by_highs(model: &Model, presolve: &str) -> f64 {
    let mut problem = highs::ColProblem::default();
    let rows: Vec<_> = (0..model.rows()).map(|_| problem.add_row(1.0..)).collect();
    let mut columns = vec![Vec::new(); model.columns()];
    model.entries().for_each(|(i, j, a)| columns[j].push((rows[i], a)));
    columns.iter().zip(model.costs()).for_each(|(column, &cost)| problem.add_column(cost, 0.0..=1.0, column));
    let mut highs = problem.optimise(highs::Sense::Minimise);
    highs.set_option("threads", 1);
    highs.set_option("presolve", presolve);
    highs.solve().objective_value()
}

fn by_orbx(model: &Model) -> f64 {
    solve(model, &Settings::default()).ok().and_then(|solution| solution.objective()).expect("it has an optimum")
}

fn by_good_lp(model: &Model, solver: impl Solver) -> f64 {
    let mut problem = ProblemVariables::new();
    let columns = problem.add_vector(variable().clamp(0, 1), model.columns());
    let objective: Expression = columns.iter().zip(model.costs()).map(|(&x, &cost)| cost * x).sum();
    let mut rows = vec![Expression::default(); model.rows()];
    model.entries().for_each(|(i, j, a)| rows[i].add_mul(a, columns[j]));
    let problem = problem.minimise(&objective).using(solver).with_all(rows.into_iter().map(|row| row.geq(1)));
    problem.solve().map(|solution| solution.eval(&objective)).expect("it has an optimum")
}

fn main() {
    let ways: [fn(&Model) -> f64; 5] = [
        by_orbx,
        |model| by_highs(model, "choose"),
        |model| by_highs(model, "off"),
        |model| by_good_lp(model, adapter::orbx),
        |model| by_good_lp(model, good_lp::highs),
    ];
    println!("model\tsize\tsolve\tHiGHS\tratio\twithout presolve\tratio\tadapter\tgood_lp's HiGHS\tratio");
    let symmetric = generate("cov-7-3-2").expect("the name is valid");
    for (name, model) in
        [("random", diet(2, 3)), ("random", diet(10, 15)), ("random", diet(30, 50)), ("cov-7-3-2", symmetric)]
    {
        let (optimum, mut seconds) = (by_highs(&model, "choose"), [0.0; 5]);
        // The ways take turns, so that a slow spell of the machine hits them all.
        for _ in 0..ROUNDS {
            for (way, seconds) in ways.iter().zip(&mut seconds) {
                let start = Instant::now();
                (0..CALLS_A_ROUND).for_each(|_| assert!((way(&model) - optimum).abs() < 1e-7));
                *seconds += start.elapsed().as_secs_f64();
            }
        }
        let [ours, highs, bare, adapted, theirs] =
            seconds.map(|seconds| 1e6 * seconds / f64::from(ROUNDS * CALLS_A_ROUND));
        let [a, b, c] = [highs / ours, bare / ours, theirs / adapted];
        let size = format!("{} × {}", model.rows(), model.columns());
        println!("{name}\t{size}\t{ours:.0}\t{highs:.0}\t{a:.2}\t{bare:.0}\t{b:.2}\t{adapted:.0}\t{theirs:.0}\t{c:.2}");
    }
}
