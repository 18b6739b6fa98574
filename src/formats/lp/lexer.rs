//! The tokens of an LP file.

use super::text::Text;
use crate::formats::checks::not_linear;
use crate::formats::number;
use crate::formats::source::{Line, shown};
use crate::model::{Dialect, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    Name(&'a str),
    /// A name with a colon after it.
    Label(&'a str),
    /// With its text.
    Number(f64, &'a str),
    Sign(f64),
    Times,
    Comparison(Comparison),
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind<'a>,
    pub offset: usize,
    pub starts_line: bool,
}

/// A cursor with one token at hand.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    source: &'a Text,
    file: &'a str,
    position: usize,
    pub token: Token<'a>,
    /// Whose file it is, or is taken for.
    pub dialect: Option<Dialect>,
    /// The first place where a name touches a sign or a number, which Gurobi would take into it; and whether anything
    /// shows that the file is not for Gurobi.
    first_joint: Option<usize>,
    is_cramped: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Text, file: &'a str, dialect: Option<Dialect>) -> Result<Self, Error> {
        let (token, dialect) = (Token { kind: Kind::End, offset: 0, starts_line: true }, source.dialect.or(dialect));
        let mut lexer = Self { source, file, position: 0, token, dialect, first_joint: None, is_cramped: false };
        lexer.advance().map(|()| lexer)
    }

    /// Warns if Gurobi would read another model from the text so far.
    pub fn warn_if_ambiguous(&self) {
        if let Some(offset) = self.first_joint.filter(|_| self.dialect.is_none() && !self.is_cramped) {
            let (before, after) = self.source.text.split_at(offset);
            let word = [before.rsplit(char::is_whitespace).next(), after.split(char::is_whitespace).next()]
                .map(Option::unwrap_or_default);
            self.line_at(offset).warn(format_args!(
                "'{}' is not taken as one name, as Gurobi would take it: say which is meant by --dialect gurobi or --dialect cplex",
                shown(&word.concat())
            ));
        }
    }

    pub fn line_at(&self, offset: usize) -> Line<'a> {
        self.source.line(self.file, offset)
    }

    /// An error at the token at hand.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.line_at(self.token.offset).error(cause)
    }

    /// What follows the token at hand on its line.
    pub fn rest_of_line(&self) -> &'a str {
        let rest = self.source.text[self.position..].trim_start_matches([' ', '\t']);
        let near = rest.char_indices().take(40).find(|&(_, c)| c == '\n').or_else(|| rest.char_indices().nth(40));
        rest[..near.map_or(rest.len(), |(k, _)| k)].trim_end()
    }

    pub fn is_last(&self) -> bool {
        self.source.text[self.position..].trim_start().is_empty()
    }

    /// Whether a line ends between `offset` and the token at hand.
    pub fn has_wrapped_since(&self, offset: usize) -> bool {
        self.source.text[offset..self.token.offset].contains('\n')
    }

    /// Whether the token at hand stands in the first column.
    pub fn is_unindented(&self) -> bool {
        self.token.offset == 0 || self.source.text.as_bytes()[self.token.offset - 1] == b'\n'
    }

    pub fn advance(&mut self) -> Result<(), Error> {
        let text = self.source.text.as_str();
        let rest = text[self.position..].trim_ascii_start();
        let offset = text.len() - rest.len();
        let starts_line = self.position == 0 || text.as_bytes()[self.position..offset].contains(&b'\n');
        let spaced = (self.dialect == Some(Dialect::Gurobi)).then(|| scan_spaced(rest)).flatten();
        let (kind, length) =
            spaced.map_or_else(|| scan(rest), Ok).map_err(|cause| self.line_at(offset).error(cause))?;
        match (self.token.kind, kind) {
            _ if offset > self.position => {}
            (Kind::Name(_), Kind::Sign(_)) | (Kind::Number(..), Kind::Name(_)) => {
                _ = self.first_joint.get_or_insert(offset)
            }
            (Kind::Name(_), _) | (_, Kind::Times) => self.is_cramped = true,
            _ => {}
        }
        (self.token, self.position) = (Token { kind, offset, starts_line }, offset + length);
        Ok(())
    }
}

