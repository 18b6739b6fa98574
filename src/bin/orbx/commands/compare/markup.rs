//! Keeping text out of markup.

/// `text` as it must stand in HTML or SVG to stay text.
pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text.replace(char::is_control, " ")).into_owned()
}
