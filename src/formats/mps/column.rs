//! What an MPS file states of a column, and the bounds that it leaves out.

#[derive(Clone, Default)]
pub(super) struct Column {
    pub cost: Option<f64>,
    /// Whether it stands between integer markers.
    pub marked: bool,
    /// Whether a bound's type makes it integer.
    pub typed: bool,
    /// The lower and upper bound, each with whether a number stated it, rather than a type such as FR.
    pub stated: [Option<(f64, bool)>; 2],
}

impl Column {
    pub fn is_integer(&self) -> bool {
        self.marked || self.typed
    }

    pub fn bounds(&self, name: &str, file: &str) -> (f64, f64) {
        match self.stated.map(|bound| bound.map(|(value, _)| value)) {
            [None, None] if self.marked => (0.0, 1.0),
            [None, Some(upper)] if upper < 0.0 => {
                log::warn!(
                    "{file}: column '{name}' has a negative upper bound and no lower one, which is taken as -infinity"
                );
                (f64::NEG_INFINITY, upper)
            }
            [lower, upper] => (lower.unwrap_or(0.0), upper.unwrap_or(f64::INFINITY)),
        }
    }
}
