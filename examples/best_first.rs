//! A search of one's own: best-first, with cuts, for the largest stable set of a circulant graph.

use orbital_crossover::solved_form::{FormError, SolvedForm, Variable};
use orbital_crossover::{Basis, ModelBuilder, Sense, Settings, solve};

const NODES: usize = 23;
/// Nodes this far apart are joined.
const STEPS: [usize; 3] = [1, 2, 7];

struct Subproblem {
    bound: f64,
    fixings: Vec<(Variable, f64)>,
    basis: Basis,
}

/// Solves, and adds the triangle inequalities that the solution violates, until there are none.
fn solve_with_cuts(form: &mut SolvedForm, x: &[Variable]) -> Result<f64, FormError> {
    loop {
        let (objective, values) = (form.resolve()?, form.values());
        let mut triangles = (0..NODES).map(|node| [node, (node + 1) % NODES, (node + 2) % NODES]);
        match triangles.find(|triangle| triangle.iter().map(|&node| values[node]).sum::<f64>() > 1.0 + 1e-6) {
            Some(triangle) => form.add_row(&triangle.map(|node| (x[node], 1.0)), ..=1.0)?,
            None => return Ok(objective),
        };
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = ModelBuilder::new(Sense::Maximize);
    for node in 0..NODES {
        builder.add_column(1.0, 0.0..=1.0);
        STEPS.iter().for_each(|step| _ = builder.add_row(..=1.0, &[(node, 1.0), ((node + step) % NODES, 1.0)]));
    }
    let model = builder.build()?;
    let basis = solve(&model, &Settings::default())?.basis().cloned().ok_or("no optimum")?;
    let mut form = SolvedForm::from_basis(&model, &basis)?;
    let x: Vec<Variable> = (0..NODES).filter_map(|node| form.variable(node)).collect();

    let (mut open, mut best) = (vec![Subproblem { bound: f64::INFINITY, fixings: Vec::new(), basis }], 0.0);
    while let Some(Subproblem { fixings, basis, .. }) = open.pop().filter(|next| next.bound > best + 0.999) {
        x.iter().try_for_each(|&variable| form.set_bounds(variable, 0.0..=1.0))?;
        fixings.iter().try_for_each(|&(variable, value)| form.set_bounds(variable, value..=value))?;
        form.load_basis(&basis)?;
        let bound = match solve_with_cuts(&mut form, &x) {
            Err(FormError::Unsatisfiable) => continue,
            other => other?,
        };
        match form.values().iter().position(|value| (value - value.round()).abs() > 1e-6) {
            None => best = bound.round().max(best),
            Some(node) => open.extend([0.0, 1.0].map(|value| Subproblem {
                bound,
                fixings: [&fixings[..], &[(x[node], value)]].concat(),
                basis: form.basis(),
            })),
        }
        open.sort_by(|a, b| a.bound.total_cmp(&b.bound));
    }
    println!("the largest stable set has {best} nodes: {} cuts, {} pivots", form.rows() - model.rows(), form.pivots());
    Ok(())
}
