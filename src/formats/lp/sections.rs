//! The words that open an LP file's sections.

use crate::formats::lookup::after;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Rows,
    Bounds,
    Integers,
    Binaries,
    Unsupported(&'static str),
    End,
}

/// The section that `word` opens when `rest` follows it on its line, and the number of tokens in the heading.
pub(super) fn section_named(word: &str, rest: &str) -> Option<(Section, usize)> {
    let next = |expected: &str| {
        after(rest, expected).is_some_and(|_| !rest[expected.len()..].starts_with(char::is_alphanumeric))
    };
    let has_level = || matches!(after(rest, "constraints"), Some("1" | "2" | "3"));
    if word.len() > "semicontinuous".len() {
        return None;
    }
    Some(match word.to_ascii_lowercase().as_str() {
        "subject" if next("to") => (Section::Rows, 2),
        "such" if next("that") => (Section::Rows, 2),
        "lazy" if next("constraints") => (Section::Rows, if has_level() { 3 } else { 2 }),
        "delayed" if next("rows") => (Section::Rows, 2),
        "st" | "s.t." | "st." | "s.t" | "subjectto" => (Section::Rows, 1),
        "user" if next("cuts") => (Section::Unsupported("user cuts"), 2),
        "general" if next("constraints") => (Section::Unsupported("general constraints"), 2),
        "bounds" | "bound" => (Section::Bounds, 1),
        "general" | "generals" | "gen" | "integer" | "integers" | "int" => (Section::Integers, 1),
        "binary" | "binaries" | "bin" => (Section::Binaries, 1),
        "semi" if next("-continuous") => (Section::Unsupported("semi-continuous columns"), 3),
        "semi" | "semis" | "semicontinuous" => (Section::Unsupported("semi-continuous columns"), 1),
        "sos" | "sos1" | "sos2" => (Section::Unsupported("SOS constraints"), 1),
        "pwlobj" | "pwl" | "gencons" => (Section::Unsupported("general and piecewise-linear constraints"), 1),
        "end" => (Section::End, 1),
        _ => return None,
    })
}
