//! The words that open an LP file's sections.

use crate::formats::lookup::after;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Rows,
    Bounds,
    Generals,
    /// Generals, except that CPLEX and Xpress make a column binary if it has no bound.
    Integers,
    Binaries,
    Unsupported(&'static str),
    End,
}

impl Section {
    /// Whether it is a list of integer columns.
    pub fn is_list(self) -> bool {
        matches!(self, Self::Generals | Self::Integers | Self::Binaries)
    }
}

const SEMI_CONTINUOUS: Section = Section::Unsupported("semi-continuous columns");
const SEMI_INTEGER: Section = Section::Unsupported("semi-integer columns");
const PARTIAL_INTEGER: Section = Section::Unsupported("partial integer columns");
const GENERAL_CONSTRAINTS: Section = Section::Unsupported("general and piecewise-linear constraints");

/// Whether a word is a heading to CPLEX and Xpress, and a column's name to the other solvers.
pub(super) fn is_short_heading(word: &str) -> bool {
    ["bins", "gens", "ints"].iter().any(|heading| word.eq_ignore_ascii_case(heading))
}

/// The section that `word` opens when `rest` follows it on its line, and the number of tokens in the heading.
pub(super) fn section_named(word: &str, rest: &str) -> Option<(Section, usize)> {
    let next = |expected: &str| {
        let is_whole = |tail: &str| !tail.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        after(rest, expected).is_some_and(|_| is_whole(&rest[expected.len()..]))
    };
    let has_level = || matches!(after(rest, "constraints"), Some("1" | "2" | "3"));
    if word.len() > "semi-continuous".len() {
        return None;
    }
    Some(match word.to_ascii_lowercase().as_str() {
        "subject" if next("to") => (Section::Rows, 2),
        "such" if next("that") => (Section::Rows, 2),
        "lazy" if next("constraints") => (Section::Rows, if has_level() { 3 } else { 2 }),
        "delayed" if next("rows") => (Section::Rows, 2),
        "st" | "s.t." | "st." | "s.t" | "subjectto" | "suchthat" => (Section::Rows, 1),
        "user" | "model" if next("cuts") => (Section::Unsupported("user cuts"), 2),
        "general" if next("constraints") || next("constraint") => (GENERAL_CONSTRAINTS, 2),
        "pwlobj" | "pwl" | "gencons" | "g.c." => (GENERAL_CONSTRAINTS, 1),
        "bounds" | "bound" => (Section::Bounds, 1),
        "general" | "generals" | "gen" | "gens" => (Section::Generals, 1),
        "integer" | "integers" | "int" | "ints" => (Section::Integers, 1),
        "binary" | "binaries" | "bin" | "bins" => (Section::Binaries, 1),
        "semi" if next("-continuous") => (SEMI_CONTINUOUS, 3),
        "semi" if next("continuous") => (SEMI_CONTINUOUS, 2),
        "semi" if next("-integer") || next("-integers") => (SEMI_INTEGER, 3),
        "semi" if next("integer") || next("integers") => (SEMI_INTEGER, 2),
        // In Gurobi's files a hyphen does not end a word.
        "semi" | "semis" | "semicontinuous" | "semi-continuous" | "s.c." => (SEMI_CONTINUOUS, 1),
        "semi-integer" | "semi-integers" | "s.i." => (SEMI_INTEGER, 1),
        "partial" if next("integer") || next("integers") => (PARTIAL_INTEGER, 2),
        "p.i." => (PARTIAL_INTEGER, 1),
        "sos" | "sos1" | "sos2" => (Section::Unsupported("SOS constraints"), 1),
        "scenario" => (Section::Unsupported("scenarios"), 1),
        "end" => (Section::End, 1),
        _ => return None,
    })
}
