//! The BOUNDS section.

use super::data::Data;
use super::sets::Effect;
use crate::formats::checks::not_linear;
use crate::formats::number::{parse, spelled};
use crate::formats::source::{Line, shown};
use crate::model::Number;

impl Data {
    pub fn read_bound(&mut self, line: Line<'_>, fields: &[&str]) -> Result<(), String> {
        let is_column = |name: &str| self.column_names.find(name).is_some();
        let comment = (2..fields.len()).find(|&k| fields[k].starts_with('$') && !is_column(fields[k]));
        let Some((kind, rest)) = fields[..comment.unwrap_or(fields.len())].split_first() else { return Ok(()) };
        let kind = kind.to_ascii_uppercase();
        let takes_number = match kind.as_str() {
            "UP" | "LO" | "FX" | "UI" | "LI" => true,
            "FR" | "MI" | "PL" | "BV" => false,
            "SC" | "SI" => return Err(not_linear("semi-continuous columns")),
            _ => {
                return Err(format!(
                    "'{}' is not a bound type: write UP, LO, FX, FR, MI, PL, BV, UI or LI",
                    shown(&kind)
                ));
            }
        };
        let (set, name, number) = match *rest {
            [set, name, number] => (Some(set), name, Some(number)),
            [name, number] if !is_column(number) && is_column(name) => (None, name, Some(number)),
            [name, number] if takes_number && parse(number).is_ok() => (None, name, Some(number)),
            [set, name] => (Some(set), name, None),
            [name] => (None, name, None),
            _ => {
                return Err(
                    "a bound is a type, a set's name, a column and a number: is a field missing, or split?".into()
                );
            }
        };
        let unknown = || format!("column '{}' is not in COLUMNS: check its spelling", shown(name));
        let column =
            self.column_names.find(name).map(Some).or(self.bounds_declare.then_some(None)).ok_or_else(unknown)?;
        let number = match number.map(|text| spelled(text, parse)).transpose()? {
            None if takes_number => {
                return Err(format!("the {kind} bound of '{}' lacks its number: add it", shown(name)));
            }
            number => number.unwrap_or_default(),
        };
        let value = number.value;
        let bounds = match kind.as_str() {
            "UP" | "UI" => [None, Some(value)],
            "LO" | "LI" => [Some(value), None],
            "FX" => [Some(value), Some(value)],
            "MI" => [Some(f64::NEG_INFINITY), None],
            "PL" => [None, Some(f64::INFINITY)],
            "FR" => [Some(f64::NEG_INFINITY), Some(f64::INFINITY)],
            _ => [Some(0.0), Some(1.0)],
        };
        if bounds[0] == Some(f64::INFINITY) || bounds[1] == Some(f64::NEG_INFINITY) {
            return Err(format!("this infinite bound leaves '{}' no value: check its sign", shown(name)));
        }
        let restates = column.is_some_and(|column| {
            self.columns[column].stated.iter().zip(bounds).any(|(old, new)| old.is_some() && new.is_some())
        });
        if !self.sets[2].admits(set, if restates { Effect::Restates } else { Effect::Adds }, self.dialect, line) {
            return Ok(());
        }
        let column = column.map_or_else(|| self.add_column(name), Ok)?;
        let column = &mut self.columns[column];
        let clashes = |(old, new): (&Option<(Number, bool)>, Option<f64>)| {
            old.as_ref().zip(new).is_some_and(|(old, new)| old.1 && old.0.value != new)
        };
        if column.stated.iter().zip(bounds).any(clashes) {
            return Err(format!("column '{}' is given two values for one bound: keep one", shown(name)));
        }
        let is_definite = takes_number || kind == "BV";
        for (stated, bound) in column.stated.iter_mut().zip(bounds) {
            let bound = bound.map(|value| (if takes_number { number.clone() } else { value.into() }, is_definite));
            *stated = bound.or(stated.take());
        }
        column.typed |= matches!(kind.as_str(), "UI" | "LI" | "BV");
        Ok(())
    }
}
