//! What a file spelled, or a program gave as a fraction, where a double does not tell.
//!
//! A decimal of up to 15 digits is the shortest that gives its double, and so can be had back from it. Longer ones, and
//! sums, keep their text for exact arithmetic. A fraction is kept as `p/q`, unless it is the shortest decimal of its
//! double.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::{Bound, RangeBounds};

use super::fraction::Fraction;
use super::limits;
use crate::numeric::{decimal_sum, spelled_sum};

/// Characters of a decimal that a double always preserves, unless it underflows.
const PRESERVED: usize = 15;
/// The records that edits have made void are dropped only once there have been this many edits.
const FEW_EDITS: usize = 1000;

/// Decimals that are to be added up, with a space between each two.
#[derive(Clone, Debug)]
struct Addends(String);

/// A number on its way from a file into a model.
#[derive(Clone, Debug, Default)]
pub(crate) struct Number {
    pub value: f64,
    addends: Option<Box<Addends>>,
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self { value, addends: None }
    }
}

impl Number {
    /// The number that `text` spells, of which `value` is the nearest double.
    #[inline]
    pub fn spelled(value: f64, text: &str) -> Self {
        let is_zero =
            || text.bytes().take_while(|byte| !byte.is_ascii_alphabetic()).all(|byte| !(b'1'..=b'9').contains(&byte));
        if value.is_infinite() || (text.len() <= PRESERVED && (value.is_normal() || is_zero())) {
            return value.into();
        }
        Self { value, addends: Some(Box::new(Addends(text.replace(' ', "+")))) }
    }

    /// Whether the double alone does not tell the number.
    fn needs_text(&self) -> bool {
        self.addends.is_some()
    }

    fn write_addends(&self, text: &mut String) {
        match &self.addends {
            Some(addends) => text.push_str(&addends.0),
            None => _ = write!(text, "{:e}", self.value),
        }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        let value = decimal_sum([self.value, other.value].into_iter());
        let is_zero = |number: &Self| number.value == 0.0 && !number.needs_text();
        if !value.is_finite() {
            return value.into();
        } else if is_zero(other) || is_zero(&self) {
            return Self { value, addends: self.addends.or_else(|| other.addends.clone()) };
        }
        let mut text = self.addends.take().map_or_else(|| format!("{:e}", self.value), |addends| addends.0);
        text.push(' ');
        other.write_addends(&mut text);
        Self { value, addends: Some(Box::new(Addends(text))) }
    }

    /// The product with 1 or −1.
    pub fn signed(mut self, sign: f64) -> Self {
        self.value *= sign;
        if let Some(addends) = self.addends.as_mut().filter(|_| sign < 0.0) {
            let negated = |addend: &str| match addend.strip_prefix('-') {
                Some(size) => size.to_owned(),
                None => format!("-{}", addend.trim_start_matches('+')),
            };
            addends.0 = addends.0.split(' ').map(negated).collect::<Vec<_>>().join(" ");
        }
        self
    }

    pub fn minus(self, other: &Self) -> Self {
        self.plus(&other.clone().signed(-1.0))
    }

    /// Whether the number is below zero, even if only beyond a double's range.
    pub fn is_negative(&self) -> bool {
        self.value < 0.0 || (self.needs_text() && self.value.is_sign_negative())
    }
}

/// Where in a model a number stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Site {
    Constant,
    Cost { column: u32 },
    ColumnBound { column: u32, upper: bool },
    RowBound { row: u32, upper: bool },
    Entry { column: u32, row: u32 },
}

impl Site {
    /// Of a variable, in a model with this many `columns`.
    pub fn bound(v: usize, columns: usize, upper: bool) -> Self {
        v.checked_sub(columns)
            .map_or(Self::ColumnBound { column: v as u32, upper }, |row| Self::RowBound { row: row as u32, upper })
    }
}

/// The numbers of a model that its doubles do not tell. Each is the sum of the numbers recorded for its site since the
/// last empty one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spellings {
    text: String,
    /// Each record's site, and the end of its text.
    records: Vec<(Site, usize)>,
    /// The empty records that edits have added.
    edits: usize,
}

impl Spellings {
    fn record(&mut self, site: Site, number: &Number) {
        number.write_addends(&mut self.text);
        self.records.push((site, self.text.len()));
    }

    /// Records one of the [`addends`](Self::addends).
    pub fn push(&mut self, site: Site, addend: &str) {
        self.text.push_str(addend);
        self.records.push((site, self.text.len()));
    }

    /// The double of the only number at a site, which is recorded if it needs to be.
    #[inline]
    pub fn take(&mut self, site: Site, number: &Number) -> f64 {
        if number.needs_text() {
            self.record(site, number);
        }
        number.value
    }

    /// The nearest double of the only number at a site, which is a fraction.
    pub fn take_fraction(&mut self, site: Site, fraction: &Fraction) -> f64 {
        let value = fraction.to_f64();
        if Fraction::try_from(value).is_ok_and(|told| told != *fraction) {
            self.push(site, &fraction.to_string());
        }
        value
    }

