//! CSV that a spreadsheet can open safely.

use std::io::Write;

/// A writer that also quotes a field with a semicolon, at which a spreadsheet in many locales would split it.
pub fn writer<W: Write>(out: W) -> csv::Writer<W> {
    // The writer quotes any field that holds its comment character.
    csv::WriterBuilder::new().comment(Some(b';')).from_writer(out)
}

/// A field that a spreadsheet takes for text: one that it would run as a formula gets an apostrophe before it.
pub fn text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{guard}{}", orbital_crossover::printable(text))
}
