//! What HiGHS tells of a run while it lasts.

/// Is told of each callback of a run, and says whether to go on.
pub(super) type Watch<'a> = &'a mut dyn FnMut(Callback) -> bool;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Callback {
    /// The count of iterations so far.
    Iterated(u32),
    /// A part of an iteration. In the barrier it is nearly always a step of the conjugate residual method.
    Inner,
    /// The simplex has computed its values afresh, usually from new factors.
    Rebuilt(Densities),
    /// HiGHS's own crossover starts. Only the benchmark lets it, and the C interface has no timer for it.
    Crossover,
}

impl Callback {
    /// What a line of HiGHS's log tells, if anything.
    pub fn from_log(line: &str) -> Option<Self> {
        let crossover = || line.starts_with("Running crossover").then_some(Self::Crossover);
        Densities::from_log(line).map(Self::Rebuilt).or_else(crossover)
    }
}

/// The share of nonzeros in the simplex's latest entering columns, and in its latest rows of the basis's inverse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Densities {
    pub column: f64,
    pub inverse_row: f64,
}

impl Densities {
    /// Those that a line of HiGHS's log reports, if any. They follow the phase, the iterations and the objective, as whole
    /// half-decades below 1.
    ///
    /// This is the only text of HiGHS's that a solve reads. The other callbacks give only the count of iterations, whose cost
    /// varies a hundredfold with these densities. `docs/benchmarks.md` has what doing without them costs.
    fn from_log(line: &str) -> Option<Self> {
        let mut words = line.strip_prefix("DuPh").or_else(|| line.strip_prefix("PrPh"))?.split_whitespace().skip(3);
        let mut share = || words.next()?.parse().ok().map(|k: f64| 10_f64.powf(-(k + 0.5) / 2.0));
        Some(Self { column: share()?, inverse_row: share()? })
    }
}
