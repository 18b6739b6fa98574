//! The CSV of `--table`.

use std::io::{self, Write};
use std::path::Path;

use orbital_crossover::{Basis, BasisStatus, Error, Fraction, Model, Ranges, Solution, write_whole};

use crate::contents::{EXACT_FIELDS, TABLE_FIELDS};
use crate::spreadsheet;
use crate::watchdog::{self, Stage};

/// What the table says of all the columns, or of all the rows.
struct List<'a> {
    kind: &'static str,
    name: fn(&Model, usize) -> Option<&str>,
    statuses: &'a [BasisStatus],
    values: &'a [f64],
    duals: &'a [f64],
    ranges: &'a [(f64, f64)],
    exact_ranges: Option<&'a [[Option<Fraction>; 2]]>,
}

/// The `solution` is optimal.
pub fn write(path: &Path, model: &Model, solution: &Solution, ranges: &Ranges) -> Result<(), Error> {
    let columns = List {
        kind: "column",
        name: Model::column_name,
        statuses: solution.basis().map(Basis::columns).unwrap_or_default(),
        values: solution.values().unwrap_or_default(),
        duals: solution.reduced_costs().unwrap_or_default(),
        ranges: ranges.costs(),
        exact_ranges: ranges.exact_costs(),
    };
    let rows = List {
        kind: "row",
        name: Model::row_name,
        statuses: solution.basis().map(Basis::rows).unwrap_or_default(),
        values: solution.activities().unwrap_or_default(),
        duals: solution.duals().unwrap_or_default(),
        ranges: ranges.sides(),
        exact_ranges: ranges.exact_sides(),
    };
    watchdog::enter(Stage::Writing);
    write_whole(path, |out| {
        let mut table = spreadsheet::writer(out);
        let exact_fields: &[&str] = if columns.exact_ranges.is_some() { &EXACT_FIELDS } else { &[] };
        table.write_record(TABLE_FIELDS.iter().chain(exact_fields))?;
        columns.write(model, &mut table)?;
        rows.write(model, &mut table)?;
        table.flush()
    })
}

impl List<'_> {
    fn write(&self, model: &Model, table: &mut csv::Writer<impl Write>) -> io::Result<()> {
        for (k, (status, &(low, high))) in self.statuses.iter().zip(self.ranges).enumerate() {
            let status = match status {
                BasisStatus::Basic => "basic",
                BasisStatus::Lower => "lower",
                BasisStatus::Upper => "upper",
                _ => "zero",
            };
            let name = spreadsheet::text((self.name)(model, k).unwrap_or_default());
            let mut fields = vec![self.kind.to_owned(), name, status.to_owned()];
            fields.extend([self.values[k] + 0.0, self.duals[k], low, high].map(|number| format!("{number:?}")));
            if let Some([low, high]) = self.exact_ranges.map(|ranges| &ranges[k]) {
                fields.push(low.as_ref().map_or("-inf".into(), Fraction::to_string));
                fields.push(high.as_ref().map_or("inf".into(), Fraction::to_string));
            }
            table.write_record(fields)?;
        }
        Ok(())
    }
}