/// The first token of `text`, and its length.
fn scan(text: &str) -> Result<(Kind<'_>, usize), String> {
    Ok(match text.as_bytes() {
        [] => (Kind::End, 0),
        [b'-', b'>', ..] | [b'<', b'-', b'>', ..] => return Err(not_linear("indicator constraints")),
        [b'+', ..] => (Kind::Sign(1.0), 1),
        [b'-', ..] => (Kind::Sign(-1.0), 1),
        [b'*', ..] => (Kind::Times, 1),
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Comparison(Comparison::AtMost), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Comparison(Comparison::AtLeast), 2),
        [b'=', b'=', ..] => (Kind::Comparison(Comparison::Equal), 2),
        [b'<', ..] => (Kind::Comparison(Comparison::AtMost), 1),
        [b'>', ..] => (Kind::Comparison(Comparison::AtLeast), 1),
        [b'=', ..] => (Kind::Comparison(Comparison::Equal), 1),
        [b'[' | b'^', ..] => return Err(not_linear("quadratic terms")),
        [b':', ..] => return Err("a colon belongs after a row's name, which cannot hold spaces or signs".into()),
        [b'/', ..] => return Err("the LP format has no division, and its comments start with a backslash".into()),
        _ => return scan_word(text),
    })
}

/// A name or a label of Gurobi's, which runs to the next space.
fn scan_spaced(text: &str) -> Option<(Kind<'_>, usize)> {
    let word = &text[..text.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(text.len())];
    let is_operator = word.starts_with(['+', '-', '*', '^', '<', '>', '=', ':', '[', ']', '/']) || word.contains("::");
    if word.is_empty() || is_operator || word.parse::<f64>().is_ok() || text[word.len()..].starts_with(" :") {
        return None;
    }
    Some((word.strip_suffix(':').map_or(Kind::Name(word), Kind::Label), word.len()))
}

/// The length of the name that `text` starts with. Within square brackets a name may hold any sign.
fn name_length(text: &str) -> usize {
    let mut depth = 0_usize;
    let ends = |byte: u8| {
        depth = (depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
        byte.is_ascii_whitespace() || (depth == 0 && b"+-*^<>=:".contains(&byte))
    };
    text.bytes().position(ends).unwrap_or(text.len())
}

fn number_length(bytes: &[u8]) -> usize {
    let digits = |from: usize, point: bool| {
        from + bytes[from..].iter().take_while(|&&byte| byte.is_ascii_digit() || (point && byte == b'.')).count()
    };
    let mantissa = digits(0, true);
    match bytes[mantissa..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2, false),
        [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1, false),
        _ => mantissa,
    }
}

fn scan_word(text: &str) -> Result<(Kind<'_>, usize), String> {
    let (word, rest) = text.split_at(name_length(text));
    let spaces = rest.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    match rest.as_bytes()[spaces..] {
        [b':', b':', ..] => return Err(not_linear("SOS constraints")),
        [b':', ..] => return Ok((Kind::Label(word), word.len() + spaces + 1)),
        _ => {}
    }
    let semicolon = || "statements of the LP format end without a semicolon: is this lp_solve's format?".to_owned();
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        let length = number_length(text.as_bytes());
        return match text.as_bytes()[length..] {
            [b';', ..] => Err(semicolon()),
            [b',' | b'.' | b'\'' | b'%', ..] | [b'_', b'0'..=b'9', ..] => {
                number::parse(word).map(|v| (Kind::Number(v, word), word.len()))
            }
            [b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] => {
                Err(format!("'{}' may be a number or a term: write the exponent with E, or add a space", shown(word)))
            }
            _ => Ok((Kind::Number(number::parse(&text[..length])?, &text[..length]), length)),
        };
    }
    if word.ends_with('!') && rest.starts_with('=') {
        return Err("an LP has no '!=': write <=, >= or =".into());
    }
    let balanced = |open: char, close: char| word.matches(open).count() == word.matches(close).count();
    if word.ends_with(';') {
        Err(semicolon())
    } else if word.starts_with(',')
        || (word.contains(['(', ')', '[', ']']) && !(balanced('(', ')') && balanced('[', ']')))
    {
        Err(format!("'{}' is not a name, and the LP format has no brackets or lists: multiply them out", shown(word)))
    } else if word.eq_ignore_ascii_case("inf")
        || word.eq_ignore_ascii_case("infinity")
        || word.eq_ignore_ascii_case("nan")
    {
        Ok((Kind::Number(number::parse(word)?, word), word.len()))
    } else {
        Ok((Kind::Name(word), word.len()))
    }
}
