//! How many times faster we are, and whether that is only a bound.

use orbital_crossover::compare::Method;

use super::results::{Results, Row, geometric_mean};

/// One of our methods against the fastest of some `peers`.
pub struct Duel {
    pub title: &'static str,
    pub key: &'static str,
    ours: Method,
    peers: &'static [Method],
}

const DUELS: [Duel; 3] = [
    Duel { title: "vs ipm", key: "ipm", ours: Method::Orbx, peers: &[Method::Barrier] },
    Duel {
        title: "vs best",
        key: "best",
        ours: Method::Orbx,
        peers: &[Method::Barrier, Method::Hipo, Method::Simplex, Method::Fold],
    },
    Duel {
        title: "crossover alone",
        key: "crossover",
        ours: Method::OrbxCrossover,
        peers: &[Method::HighsCrossover, Method::NativeCrossover],
    },
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speedup {
    pub ratio: f64,
    /// Whether the true ratio may be higher, as the peer did not finish.
    pub at_least: bool,
    /// Whether it may be lower, as we did not.
    pub at_most: bool,
}

impl Duel {
    /// The duels in which our method and at least one peer were run.
    pub fn all(results: &Results) -> impl Iterator<Item = &'static Self> + '_ {
        let ran = |method: &Method| results.methods.contains(method);
        DUELS.iter().filter(move |duel| ran(&duel.ours) && duel.peers.iter().any(ran))
    }

    /// The speed-up on one model, unless neither method has finished.
    pub fn on(&self, results: &Results, row: &Row) -> Option<Speedup> {
        let timing = |method: Method| Some((results.counted(row, method)?, !results.cell(row, method)?.has_verdict()));
        let (theirs, at_least) =
            self.peers.iter().filter_map(|&peer| timing(peer)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (ours, at_most) = timing(self.ours)?;
        (!(at_least && at_most)).then_some(Speedup { ratio: theirs / ours, at_least, at_most })
    }

    pub fn mean(&self, results: &Results) -> Option<Speedup> {
        let all = || results.rows.iter().filter_map(|row| self.on(results, row));
        Some(Speedup {
            ratio: geometric_mean(all().map(|speedup| speedup.ratio), 0.0)?,
            at_least: all().any(|speedup| speedup.at_least),
            at_most: all().any(|speedup| speedup.at_most),
        })
    }
}
