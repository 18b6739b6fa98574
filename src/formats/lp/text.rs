//! An LP file's text. Statements may wrap anywhere, so it is kept whole.

use crate::formats::source::Line;
use crate::model::Dialect;

/// Our own files say so where they have a column for the objective's constant.
pub(super) const CONSTANT_COMMENT: &str = " The last column of the objective is its constant.";

/// A file's lines without their comments.
#[derive(Default)]
pub(in crate::formats) struct Text {
    pub(super) text: String,
    /// The offset and the number of each line that does not directly follow the one before it.
    jumps: Vec<(usize, usize)>,
    last_number: usize,
    /// Whose file the first comments say it is.
    pub(super) dialect: Option<Dialect>,
    pub(super) has_constant_column: bool,
}

impl Text {
    /// A backslash starts a comment, which ends with the line.
    pub fn push(&mut self, line: Line<'_>) {
        let start = self.text.len();
        let (code, comment) = line.text.split_once('\\').unwrap_or((line.text, ""));
        if start == 0 {
            self.read_signature(comment);
        }
        self.text.push_str(code);
        if self.text[start..].trim().is_empty() {
            return self.text.truncate(start);
        }
        if self.jumps.is_empty() || line.number != self.last_number + 1 {
            self.jumps.push((start, line.number));
        }
        self.last_number = line.number;
        self.text.push('\n');
    }

    fn read_signature(&mut self, comment: &str) {
        // CPLEX and Xpress have CLP's line too.
        let signatures = [
            ("LP format - for model browsing", Dialect::Gurobi),
            ("ENCODING=", Dialect::Cplex),
            ("FICO Xpress", Dialect::Xpress),
        ];
        let signed = signatures.iter().find(|signature| comment.trim_start().starts_with(signature.0));
        let is_clps = comment.starts_with("Problem name:");
        self.dialect = signed.map(|signature| signature.1).or(self.dialect).or(is_clps.then_some(Dialect::Clp));
        self.has_constant_column |= comment.trim_end() == CONSTANT_COMMENT;
    }

    /// The line that holds `offset`, from a little before it.
    pub(super) fn line<'a>(&'a self, file: &'a str, offset: usize) -> Line<'a> {
        let offset = offset.min(self.text.len().saturating_sub(1));
        let (from, number) = self.jumps.iter().rev().find(|jump| jump.0 <= offset).copied().unwrap_or_default();
        let start = self.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        let near = self.text[start..offset].char_indices().rev().nth(50).map_or(start, |(k, _)| start + k);
        let text = self.text[near..].lines().next().unwrap_or_default();
        Line { file, number: number + self.text[from..offset].matches('\n').count(), text }
    }
}
