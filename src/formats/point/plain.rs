//! Lines of a name and a value: bare, with SCIP's additions, or in the sections of Gurobi's `.attr`.

use super::layout::{DUALS, Layout, Lists, VALUES};
use crate::formats::lookup::{after, split_last};
use crate::formats::source::{Line, file_error};
use crate::model::Error;

/// What SCIP, MIPLIB and Gurobi write above the values.
const HEADERS: [&str; 4] = ["solution status:", "objective value:", "=obj=", "GRB_ATTR_FILE_VERSION"];

pub(super) fn is_header(text: &str) -> bool {
    HEADERS.iter().any(|header| after(text, header).is_some())
}

/// Whether a file with this first line has this layout.
pub(super) fn starts(text: &str, lists: &Lists<'_>) -> bool {
    is_header(text)
        || text.contains("(obj:")
        || ["SECTION ", "no solution", "=infeas="].iter().any(|start| after(text, start).is_some())
        || split_last(text).is_some_and(|(name, value)| {
            let is_decimal_comma = text.contains('\t') && value.contains(',');
            lists.lookups[VALUES].find(name).is_some() && !is_decimal_comma
        })
}

pub(super) struct NamesAndValues {
    /// The list that lines go to, or `None` in a section of something else.
    list: Option<usize>,
    /// Whether the file has sections, and whether one of them holds the solution.
    solution_section: Option<bool>,
}

impl Default for NamesAndValues {
    fn default() -> Self {
        Self { list: Some(VALUES), solution_section: None }
    }
}

impl Layout for NamesAndValues {
    fn read(&mut self, line: Line<'_>, lists: &mut Lists<'_>) -> Result<(), Error> {
        let text = line.text.trim();
        let pair = split_last(text.rsplit_once("(obj:").map_or(text, |(before, _)| before));
        let known = self.list.zip(pair).is_some_and(|(list, (name, _))| lists.lookups[list].find(name).is_some());
        if !known {
            lists.is_announced |= after(text, "objective value:").or(after(text, "=obj=")).is_some();
            if text.starts_with('#') || is_header(text) {
                return Ok(());
            }
            if let Some(section) = after(text, "SECTION ") {
                self.list = [("SOLUTION", VALUES), ("PI", DUALS)]
                    .iter()
                    .find(|s| section.eq_ignore_ascii_case(s.0))
                    .map(|s| s.1);
                *self.solution_section.get_or_insert(false) |= self.list == Some(VALUES);
                return Ok(());
            }
            if after(text, "no solution").or(after(text, "=infeas=")).is_some() {
                return Err(line.error("the solver found no point"));
            }
        }
        let Some(list) = self.list else { return Ok(()) };
        let (name, value) = pair.ok_or_else(|| line.error("expected a name and a value, separated by a space"))?;
        lists.set(list, name, value).map_err(|cause| line.error(cause))
    }

    fn finish(&mut self, file: &str, _: &mut Lists<'_>) -> Result<(), Error> {
        match self.solution_section {
            Some(false) => Err(file_error(file, "there is no SECTION SOLUTION: write the file after a solve")),
            _ => Ok(()),
        }
    }
}
