//! The schedule of Deakins's paper: one isolation a level, with the links as variables that enter one at a time.
//!
//! It runs the same refinement, lift, pushes and certificate as the tuned ladder, and tells an [`Observer`] each step.

use super::level::combine;
use super::lift::Level;
use super::{Pivots, Report};
use crate::linalg::{KernelLu, Purpose};
use crate::model::{Control, Limit, Lp, Packed, Partition, Place, Scaling};
use crate::partition::Refiner;
use crate::simplex::push::{Side, SparsePush, Step};

/// A variable `r = first − child`, in the members' own units. Link `k` is variable `classes + k` of the primal side.
pub(super) struct Link {
    pub first: usize,
    pub child: usize,
}

/// Something that happens on a level. A pusher that comes with a step is aimed along it, and has not moved yet.
pub(super) enum Event<'a, 'b> {
    /// The folded LP is solved.
    Solved,
    /// This variable of the model was isolated, and the basis lifted.
    Lifted(usize, &'a [Link]),
    /// The lifted basis is factored, or a link has entered it. These links are still nonbasic.
    Tableau(&'a mut SparsePush<'b>, &'a [usize]),
    /// This link enters, by a degenerate pivot or by a ratio test.
    Primal { pusher: &'a SparsePush<'b>, link: usize, step: Step, degenerate: bool },
    /// The dual of this row is pushed.
    Dual { pusher: &'a SparsePush<'b>, row: usize, step: Step },
    /// The level has a basis again, after these pivots.
    Finished(Pivots),
}

pub(super) trait Observer {
    /// `units` turn the level's values into those of the classes' members in the model as read.
    fn observe(&mut self, level: &Level, units: &[f64], event: Event<'_, '_>);
}

fn units(level: &Level, scaling: &Scaling) -> Vec<f64> {
    let classes = level.partition.first.iter().zip(&level.partition.sizes);
    classes.map(|(&first, &size)| scaling.units[first as usize] / f64::from(size).sqrt()).collect()
}

/// Takes an optimal basis of `level` to one of `original`, which `scaling` has scaled.
pub(super) fn climb(
    (original, scaling): (&Lp, &Scaling),
    mut level: Level,
    refiner: &mut Refiner,
    observer: &mut dyn Observer,
    report: &mut Report,
    control: &Control,
) -> Result<Level, Limit> {
    observer.observe(&level, &units(&level, scaling), Event::Solved);
    while !level.partition.is_discrete() {
        let (needy, Partition { first, sizes, .. }) = (level.needy(), &level.partition);
        let splittable = (0..sizes.len()).filter(|&class| sizes[class] > 1);
        let class = splittable.min_by_key(|&class| (!needy[class], class >= level.lp.columns(), sizes[class]));
        let isolated = class.map_or(0, |class| first[class] as usize);
        refiner.isolate(isolated, control)?;
        level = level.lift(original, refiner.partition());
        let (units, mut pivots) = (units(&level, scaling), Pivots::default());
        let mut tell = |event: Event<'_, '_>| observer.observe(&level, &units, event);
        let links = links(&level);
        tell(Event::Lifted(isolated, &links));
        let (primal, rows) = pivot_links_in(&level, &links, &units, &mut tell, control)?;
        let dual = push_duals(&level, &rows, &mut tell, control)?;
        combine(primal, &dual, &mut level.vertex, &mut pivots);
        observer.observe(&level, &units, Event::Finished(pivots));
        report.levels += 1;
        report.pivots.degenerate += pivots.degenerate;
        report.pivots.primal += pivots.primal;
        report.pivots.dual += pivots.dual;
    }
    Ok(level)
}

/// Each later child of the families that are basic columns, or nonbasic rows, with the first.
fn later_children(level: &Level, rows: bool) -> impl Iterator<Item = Link> {
    level.families(rows, !rows).flat_map(|family| {
        let mut children: Vec<usize> = family.members().map(|child| child as usize).collect();
        children.sort_unstable();
        let first = children.remove(0);
        children.into_iter().map(move |child| Link { first, child })
    })
}

fn links(level: &Level) -> Vec<Link> {
    later_children(level, false).collect()
}

fn basic_columns(level: &Level) -> Vec<u32> {
    (0..level.lp.columns() as u32).filter(|&j| level.vertex.places[j as usize] == Place::Basic).collect()
}

/// Returns the primal side after all links have entered, and the rows that are nonbasic then and were so before.
fn pivot_links_in(
    level: &Level,
    links: &[Link],
    units: &[f64],
    tell: &mut dyn FnMut(Event<'_, '_>),
    control: &Control,
) -> Result<(Side, Vec<u32>), Limit> {
    let (lp, n, size) = (&level.lp, level.lp.columns(), level.lp.variables());
    let mut rows = Packed::default();
    (0..lp.rows()).for_each(|i| rows.push_line(lp.by_row.column(i)));
    links.iter().for_each(|link| rows.push_line([(link.first, units[link.first]), (link.child, -units[link.child])]));
    let mut side = Side::primal(lp, &level.vertex);
    side.matrix = rows.into_matrix(n).transposed().into();
    side.values.resize(size + links.len(), 0.0);
    side.lower.resize(size + links.len(), f64::NEG_INFINITY);
    side.upper.resize(size + links.len(), f64::INFINITY);
    side.loose.resize(size + links.len(), true);
    // The later children of an active row are basic in the lifted basis, yet have to stay where they are.
    let extra: Vec<usize> = later_children(level, true).map(|row| row.child).collect();
    extra.iter().for_each(|&v| (side.loose[v], side.lower[v], side.upper[v]) = (true, side.values[v], side.values[v]));
    let active: Vec<u32> =
        (n..size + links.len()).filter(|&v| v >= size || !side.loose[v]).map(|v| (v - n) as u32).collect();
    let kernel = KernelLu::of(&side.matrix, &active, &basic_columns(level), Purpose::Updates, control)?;

    let mut pusher = SparsePush::new(&mut side, &kernel);
    let mut waiting: Vec<usize> = (size..size + links.len()).collect();
    tell(Event::Tableau(&mut pusher, &waiting));
    for degenerate in [true, false] {
        for link in waiting.clone() {
            control.check()?;
            pusher.aim(link);
            let steadiest = |eligible: &dyn Fn(usize) -> bool| {
                pusher.rates().filter(|&(v, ..)| v < size && eligible(v)).max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))
            };
            let to_zero = |(v, position, rate): (usize, usize, f64)| Step {
                length: -pusher.side.values[v] / rate,
                blocker: Some((position, rate)),
            };
            let step = if degenerate {
                let row = steadiest(&|v| level.vertex.places[v] != Place::Basic);
                row.map(|(_, position, rate)| Step { length: 0.0, blocker: Some((position, rate)) })
            } else {
                pusher.step_towards(1.0).or(pusher.step_towards(-1.0)).or(steadiest(&|v| v < n).map(to_zero))
            };
            let Some(step) = step else { continue };
            tell(Event::Primal { pusher: &pusher, link, step, degenerate });
            pusher.take(link, step, control)?;
            pusher.write_back();
            waiting.retain(|&other| other != link);
            tell(Event::Tableau(&mut pusher, &waiting));
        }
    }
    let nonbasic = (n..size)
        .filter(|&v| level.vertex.places[v] != Place::Basic && !side.loose[v])
        .map(|v| (v - n) as u32)
        .collect();
    side.matrix = lp.by_column.clone();
    side.values.truncate(size);
    Ok((side, nonbasic))
}

/// Returns the dual side after the push of every row that was nonbasic and is not among `rows`.
fn push_duals(
    level: &Level,
    rows: &[u32],
    tell: &mut dyn FnMut(Event<'_, '_>),
    control: &Control,
) -> Result<Side, Limit> {
    let kernel = KernelLu::of(&level.lp.by_column, rows, &basic_columns(level), Purpose::Rank, control)?;
    let mut side = Side::dual(&level.lp, &level.vertex);
    let left_over: Vec<usize> =
        (0..level.lp.rows()).filter(|&i| side.loose[i] && !kernel.rows.contains(&(i as u32))).collect();
    let mut pusher = SparsePush::new(&mut side, &kernel.transposed());
    for row in left_over {
        if pusher.side.needs_push(row) {
            let step = pusher.best_step(row);
            tell(Event::Dual { pusher: &pusher, row, step });
            pusher.take(row, step, control)?;
            pusher.write_back();
        }
    }
    Ok(side)
}
