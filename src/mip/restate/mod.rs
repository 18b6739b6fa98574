//! Restating a program so that its symmetry and its objective's step show. Each step keeps the optimum, and takes
//! linear time.

mod implied;
mod objective;
mod step;
mod twins;

use self::step::Step;
use super::integrality::{rounded, tighten};
use super::program::{Program, Root};
use crate::certify::{Leeway, Tolerance};

/// An objective that is summed up in more tiers of columns keeps the lower ones.
const TIERS: usize = 3;

pub(super) struct Restated {
    pub program: Program,
    /// What the steps have moved from the objective into the constant.
    pub offset: f64,
    steps: Vec<Box<dyn Step>>,
}

impl Restated {
    pub fn unchanged(program: Program) -> Self {
        Self { program, offset: 0.0, steps: Vec::new() }
    }

    /// `merges` says whether identical columns are to become one.
    pub fn of(given: Program, merges: bool, tolerance: Tolerance) -> Self {
        let (mut program, mut steps) = (Program { constant: 0.0, ..given.clone() }, Vec::new());
        steps.extend(std::iter::from_fn(|| objective::substitute(&mut program)).take(TIERS));
        steps.extend(implied::declare(&mut program));
        steps.extend(merges.then(|| twins::merge(&mut program)).flatten());
        // A proof of infeasibility has to name a row of the model, so that is left to the search.
        if steps.is_empty() || {
            let leeway = Leeway::primal(&program.lp, tolerance);
            tighten(&mut program.lp, &program.integer, &leeway).is_err()
        } {
            return Self::unchanged(given);
        }
        let offset = program.constant;
        Self { program: Program { constant: given.constant + offset, ..program }, offset, steps }
    }

    pub fn is_changed(&self) -> bool {
        !self.steps.is_empty()
    }

    fn forward(&self, values: &[f64]) -> Vec<f64> {
        self.steps.iter().fold(values.to_vec(), |values, step| step.forward(&values))
    }

    /// A point of the model as one of the restated program, with whole numbers in its integer columns.
    pub fn point(&self, values: &[f64]) -> Vec<f64> {
        rounded(&self.forward(values), &self.program.integer)
    }

    /// The model's root as that of the restated program.
    pub fn root(&self, root: Root) -> Root {
        let lp = &self.program.lp;
        let basis = self.steps.iter().try_fold(root.basis, |basis, step| step.basis(&basis));
        let basis = basis.map_or_else(|| lp.slack_basis(), |basis| lp.admitted(&basis));
        Root { basis, values: self.forward(&root.values), bound: root.bound - self.offset, ..root }
    }

    /// A solution of the restated program as one of the model.
    pub fn undo(&self, values: &[f64]) -> Vec<f64> {
        self.steps.iter().rev().fold(values.to_vec(), |values, step| step.back(&values))
    }
}
