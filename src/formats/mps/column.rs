//! What an MPS file states of a column, and the bounds that it leaves out.

use crate::model::Number;

#[derive(Clone, Default)]
pub(super) struct Column {
    pub cost: Option<f64>,
    /// Whether it stands between integer markers.
    pub marked: bool,
    /// Whether a bound's type makes it integer.
    pub typed: bool,
    /// The lower and upper bound, each with whether a number or BV stated it, rather than a type such as FR.
    pub stated: [Option<(Number, bool)>; 2],
}

impl Column {
    pub fn is_integer(&self) -> bool {
        self.marked || self.typed
    }

    pub fn bounds(&self, name: &str, file: &str) -> [Number; 2] {
        match self.stated.clone().map(|bound| bound.map(|(number, _)| number)) {
            [None, None] if self.marked => [0.0, 1.0].map(Number::from),
            [None, Some(upper)] if upper.value < 0.0 => {
                log::warn!(
                    "{file}: column '{name}' has a negative upper bound and no lower one, which is taken as -infinity"
                );
                [f64::NEG_INFINITY.into(), upper]
            }
            [lower, upper] => [lower.unwrap_or_default(), upper.unwrap_or(f64::INFINITY.into())],
        }
    }
}
