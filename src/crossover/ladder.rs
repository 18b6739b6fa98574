//! The ladder: refine, lift and push, until the partition is discrete.

use std::time::Instant;

use super::chain::Chain;
use super::cost_model::{CostModel, Measured, Shape};
use super::leap::{is_promising, leap};
use super::level::{SparseLevel, push_dense_level, push_stepwise_level};
use super::lift::Level;
use super::observer::Event;
use super::run::Run;
use super::schedule::{Attempt, Rung, Schedule};
use crate::lp::{FoundBasis, Lp};
use crate::model::{Pivots, Regime};
use crate::runtime::{Activity, Limit, Phase, Work};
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
    // Copies of a block share their pivots on the ladder, and would each need their own in a leap.
    let mut may_leap =
        run.schedule == Schedule::Tuned(Regime::Automatic) && 2 * refiner.last_classes() > unfolded.variables();
    while !level.partition.is_discrete() {
        if may_leap && is_promising(&level, unfolded) {
            if let Some(statuses) = leap(&level, unfolded, run)? {
                return Ok(statuses.into());
            }
            may_leap = false;
        }
        run.control.report(Phase::Crossover, level.partition.classes(), unfolded.variables());
        run.control.switch_to(Activity::Reduce);
        let (start, inherited) = (Instant::now(), level.basic_columns());
        let Rung { partition, isolated, is_last } = run.schedule.refine(&level, &costs, refiner, run.control)?;
        if partition.classes() == level.partition.classes() {
            break;
        }
        level = level.lift(unfolded, partition);
        run.observer.observe(&level, Event::Lifted(isolated));

        let (shape, lifted, mut pivots) = (Shape::of(&level), start.elapsed(), Pivots::default());
        let mut stage = None;
        let mut attempts = run.schedule.attempts(&costs, &shape).into_iter();
        let measured = loop {
            let measured = match attempts.next().ok_or(Limit::Memory)? {
                Attempt::Dense => {
                    run.control.charge(shape.dense_cost() as Work);
                    push_dense_level(&mut level, &mut stage, &mut pivots, run.control)?
                }
                Attempt::Sparse(budget) => SparseLevel { lp: &level.lp, inherited, budget, control: run.control }
                    .push(&mut level.vertex, &mut pivots)?,
                Attempt::Stepwise => push_stepwise_level(&mut level, run.observer, &mut pivots, run.control)?,
            };
            // An attempt that gives up has changed nothing.
            if let Some(measured) = measured {
                break measured;
            }
        };
        let dense = matches!(measured, Measured::Dense { .. });
        chain.extend(&mut level, stage);
        costs.record(&shape, measured);
        run.report.count_level(pivots, dense);
        run.observer.observe(&level, Event::Finished(pivots));
        log::debug!(
            "level {}: {} rows, {} columns, {} basic, {}; {:.4} s to refine and lift, {:.4} s to push",
            run.report.levels,
            level.lp.rows(),
            level.lp.columns(),
            level.basic_columns(),
            if dense { "dense" } else { "sparse" },
            lifted.as_secs_f64(),
            (start.elapsed() - lifted).as_secs_f64(),
        );
        if is_last {
            break;
        }
    }
    run.control.switch_to(Activity::Factor);
    let statuses = level.partition.class_of.iter().map(|&class| level.vertex.statuses[class as usize]).collect();
    Ok(FoundBasis {
        statuses,
        inverse: if level.partition.is_discrete() { chain.into_inverse(run.control)? } else { None },
    })
}
