//! The CSV of `--table`.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use orbital_crossover::{Basis, BasisStatus, Error, Fraction, Model, Ranges, Solution, write_whole};
use wildmatch::WildMatch;

use crate::contents::{EXACT_FIELDS, PRICE_FIELDS, TABLE_FIELDS};
use crate::context::Failure;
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
    /// The ranges of some duals, if the table has fields for those.
    prices: Option<&'a Prices>,
}

/// The least and the greatest dual of some rows.
pub type Prices = HashMap<usize, (f64, f64)>;

/// The rows that match any of the `patterns`. Each has to match some row.
pub fn priced_rows(model: &Model, patterns: &[String]) -> Result<Vec<usize>, Failure> {
    let mut rows = Vec::new();
    for pattern in patterns {
        let (wildcard, before) = (WildMatch::new(pattern), rows.len());
        rows.extend((0..model.rows()).filter(|&i| model.row_name(i).is_some_and(|name| wildcard.matches(name))));
        if rows.len() == before {
            let cause = "a pattern is a whole name, in which * stands for any text and ? for any character";
            return Err(format!("--prices: no row's name matches '{pattern}': {cause}").into());
        }
    }
    Ok(rows)
}

/// The `solution` is optimal.
pub fn write(path: &Path, model: &Model, solution: &Solution, ranges: &Ranges, prices: &Prices) -> Result<(), Error> {
    let (no_prices, prices) = (Prices::new(), Some(prices).filter(|prices| !prices.is_empty()));
    let columns = List {
        kind: "column",
        name: Model::column_name,
        statuses: solution.basis().map(Basis::columns).unwrap_or_default(),
        values: solution.values().unwrap_or_default(),
        duals: solution.reduced_costs().unwrap_or_default(),
        ranges: ranges.costs(),
        exact_ranges: ranges.exact_costs(),
        prices: prices.and(Some(&no_prices)),
    };
    let rows = List {
        kind: "row",
        name: Model::row_name,
        statuses: solution.basis().map(Basis::rows).unwrap_or_default(),
        values: solution.activities().unwrap_or_default(),
        duals: solution.duals().unwrap_or_default(),
        ranges: ranges.sides(),
        exact_ranges: ranges.exact_sides(),
        prices,
    };
    watchdog::enter(Stage::Writing);
    write_whole(path, |out| {
        let mut table = spreadsheet::writer(out);
        let exact_fields: &[&str] = if columns.exact_ranges.is_some() { &EXACT_FIELDS } else { &[] };
        let price_fields: &[&str] = if prices.is_some() { &PRICE_FIELDS } else { &[] };
        table.write_record(TABLE_FIELDS.iter().chain(exact_fields).chain(price_fields))?;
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
            if let Some(range) = self.prices.map(|prices| prices.get(&k)) {
                fields.extend(
                    range.map_or_else(Default::default, |&(low, high)| [low, high].map(|end| format!("{end:?}"))),
                );
            }
            table.write_record(fields)?;
        }
        Ok(())
    }
}
