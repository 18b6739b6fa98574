//! Text in a CSV.

/// A field that a spreadsheet takes for text: one that it would run as a formula gets an apostrophe before it.
pub fn text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let field = format!("{guard}{}", orbital_crossover::printable(text));
    if field.contains([',', ';', '"', '\n']) { format!("\"{}\"", field.replace('"', "\"\"")) } else { field }
}
