//! The bounds that an LP file states.

use super::lexer::Comparison;
use crate::model::{Dialect, Number};

/// A lower and an upper bound, where stated.
pub(super) type Stated = [Option<Number>; 2];

impl Comparison {
    pub fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

/// States a lower bound, an upper bound or both. One statement cannot give a finite bound another value.
pub(super) fn restrict(bounds: &mut Stated, relation: Comparison, number: Number) -> Result<(), &'static str> {
    let value = number.value;
    let ends = [(Comparison::AtMost, f64::INFINITY), (Comparison::AtLeast, f64::NEG_INFINITY)];
    for (bound, (_, impossible)) in bounds.iter_mut().zip(ends).filter(|(_, (other, _))| relation != *other) {
        if value == impossible || value.is_nan() {
            return Err("no number satisfies this infinite bound: check its sign");
        }
        if bound.replace(number.clone()).is_some_and(|old| old.value.is_finite() && old.value != value) {
            return Err("this gives one bound two values: keep one");
        }
    }
    Ok(())
}

/// Makes a column free. Solvers disagree on whether it keeps an upper bound that it has.
pub(super) fn set_free(bounds: &mut Stated, dialect: Option<Dialect>) -> Result<(), &'static str> {
    bounds[0] = Some(f64::NEG_INFINITY.into());
    match dialect {
        Some(Dialect::Cplex | Dialect::Xpress) => bounds[1] = None,
        None if bounds[1].as_ref().is_some_and(|upper| upper.value.is_finite()) => {
            return Err("this frees a column that has an upper bound, which --dialect gurobi or clp keeps, and \
                        --dialect cplex or xpress drops: say which, or keep one of the two");
        }
        _ => {}
    }
    Ok(())
}
