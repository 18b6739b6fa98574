//! The statements of an LP file.

use super::arithmetic::{self, Suspect};
use super::bounds::{Stated, restrict, set_free};
use super::lexer::{Comparison, Kind, Lexer};
use super::sections::{Section, is_short_heading, section_named};
use super::text::Text;
use crate::formats::checks::{check_new_entry, check_new_name, not_linear, sense_named};
use crate::formats::lookup::after;
use crate::formats::number::{parse_finite, spelled};
use crate::formats::source::{file_error, shown};
use crate::model::{Dialect, Error, Names, Number, Parts, Provenance, Site, Spellings};
use crate::numeric::Packed;

/// An unnamed row gets HiGHS's name for it, so that HiGHS can read our basis files.
const UNNAMED_ROW: &str = "HiGHS_R";

/// A linear expression with a constant.
#[derive(Default)]
struct Sum {
    terms: Vec<(usize, Number)>,
    constant: Number,
    /// Whether anything was written.
    present: bool,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The current section, or `None` in the objective.
    section: Option<Section>,
    column_names: Names,
    bounds: Vec<Stated>,
    /// The list that makes each an integer, if any.
    kinds: Vec<Option<Section>>,
    rows: Packed,
    row_bounds: Vec<[Number; 2]>,
    spellings: Spellings,
    labels: Vec<Option<String>>,
    taken_labels: Names,
    warned_of_new_column: bool,
    suspects: Vec<Suspect<'a>>,
    /// Whether a line of the current list of columns was indented.
    is_list_indented: bool,
}

pub(in crate::formats) fn parse(
    text: &Text,
    file: &str,
    dialect: Option<Dialect>,
) -> Result<(Parts, Provenance), Error> {
    let mut parser = Parser {
        lexer: Lexer::new(text, file, dialect)?,
        section: None,
        column_names: Names::default(),
        bounds: Vec::new(),
        kinds: Vec::new(),
        rows: Packed::default(),
        row_bounds: Vec::new(),
        spellings: Spellings::default(),
        labels: Vec::new(),
        taken_labels: Names::default(),
        warned_of_new_column: false,
        suspects: Vec::new(),
        is_list_indented: false,
    };
    let sense = match parser.lexer.token.kind {
        Kind::End => return Err(file_error(file, "the file is empty: it holds no model")),
        Kind::Name(word) | Kind::Label(word) => sense_named(word),
        _ => None,
    };
    let sense =
        sense.ok_or_else(|| parser.lexer.error("an LP file starts with Minimize or Maximize: add the one meant"))?;
    if after(parser.lexer.rest_of_line(), "multi-objectives").is_some() {
        return Err(parser.lexer.error("several objectives are not supported: keep one"));
    }
    parser.lexer.advance()?;
    let mut objective = parser.objective()?;
    parser.sections()?;
    if parser.lexer.dialect.is_none() {
        arithmetic::check(&parser.suspects, &parser.column_names, &parser.lexer)?;
    }
    parser.lexer.warn_if_ambiguous();
    let has_constant_column = text.has_constant_column && parser.absorb_constant(&mut objective);

    let has_binary_default = matches!(parser.lexer.dialect, Some(Dialect::Cplex | Dialect::Xpress));
    let Parser { column_names, bounds, kinds, rows, row_bounds, labels, mut spellings, .. } = parser;
    let mut costs = vec![0.0; bounds.len()];
    let mut line = Packed::default();
    line.push_line(objective.terms.iter().map(|(j, cost)| (*j, cost.value)));
    line.summed().line(0).for_each(|(j, cost)| costs[j] = cost);
    spellings.record_terms(&objective.terms, |column| Site::Cost { column });
    let columns = bounds.into_iter().zip(&kinds).map(|([lower, upper], &kind)| {
        let is_binary = match kind {
            Some(Section::Integers) => has_binary_default && lower.is_none() && upper.is_none(),
            other => other == Some(Section::Binaries),
        };
        let (least, most) = if is_binary { (0.0, 1.0) } else { (f64::NEG_INFINITY, f64::INFINITY) };
        [
            lower.filter(|lower| lower.value >= least).unwrap_or_default(),
            upper.filter(|upper| upper.value <= most).unwrap_or(most.into()),
        ]
    });
    let (lower, upper) = spellings.take_bounds(columns, row_bounds.into_iter());
    let unnamed_rows = Some((0..).zip(&labels).filter(|(_, label)| label.is_none()).map(|(i, _)| i).collect());
    let parts = Parts {
        sense,
        constant: spellings.take(Site::Constant, &objective.constant),
        spellings,
        costs,
        lower,
        upper,
        integer: kinds.iter().map(Option::is_some).collect(),
        matrix: rows.transposed(kinds.len()).summed().into_matrix(rows.lines()),
        column_names,
        row_names: Names::complete(UNNAMED_ROW, &labels)
            .map_err(|name| file_error(file, format!("row '{name}' is named twice")))?,
    };
    Ok((parts, Provenance { unnamed_rows, has_constant_column, ..Provenance::default() }))
}

