//! A basis with its own solution.

use std::ops::Range;

use dashu_ratio::RBig;

use crate::exact::ExactVertex;
use crate::lp::Lp;
use crate::model::{Basis, Fraction, Model, Sense};
use crate::numeric::Wide;

/// Values and reduced costs of all variables. The objective is minimised and has no constant, until
/// [`in_terms_of`](Self::in_terms_of) has run.
#[derive(Clone, Debug)]
pub(crate) struct BasicSolution {
    pub basis: Basis,
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
    pub objective: Wide,
    /// The largest primal and dual error beyond rounding, as the tolerance that it takes to allow it.
    pub errors: (f64, f64),
    /// The solution in rationals, and the sense that it is to be told in.
    pub exact: Option<(ExactVertex, Sense)>,
}

impl BasicSolution {
    /// The doubles of a vertex of `lp`.
    pub fn rounded(lp: &Lp, vertex: &ExactVertex) -> Self {
        Self {
            basis: Basis::from_statuses(&vertex.settled_statuses(), lp.columns()),
            values: vertex.rounded_values(),
            reduced: vertex.slacks().reduced,
            objective: widened(vertex.objective_without_constant()),
            errors: (0.0, 0.0),
            exact: None,
        }
    }

    /// The same, keeping the rationals.
    pub fn exact(lp: &Lp, vertex: ExactVertex) -> Self {
        let rounded = Self::rounded(lp, &vertex);
        Self { exact: Some((vertex, Sense::Minimize)), ..rounded }
    }

    /// The solution in `model`'s own sense, and with its constant.
    pub fn in_terms_of(mut self, model: &Model) -> Self {
        let sign = model.sense.sign();
        self.reduced.iter_mut().for_each(|reduced| *reduced = sign * *reduced + 0.0);
        self.exact.iter_mut().for_each(|(_, sense)| *sense = model.sense);
        self.objective = self
            .exact_objective()
            .map_or(self.objective.scaled(sign).plus(model.constant), |exact| exact.to_f64().into());
        self
    }

    pub fn exact_objective(&self) -> Option<Fraction> {
        self.exact.as_ref().map(|(vertex, sense)| signed(vertex.objective(), *sense))
    }

    pub fn exact_values(&self, variables: Range<usize>) -> Option<Vec<Fraction>> {
        self.exact.as_ref().map(|(vertex, _)| variables.map(|v| Fraction(vertex.exact_value(v))).collect())
    }

    pub fn exact_reduced_costs(&self, variables: Range<usize>) -> Option<Vec<Fraction>> {
        self.exact
            .as_ref()
            .map(|(vertex, sense)| variables.map(|v| signed(vertex.exact_reduced_cost(v), *sense)).collect())
    }
}

fn signed(value: RBig, sense: Sense) -> Fraction {
    Fraction(if sense == Sense::Maximize { -value } else { value })
}

fn widened(value: RBig) -> Wide {
    let high = value.to_f64().value();
    RBig::try_from(high).map_or(high.into(), |taken| Wide::from(high).plus((value - taken).to_f64().value()))
}
