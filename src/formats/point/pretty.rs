//! HiGHS's solution in its pretty style: a table of the columns, and one of the rows.

use super::layout::{DUALS, Document, Lists, VALUES, each_line};
use crate::formats::lookup::after;
use crate::formats::source::file_error;
use crate::model::Error;

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let (mut table, mut has_names, mut has_ended) = (VALUES, false, false);
    each_line(document, file, |text| {
        has_ended |= after(text, "Model status").is_some();
        let mut fields: Vec<&str> = text.split_whitespace().take(12).collect();
        match fields[..] {
            _ if has_ended => {}
            ["Columns"] => table = VALUES,
            ["Rows"] => table = DUALS,
            ["Index", .., last] => has_names = last == "Name",
            _ => {
                // A status and a type may be blank, and so may the numbers that the solve did not give.
                let name = fields.pop_if(|_| has_names);
                fields.retain(|field| field.parse::<f64>().is_ok() || field.contains(','));
                let index =
                    fields.first().and_then(|index| index.parse().ok()).filter(|_| (3..=5).contains(&fields.len()));
                let index: usize = index.ok_or("expected an index, two bounds, a value and a dual")?;
                match (name, fields.get(3 + table)) {
                    (Some(name), Some(number)) => lists.set(table, name, number)?,
                    (None, Some(number)) => lists.set_at(table, index, number)?,
                    (_, None) => {}
                }
            }
        }
        Ok(())
    })?;
    let mut given = lists.lookups.iter().zip(lists.counts).filter(|(_, count)| *count > 0);
    given
        .try_for_each(|(lookup, count)| lookup.expect_count(count))
        .map_err(|cause| file_error(file, cause + " Or is it cut off?"))
}
