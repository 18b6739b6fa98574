//! What `-solu` of CLP and CBC writes: a status, and then lines of an index, a name, a value and a dual.

use super::layout::{DUALS, Document, Lists, VALUES, each_line};
use crate::formats::lookup::split_last;
use crate::model::Error;

pub(super) fn starts(text: &str) -> bool {
    text.contains(" - objective value")
}

/// A line's index, name, value and dual. Stars mark a violation.
fn fields(text: &str) -> Option<(usize, &str, &str, &str)> {
    let (index, rest) = text.trim_start_matches(['*', ' ']).split_once(char::is_whitespace)?;
    let (rest, dual) = split_last(rest)?;
    split_last(rest).and_then(|(name, value)| Some((index.parse().ok()?, name, value, dual)))
}

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    // Any rows come first. They end where the indices start again, or else where the names are columns'.
    let lines = || document.text.lines().skip(1).filter_map(fields);
    let again = lines().zip(lines().skip(1)).position(|(line, next)| next.0 <= line.0).map(|last| last + 1);
    let is_row = |name: &str| lists.lookups[VALUES].find(name).is_none() && lists.lookups[DUALS].find(name).is_some();
    let (mut rows, mut is_first) = (again.unwrap_or_else(|| lines().take_while(|line| is_row(line.1)).count()), true);
    lists.is_announced = rows > 0;
    each_line(document, file, |text| match (std::mem::take(&mut is_first), fields(text)) {
        (true, _) => Ok(()),
        (_, None) => Err("expected an index, a name, a value and a dual".into()),
        (_, Some((_, name, value, _))) if rows == 0 => lists.set(VALUES, name, value),
        (_, Some((_, name, _, dual))) => lists.set(DUALS, name, dual).map(|()| rows -= 1),
    })
}
