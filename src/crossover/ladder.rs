//! The ladder: refine, lift and push, until the partition is discrete.

use std::time::Instant;

use super::Report;
use super::level::{dense_cost, push_dense_level, push_sparse_level};
use super::lift::Level;
use crate::model::tolerances::AT_BOUND;
use crate::model::{Control, Limit, Lp, Partition, Phase, Place, Regime};
use crate::partition::Refiner;

impl Level {
    /// For each class, whether splitting it needs pushes: an interior column, or a row with a nonzero dual.
    pub(super) fn needy(&self) -> Vec<bool> {
        let (lp, vertex) = (&self.lp, &self.vertex);
        let needy = |(v, &place): (usize, &Place)| match (v < lp.columns(), place == Place::Basic) {
            (true, true) => (vertex.values[v] - lp.lower[v]).min(lp.upper[v] - vertex.values[v]) > AT_BOUND,
            (false, false) => vertex.reduced[v].abs() > AT_BOUND,
            _ => false,
        };
        vertex.places.iter().enumerate().map(needy).collect()
    }

    /// The number of basic columns.
    pub(super) fn kernel_size(&self) -> usize {
        self.vertex.places[..self.lp.columns()].iter().filter(|&&place| place == Place::Basic).count()
    }
}

fn envf(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|s| s.parse().ok()).unwrap_or(default)
}

/// Takes an optimal basis of `level` to one of `original`.
pub(super) fn climb(
    original: &Lp,
    mut level: Level,
    refiner: &mut Refiner,
    regime: Regime,
    report: &mut Report,
    control: &Control,
) -> Result<Level, Limit> {
    while !level.partition.is_discrete() {
        control.report(Phase::Crossover, level.partition.classes(), original.variables());
        let (start, needy, inherited) = (Instant::now(), level.needy(), level.kernel_size());
        let target = (envf("X_GROWTH", 1.3) * level.partition.classes() as f64) as usize + 1;
        let wanted = |v: usize| needy[level.partition.class_of[v] as usize];
        let partition = if target < original.variables() && refiner.grow(target, wanted, control)? {
            refiner.partition()
        } else {
            Partition::discrete(original.variables(), original.columns())
        };
        let t1 = start.elapsed();
        level = level.lift(original, partition);
        let t2 = start.elapsed();
        let cost = dense_cost(&level);
        let dense = match regime {
            Regime::Automatic => cost.0 < envf("X_DENSE", 1e11) && cost.1 < envf("X_DENSE", 1e11) / 1000.0,
            regime => regime == Regime::Dense,
        };
        let dense = dense
            && match push_dense_level(&mut level, &mut report.pivots, control) {
                Err(Limit::Memory) => false,
                other => other.map(|()| true)?,
            };
        if !dense {
            push_sparse_level(&level.lp, &mut level.vertex, inherited, &mut report.pivots, control)?;
        }
        report.levels += 1;
        report.dense_levels += usize::from(dense);
        log::debug!(
            "level {}: {} rows, {} columns, kernel {}, {}, {:.4} s  refine {t1:?} lift {t2:?} cost {:.1e} {:.1e}",
            report.levels,
            level.lp.rows(),
            level.lp.columns(),
            level.kernel_size(),
            if dense { "dense" } else { "sparse" },
            start.elapsed().as_secs_f64(),
            cost.0,
            cost.1
        );
    }
    Ok(level)
}
