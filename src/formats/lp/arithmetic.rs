//! Names that may have been meant as arithmetic, such as `x/2`. The format has none, so solvers take them for columns.

use rustc_hash::FxHashSet;

use super::lexer::Lexer;
use crate::formats::source::shown;
use crate::model::{Error, Names};

const DIVISIONS: [char; 2] = ['/', '÷'];
const PRODUCTS: [char; 4] = ['×', '·', '⋅', '∗'];
const POWERS: [char; 2] = ['²', '³'];

/// A column whose name holds an operator.
pub(super) struct Suspect<'a> {
    name: &'a str,
    /// Where the file first names it.
    offset: usize,
}

impl<'a> Suspect<'a> {
    pub fn new(name: &'a str, offset: usize) -> Option<Self> {
        let has_operator = name.contains(|c| DIVISIONS.contains(&c) || PRODUCTS.contains(&c) || POWERS.contains(&c));
        has_operator.then_some(Self { name, offset })
    }

    /// The name that this one would divide by a number or by a column.
    fn dividend(&self, columns: &Names) -> Option<&'a str> {
        let (dividend, divisor) = self.name.split_once(DIVISIONS)?;
        let is_number = divisor.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == '(');
        let is_index = dividend.contains(['(', '[']) && !dividend.ends_with([')', ']']);
        (!is_index && (is_number || divisor.is_empty() || columns.find(divisor).is_some())).then_some(dividend)
    }

    /// Whether it would be a product or a power of other columns.
    fn is_product(&self, columns: &Names) -> bool {
        let is_operand = |part: &str| part.is_empty() || part.parse::<f64>().is_ok() || columns.find(part).is_some();
        let plain = self.name.trim_end_matches(POWERS);
        (plain != self.name || plain.contains(PRODUCTS)) && plain.split(PRODUCTS).all(is_operand)
    }
}

/// Refuses a name that gives another model when it is read as arithmetic. A lone `x/2` with no other `x` only changes
/// that column's unit, and gets a warning.
pub(super) fn check(suspects: &[Suspect<'_>], columns: &Names, lexer: &Lexer<'_>) -> Result<(), Error> {
    let mut dividends = FxHashSet::default();
    let ambiguous = suspects.iter().find(|suspect| match suspect.dividend(columns) {
        Some(dividend) => columns.find(dividend).is_some() || !dividends.insert(dividend),
        None => suspect.is_product(columns),
    });
    if let Some(Suspect { name, offset }) = ambiguous {
        return Err(lexer.line_at(*offset).error(format!(
            "'{}' may be arithmetic on a column, which the LP format lacks: write a term such as 0.5 x, or give \
             --dialect cplex if it is a name",
            shown(name)
        )));
    }
    if let Some(Suspect { name, offset }) = suspects.iter().find(|suspect| suspect.dividend(columns).is_some()) {
        let name = shown(name);
        lexer.line_at(*offset).warn(format_args!("'{name}' is taken as a name, since the LP format has no division"));
    }
    Ok(())
}
