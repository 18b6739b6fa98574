//! What GLPK's `-w` writes, and HiGHS in its style: rows and columns by their numbers.

use super::layout::{DUALS, Document, Lists, VALUES, each_line};
use crate::formats::source::file_error;
use crate::model::Error;

pub(super) fn starts(text: &str) -> bool {
    text.starts_with("c Problem:") || ["s bas ", "s ipt ", "s mip "].iter().any(|start| text.starts_with(start))
}

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    // The lines that the file announces of each list, and whether they end in a dual.
    let (mut heading, mut listed) = (None::<([usize; 2], bool)>, [0; 2]);
    each_line(document, file, |text| {
        let fields: Vec<&str> = text.split_whitespace().take(8).collect();
        let whole = |field: &str| field.parse::<usize>().map_err(|_| "expected a whole number".to_owned());
        match (&fields[..], heading) {
            (["c" | "e", ..], _) => {}
            (["s", _, _, _, "u", ..] | ["s", "mip", _, _, "n", ..], None) => {
                return Err("the solver found no point".into());
            }
            (["s", kind, rows, columns, _, ..], None) => {
                let (rows, columns) = (whole(rows)?, whole(columns)?);
                lists.lookups[VALUES].expect_count(columns)?;
                // The objective may be the first row.
                lists.lookups[DUALS].expect_count(rows - usize::from(rows == lists.lookups[DUALS].len() + 1))?;
                heading = Some(([columns, rows], *kind != "mip"));
            }
            ([letter @ ("i" | "j"), number, rest @ ..], Some((counts, has_duals))) => {
                let list = if *letter == "j" { VALUES } else { DUALS };
                listed[list] += 1;
                if whole(number)? != listed[list] {
                    return Err(format!("expected the number {}: is a line missing, or repeated?", listed[list]));
                }
                let (value, dual) = match (rest, has_duals) {
                    ([value], false) => (value, None),
                    ([value, dual], true) => (value, Some(dual)),
                    ([status, value, dual], true) if status.starts_with(char::is_alphabetic) => (value, Some(dual)),
                    _ => return Err("expected a value, and unless the solution is a MIP's a dual".into()),
                };
                let row = (listed[DUALS] + lists.lookups[DUALS].len()).checked_sub(counts[DUALS] + 1);
                match (list, row.zip(dual)) {
                    (VALUES, _) => lists.set_at(VALUES, listed[VALUES] - 1, value)?,
                    (_, Some((row, dual))) => lists.set_at(DUALS, row, dual)?,
                    _ => {}
                }
            }
            _ => return Err("expected one line 's', and then lines 'i' and 'j'".into()),
        }
        Ok(())
    })?;
    let short = heading.filter(|heading| heading.0 != listed);
    short.map_or(Ok(()), |_| {
        Err(file_error(file, "wrong length: the lines are not those announced, so the file may be cut off"))
    })
}
