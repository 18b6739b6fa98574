//! All of a good_lp problem but its matrix.
//!
//! good_lp gives away a constraint's terms, but not the variables, the objective or the direction of an inequality.
//! Those show only in what one of its own solvers builds. Building HiGHS's model just to read it back costs as much as a
//! small solve, so they are taken from the `Debug` text of the problem that waits to be built, in which numbers are
//! exact. Should a later version word that text otherwise, the model is built after all.

use std::fmt::Write;

use good_lp::ResolutionError;
use good_lp::solvers::highs::HighsProblem;

use crate::model::{Error, Model, ModelBuilder, Sense};

#[derive(Debug, PartialEq)]
pub(super) struct Outline {
    sense: Sense,
    costs: Vec<f64>,
    integer: Vec<bool>,
    columns: Vec<(f64, f64)>,
    rows: Vec<(f64, f64)>,
}

/// Text that takes nothing from the matrix on.
struct Head(String);

impl Write for Head {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        if text == "matrix" { Err(std::fmt::Error) } else { self.0.write_str(text) }
    }
}

/// Text that takes nothing before the initial solution.
struct Tail(Option<String>);

impl Write for Tail {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        match &mut self.0 {
            Some(tail) => tail.push_str(text),
            None => self.0 = (text == "initial_solution").then(String::new),
        }
        Ok(())
    }
}

fn pairs(lower: &[f64], upper: &[f64]) -> Vec<(f64, f64)> {
    lower.iter().copied().zip(upper.iter().copied()).collect()
}

/// The columns whose variables were defined with an initial value, and those values.
pub(super) fn initial_values(problem: &HighsProblem) -> Vec<(usize, f64)> {
    let mut tail = Tail(None);
    _ = write!(tail, "{problem:?}");
    let pair = |text: &str| {
        let (index, value) = text.split_once(" }, ")?;
        Some((index.parse().ok()?, value.split_once(')')?.0.parse().ok()?))
    };
    tail.0.unwrap_or_default().split("index: ").filter_map(pair).collect()
}

impl Outline {
    pub fn of(problem: HighsProblem) -> Result<Self, ResolutionError> {
        Self::from_text(&problem).map_or_else(|| Self::from_highs(problem), Ok)
    }

    fn from_text(problem: &HighsProblem) -> Option<Self> {
        let mut head = Head(String::new());
        write!(head, "{problem:?}").err()?;
        let after = |key: &str| Some(head.0.split_once(key)?.1);
        let list = |key: &str| -> Option<Vec<f64>> {
            after(key)?.split_once(']')?.0.split_terminator(", ").map(|number| number.parse().ok()).collect()
        };
        let sense = match after("sense: ")?.split_once(',')?.0 {
            "Minimise" => Sense::Minimize,
            "Maximise" => Sense::Maximize,
            _ => return None,
        };
        let costs = list("colcost: [")?;
        let kinds =
            after("integrality: None").map(|_| vec![0.0; costs.len()]).or_else(|| list("integrality: Some(["))?;
        let columns = pairs(&list("collower: [")?, &list("colupper: [")?);
        let rows = pairs(&list("rowlower: [")?, &list("rowupper: [")?);
        let integer: Vec<bool> = kinds.iter().map(|&kind| kind != 0.0).collect();
        (columns.len() == costs.len() && integer.len() == costs.len()).then_some(Self {
            sense,
            costs,
            integer,
            columns,
            rows,
        })
    }

    fn from_highs(problem: HighsProblem) -> Result<Self, ResolutionError> {
        let model = Model::from_highs(&problem.try_into_inner()?).map_err(|error| error.to_string())?;
        let mut columns = pairs(&model.lower, &model.upper);
        let rows = columns.split_off(model.columns());
        Ok(Self { sense: model.sense, costs: model.costs, integer: model.integer, columns, rows })
    }

    pub fn columns(&self) -> usize {
        self.costs.len()
    }

    /// The model whose rows have these terms, which are negated in a row that has no upper bound but a lower one.
    pub fn into_model(self, rows: impl Iterator<Item = impl Iterator<Item = (usize, f64)>>) -> Result<Model, Error> {
        let mut builder = ModelBuilder::new(self.sense);
        for ((cost, integer), (lower, upper)) in self.costs.into_iter().zip(self.integer).zip(self.columns) {
            if integer {
                builder.add_integer_column(cost, lower..=upper)
            } else {
                builder.add_column(cost, lower..=upper)
            };
        }
        for ((lower, upper), terms) in self.rows.into_iter().zip(rows) {
            let sign = if lower.is_finite() && upper == f64::INFINITY { -1.0 } else { 1.0 };
            builder.add_row(lower..=upper, &terms.map(|(j, a)| (j, sign * a)).collect::<Vec<_>>());
        }
        builder.build()
    }
}

#[cfg(test)]
mod tests {
    use good_lp::{SolverModel, constraint, variables};

    use super::Outline;

    #[test]
    fn the_text_tells_what_highs_does() {
        let problem = |kind: usize| {
            variables! { all: -1e-7 <= x <= 0.1 + 0.2; y; }
            if kind == 1 {
                all.add(good_lp::variable().binary());
                return good_lp::highs(all.minimise(x));
            }
            let rows = [constraint!(x + y >= 1e17), constraint!(x <= y), constraint!(y == 1.0 / 3.0)];
            good_lp::highs(all.maximise(3e-12 * x - y)).with_all(rows)
        };
        for kind in 0..2 {
            assert_eq!(Outline::from_text(&problem(kind)), Some(Outline::from_highs(problem(kind)).unwrap()));
        }
    }
}
