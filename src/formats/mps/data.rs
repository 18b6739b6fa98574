//! The rows, entries, right-hand sides and ranges of an MPS file.

use rustc_hash::FxHashSet;

use super::column::Column;
use super::row::{self, Range, RowType, Width};
use super::sets::{Effect, Sets};
use crate::formats::checks::{check_new_entry, check_new_name, not_linear};
use crate::formats::number::{parse, parse_any, parse_finite, spelled};
use crate::formats::source::{Line, file_error, shown};
use crate::model::{Dialect, Error, Names, Number, Parts, Provenance, Sense, Site, Spellings};
use crate::numeric::{NONE, Packed};

const BLANK_NAME: &str = "              ";

struct Row {
    relation: RowType,
    side: Option<Number>,
    range: Option<Box<Range>>,
    /// The last column with an entry here.
    last_column: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Row(usize),
    Objective,
    /// An `N` row other than the objective.
    Dropped,
}

#[derive(Default)]
pub(super) struct Data {
    row_names: Names,
    rows: Vec<Row>,
    free_rows: Names,
    pub(super) objective: Option<String>,
    /// Whether the file is by OR-Tools or SoPlex, which name an unused column only in BOUNDS.
    pub(super) bounds_declare: bool,
    /// The objective's right-hand side.
    constant: Option<Number>,
    /// Whether the file is by GLPK, where that is the constant itself, and not minus the constant.
    pub(super) is_by_glpk: bool,
    spellings: Spellings,
    pub(super) column_names: Names,
    pub(super) columns: Vec<Column>,
    current_column: usize,
    in_integer_block: bool,
    /// `(column, row, value)`.
    entries: Vec<(u32, u32, f64)>,
    /// The places of all entries. It is kept only once a column has turned up in two places.
    places: Option<FxHashSet<(u32, u32)>>,
    /// For right-hand sides, ranges and bounds.
    pub(super) sets: [Sets; 3],
    pub(super) dialect: Option<Dialect>,
}

impl Data {
    pub fn choose_objective(&mut self, name: &str) -> Result<(), String> {
        if self.objective.as_deref() != Some(name) && !(self.columns.is_empty() && self.constant.is_none()) {
            return Err("OBJNAME names another objective too late: put it before COLUMNS and RHS".into());
        }
        self.objective = Some(name.to_owned());
        Ok(())
    }

    pub fn read_row(&mut self, fields: &[&str]) -> Result<(), String> {
        let (kind, name) = match *fields {
            [kind, name] => (kind, name),
            [kind, name, comment, ..] if comment.starts_with('$') => (kind, name),
            _ => {
                return Err(
                    "a line of ROWS is a type and a name, with no space in it unless the format is fixed".into()
                );
            }
        };
        let relation = match kind {
            "N" | "n" => None,
            "L" | "l" => Some(RowType::AtMost),
            "G" | "g" => Some(RowType::AtLeast),
            "E" | "e" => Some(RowType::Equal),
            _ => return Err(format!("'{}' is not a row type: write N, L, G or E", shown(kind))),
        };
        check_new_name(name, self.rows.len().max(self.free_rows.len()))?;
        let (own, other) = if relation.is_some() {
            (&mut self.row_names, &self.free_rows)
        } else {
            (&mut self.free_rows, &self.row_names)
        };
        if other.find(name).is_some() || own.insert(name).is_none() {
            return Err(format!("row '{}' is declared twice: rename one", shown(name)));
        }
        match relation {
            Some(relation) => self.rows.push(Row { relation, side: None, range: None, last_column: NONE }),
            None => _ = self.objective.get_or_insert_with(|| name.to_owned()),
        }
        Ok(())
    }

    #[inline]
    fn target(&self, name: &str) -> Result<Target, String> {
        match self.row_names.find(name) {
            Some(row) => Ok(Target::Row(row)),
            None if self.objective.as_deref() == Some(name) => Ok(Target::Objective),
            None if self.free_rows.find(name).is_some() => Ok(Target::Dropped),
            None => Err(format!("row '{}' is not declared in ROWS: check its spelling", shown(name))),
        }
    }

