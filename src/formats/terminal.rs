//! Users' text on a terminal.

/// `text` with its control characters spelled out as in JSON, but for its line ends and tabs. A message or a log record
/// may quote a file, so pass it through this on its way to a terminal.
///
/// ```
/// assert_eq!(orbital_crossover::printable("\x1b[31mred\n"), "\\u001b[31mred\n");
/// ```
pub fn printable(text: &str) -> String {
    let is_control = |c: char| {
        (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_control(c) {
            shown.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            shown.push(c);
        }
    }
    shown
}
