//! What factoring a basis finds.

/// The factors of a basis, or something made with them, unless the basis is singular.
pub(crate) enum Factored<T> {
    Regular(T),
    /// With the variables that depend on the others, as far as they are known.
    Singular(Vec<usize>),
}

impl<T> Factored<T> {
    pub fn regular(self) -> Option<T> {
        match self {
            Self::Regular(factors) => Some(factors),
            Self::Singular(_) => None,
        }
    }
}