    /// `fields` up to a `$` comment that starts at `from` or later.
    fn uncommented<'a, 'b>(&self, fields: &'a [&'b str], from: usize) -> &'a [&'b str] {
        let comment = (from..fields.len()).find(|&k| fields[k].starts_with('$') && self.target(fields[k]).is_err());
        &fields[..comment.unwrap_or(fields.len())]
    }

    /// One or two pairs of a row and a number. An absent second one is dropped.
    #[inline]
    fn pairs(&self, fields: &[&str], number: fn(&str) -> Result<f64, String>) -> Result<[(Target, Number); 2], String> {
        let pair = |row: &str, value: &str| Ok::<_, String>((self.target(row)?, spelled(value, number)?));
        match *fields {
            [row, value] => Ok([pair(row, value)?, (Target::Dropped, Number::default())]),
            [row, value, second_row, second_value] => Ok([pair(row, value)?, pair(second_row, second_value)?]),
            _ => {
                Err("expected a name and one or two pairs of a row and a number: is a field missing, or split?".into())
            }
        }
    }

    fn read_marker(&mut self, fields: &[&str]) -> Result<bool, String> {
        let unquoted = |field: &str| field.trim_matches(['\'', '"']).to_ascii_uppercase();
        let [.., marker, kind] = *fields else { return Ok(false) };
        if !kind.ends_with(|c: char| c == '\'' || c == '"' || c.is_ascii_alphabetic()) || unquoted(marker) != "MARKER" {
            return Ok(false);
        }
        self.in_integer_block = match unquoted(kind).as_str() {
            "INTORG" => true,
            "INTEND" => false,
            "SOSORG" | "SOSEND" => return Err(not_linear("SOS constraints")),
            _ => return Err(format!("{} is not a marker: write 'INTORG' or 'INTEND'", shown(kind))),
        };
        Ok(true)
    }

    pub(super) fn add_column(&mut self, name: &str) -> Result<usize, String> {
        check_new_name(name, self.columns.len())?;
        self.column_names.insert(name);
        self.columns.push(Column::default());
        Ok(self.columns.len() - 1)
    }

    pub fn read_column(&mut self, line: Line<'_>, fields: &[&str]) -> Result<(), String> {
        let fields = self.uncommented(fields, 3);
        if self.read_marker(fields)? {
            return Ok(());
        }
        // In the fixed format a blank name continues the column before.
        if fields.len().is_multiple_of(2) && line.text.starts_with(BLANK_NAME) && !self.columns.is_empty() {
            let name = self.column_names.get(self.current_column).to_owned();
            return self.read_column(line, &[&[name.as_str()], fields].concat());
        }
        let Some((&name, rest)) = fields.split_first() else { return Ok(()) };
        let pairs = self.pairs(rest, parse_finite)?;
        let current = self.current_column < self.columns.len() && self.column_names.get(self.current_column) == name;
        let known = if current { Some(self.current_column) } else { self.column_names.find(name) };
        if known.is_some() && !current && self.places.is_none() {
            line.warn(format_args!(
                "column '{}' continues here after other columns: its parts are joined",
                shown(name)
            ));
            self.places = Some(self.entries.iter().map(|&(column, row, _)| (column, row)).collect());
        }
        let column = known.unwrap_or(self.columns.len());
        for (k, &(target, _)) in pairs.iter().enumerate() {
            let taken = match (target, &self.places) {
                (Target::Dropped, _) => continue,
                (Target::Objective, _) => self.columns.get(column).is_some_and(|column| column.cost.is_some()),
                (Target::Row(row), None) => self.rows[row].last_column as usize == column,
                (Target::Row(row), Some(places)) => places.contains(&(column as u32, row as u32)),
            };
            if taken || (k == 1 && pairs[0].0 == target) {
                let (column, row) = (shown(name), shown(rest[2 * k]));
                return Err(format!("column '{column}' has two values in row '{row}': keep one, or write their sum"));
            }
        }
        check_new_entry(self.entries.len() + 1)?;
        if known.is_none() {
            self.add_column(name)?;
        }
        self.current_column = column;
        self.columns[column].marked |= self.in_integer_block;
        for (target, number) in pairs {
            match target {
                Target::Dropped => {}
                Target::Objective => {
                    self.columns[column].cost = Some(self.spellings.take(Site::Cost { column: column as u32 }, &number))
                }
                Target::Row(row) => {
                    let value = self.spellings.take(Site::Entry { column: column as u32, row: row as u32 }, &number);
                    self.rows[row].last_column = column as u32;
                    self.entries.push((column as u32, row as u32, value));
                    self.places.as_mut().map(|places| places.insert((column as u32, row as u32)));
                }
            }
        }
        Ok(())
    }

    /// The right-hand side, or the range, that a row has been given.
    fn stated(&self, target: Target, range: bool) -> Option<&Number> {
        match target {
            Target::Row(row) if range => self.rows[row].range.as_ref().map(|range| &range.number),
            Target::Row(row) => self.rows[row].side.as_ref(),
            Target::Objective if !range => self.constant.as_ref(),
            _ => None,
        }
    }

    /// A line of RHS, or of RANGES.
    pub fn read_right_side(&mut self, line: Line<'_>, fields: &[&str], range: bool) -> Result<(), String> {
        let fields = self.uncommented(fields, 2);
        let (set, rest) = fields.split_at(fields.len() % 2);
        let mut pairs = self.pairs(rest, if range { parse_any } else { parse })?;
        for k in 0..rest.len() / 2 {
            let (target, value) = (pairs[k].0, pairs[k].1.value);
            let counts = matches!(target, Target::Row(_)) || (target == Target::Objective && !range);
            let effect = match self.stated(target, range) {
                Some(_) => Effect::Restates,
                None if counts && (range || value != 0.0) => Effect::Adds,
                None => Effect::Nothing,
            };
            if !(self.sets[usize::from(range)].admits(set.first().copied(), effect, self.dialect, line) && counts) {
                pairs[k].0 = Target::Dropped;
                continue;
            }
            let earlier = self.stated(target, range).or((k == 1 && pairs[0].0 == target).then_some(&pairs[0].1));
            if earlier.is_some_and(|other| other.value != value) {
                return Err(format!("row '{}' is given two values: keep one", shown(rest[2 * k])));
            }
            let open_type = if value > 0.0 { RowType::AtMost } else { RowType::AtLeast };
            let is_open = matches!(target, Target::Row(row) if range || self.rows[row].relation == open_type);
            if value.is_infinite() && !is_open {
                return Err(format!(
                    "row '{}' cannot have this infinite right-hand side: check its sign",
                    shown(rest[2 * k])
                ));
            }
        }
        for ((target, number), texts) in pairs.into_iter().zip(rest.chunks(2)) {
            match target {
                Target::Row(row) if range => {
                    let width = number.value.is_finite().then(|| Width::read(number.value, texts[1]));
                    self.rows[row].range = Some(Box::new(Range { number, width }));
                }
                Target::Row(row) => self.rows[row].side = Some(number),
                Target::Objective => self.constant = Some(number),
                Target::Dropped => {}
            }
        }
        Ok(())
    }

    pub fn finish(mut self, sense: Sense, file: &str) -> Result<(Parts, Provenance), Error> {
        std::mem::take(&mut self.sets).into_iter().try_for_each(Sets::finish)?;
        if let Some(name) = self.objective.as_deref().filter(|name| self.free_rows.find(name).is_none()) {
            return Err(file_error(
                file,
                format!("OBJNAME names '{}', which is not an N row: check its spelling", shown(name)),
            ));
        }
        let columns = self.columns.iter().zip(self.column_names.iter()).map(|(column, name)| column.bounds(name, file));
        let rows = self
            .rows
            .iter()
            .map(|row| row::bounds(row.relation, row.side.clone().unwrap_or_default(), row.range.as_deref()));
        let (lower, upper) = self.spellings.take_bounds(columns, rows);
        let entries = self.entries.iter().copied().filter(|entry| entry.2 != 0.0);
        let rising = (0..).zip(&self.rows).filter(|(_, row)| row.relation == RowType::AtLeast && row.range.is_some());
        let provenance = Provenance { rising_rows: Some(rising.map(|(i, _)| i).collect()), ..Provenance::default() };
        let side = self.constant.unwrap_or_default();
        let constant = if self.is_by_glpk { side } else { Number::default().minus(&side) };
        let parts = Parts {
            sense,
            constant: self.spellings.take(Site::Constant, &constant),
            costs: self.columns.iter().map(|column| column.cost.unwrap_or(0.0)).collect(),
            lower,
            upper,
            integer: self.columns.iter().map(Column::is_integer).collect(),
            matrix: Packed::from_triplets(self.columns.len(), entries).into_matrix(self.rows.len()),
            column_names: self.column_names,
            row_names: self.row_names,
            spellings: self.spellings,
        };
        Ok((parts, provenance))
    }
}