impl<'a> Parser<'a> {
    /// The heading at hand. A column may have a heading's name: it is then a heading only where it stands alone, and
    /// in a list of columns only at the very end. With a colon, a word after the objective is a row's name.
    fn heading(&self) -> Option<(Section, usize)> {
        let (Kind::Name(word) | Kind::Label(word)) = self.lexer.token.kind else { return None };
        let rest = self.lexer.rest_of_line();
        let (section, length) = section_named(word, rest)?;
        if is_short_heading(word) && matches!(self.lexer.dialect, Some(Dialect::Gurobi | Dialect::Clp)) {
            return None;
        }
        let (alone, is_column) =
            (rest.is_empty() && self.lexer.is_unindented(), self.column_names.find(word).is_some());
        let is_heading = match (self.lexer.token.kind, self.section) {
            (Kind::Label(_), current) => alone && current.is_none() && section == Section::Rows,
            _ if length > 1 => true,
            (_, Some(current)) if current.is_list() && is_column => section == Section::End && self.lexer.is_last(),
            _ if matches!(section, Section::Rows | Section::Bounds) => {
                alone || !(is_column || rest.starts_with(['<', '>', '=']))
            }
            _ => alone || !(is_column || rest.starts_with(['<', '>', '=', '+', '-'])),
        };
        is_heading.then_some((section, length))
    }

    /// Takes the heading at hand, which has `length` tokens.
    fn take_heading(&mut self, length: usize) -> Result<(), Error> {
        match self.lexer.token.kind {
            Kind::Name(word) if is_short_heading(word) && self.lexer.dialect.is_none() => Err(self.lexer.error(format!(
                "'{word}' is a heading with --dialect cplex or xpress, and a column with --dialect gurobi or clp: say \
                 which, or write the heading in full"
            ))),
            _ => (0..length).try_for_each(|_| self.lexer.advance()),
        }
    }

    /// Takes a row's name. `Bounds:` alone on its line is more likely a heading, and the bounds below it would become rows
    /// that leave their columns at 0 or above. Modelling tools follow such a row's name with a coefficient and a column.
    fn take_label(&mut self, label: &str) -> Result<(), Error> {
        let at_label = self.lexer.clone();
        self.lexer.advance()?;
        if self.lexer.token.starts_line && section_named(label, "").is_some_and(|(named, _)| named == Section::Bounds) {
            let mut ahead = self.lexer.clone();
            while matches!(ahead.token.kind, Kind::Sign(_)) {
                ahead.advance()?;
            }
            let has_coefficient = matches!(ahead.token.kind, Kind::Number(..));
            ahead.advance()?;
            if !matches!((has_coefficient, ahead.token.kind), (true, Kind::Name(_)) | (false, Kind::Sign(_))) {
                return Err(at_label.error(format!(
                    "'{label}:' may be a heading or a row's name: remove the colon, or put the row on this line"
                )));
            }
        }
        Ok(())
    }

