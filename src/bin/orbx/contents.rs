//! What each output holds, and so which files it may replace.
//!
//! A shell's pattern or two swapped arguments put another file's name after an output's flag. So an output replaces only
//! a file of its own kind.

use std::collections::HashSet;
use std::path::Path;

use orbital_crossover::{FileHead, FileKind};

/// The comments at the top of the models that we write.
pub const FOLDED: &str = "Written by orbx fold.";
pub const GENERATED: &str = "Written by orbx generate.";
pub const CONFLICT: &str = "Written by orbx conflict.";
/// The fields of `--table`, and those that follow them under `--exact` and under `--prices`.
pub const TABLE_FIELDS: [&str; 7] = ["kind", "name", "status", "value", "dual", "low", "high"];
pub const EXACT_FIELDS: [&str; 2] = ["exact_low", "exact_high"];
pub const PRICE_FIELDS: [&str; 2] = ["dual_low", "dual_high"];
/// The titles of two plots of `compare`.
pub const TIMES: &str = "seconds, on a logarithmic scale";
pub const PROFILE: &str = "time as a multiple of the fastest; dashed, the crossovers alone";
/// A single line that is shorter than this, and of no known kind, only holds a file's place.
const PLACEHOLDER: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Basis,
    Solution,
    Table,
    Partition,
    Folded,
    Generated,
    Conflict,
    /// The four reports of `compare`.
    Page,
    Plot,
    Profile,
    Runs,
    /// A model that is none of ours, which no output is.
    Model,
}

impl Contents {
    fn name(self) -> &'static str {
        match self {
            Self::Basis => "a basis",
            Self::Solution => "a solution",
            Self::Table => "a table of values and ranges",
            Self::Partition => "a partition",
            Self::Folded => "a model written by orbx fold",
            Self::Generated => "a model written by orbx generate",
            Self::Conflict => "a model written by orbx conflict",
            Self::Profile => "a performance profile of orbx compare",
            Self::Page => "a page of orbx compare",
            Self::Plot => "a plot of orbx compare",
            Self::Runs => "a CSV of orbx compare",
            Self::Model => "a model",
        }
    }

    /// What a file that starts so holds, if that shows.
    fn of(head: &FileHead) -> Option<Self> {
        let lines = head.lines();
        let first = lines.first()?;
        let has_comment = |comment: &str| lines.iter().take(2).any(|line| line.get(2..) == Some(comment));
        let is_plot = |title: &str| first.starts_with("<svg ") && first.contains(&format!("aria-label=\"{title}\""));
        Some(match head.kind() {
            _ if is_tables_header(first) => Self::Table,
            _ if first.starts_with("model,method,status,objective,seconds,") => Self::Runs,
            _ if first == "<!DOCTYPE html>" && lines.iter().any(|line| line == "<title>orbx compare</title>") => {
                Self::Page
            }
            _ if is_plot(TIMES) => Self::Plot,
            _ if is_plot(PROFILE) => Self::Profile,
            Some(FileKind::Model) if has_comment(CONFLICT) => Self::Conflict,
            Some(FileKind::Model) if has_comment(FOLDED) => Self::Folded,
            Some(FileKind::Model) if has_comment(GENERATED) => Self::Generated,
            Some(FileKind::Model) => Self::Model,
            Some(FileKind::Basis) => Self::Basis,
            Some(FileKind::Point) => Self::Solution,
            _ => return None,
        })
    }

    /// Says why these contents may not replace what is at `path`, if they may not.
    pub fn check_may_replace(self, path: &Path) -> Result<(), String> {
        let found = match FileHead::replaced_at(path) {
            Ok(head) if head.lines().is_empty() => return Ok(()),
            Ok(head) => match Contents::of(&head) {
                Some(found) if found == self => return Ok(()),
                // Names may be numbers, and two of them then look like a name and a value.
                Some(Self::Solution) if self == Self::Partition && are_numbered_classes(head.lines()) => return Ok(()),
                Some(found) => found.name(),
                None if self.may_be(path, head.lines()) => return Ok(()),
                None => "other text",
            },
            Err(_) => "data that orbx cannot read",
        };
        Err(format!(
            "it holds {found}, not {}, and would be overwritten: choose another name, or give --overwrite",
            self.name()
        ))
    }

    /// Whether text of no known kind may be taken for these contents.
    fn may_be(self, path: &Path, lines: &[String]) -> bool {
        let is_named = |extension: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        let is_placeholder = matches!(lines, [line] if line.len() < PLACEHOLDER);
        match self {
            Self::Page | Self::Plot | Self::Profile | Self::Runs => false,
            // Solvers have more layouts than we read.
            Self::Basis => is_placeholder || is_named("bas"),
            Self::Solution => is_placeholder || is_named("sol"),
            Self::Partition => is_placeholder || are_classes(lines),
            _ => is_placeholder,
        }
    }
}

fn is_tables_header(line: &str) -> bool {
    let endings: [&[&str]; 4] = [&[], &EXACT_FIELDS, &PRICE_FIELDS, &[EXACT_FIELDS, PRICE_FIELDS].concat()];
    endings.iter().any(|ending| line.split(',').eq(TABLE_FIELDS.iter().chain(*ending).copied()))
}

/// Whether the lines could be a partition's: names between single spaces, no name twice, and no table's separators.
fn are_classes(lines: &[String]) -> bool {
    let mut names = HashSet::new();
    let is_tabular = |line: &String| line.contains([',', ';', '\t', '=']) && !line.contains(['[', '(']);
    let mut classes =
        lines.iter().filter(|line| !["#", "columns:", "rows:"].iter().any(|start| line.starts_with(start)));
    let is_class = |line: &String| line.split(' ').all(|name| !name.is_empty() && names.insert(name.to_owned()));
    !lines.iter().all(is_tabular) && classes.all(is_class)
}

fn are_numbered_classes(lines: &[String]) -> bool {
    are_classes(lines) && lines.iter().all(|line| line.chars().all(|c| c.is_ascii_digit() || c == ' '))
}
