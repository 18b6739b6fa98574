//! The ladder: refine, lift and push, until the partition is discrete.

use std::time::Instant;

use super::chain::Chain;
use super::cost_model::{CostModel, Measured, Shape};
use super::level::{push_dense_level, push_sparse_level, push_stepwise_level};
use super::lift::Level;
use super::observer::Event;
use super::run::Run;
use super::schedule::{Attempt, Rung};
use super::stage::Stage;
use crate::lp::{FoundBasis, Lp};
use crate::model::Pivots;
use crate::runtime::{Limit, Phase};
use crate::symmetry::Refiner;

/// Takes the optimal basis of `level` to one of `unfolded`, on the run's schedule.
pub(super) fn climb_ladder(
    unfolded: &Lp,
    mut level: Level,
    refiner: &mut Refiner,
    run: &mut Run<'_>,
) -> Result<FoundBasis, Limit> {
    let (mut costs, mut chain) = (CostModel::new(&level), Chain::new(&level));
    run.observer.observe(&level, Event::Solved);
    while !level.partition.is_discrete() {
        run.control.report(Phase::Crossover, level.partition.classes(), unfolded.variables());
        let (start, inherited) = (Instant::now(), level.kernel_size());
        let Rung { partition, isolated, is_last } = run.schedule.refine(&level, &costs, refiner, run.control)?;
        if partition.classes() == level.partition.classes() {
            break;
        }
        level = level.lift(unfolded, partition);
        run.observer.observe(&level, Event::Lifted(isolated));

        let (shape, lifted, mut pivots) = (Shape::of(&level), start.elapsed(), Pivots::default());
        let mut stage = None;
        let mut attempts = run.schedule.attempts(&costs, &shape).into_iter();
        let measured = attempts
            .find_map(|attempt| push((&mut level, &mut stage), attempt, inherited, &mut pivots, run).transpose());
        let measured = measured.unwrap_or(Err(Limit::Memory))?;
        let dense = matches!(measured, Measured::Dense { .. });
        chain.extend(&mut level, stage);
        costs.record(&shape, measured);
        run.report.count_level(pivots, dense);
        run.observer.observe(&level, Event::Finished(pivots));
        log::debug!(
            "level {}: {} rows, {} columns, kernel {}, {}; {:.4} s to refine and lift, {:.4} s to push",
            run.report.levels,
            level.lp.rows(),
            level.lp.columns(),
            level.kernel_size(),
            if dense { "dense" } else { "sparse" },
            lifted.as_secs_f64(),
            (start.elapsed() - lifted).as_secs_f64(),
        );
        if is_last {
            break;
        }
    }
    let statuses = level.partition.class_of.iter().map(|&class| level.vertex.statuses[class as usize]).collect();
    Ok(FoundBasis {
        statuses,
        inverse: if level.partition.is_discrete() { chain.into_inverse(run.control)? } else { None },
    })
}

/// Makes the level's lifted vertex a basis, or gives up and changes nothing.
fn push(
    (level, stage): (&mut Level, &mut Option<Stage>),
    attempt: Attempt,
    inherited: usize,
    pivots: &mut Pivots,
    run: &mut Run<'_>,
) -> Result<Option<Measured>, Limit> {
    match attempt {
        Attempt::Dense => push_dense_level(level, stage, pivots, run.control),
        Attempt::Sparse(budget) => {
            push_sparse_level(&level.lp, &mut level.vertex, (inherited, budget), pivots, run.control)
        }
        Attempt::Stepwise => push_stepwise_level(level, run.observer, pivots, run.control),
    }
}
