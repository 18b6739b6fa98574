//! A model as bytes, with all that it keeps of its file. The fields follow [`HEADER`] in the encoding of Borsh.

use std::io;

use borsh::{BorshDeserialize, BorshSerialize};

use crate::model::{Dialect, Error, Model, Names, Parts, Provenance, Sense, Site, Spellings};
use crate::numeric::Packed;

const HEADER: &[u8] = b"orbx model 1\n";
/// That of a model with a fraction `p/q` among its numbers, which version 1 does not have. The fields are the same.
const HEADER_WITH_FRACTIONS: &[u8] = b"orbx model 2\n";
/// Each is stored as its place here.
const DIALECTS: [Option<Dialect>; 5] =
    [None, Some(Dialect::Gurobi), Some(Dialect::Cplex), Some(Dialect::Xpress), Some(Dialect::Clp)];

/// A site's kind, and up to two numbers.
type Code = (u8, u32, u32);

fn code_of(site: Site) -> Code {
    match site {
        Site::Constant => (0, 0, 0),
        Site::Cost { column } => (1, column, 0),
        Site::ColumnBound { column, upper } => (2, column, upper.into()),
        Site::RowBound { row, upper } => (3, row, upper.into()),
        Site::Entry { column, row } => (4, column, row),
    }
}

fn site_of(code: Code, (columns, rows): (u32, u32)) -> Option<Site> {
    Some(match code {
        (0, 0, 0) => Site::Constant,
        (1, column, 0) if column < columns => Site::Cost { column },
        (2, column, end @ 0..=1) if column < columns => Site::ColumnBound { column, upper: end == 1 },
        (3, row, end @ 0..=1) if row < rows => Site::RowBound { row, upper: end == 1 },
        (4, column, row) if column < columns && row < rows => Site::Entry { column, row },
        _ => return None,
    })
}

fn put(model: &Model, out: &mut Vec<u8>) -> io::Result<()> {
    (model.sense == Sense::Maximize, model.constant, &model.costs, &model.integer).serialize(out)?;
    (&model.lower, &model.upper).serialize(out)?;
    [&model.column_names, &model.row_names].map(|names| names.iter().collect::<Vec<_>>()).serialize(out)?;
    model.entries().map(|(i, j, value)| (j as u32, i as u32, value)).collect::<Vec<_>>().serialize(out)?;
    model.spellings.addends().map(|(site, text)| (code_of(site), text)).collect::<Vec<_>>().serialize(out)?;
    let Provenance { dialect, is_latin, unnamed_rows, rising_rows, has_constant_column } = &model.provenance;
    let dialect = DIALECTS.iter().position(|known| known == dialect).unwrap_or_default() as u8;
    (dialect, is_latin, unnamed_rows, rising_rows, has_constant_column).serialize(out)
}

fn next<T: BorshDeserialize>(bytes: &mut &[u8]) -> Option<T> {
    T::deserialize(bytes).ok()
}

fn take(mut bytes: &[u8]) -> Option<Model> {
    let (maximises, constant, costs, integer): (bool, f64, Vec<f64>, Vec<bool>) = next(&mut bytes)?;
    let (lower, upper): (Vec<f64>, Vec<f64>) = next(&mut bytes)?;
    let [column_names, row_names] = next::<[Vec<String>; 2]>(&mut bytes)?.map(|list| {
        let mut names = Names::default();
        list.iter().all(|name| names.insert(name).is_some()).then_some(names)
    });
    let (column_names, row_names) = (column_names?, row_names?);
    let entries: Vec<(u32, u32, f64)> = next(&mut bytes)?;
    let addends: Vec<(Code, String)> = next(&mut bytes)?;
    let (dialect, is_latin, unnamed_rows, rising_rows, has_constant_column): (u8, _, _, _, _) = next(&mut bytes)?;
    let dialect = *DIALECTS.get(usize::from(dialect))?;
    let provenance = Provenance { dialect, is_latin, unnamed_rows, rising_rows, has_constant_column };

    let (n, m) = (column_names.len(), row_names.len());
    let is_whole = bytes.is_empty()
        && [costs.len(), integer.len(), lower.len(), upper.len()] == [n, n, n + m, n + m]
        && entries.iter().all(|&(j, i, _)| (j as usize) < n && (i as usize) < m)
        && provenance.unnamed_rows.iter().chain(&provenance.rising_rows).flatten().all(|&i| (i as usize) < m);
    let columns = is_whole.then(|| Packed::from_triplets(n, entries.into_iter()))?;
    let mut spellings = Spellings::default();
    for (code, text) in addends {
        spellings.push(site_of(code, (n as u32, m as u32))?, &text);
    }
    let (sense, matrix) = (if maximises { Sense::Maximize } else { Sense::Minimize }, columns.summed().into_matrix(m));
    let parts = Parts { sense, constant, costs, lower, upper, integer, matrix, column_names, row_names, spellings };
    Some(Model { provenance, ..Model::from_parts(parts).ok()? })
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
        put(self, &mut bytes).expect("a model has no NaN, and no list longer than 32 bits can count");
        bytes
    }

    /// The model of which [`to_bytes`](Self::to_bytes) gave these, in this release or an earlier one.
    ///
    /// # Errors
    /// Bytes that hold no model.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let refusal = || Error::Invalid("the bytes hold no model: they are damaged, or of a later release".into());
        bytes.strip_prefix(HEADER).or(bytes.strip_prefix(HEADER_WITH_FRACTIONS)).and_then(take).ok_or_else(refusal)
    }
}
