//! The CSV of `--table`.

use std::path::Path;

use orbital_crossover::{BasisStatus, Error, Model, Ranges, Solution, write_whole};

use crate::contents::TABLE_HEADER;
use crate::csv;
use crate::watchdog::{self, Stage};

/// The `solution` is optimal.
pub fn write(path: &Path, model: &Model, solution: &Solution, ranges: &Ranges) -> Result<(), Error> {
    let basis = solution.basis();
    let name: [fn(&Model, usize) -> Option<&str>; 2] = [Model::column_name, Model::row_name];
    let lists = [
        ("column", basis.map(|basis| basis.columns()), solution.values(), solution.reduced_costs(), ranges.costs()),
        ("row", basis.map(|basis| basis.rows()), solution.activities(), solution.duals(), ranges.sides()),
    ];
    watchdog::enter(Stage::Writing);
    write_whole(path, |out| {
        writeln!(out, "{TABLE_HEADER}")?;
        for ((kind, statuses, values, duals, ranges), name) in lists.into_iter().zip(name) {
            let [values, duals] = [values, duals].map(Option::unwrap_or_default);
            for (k, (status, (low, high))) in statuses.into_iter().flatten().zip(ranges).enumerate() {
                let status = match status {
                    BasisStatus::Basic => "basic",
                    BasisStatus::Lower => "lower",
                    BasisStatus::Upper => "upper",
                    _ => "zero",
                };
                let (name, value, dual) = (csv::text(name(model, k).unwrap_or_default()), values[k] + 0.0, duals[k]);
                writeln!(out, "{kind},{name},{status},{value:?},{dual:?},{low:?},{high:?}")?;
            }
        }
        Ok(())
    })
}