    /// Refuses the name at hand, outside the rows, if it is more likely a heading or several columns.
    fn refuse_if_no_column(&self, name: &str) -> Result<(), Error> {
        let is_column = |name: &str| self.column_names.find(name).is_some();
        let may_be_heading = !is_column(name) || section_named(name, "").is_some();
        if self.is_list_indented && self.lexer.is_unindented() && may_be_heading && self.lexer.dialect.is_none() {
            return Err(self.lexer.error(format!(
                "'{}' stands out of its list as a heading would: indent a column, and write a heading such as Generals \
                 or Binaries that is no column's name",
                shown(name)
            )));
        }
        if name.contains(',') && !is_column(name) && name.split_terminator(',').all(is_column) {
            return Err(self.lexer.error("the LP format has no commas between columns: separate them by spaces"));
        }
        Ok(())
    }

    fn objective(&mut self) -> Result<Sum, Error> {
        if matches!(self.lexer.token.kind, Kind::Label(_)) && self.heading().is_none() {
            self.lexer.advance()?;
        }
        let start = self.lexer.token.offset;
        let sum = if self.heading().is_some() { Sum::default() } else { self.sum(false)? };
        if sum.constant.value.is_finite() {
            Ok(sum)
        } else {
            Err(self.lexer.line_at(start).error("the objective's constant is infinite"))
        }
    }

    /// Takes the last column into the objective's constant, if it is fixed at 1 and nowhere else.
    fn absorb_constant(&mut self, objective: &mut Sum) -> bool {
        let Some(last) = self.bounds.len().checked_sub(1) else { return false };
        let is_one = self.bounds[last].iter().all(|bound| bound.as_ref().is_some_and(|bound| bound.value == 1.0));
        if !is_one || self.rows.triplets().any(|(_, column, _)| column as usize == last) {
            return false;
        }
        let costs = objective.terms.extract_if(.., |term| term.0 == last);
        objective.constant = costs.fold(std::mem::take(&mut objective.constant), |sum, (_, cost)| sum.plus(&cost));
        self.column_names.pop();
        self.bounds.pop();
        self.kinds.pop();
        true
    }

    fn sections(&mut self) -> Result<(), Error> {
        while self.lexer.token.kind != Kind::End {
            if let Some((next, length)) = self.heading().filter(|_| self.section != Some(Section::End)) {
                self.take_heading(length)?;
                (self.section, self.is_list_indented) = (Some(next), false);
                continue;
            }
            match self.section {
                None => {
                    return Err(self
                        .lexer
                        .error("expected + or - before another term of the objective, or Subject To"));
                }
                Some(Section::Rows) => self.row()?,
                Some(Section::Bounds) => self.bound()?,
                Some(kind @ (Section::Generals | Section::Integers | Section::Binaries)) => {
                    self.is_list_indented |= self.lexer.token.starts_line && !self.lexer.is_unindented();
                    let column = self.listed_column()?;
                    self.kinds[column] = self.kinds[column].filter(|&old| old == Section::Binaries).or(Some(kind));
                }
                Some(Section::Unsupported(what)) => return Err(self.lexer.error(not_linear(what))),
                Some(Section::End) => {
                    return Err(self.lexer.error("this stands after End: move it before, or remove it"));
                }
            }
        }
        if self.section != Some(Section::End) {
            return Err(self
                .lexer
                .error("the file ends here without End: it may be cut off; if it is whole, add that line"));
        }
        Ok(())
    }

    /// Takes the column whose name is at hand, which may be new.
    fn column(&mut self, name: &'a str) -> Result<usize, Error> {
        let column = self.column_names.find(name).unwrap_or(self.bounds.len());
        if column == self.bounds.len() {
            check_new_name(name, column).map_err(|cause| self.lexer.error(cause))?;
            self.suspects.extend(Suspect::new(name, self.lexer.token.offset));
            self.column_names.insert(name);
            self.bounds.push([None, None]);
            self.kinds.push(None);
        }
        self.lexer.advance().map(|()| column)
    }

