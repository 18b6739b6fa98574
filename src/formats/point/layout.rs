//! What every solver's layout of a point fills in.

use crate::formats::lookup::Lookup;
use crate::formats::naming::{RANGE, constant_column};
use crate::formats::number;
use crate::formats::source::Line;
use crate::model::{Error, Model, Point};

/// The index of the columns' values, and of the rows' duals, among a point's two lists.
pub(super) const VALUES: usize = 0;
pub(super) const DUALS: usize = 1;

/// The numbers that a file has given so far. One that it leaves out is zero.
pub(super) struct Lists<'a> {
    pub lookups: [Lookup<'a>; 2],
    numbers: [Vec<f64>; 2],
    pub counts: [usize; 2],
    /// Whether the file has said that there is a point, so that no values are the zero point.
    pub is_announced: bool,
}

impl<'a> Lists<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut numbers = [vec![0.0; model.columns()], vec![0.0; model.rows()]];
        if let Some(j) = constant_column(model) {
            numbers[VALUES][j] = 1.0;
        }
        Self { lookups: Lookup::both(model), numbers, counts: [0; 2], is_announced: false }
    }

    pub fn set(&mut self, list: usize, name: &str, number: &str) -> Result<(), String> {
        // Gurobi's columns for ranged rows come last.
        let is_range =
            name.starts_with(RANGE) || (name.ends_with("(1)") && self.counts[VALUES] == self.numbers[VALUES].len());
        if is_range && list == VALUES && self.lookups[list].find(name).is_none() {
            return Ok(());
        }
        let (index, kind) = (self.lookups[list].take_known(name)?, self.lookups[list].kind);
        self.set_at(list, index.unwrap_or(usize::MAX), number).map_err(|cause| format!("{kind} '{name}': {cause}"))
    }

    /// By position. One past the list is only counted.
    pub fn set_at(&mut self, list: usize, index: usize, number: &str) -> Result<(), String> {
        let number = number::parse_value(number)?;
        if let Some(place) = self.numbers[list].get_mut(index) {
            *place = number;
        }
        self.counts[list] += 1;
        Ok(())
    }

    pub fn into_point(self) -> Option<Point> {
        let point = Point::new(&self.numbers[VALUES]);
        let is_there = self.counts[VALUES] > 0 || self.is_announced || point.values().is_empty();
        is_there.then(|| if self.counts[DUALS] > 0 { point.with_duals(&self.numbers[DUALS]) } else { point })
    }
}

/// One solver's layout, read a line at a time.
pub(super) trait Layout {
    fn read(&mut self, line: Line<'_>, lists: &mut Lists<'_>) -> Result<(), Error>;
    fn finish(&mut self, file: &str, lists: &mut Lists<'_>) -> Result<(), Error>;
}

/// A file's whole text.
#[derive(Default)]
pub(super) struct Document {
    pub text: String,
    lines: Vec<LineStart>,
}

struct LineStart {
    /// In the document's text.
    offset: usize,
    /// In the file, which may have blank lines too.
    number: usize,
}

impl Document {
    /// The line that holds an offset.
    pub fn line<'a>(&'a self, file: &'a str, offset: usize) -> Line<'a> {
        let start = &self.lines[self.lines.partition_point(|line| line.offset <= offset).saturating_sub(1)];
        Line { file, number: start.number, text: self.text[start.offset..].lines().next().unwrap_or_default() }
    }
}

/// A layout that is parsed once all its lines are there.
pub(super) struct Whole(pub Document, pub fn(&Document, &str, &mut Lists<'_>) -> Result<(), Error>);

impl Layout for Whole {
    fn read(&mut self, line: Line<'_>, _: &mut Lists<'_>) -> Result<(), Error> {
        self.0.lines.push(LineStart { offset: self.0.text.len(), number: line.number });
        self.0.text.extend([line.text, "\n"]);
        Ok(())
    }

    fn finish(&mut self, file: &str, lists: &mut Lists<'_>) -> Result<(), Error> {
        self.1(&self.0, file, lists)
    }
}

/// Calls `visit` with each line of a document, trimmed.
pub(super) fn each_line<'a>(
    document: &'a Document,
    file: &str,
    mut visit: impl FnMut(&'a str) -> Result<(), String>,
) -> Result<(), Error> {
    let mut lines = document.text.lines().zip(&document.lines);
    lines.try_for_each(|(text, &LineStart { number, .. })| {
        visit(text.trim()).map_err(|cause| Line { file, number, text }.error(cause))
    })
}
