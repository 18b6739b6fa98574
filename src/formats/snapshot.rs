//! A model as bytes, with all that it keeps of its file. The fields follow [`HEADER`] in the encoding of Borsh.

use std::borrow::Cow;

use borsh::{BorshDeserialize, BorshSerialize};

use crate::model::{Dialect, Error, Model, Names, Parts, Provenance, Sense, Site, Spellings};
use crate::numeric::Packed;

const HEADER: &[u8] = b"orbx model 1\n";
/// That of a model with a fraction `p/q` among its numbers, which version 1 does not have. The fields are the same.
const HEADER_WITH_FRACTIONS: &[u8] = b"orbx model 2\n";
/// Each is stored as its place here.
const DIALECTS: [Option<Dialect>; 5] =
    [None, Some(Dialect::Gurobi), Some(Dialect::Cplex), Some(Dialect::Xpress), Some(Dialect::Clp)];

/// The order and the types of these fields are the format.
#[derive(BorshSerialize, BorshDeserialize)]
struct Snapshot<'a> {
    maximises: bool,
    constant: f64,
    costs: Cow<'a, [f64]>,
    integer: Cow<'a, [bool]>,
    /// The bounds of the columns, and then those of the rows.
    lower: Cow<'a, [f64]>,
    upper: Cow<'a, [f64]>,
    column_names: Vec<Cow<'a, str>>,
    row_names: Vec<Cow<'a, str>>,
    entries: Vec<Entry>,
    addends: Vec<Addend<'a>>,
    /// A place in [`DIALECTS`].
    dialect: u8,
    is_latin: bool,
    unnamed_rows: Option<Vec<u32>>,
    rising_rows: Option<Vec<u32>>,
    has_constant_column: bool,
}

#[derive(BorshSerialize, BorshDeserialize)]
struct Entry {
    column: u32,
    row: u32,
    value: f64,
}

/// The text of a number that its double does not tell, and the [`Site`] of that number.
#[derive(BorshSerialize, BorshDeserialize)]
struct Addend<'a> {
    kind: SiteKind,
    /// The site's column, or else its row, or else 0.
    line: u32,
    /// An entry's row, 1 for an upper bound, and otherwise 0.
    detail: u32,
    text: Cow<'a, str>,
}

#[derive(Clone, Copy, BorshSerialize, BorshDeserialize)]
enum SiteKind {
    Constant,
    Cost,
    ColumnBound,
    RowBound,
    Entry,
}

impl<'a> Addend<'a> {
    fn new(site: Site, text: &'a str) -> Self {
        let (kind, line, detail) = match site {
            Site::Constant => (SiteKind::Constant, 0, 0),
            Site::Cost { column } => (SiteKind::Cost, column, 0),
            Site::ColumnBound { column, upper } => (SiteKind::ColumnBound, column, upper.into()),
            Site::RowBound { row, upper } => (SiteKind::RowBound, row, upper.into()),
            Site::Entry { column, row } => (SiteKind::Entry, column, row),
        };
        Self { kind, line, detail, text: text.into() }
    }

    /// Its site, if a model of this size has one such.
    fn site(&self, columns: u32, rows: u32) -> Option<Site> {
        Some(match (self.kind, self.line, self.detail) {
            (SiteKind::Constant, 0, 0) => Site::Constant,
            (SiteKind::Cost, column, 0) if column < columns => Site::Cost { column },
            (SiteKind::ColumnBound, column, end @ 0..=1) if column < columns => {
                Site::ColumnBound { column, upper: end == 1 }
            }
            (SiteKind::RowBound, row, end @ 0..=1) if row < rows => Site::RowBound { row, upper: end == 1 },
            (SiteKind::Entry, column, row) if column < columns && row < rows => Site::Entry { column, row },
            _ => return None,
        })
    }
}

