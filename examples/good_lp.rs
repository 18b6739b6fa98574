//! A good_lp program in which only the argument of `.using(...)` is ours.

use good_lp::{DualValues, Solution, SolutionWithDual, SolverModel, constraint, variables};

fn main() -> Result<(), good_lp::ResolutionError> {
    variables! { shop: 0 <= chairs <= 8; tables >= 0; }
    let mut problem = shop.maximise(3 * chairs + 5 * tables).using(orbital_crossover::adapter::orbx);
    let wood = problem.add_constraint(constraint!(chairs + 2 * tables <= 14));
    problem.add_constraint(constraint!(chairs + 3 * tables <= 18));
    let mut solution = problem.solve()?;
    println!("{} chairs and {} tables", solution.value(chairs), solution.value(tables));
    println!("wood is worth {}, and the basis is {:?}", solution.compute_dual().dual(wood), solution.basis());
    Ok(())
}
