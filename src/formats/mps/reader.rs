//! The sections of an MPS file, in any order.

use super::data::Data;
use super::fields::{Fields, fixed_fields, without_card_number};
use crate::formats::checks::{not_linear, sense_named};
use crate::formats::lookup::after;
use crate::formats::source::{Line, file_error, shown};
use crate::model::{Error, Parts, Sense};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Indicator {
    #[default]
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    Unsupported(&'static str),
    End,
}

fn section_named(word: &str) -> Option<Indicator> {
    Some(match word.to_ascii_uppercase().as_str() {
        "NAME" => Indicator::Name,
        "OBJSENSE" | "OBJSENS" => Indicator::Sense,
        "OBJNAME" => Indicator::ObjectiveName,
        "ROWS" | "LAZYCONS" => Indicator::Rows,
        "COLUMNS" => Indicator::Columns,
        "RHS" => Indicator::RightSides,
        "RANGES" => Indicator::Ranges,
        "BOUNDS" => Indicator::Bounds,
        "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" | "CSECTION" => Indicator::Unsupported("quadratic terms"),
        "SOS" | "SETS" => Indicator::Unsupported("SOS constraints"),
        "INDICATORS" => Indicator::Unsupported("indicator constraints"),
        "GENCONS" | "PWLOBJ" | "PWLNAM" | "PWLCON" => {
            Indicator::Unsupported("general and piecewise-linear constraints")
        }
        "USERCUTS" => Indicator::Unsupported("user cuts"),
        "ENDATA" => Indicator::End,
        _ => return None,
    })
}

pub(in crate::formats) fn is_heading(word: &str) -> bool {
    section_named(word).is_some()
}

/// Takes an MPS file a line at a time.
#[derive(Default)]
pub(in crate::formats) struct Reader {
    data: Data,
    section: Indicator,
    rows_seen: bool,
    columns_seen: bool,
    ended: bool,
    /// Whether a line has needed the fixed format, and whether one has followed ENDATA.
    fixed: bool,
    trailing: bool,
    last_line: usize,
    sense: Option<Sense>,
    /// PuLP records the sense in a comment, and nowhere else.
    commented_sense: Option<Sense>,
    /// Lines that came before the names that they use.
    postponed: Vec<(Indicator, usize, String)>,
}

impl Reader {
    pub fn read_comment(&mut self, text: &str) {
        let stated = after(text.trim_start().trim_start_matches(['*', ' ']), "SENSE:").and_then(sense_named);
        self.commented_sense = stated.or(self.commented_sense);
    }

    pub fn read(&mut self, line: Line<'_>) -> Result<(), Error> {
        self.last_line = line.number;
        let line = Line { text: without_card_number(line.text), ..line };
        let fields: Fields<'_> = line.text.split_ascii_whitespace().collect();
        let Some(first) = fields.first().filter(|&&first| !line.text.starts_with('*') && first != "*") else {
            self.read_comment(line.text);
            return Ok(());
        };
        let indented = !line.text.starts_with(first);
        if let Some(section) = self.heading(&fields, indented) {
            return self.enter(section, &fields).map_err(|cause| line.error(cause));
        }
        let ready = match self.section {
            Indicator::Columns | Indicator::RightSides | Indicator::Ranges => self.rows_seen,
            Indicator::Bounds => self.columns_seen,
            _ => true,
        };
        if ready {
            return self.read_data(self.section, line, &fields);
        }
        self.postponed.push((self.section, line.number, line.text.to_owned()));
        Ok(())
    }

    /// The section that a line opens. Data may start in the first column and headings after it, so the fields decide.
    #[inline]
    fn heading(&self, fields: &[&str], indented: bool) -> Option<Indicator> {
        if indented && fields.len() > 2 && self.section != Indicator::Name {
            return None;
        }
        let section = section_named(fields[0])?;
        let is_heading = match (section, fields) {
            (_, [_]) => true,
            (Indicator::Name, _) => matches!(self.section, Indicator::Name | Indicator::Sense | Indicator::End),
            (Indicator::Sense, [_, word]) => sense_named(word).is_some() || !indented,
            (_, [_, other]) => !indented && other.parse::<f64>().is_err(),
            (Indicator::Unsupported(_), _) => !indented && self.section != Indicator::Columns,
            _ => false,
        };
        is_heading.then_some(section)
    }

    fn enter(&mut self, section: Indicator, fields: &[&str]) -> Result<(), String> {
        if self.ended && !matches!(section, Indicator::Name | Indicator::End | Indicator::Unsupported(_)) {
            return Err("this section stands after ENDATA: move it before, or keep one model to a file".into());
        }
        self.section = section;
        self.rows_seen |= section == Indicator::Rows;
        self.columns_seen |= section == Indicator::Columns && self.rows_seen;
        self.ended |= section == Indicator::End;
        match section {
            Indicator::Sense | Indicator::ObjectiveName if fields.len() > 1 => {
                self.read_objective(section, &fields[1..])
            }
            _ => Ok(()),
        }
    }

    fn read_objective(&mut self, section: Indicator, fields: &[&str]) -> Result<(), String> {
        if section == Indicator::ObjectiveName {
            return self.data.choose_objective(&fields.join(" "));
        }
        let text = fields.join(" ");
        let sense = sense_named(&text).ok_or_else(|| format!("'{}' is not a sense: write MIN or MAX", shown(&text)))?;
        match self.sense.replace(sense) {
            Some(earlier) if earlier != sense => Err("the file states both senses: keep one".into()),
            _ => Ok(()),
        }
    }

    fn read_data(&mut self, section: Indicator, line: Line<'_>, fields: &[&str]) -> Result<(), Error> {
        let Err(mut cause) = self.read_fields(section, line, fields) else { return Ok(()) };
        if let Some(fixed) = fixed_fields(line.text).filter(|fixed| **fixed != *fields) {
            match self.read_fields(section, line, &fixed) {
                Ok(()) => {
                    self.fixed = true;
                    return Ok(());
                }
                Err(other) if self.fixed => cause = other,
                Err(_) => {}
            }
        }
        match fields {
            // A name may start with these too, so what ends in a number is no comment.
            [first, .., last] if first.starts_with(['*', '$']) && first.len() > 1 && last.parse::<f64>().is_ok() => {}
            [first, ..] if first.starts_with(['*', '$']) => return Ok(()),
            [word] if line.text.starts_with(word) && section != Indicator::Sense => {
                cause = format!("'{}' is not a section of the MPS format: check its spelling", shown(word));
            }
            _ => {}
        }
        Err(line.error(cause))
    }

    /// Changes nothing unless the whole line is right.
    fn read_fields(&mut self, section: Indicator, line: Line<'_>, fields: &[&str]) -> Result<(), String> {
        match section {
            Indicator::Name | Indicator::End if self.ended => {
                if !std::mem::replace(&mut self.trailing, true) {
                    line.warn("what follows ENDATA is ignored");
                }
                Ok(())
            }
            Indicator::Name | Indicator::End => {
                Err("this stands before any section: is the heading ROWS missing?".into())
            }
            Indicator::Sense | Indicator::ObjectiveName => self.read_objective(section, fields),
            Indicator::Rows => self.data.read_row(fields),
            Indicator::Columns => self.data.read_column(line, fields),
            Indicator::RightSides => self.data.read_right_side(line, fields, false),
            Indicator::Ranges => self.data.read_right_side(line, fields, true),
            Indicator::Bounds => self.data.read_bound(line, fields),
            Indicator::Unsupported(what) => Err(not_linear(what)),
        }
    }

    pub fn finish(mut self, file: &str) -> Result<Parts, Error> {
        if !self.ended {
            let cause = "the file ends here without ENDATA: it may be cut off; if it is whole, add that line";
            return Err(Line { file, number: self.last_line, text: "" }.error(cause));
        }
        if !self.rows_seen {
            return Err(file_error(file, "there is no ROWS section: the file holds no model"));
        }
        let mut postponed = std::mem::take(&mut self.postponed);
        postponed.sort_by_key(|(section, ..)| *section != Indicator::Columns);
        for (section, number, text) in &postponed {
            let fields: Fields<'_> = text.split_ascii_whitespace().collect();
            self.read_data(*section, Line { file, number: *number, text }, &fields)?;
        }
        if self.sense.is_none() && self.commented_sense == Some(Sense::Maximize) {
            log::warn!(
                "{file}: only a comment says to maximise, so other solvers will minimise: add an OBJSENSE section"
            );
        }
        self.data.finish(self.sense.or(self.commented_sense).unwrap_or_default(), file)
    }
}