impl<'a> Snapshot<'a> {
    fn of(model: &'a Model) -> Self {
        let Provenance { dialect, is_latin, unnamed_rows, rising_rows, has_constant_column } = model.provenance.clone();
        Self {
            maximises: model.sense == Sense::Maximize,
            constant: model.constant,
            costs: Cow::Borrowed(&model.costs),
            integer: Cow::Borrowed(&model.integer),
            lower: Cow::Borrowed(&model.lower),
            upper: Cow::Borrowed(&model.upper),
            column_names: model.column_names.iter().map(Cow::Borrowed).collect(),
            row_names: model.row_names.iter().map(Cow::Borrowed).collect(),
            entries: model.entries().map(|(i, j, value)| Entry { column: j as u32, row: i as u32, value }).collect(),
            addends: model.spellings.addends().map(|(site, text)| Addend::new(site, text)).collect(),
            dialect: DIALECTS.iter().position(|&known| known == dialect).unwrap_or_default() as u8,
            is_latin,
            unnamed_rows,
            rising_rows,
            has_constant_column,
        }
    }

    /// The model, unless the fields contradict each other.
    fn into_model(self) -> Option<Model> {
        let (n, m) = (self.column_names.len(), self.row_names.len());
        let is_whole = [self.costs.len(), self.integer.len(), self.lower.len(), self.upper.len()]
            == [n, n, n + m, n + m]
            && self.entries.iter().all(|entry| (entry.column as usize) < n && (entry.row as usize) < m)
            && self.unnamed_rows.iter().chain(&self.rising_rows).flatten().all(|&i| (i as usize) < m);
        if !is_whole {
            return None;
        }
        let mut spellings = Spellings::default();
        for addend in &self.addends {
            spellings.push(addend.site(n as u32, m as u32)?, &addend.text);
        }
        let triplets = self.entries.iter().map(|entry| (entry.column, entry.row, entry.value));
        let parts = Parts {
            sense: if self.maximises { Sense::Maximize } else { Sense::Minimize },
            constant: self.constant,
            costs: self.costs.into_owned(),
            lower: self.lower.into_owned(),
            upper: self.upper.into_owned(),
            integer: self.integer.into_owned(),
            matrix: Packed::from_triplets(n, triplets).summed().into_matrix(m),
            column_names: distinct(&self.column_names)?,
            row_names: distinct(&self.row_names)?,
            spellings,
        };
        let provenance = Provenance {
            dialect: *DIALECTS.get(usize::from(self.dialect))?,
            is_latin: self.is_latin,
            unnamed_rows: self.unnamed_rows,
            rising_rows: self.rising_rows,
            has_constant_column: self.has_constant_column,
        };
        Some(Model { provenance, ..Model::from_parts(parts).ok()? })
    }
}

/// The names, unless one is repeated.
fn distinct(list: &[Cow<'_, str>]) -> Option<Names> {
    let mut names = Names::default();
    for name in list {
        names.insert(name)?;
    }
    Some(names)
}

impl Model {
    /// The model as bytes, for another process. Unlike a file that it [writes](Self::write), they keep everything: each
    /// double, the digits and fractions that an [exact](crate::Settings::exact) solve reads, and the dialect.
    ///
    /// ```
    /// use orbital_crossover::{Model, generate};
    ///
    /// let model = generate("cov-7-3-2+noise")?;
    /// assert_eq!(Model::from_bytes(&model.to_bytes())?, model);
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = if self.spellings.first_fraction().is_some() { HEADER_WITH_FRACTIONS } else { HEADER }.to_vec();
        Snapshot::of(self)
            .serialize(&mut bytes)
            .expect("a model has no NaN, and no list longer than 32 bits can count");
        bytes
    }

    /// The model of which [`to_bytes`](Self::to_bytes) gave these, in this release or an earlier one.
    ///
    /// # Errors
    /// Bytes that hold no model.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let refusal = || Error::Invalid("the bytes hold no model: they are damaged, or of a later release".into());
        let fields = bytes.strip_prefix(HEADER).or(bytes.strip_prefix(HEADER_WITH_FRACTIONS));
        fields.and_then(|fields| Snapshot::try_from_slice(fields).ok()?.into_model()).ok_or_else(refusal)
    }
}
