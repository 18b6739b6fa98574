//! What keeps a model from folding further.

/// A change to a model, or to the way it is folded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// Nearly equal numbers count as equal, as under [`Settings::round`](crate::Settings::round).
    Rounding,
    /// Variables may be reflected, as under [`Symmetry::Signed`](crate::Symmetry::Signed).
    Reflections,
    /// Both of those.
    RoundingAndReflections,
    /// All costs are 0.
    NoCosts,
    /// All columns have the same bounds.
    NoBounds,
    /// Every finite side of a row is 0.
    NoSides,
    /// Only the signs of the coefficients count.
    NoCoefficients,
    /// These rows are left out.
    NoRows(Vec<usize>),
}

/// How far a model would fold after a change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WhatIf {
    /// The change.
    pub change: Change,
    /// The classes of rows that there would be.
    pub row_classes: usize,
    /// Likewise of columns.
    pub column_classes: usize,
}