    /// Takes a column outside the rows. Writers put unused columns there, but so does a typing error.
    fn listed_column(&mut self) -> Result<usize, Error> {
        let Kind::Name(name) = self.lexer.token.kind else { return Err(self.lexer.error("expected a column's name")) };
        self.refuse_if_no_column(name)?;
        if self.column_names.find(name).is_none() && !std::mem::replace(&mut self.warned_of_new_column, true) {
            let line = self.lexer.line_at(self.lexer.token.offset);
            line.warn(format_args!("'{}' is in no row and not in the objective: is it a typing error?", shown(name)));
        }
        self.column(name)
    }

    /// Takes any signs, and returns their product.
    fn signs(&mut self) -> Result<Option<f64>, Error> {
        let mut product = None;
        while let Kind::Sign(sign) = self.lexer.token.kind {
            product = Some(product.unwrap_or(1.0) * sign);
            self.lexer.advance()?;
        }
        Ok(product)
    }

    /// Takes terms for as long as signs join them. If `one_line`, a new line starts a new statement.
    fn sum(&mut self, one_line: bool) -> Result<Sum, Error> {
        let mut sum = Sum::default();
        let wraps = |lexer: &Lexer<'_>| one_line && lexer.token.starts_line;
        while !sum.present || (matches!(self.lexer.token.kind, Kind::Sign(_)) && !wraps(&self.lexer)) {
            let sign = self.signs()?;
            let mut factor = Number::from(sign.unwrap_or(1.0));
            match self.lexer.token.kind {
                Kind::Number(value, text) => {
                    factor = Number::spelled(value, text).signed(factor.value);
                    self.lexer.advance()?;
                    if self.lexer.token.kind == Kind::Times {
                        self.lexer.advance()?;
                    } else if !matches!(self.lexer.token.kind, Kind::Name(_)) || wraps(&self.lexer) || self.ends_sum() {
                        (sum.constant, sum.present) = (sum.constant.plus(&factor), true);
                        continue;
                    }
                    if value.is_infinite() {
                        factor =
                            spelled(text, parse_finite).map_or(factor, |number| number.signed(sign.unwrap_or(1.0)));
                    }
                }
                Kind::Name(_) if !self.ends_sum() => {}
                _ if sign.is_none() => break,
                _ => return Err(self.lexer.error("a sign before this has no term after it: is one missing?")),
            }
            let Kind::Name(name) = self.lexer.token.kind else {
                return Err(self.lexer.error("expected a column's name"));
            };
            if factor.value.is_infinite() {
                return Err(self
                    .lexer
                    .error(format!("the coefficient of '{}' is infinite: only a bound may reach 1e30", shown(name))));
            }
            sum.terms.push((self.column(name)?, factor));
            sum.present = true;
            if self.lexer.token.kind == Kind::Times {
                return Err(self.lexer.error(not_linear("quadratic terms")));
            }
        }
        Ok(sum)
    }

    /// Whether the name at hand is a heading, where a column could stand.
    fn ends_sum(&self) -> bool {
        (self.lexer.token.starts_line || self.lexer.rest_of_line().starts_with(char::is_alphabetic))
            && self.heading().is_some()
    }

    fn relation(&mut self) -> Result<Option<Comparison>, Error> {
        let Kind::Comparison(relation) = self.lexer.token.kind else { return Ok(None) };
        self.lexer.advance().map(|()| Some(relation))
    }

