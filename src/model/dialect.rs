//! What the files around a model need to know of the file that it came from.

/// Whose conventions apply where a file does not tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Gurobi's.
    Gurobi,
    /// CPLEX's.
    Cplex,
    /// Xpress's.
    Xpress,
    /// Those of CLP and CBC.
    Clp,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    /// The one that the user named.
    pub dialect: Option<Dialect>,
    /// Whether its names were in Windows-1252.
    pub is_latin: bool,
    /// Of an LP file: the rows with no name, in order.
    pub unnamed_rows: Option<Vec<u32>>,
    /// Of an MPS file: the ranged rows of type `G`, in order.
    pub rising_rows: Option<Vec<u32>>,
    /// Whether other solvers find the objective's constant in the file as one more column.
    pub has_constant_column: bool,
}

impl Provenance {
    /// What holds for a model that is made from this one, with other rows or columns.
    pub fn of_another_model(&self) -> Self {
        Self { dialect: self.dialect, is_latin: self.is_latin, ..Self::default() }
    }
}

/// Models are equal whatever their files were.
impl PartialEq for Provenance {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