    /// The double nearest to the sum of the shortest decimals of all the `terms` at a site.
    pub fn take_sum(&mut self, site: Site, terms: impl Iterator<Item = f64> + Clone) -> f64 {
        let (value, text) = spelled_sum(terms);
        let digits = |text: &str| text.split('e').next().map_or(0, |digits| digits.trim_matches(['-', '0']).len());
        if let Some(text) = text.filter(|text| digits(text) > if value.is_normal() { PRESERVED } else { 0 }) {
            self.push(site, &text);
        }
        value
    }

    /// Records a variable's `bounds` in place of its old ones. `site` tells where the lower and the upper one stand.
    pub fn replace_bounds(&mut self, site: impl Fn(bool) -> Site, bounds: &impl RangeBounds<Fraction>) {
        for (upper, end) in [(false, bounds.start_bound()), (true, bounds.end_bound())] {
            self.forget(site(upper));
            if let Bound::Included(end) | Bound::Excluded(end) = end
                && limits::nearest_bound(end).is_finite()
            {
                self.take_fraction(site(upper), end);
            }
        }
    }

    /// The lower and the upper bounds of all variables, as [`take`](Self::take) gives them.
    pub fn take_bounds(
        &mut self,
        columns: impl Iterator<Item = [Number; 2]>,
        rows: impl Iterator<Item = [Number; 2]>,
    ) -> (Vec<f64>, Vec<f64>) {
        let columns = columns
            .zip(0..)
            .map(|(bounds, column)| (bounds, [false, true].map(|upper| Site::ColumnBound { column, upper })));
        let rows =
            rows.zip(0..).map(|(bounds, row)| (bounds, [false, true].map(|upper| Site::RowBound { row, upper })));
        columns
            .chain(rows)
            .map(|(bounds, sites)| (self.take(sites[0], &bounds[0]), self.take(sites[1], &bounds[1])))
            .unzip()
    }

    /// Records the terms of one row, or of the objective, as far as need be: those of a column add up.
    pub fn record_terms(&mut self, terms: &[(usize, Number)], site: impl Fn(u32) -> Site) {
        let mut order: Vec<&(usize, Number)> = Vec::new();
        if !terms.is_sorted_by(|a, b| a.0 < b.0) || terms.iter().any(|term| term.1.needs_text()) {
            order.extend(terms);
            order.sort_unstable_by_key(|term| term.0);
        }
        for run in order.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1 || run[0].1.needs_text()) {
            run.iter().for_each(|(column, number)| self.record(site(*column as u32), number));
        }
    }

    /// Lets the double at a site speak for itself again.
    pub fn forget(&mut self, site: Site) {
        if !self.text.is_empty() {
            self.push(site, "");
            self.edits += 1;
        }
        if self.edits > FEW_EDITS.max(self.records.len() / 4) {
            let old = std::mem::take(self);
            old.in_force().into_iter().for_each(|(site, addend)| self.push(site, addend));
        }
    }

    /// The addends that no edit has made void.
    fn in_force(&self) -> Vec<(Site, &str)> {
        let (mut addends, mut forgotten): (Vec<_>, _) = (self.addends().collect(), BTreeSet::new());
        addends.reverse();
        addends.retain(|&(site, addend)| {
            if addend.is_empty() {
                forgotten.insert(site);
            }
            !forgotten.contains(&site)
        });
        addends.reverse();
        addends
    }

    /// A site whose number is kept as a fraction, if there is one.
    pub fn first_fraction(&self) -> Option<Site> {
        let addends = self.text.contains('/').then(|| self.in_force())?;
        addends.into_iter().find(|(_, addend)| addend.contains('/')).map(|(site, _)| site)
    }

    /// Gives each column and row its new number, or drops its records.
    pub fn renumber(&mut self, of_column: impl Fn(u32) -> Option<u32>, of_row: impl Fn(u32) -> Option<u32>) {
        let moved = |site: Site| {
            Some(match site {
                Site::Constant => site,
                Site::Cost { column } => Site::Cost { column: of_column(column)? },
                Site::ColumnBound { column, upper } => Site::ColumnBound { column: of_column(column)?, upper },
                Site::RowBound { row, upper } => Site::RowBound { row: of_row(row)?, upper },
                Site::Entry { column, row } => Site::Entry { column: of_column(column)?, row: of_row(row)? },
            })
        };
        for (site, addend) in std::mem::take(self).addends().filter_map(|(site, addend)| Some((moved(site)?, addend))) {
            self.push(site, addend);
        }
    }

    /// Each decimal or fraction, with its site.
    pub fn addends(&self) -> impl Iterator<Item = (Site, &str)> {
        let starts = std::iter::once(0).chain(self.records.iter().map(|record| record.1));
        let records = self.records.iter().zip(starts);
        records.flat_map(|(&(site, end), start)| self.text[start..end].split(' ').map(move |addend| (site, addend)))
    }
}

/// Models are equal when their doubles are.
impl PartialEq for Spellings {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