    fn row(&mut self) -> Result<(), Error> {
        let start = self.lexer.token.offset;
        let label = if let Kind::Label(label) = self.lexer.token.kind { Some(label) } else { None };
        check_new_name(label.unwrap_or_default(), self.labels.len()).map_err(|cause| self.lexer.error(cause))?;
        if let Some(label) = label {
            let repeated = || self.lexer.error(format!("row '{}' is named twice: rename one", shown(label)));
            self.taken_labels.insert(label).ok_or_else(repeated)?;
            self.take_label(label)?;
        }
        let mut left = self.sum(false)?;
        let lexer = self.lexer.clone();
        let fault = |cause: &str| lexer.line_at(start).error(cause);
        let Some(relation) = self.relation()? else {
            let cause = "expected <=, >= or =, or a sign before another term: is one missing, or a heading misspelt?";
            return Err(if self.lexer.token.starts_line { fault(cause) } else { self.lexer.error(cause) });
        };
        let leads_with_number = left.present && left.terms.is_empty();
        let mut right = self.sum(!leads_with_number)?;
        if !right.present {
            return Err(fault("this row has no right-hand side: add it"));
        }
        let mut bounds = [None, None];
        if leads_with_number && !right.terms.is_empty() {
            restrict(&mut bounds, relation.reversed(), left.constant.minus(&right.constant)).map_err(fault)?;
            if let Some(second) = self.relation()? {
                if label.is_none() && self.lexer.has_wrapped_since(start) {
                    return Err(fault("this may be one ranged row or two rows: give each row a name"));
                }
                restrict(&mut bounds, second, self.number()?.minus(&right.constant)).map_err(fault)?;
            }
            left.terms = right.terms;
        } else {
            restrict(&mut bounds, relation, right.constant.minus(&left.constant)).map_err(fault)?;
            left.terms.extend(right.terms.drain(..).map(|(column, a)| (column, a.signed(-1.0))));
        }
        let token = self.lexer.token;
        if !token.starts_line && !matches!(token.kind, Kind::Label(_)) && self.heading().is_none() {
            return Err(self.lexer.error("something follows this row's right-hand side: start each row on a new line"));
        }
        check_new_entry(self.rows.nonzeros() + left.terms.len()).map_err(|cause| fault(&cause))?;
        let (row, [lower, upper]) = (self.rows.lines() as u32, bounds);
        self.spellings.record_terms(&left.terms, |column| Site::Entry { column, row });
        self.rows.push_line(left.terms.into_iter().map(|(column, a)| (column, a.value)));
        self.row_bounds.push([lower.unwrap_or(f64::NEG_INFINITY.into()), upper.unwrap_or(f64::INFINITY.into())]);
        self.labels.push(label.map(str::to_owned));
        Ok(())
    }

    fn number(&mut self) -> Result<Number, Error> {
        let sign = self.signs()?.unwrap_or(1.0);
        let Kind::Number(value, text) = self.lexer.token.kind else {
            return Err(self.lexer.error("expected a number"));
        };
        self.lexer.advance().map(|()| Number::spelled(value, text).signed(sign))
    }

    fn bound(&mut self) -> Result<(), Error> {
        let lexer = self.lexer.clone();
        let fault = |cause: &str| lexer.error(cause);
        let malformed =
            || fault("a bound reads as 'x <= 8', '0 <= x <= 8', 'x = 1' or 'x free': write other limits as rows");
        let mut before = None;
        if !matches!(self.lexer.token.kind, Kind::Name(_)) {
            let value = self.number().map_err(|_| malformed())?;
            before = Some((self.relation()?.ok_or_else(malformed)?.reversed(), value));
        }
        let column = self.listed_column()?;
        let limits = match (self.relation()?, self.lexer.token.kind) {
            (Some(relation), _) => [before, Some((relation, self.number()?))],
            (None, Kind::Name(word)) if before.is_none() && word.eq_ignore_ascii_case("free") => {
                set_free(&mut self.bounds[column], self.lexer.dialect).map_err(fault)?;
                return self.lexer.advance();
            }
            (None, _) => [Some(before.ok_or_else(malformed)?), None],
        };
        let mut stated = Stated::default();
        limits
            .into_iter()
            .flatten()
            .try_for_each(|(relation, value)| restrict(&mut stated, relation, value).map_err(fault))?;
        // Of two statements the last wins.
        self.bounds[column].iter_mut().zip(stated).for_each(|(old, new)| *old = new.or(old.take()));
        Ok(())
    }
}
