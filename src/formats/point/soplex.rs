//! SoPlex's solution file: blocks of names and numbers, without the zeros.

use super::layout::{DUALS, Document, Lists, VALUES, each_line};
use crate::formats::lookup::{after, split_last};
use crate::formats::source::file_error;
use crate::model::Error;

/// If a line opens a block: the list that it supplies, if any.
pub(super) fn block(text: &str) -> Option<Option<usize>> {
    let title = text.strip_suffix("(name, value):")?;
    Some(
        [("Primal solution", VALUES), ("Dual solution", DUALS)]
            .iter()
            .find(|known| after(title, known.0).is_some())
            .map(|known| known.1),
    )
}

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let mut open = None;
    each_line(document, file, |text| {
        match (block(text), open, split_last(text)) {
            (Some(list), None, _) => {
                (open, lists.is_announced) = (Some(list), lists.is_announced || list == Some(VALUES))
            }
            (None, Some(_), _) if after(text, "All other ").is_some() => open = None,
            (None, Some(Some(list)), Some((name, number))) => lists.set(list, name, number)?,
            (None, Some(None), _) => {}
            (None, None, _) if after(text, "No ").is_some() || text.starts_with('#') => {}
            _ => return Err("expected a block's title, names with numbers, and the line 'All other …'".into()),
        }
        Ok(())
    })?;
    open.map_or(Ok(()), |_| {
        Err(file_error(file, "the last block lacks its line 'All other …': the file may be cut off"))
    })
}
