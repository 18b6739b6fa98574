//! SoPlex's solution file: blocks of names and numbers, without the zeros.

use super::layout::{DUALS, Document, Lists, VALUES, each_line};
use crate::formats::lookup::{after, split_last};
use crate::formats::source::file_error;
use crate::model::Error;

/// What a block holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Block {
    Values,
    Duals,
    /// Something that a point does not need, such as a ray.
    Other,
}

/// The block that a line opens, if any.
pub(super) fn block(text: &str) -> Option<Block> {
    let title = text.strip_suffix("(name, value):")?;
    Some(if after(title, "Primal solution").is_some() {
        Block::Values
    } else if after(title, "Dual solution").is_some() {
        Block::Duals
    } else {
        Block::Other
    })
}

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let mut open = None;
    each_line(document, file, |text| {
        match (block(text), open, split_last(text)) {
            (Some(block), None, _) => {
                open = Some(block);
                lists.is_announced |= block == Block::Values;
            }
            (None, Some(_), _) if after(text, "All other ").is_some() => open = None,
            (None, Some(Block::Values), Some((name, number))) => lists.set(VALUES, name, number)?,
            (None, Some(Block::Duals), Some((name, number))) => lists.set(DUALS, name, number)?,
            (None, Some(Block::Other), _) => {}
            (None, None, _) if after(text, "No ").is_some() || text.starts_with('#') => {}
            _ => return Err("expected a block's title, names with numbers, and the line 'All other …'".into()),
        }
        Ok(())
    })?;
    open.map_or(Ok(()), |_| {
        Err(file_error(file, "the last block lacks its line 'All other …': the file may be cut off"))
    })
}
