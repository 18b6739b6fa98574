//! Xpress's `.slx` file: a letter, a name and a number on each line.

use super::layout::{DUALS, Document, Lists, VALUES, each_line};
use crate::formats::lookup::split_last;
use crate::formats::source::file_error;
use crate::model::Error;

/// The line's first word may also be a column's name.
pub(super) fn starts(text: &str, is_column: bool) -> bool {
    let has_value = is_column && split_last(text).is_some_and(|(_, last)| last.parse::<f64>().is_ok());
    let first = text.split_whitespace().next().unwrap_or_default();
    !has_value && ["NAME", "ENDATA"].iter().any(|word| first.eq_ignore_ascii_case(word))
}

pub(super) fn read(document: &Document, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
    let mut has_ended = false;
    each_line(document, file, |text| {
        let (code, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        match (code.to_ascii_uppercase().as_str(), split_last(rest)) {
            (comment, _) if comment.starts_with(['*', '#']) => {}
            _ if has_ended => return Err("this stands after ENDATA: move it before, or remove it".into()),
            ("C", Some((name, number))) => lists.set(VALUES, name, number)?,
            ("D", Some((name, number))) => lists.set(DUALS, name, number)?,
            ("S" | "R", Some(_)) | ("NAME", _) => {}
            ("ENDATA", _) => has_ended = true,
            _ => return Err("expected C, S, D or R, a name and a number".into()),
        }
        Ok(())
    })?;
    has_ended.then_some(()).ok_or_else(|| file_error(file, "the file ends without ENDATA: it may be cut off"))
}
