//! The solved form's handles, relations and errors.

use crate::runtime::Limit;

/// A variable of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    pub(super) index: usize,
    /// Tells it from another form's variable, and from one that had its index before a rollback.
    pub(super) serial: u64,
}

impl Variable {
    /// Its number, counted from 0. A model's columns keep theirs.
    pub fn index(self) -> usize {
        self.index
    }
}

/// A constraint that a form has taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constraint {
    pub(super) index: usize,
    pub(super) serial: u64,
}

impl Constraint {
    /// Its number, counted from 0. A model's rows keep theirs.
    pub fn index(self) -> usize {
        self.index
    }
}

/// How an expression relates to a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<`
    Less,
    /// `≤`
    AtMost,
    /// `=`
    Equal,
    /// `≠`
    NotEqual,
    /// `≥`
    AtLeast,
    /// `>`
    Greater,
}

impl Relation {
    pub(super) fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }
}

/// The infimum or the supremum of an expression.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extremum<N> {
    /// Its value.
    pub value: N,
    /// Whether some solution has that value. A strict inequality or a disequation can prevent it.
    pub is_attained: bool,
}

/// What the constraints say of some of the variables.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Projection<N> {
    /// Constraints on those variables alone. None follows from the others, and an equation is stated as one.
    pub constraints: Vec<Restriction<N>>,
    /// Whether each of their solutions extends to one of the form's. It is `false` only if a disequation on another
    /// variable had to be left out, and then some points of their boundary may not.
    pub is_exact: bool,
}

/// `expression relation number`, in a [`Projection`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Restriction<N> {
    /// In the order of the variables. The first coefficient is 1.
    pub expression: Vec<(Variable, N)>,
    /// How it relates to the number.
    pub relation: Relation,
    /// The number.
    pub number: N,
}

/// What the form expresses everything else in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nonbasic {
    /// A variable.
    Variable(Variable),
    /// The value of this constraint's expression, which stands for its slack.
    Activity(Constraint),
}

/// Why a call on a solved form was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormError {
    /// No point satisfies the constraints, with the new one if one was being added.
    #[error("the constraints cannot be satisfied")]
    Unsatisfiable,
    /// A number that is not finite, a handle that the form does not hold, or a basis of another size.
    #[error("{0}")]
    Invalid(String),
    /// A limit ended the call.
    #[error("the call was ended by a limit: {0}")]
    Limit(Limit),
    /// Rounding errors prevented an answer.
    #[error("rounding errors prevented an answer")]
    Failed,
}

impl From<Limit> for FormError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<crate::model::Error> for FormError {
    fn from(error: crate::model::Error) -> Self {
        Self::Invalid(error.to_string())
    }
}
