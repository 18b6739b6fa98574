//! A table's text as cells, and its numbers. The separator is the one that puts a name of the model beside a number.

use std::borrow::Cow;

use super::layout::{Document, Lists, VALUES};
use crate::formats::lookup::after;
use crate::formats::number::parse_any;
use crate::formats::source::shown;

pub(super) const SEPARATORS: [u8; 5] = *b";\t,| ";
/// Titles and a header have at most this many lines together.
pub(super) const HEAD: usize = 20;

/// A line that is not empty, with its offset in the document.
pub(super) struct Record {
    pub cells: Vec<String>,
    pub offset: usize,
}

pub(super) struct Cells<'a> {
    text: &'a str,
    /// The offset of the text, which leaves out a line that states the separator.
    start: usize,
    pub separator: u8,
}

/// Whether a cell is a number, with a decimal point or a decimal comma.
pub(super) fn is_number(cell: &str) -> bool {
    let is_plain = |text: &str| text.parse::<f64>().is_ok() || parse_any(text).is_ok();
    is_plain(&cell.replacen(',', ".", 1)) || cell.split_once('/').is_some_and(|(p, q)| is_plain(p) && is_plain(q))
}

impl<'a> Cells<'a> {
    pub fn of(document: &'a Document, lists: &Lists<'_>) -> Self {
        let (first, rest) = document.text.split_once('\n').unwrap_or_default();
        if let Some(stated) = after(first.trim_start_matches('"'), "sep=") {
            return Self { text: rest, start: first.len() + 1, separator: stated.bytes().next().unwrap_or(b'\t') };
        }
        let with = |separator: u8| Self { text: &document.text, start: 0, separator };
        let evidence =
            |cells: &Self| {
                let of_record = |record: Record| {
                    let has_number = record.cells.len() > 1 && record.cells.iter().any(|cell| is_number(cell));
                    (has_number && record.has_name(lists), has_number)
                };
                cells.records(lists).take(2 * HEAD).map(of_record).fold((0, 0), |sums, (named, numbered)| {
                    (sums.0 + usize::from(named), sums.1 + usize::from(numbered))
                })
            };
        SEPARATORS.into_iter().rev().map(with).max_by_key(evidence).unwrap_or(with(b','))
    }

    pub fn records(&self, lists: &Lists<'_>) -> impl Iterator<Item = Record> {
        let mut builder = csv::ReaderBuilder::new();
        let reader =
            builder.delimiter(self.separator).has_headers(false).flexible(true).from_reader(self.text.as_bytes());
        let is_spaced = self.separator == b' ';
        let records = reader.into_records().flatten().map(move |record| {
            let cells = record.iter().map(str::trim).filter(|cell| !(is_spaced && cell.is_empty()));
            let mut cells: Vec<String> = cells.map(str::to_owned).collect();
            // A name may hold the separator without being quoted, as in `x[1,2],5` or `north plant 5`.
            if let [words @ .., last] = &cells[..]
                && words.len() > 1
                && let Some(name) = Some(words.join(&char::from(self.separator).to_string()))
                && lists.lookups[VALUES].find(&name).is_some()
            {
                cells = vec![name, last.clone()];
            }
            Record { cells, offset: self.start + record.position().map_or(0, |position| position.byte() as usize) }
        });
        records.filter(|record| record.cells.iter().any(|cell| !cell.is_empty()) && !record.is_comment(lists))
    }
}

impl Record {
    fn is_comment(&self, lists: &Lists<'_>) -> bool {
        let first = &self.cells[0];
        (first == "#" || first.starts_with("# ")) && lists.lookups[VALUES].find(first).is_none()
    }

    /// The cells that name a column of the model, beside some number.
    pub fn names(&self, lists: &Lists<'_>) -> impl Iterator<Item = usize> {
        let is_name = |k: usize| lists.lookups[VALUES].find(unguarded(&self.cells[k], lists)).is_some();
        let has_number = |k: usize| self.cells.iter().enumerate().any(|(other, cell)| other != k && is_number(cell));
        (0..self.cells.len()).filter(move |&k| is_name(k) && has_number(k))
    }

    pub fn has_name(&self, lists: &Lists<'_>) -> bool {
        self.names(lists).next().is_some()
    }
}

/// A name without the apostrophe that keeps a spreadsheet from running it.
pub(super) fn unguarded<'c>(cell: &'c str, lists: &Lists<'_>) -> &'c str {
    let is_known = || lists.lookups.iter().any(|lookup| lookup.find(cell).is_some());
    cell.strip_prefix('\'').filter(|_| !is_known()).unwrap_or(cell)
}

/// How a table writes its decimals.
#[derive(Clone, Copy)]
pub(super) struct Decimals {
    has_points: bool,
    /// Whether the separator or some number shows that commas are not there for thousands.
    has_commas: bool,
}

impl Decimals {
    pub fn of<'c>(separator: u8, numbers: impl Iterator<Item = &'c str>) -> Self {
        let may_be_thousands = |(whole, rest): (&str, &str)| {
            let whole = whole.trim_start_matches(['-', '+']);
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
        };
        numbers.fold(Self { has_points: false, has_commas: separator == b';' }, |seen, number| Self {
            has_points: seen.has_points || number.contains('.'),
            has_commas: seen.has_commas || number.split_once(',').is_some_and(|parts| !may_be_thousands(parts)),
        })
    }

    /// A `number` with a decimal point, unless its comma is in doubt.
    pub fn plain(self, number: &str) -> Result<Cow<'_, str>, String> {
        match number.contains(',') && is_number(number) {
            true if self.has_commas && !self.has_points => Ok(number.replace(',', ".").into()),
            true => Err(format!(
                "the comma in '{}' may be for decimals or for thousands: write all decimals with a point, and no thousands \
                 separator",
                shown(number)
            )),
            false => Ok(number.into()),
        }
    }
}
