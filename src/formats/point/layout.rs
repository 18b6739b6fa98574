//! What every solver's layout of a point fills in.

use crate::formats::lookup::Lookup;
use crate::formats::number;
use crate::formats::source::Line;
use crate::model::Error;

/// The index of the columns' values, and of the rows' duals, among a point's two lists.
pub(super) const VALUES: usize = 0;
pub(super) const DUALS: usize = 1;

/// The numbers that a file has given so far. One that it leaves out is zero.
pub(super) struct Lists<'a> {
    pub lookups: [Lookup<'a>; 2],
    pub numbers: [Vec<f64>; 2],
    pub counts: [usize; 2],
}

impl Lists<'_> {
    pub fn set(&mut self, list: usize, name: &str, number: &str) -> Result<(), String> {
        // Gurobi adds a column for each ranged row.
        if name.starts_with("MPS_Rg") && list == VALUES && self.lookups[list].find(name).is_none() {
            return Ok(());
        }
        let index = self.lookups[list].take(name, Some(self.counts[list]))?;
        let kind = self.lookups[list].kind;
        self.numbers[list][index] = number::parse_value(number).map_err(|cause| format!("{kind} '{name}': {cause}"))?;
        self.counts[list] += 1;
        Ok(())
    }
}

/// One solver's layout, read a line at a time.
pub(super) trait Layout {
    fn read(&mut self, line: Line<'_>, lists: &mut Lists<'_>) -> Result<(), Error>;
    fn finish(&mut self, file: &str, lists: &mut Lists<'_>) -> Result<(), Error>;
}
