//! HiGHS's solution file.

use std::io::{self, Write};
use std::path::Path;

use super::layout::{DUALS, Layout, Lists, VALUES};
use crate::formats::basis::write_highs;
use crate::formats::lookup::{after, list_heading, split_last};
use crate::formats::naming::one_word;
use crate::formats::number::Spelled;
use crate::formats::output::write_names;
use crate::formats::source::{Line, file_error};
use crate::model::{Basis, Error, Model, Status};

#[derive(Default)]
pub(super) struct SolutionFile {
    /// The list that the current part supplies: the primal part its columns, the dual part its rows.
    part: Option<usize>,
    /// Whether the lines are that list's, and whether they end in an index, as in the sparse style.
    reading: Option<bool>,
    announced: [Option<usize>; 2],
}

impl Layout for SolutionFile {
    fn read(&mut self, line: Line<'_>, lists: &mut Lists<'_>) -> Result<(), Error> {
        let text = line.text.trim();
        let parts = [("# Primal solution", Some(VALUES)), ("# Dual solution", Some(DUALS)), ("# Basis", None)];
        if let Some(&(_, part)) = parts.iter().find(|(heading, _)| after(text, heading).is_some()) {
            (self.part, self.reading) = (part, None);
        } else if let Some((list, count)) = list_heading(text) {
            self.reading = (self.part == Some(list)).then_some(count <= 0);
            if self.reading.is_some() {
                self.announced[list] = Some(count.unsigned_abs() as usize);
            }
            if self.reading == Some(false) {
                lists.lookups[list].expect_count(count as usize).map_err(|cause| line.error(cause))?;
            }
        } else if let Some((list, sparse)) = self.part.zip(self.reading) {
            let pair = if sparse { split_last(text).and_then(|(pair, _)| split_last(pair)) } else { split_last(text) };
            if !text.starts_with('#') || pair.is_some_and(|(name, _)| lists.lookups[list].find(name).is_some()) {
                let (name, value) = pair.ok_or_else(|| line.error("expected a name and a value"))?;
                lists.set(list, name, value).map_err(|cause| line.error(cause))?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
        lists.is_announced = self.announced[VALUES].is_some();
        for ((announced, found), lookup) in self.announced.into_iter().zip(lists.counts).zip(&lists.lookups) {
            if let Some(announced) = announced.filter(|&announced| announced != found) {
                let cause = format!("wrong length: the file announces {announced} {}s and lists {found}", lookup.kind);
                return Err(file_error(file, cause + ": it may be cut off"));
            }
        }
        Ok(())
    }
}

/// Writes an objective and the `values` of all variables, and with a basis their reduced costs, under HiGHS's word for
/// the `status`.
pub(crate) fn write_solution<T: Spelled>(
    model: &Model,
    status: Status,
    objective: T,
    values: &[T],
    duals: Option<(&[T], &Basis)>,
    path: &Path,
) -> Result<(), Error> {
    let lists = |out: &mut dyn Write, numbers: &[T]| -> io::Result<()> {
        let (columns, rows) = numbers.split_at(model.columns());
        for (heading, names, numbers) in [("Columns", &model.column_names, columns), ("Rows", &model.row_names, rows)] {
            writeln!(out, "# {heading} {}", numbers.len())?;
            numbers
                .iter()
                .enumerate()
                .try_for_each(|(k, number)| writeln!(out, "{} {}", one_word(names, k), number.text()))?;
        }
        Ok(())
    };
    let status = status.in_highs();
    write_names(model, path, |out| {
        writeln!(out, "Model status\n{status}\n\n# Primal solution values\nFeasible\nObjective {}", objective.text())?;
        lists(out, values)?;
        writeln!(out, "\n# Dual solution values")?;
        let Some((reduced, basis)) = duals else { return writeln!(out, "None\n\n# Basis\nHiGHS_basis_file v2\nNone") };
        writeln!(out, "Feasible")?;
        lists(out, reduced)?;
        writeln!(out, "\n# Basis")?;
        write_highs(model, basis, out)
    })
}
