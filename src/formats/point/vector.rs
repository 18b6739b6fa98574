//! A value on each line, in the order of the columns.

use super::layout::{Document, Lists, VALUES, each_line};
use super::table;
use crate::formats::source::file_error;
use crate::model::Error;

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    // pandas titles an unnamed series 0, and writes each of its floats with a point or an exponent.
    let mut lines = document.text.lines().map(str::trim);
    let may_be_title = lines.next() == Some("0");
    if may_be_title && lines.clone().all(|line| line.contains(['\t', ' '])) && lines.clone().next().is_some() {
        return table::read(document, file, lists);
    }
    let mut is_title = may_be_title
        && lines.clone().count() == lists.lookups[VALUES].len()
        && lines.all(|line| line.contains(['.', 'e']));
    each_line(document, file, |text| {
        let is_skipped = std::mem::take(&mut is_title) || text.starts_with('#');
        if is_skipped { Ok(()) } else { lists.set_at(VALUES, lists.counts[VALUES], text) }
    })?;
    lists.lookups[VALUES].expect_count(lists.counts[VALUES]).map_err(|cause| file_error(file, cause))
}
