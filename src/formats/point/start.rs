//! Solutions as other solvers read them, for a start of their own.

use std::io::{self, Write};

use quick_xml::escape::escape;

use crate::formats::naming::{one_word, renamed};
use crate::formats::number::Shortest;
use crate::model::{Dialect, Error, Model, Status, words};

/// A format for solutions. All but HiGHS's hold only the columns' values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolutionFormat {
    /// HiGHS's solution file, with an LP's duals and basis.
    #[default]
    Highs,
    /// A name and a value on each line, for Gurobi and SCIP.
    Plain,
    /// What CBC reads with `-mipstart`.
    Cbc,
    /// CPLEX's XML file.
    Cplex,
    /// Xpress's `.slx` file.
    Xpress,
}

words!(SolutionFormat, "format":
    "highs" => Highs: "HiGHS's solution file, with an LP's duals and basis",
    "plain" => Plain: "A name and a value on each line, for Gurobi and SCIP",
    "cbc" => Cbc: "For CBC's -mipstart",
    "cplex" => Cplex: "CPLEX's XML file",
    "xpress" => Xpress: "Xpress's .slx file",
);

/// Each column's name and value.
fn named<'a>(model: &'a Model, values: &'a [f64]) -> impl Iterator<Item = (std::borrow::Cow<'a, str>, Shortest)> {
    values.iter().enumerate().map(|(j, &value)| (one_word(&model.column_names, j), Shortest(value)))
}

pub(super) fn write_plain(model: &Model, values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    named(model, values).try_for_each(|(name, value)| writeln!(out, "{name} {value}"))
}

pub(super) fn write_cbc(
    model: &Model,
    status: Status,
    objective: f64,
    values: &[f64],
    out: &mut dyn Write,
) -> io::Result<()> {
    let status = if status == Status::Optimal { "Optimal" } else { "Stopped" };
    writeln!(out, "{status} - objective value {}", Shortest(objective))?;
    let mut lines: Vec<_> = named(model, values).collect();
    renamed(model, Some(Dialect::Clp), false).into_iter().for_each(|(j, name)| lines[j].0 = name.into());
    // The last field is CBC's place for a reduced cost.
    lines.iter().enumerate().try_for_each(|(j, (name, value))| writeln!(out, "{j} {name} {value} 0"))
}

pub(super) fn write_cplex(model: &Model, objective: f64, values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" standalone=\"yes\"?>\n<CPLEXSolution version=\"1.2\">")?;
    writeln!(out, " <header solutionName=\"orbx\" objectiveValue=\"{}\"/>\n <variables>", Shortest(objective))?;
    for (j, (name, value)) in named(model, values).enumerate() {
        // CPLEX finds no name beyond ASCII, and goes by the index if there is none.
        let name = if name.is_ascii() { format!("name=\"{}\" ", escape(name)) } else { String::new() };
        writeln!(out, "  <variable {name}index=\"{j}\" value=\"{value}\"/>")?;
    }
    writeln!(out, " </variables>\n</CPLEXSolution>")
}

pub(super) fn write_xpress(model: &Model, values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "NAME orbx")?;
    named(model, values).try_for_each(|(name, value)| writeln!(out, " C {name} {value}"))?;
    writeln!(out, "ENDATA")
}
