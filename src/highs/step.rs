//! What HiGHS tells of a run while it lasts.

/// Is called at each step of a run, and says whether to go on.
pub(super) type Watch<'a> = &'a mut dyn FnMut(Step) -> bool;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    /// The count of iterations so far.
    Iterated(u32),
    /// A part of an iteration. In the barrier it is nearly always one of the conjugate residuals.
    Inner,
    /// The simplex has computed its values afresh, usually from new factors.
    Rebuilt(Densities),
}

/// The share of nonzeros in the vectors of the simplex's latest iterations.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Densities {
    pub column: f64,
    pub inverse_row: f64,
    pub row: f64,
    pub edge: f64,
}

impl Step {
    /// The rebuild that a line of HiGHS's log reports, if any. Only the log has the densities: after the phase, the
    /// iterations and the objective, as whole half-decades below 1.
    pub fn from_log(line: &str) -> Option<Self> {
        let rest = line.strip_prefix("DuPh").or_else(|| line.strip_prefix("PrPh"))?;
        let mut shares =
            rest.split_whitespace().skip(3).map(|word| word.parse().ok().map(|k: f64| 10_f64.powf(-(k + 0.5) / 2.0)));
        let (column, inverse_row, row, edge) = (shares.next()??, shares.next()??, shares.next()??, shares.next()??);
        Some(Self::Rebuilt(Densities { column, inverse_row, row, edge }))
    }
}
