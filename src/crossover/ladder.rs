//! The ladder: refine, lift and push, until the partition is discrete.

use std::time::Instant;

use super::Report;
use super::level::{push_dense_level, push_sparse_level};
use super::lift::Level;
use super::regime::{Gauge, Measured, Shape};
use crate::model::tolerances::AT_BOUND;
use crate::model::{Control, Limit, Lp, Partition, Phase, Place, Regime};
use crate::partition::Refiner;

/// A level with this share of all the variables would cost as much as the last one, and so is skipped.
const NEARLY_ALL: f64 = 0.9;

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

/// One try at a level's pushes.
enum Attempt {
    Dense,
    /// With the number of entries that it may visit.
    Sparse(usize),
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
    let mut gauge = Gauge::new(&level);
    while !level.partition.is_discrete() {
        control.report(Phase::Crossover, level.partition.classes(), original.variables());
        let (start, inherited) = (Instant::now(), level.kernel_size());
        level = level.lift(original, refine(&level, gauge.growth(), refiner, control)?);
        let (shape, lifted) = (Shape::of(&level), start.elapsed());
        let attempts: &[Attempt] = match regime {
            Regime::Sparse => &[Attempt::Sparse(usize::MAX)],
            Regime::Automatic if !gauge.prefers_dense(&shape) => {
                &[Attempt::Sparse(shape.sparse_budget()), Attempt::Dense, Attempt::Sparse(usize::MAX)]
            }
            _ => &[Attempt::Dense, Attempt::Sparse(usize::MAX)],
        };
        let push = |attempt: &Attempt| match *attempt {
            Attempt::Dense => push_dense_level(&mut level, &mut report.pivots, control).transpose(),
            Attempt::Sparse(budget) => {
                push_sparse_level(&level.lp, &mut level.vertex, (inherited, budget), &mut report.pivots, control)
                    .transpose()
            }
        };
        let measured = attempts.iter().find_map(push).unwrap_or(Err(Limit::Memory))?;
        let dense = matches!(measured, Measured::Dense { .. });
        gauge.record(&shape, measured);
        report.levels += 1;
        report.dense_levels += usize::from(dense);
        log::debug!(
            "level {}: {} rows, {} columns, kernel {}, {}; {:.4} s to refine and lift, {:.4} s to push",
            report.levels,
            level.lp.rows(),
            level.lp.columns(),
            level.kernel_size(),
            if dense { "dense" } else { "sparse" },
            lifted.as_secs_f64(),
            (start.elapsed() - lifted).as_secs_f64(),
        );
    }
    Ok(level)
}

/// Isolates until the classes have grown by `growth`. With no class left whose split needs pushes, the rest is one step.
fn refine(level: &Level, growth: f64, refiner: &mut Refiner, control: &Control) -> Result<Partition, Limit> {
    let (needy, Partition { class_of, columns, .. }) = (level.needy(), &level.partition);
    let target = (growth * level.partition.classes() as f64) as usize + 1;
    let reached = (target as f64) < NEARLY_ALL * class_of.len() as f64
        && refiner.grow(target, |v| needy[class_of[v] as usize], control)?;
    Ok(if reached { refiner.partition() } else { Partition::discrete(class_of.len(), *columns) })
}
