//! A level as Deakins's paper makes it: the links are variables, and enter the basis one at a time.

use crate::crossover::cost_model::Measured;
use crate::crossover::lift::Level;
use crate::crossover::observer::{Event, Link, Observer};
use crate::crossover::push::{FacePoint, SparsePush, Step};
use crate::linalg::{Purpose, SparseLu};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::{Packed, Submatrix};
use crate::runtime::{Activity, Control, Limit};

/// Makes the level's lifted vertex a basis, and tells `observer` of each pivot.
pub(in crate::crossover) fn push_stepwise_level(
    level: &mut Level,
    observer: &mut dyn Observer,
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    control.switch_to(Activity::Push);
    let links: Vec<Link> = later_children(level, false).collect();
    let mut tell = |event: Event<'_, '_>| observer.observe(level, event);
    tell(Event::Linked(&links));
    let (primal, rows) = pivot_links_in(level, &links, &mut tell, control)?;
    let dual = push_duals(level, rows, &mut tell, control)?;
    FacePoint::combine(primal, &dual, &mut level.vertex, pivots);
    Ok(Some(Measured::Nothing))
}

/// Each later child of the classes that are basic columns, or nonbasic rows, with the first.
fn later_children(level: &Level, rows: bool) -> impl Iterator<Item = Link> {
    level.siblings(rows, !rows).flat_map(|group| {
        let mut children: Vec<usize> = group.members().map(|child| child as usize).collect();
        children.sort_unstable();
        let first = children.remove(0);
        children.into_iter().map(move |child| Link { first, child })
    })
}

/// Returns the primal point after all links have entered, and the rows that are nonbasic then and were so before.
fn pivot_links_in(
    level: &Level,
    links: &[Link],
    tell: &mut dyn FnMut(Event<'_, '_>),
    control: &Control,
) -> Result<(FacePoint, Vec<u32>), Limit> {
    let (lp, n, size) = (&level.lp, level.lp.columns(), level.lp.variables());
    let mut rows = Packed::default();
    (0..lp.rows()).for_each(|i| rows.push_line(lp.by_row.column(i)));
    let member = |class: usize| 1.0 / f64::from(level.partition.sizes[class]).sqrt();
    links.iter().for_each(|link| rows.push_line([(link.first, member(link.first)), (link.child, -member(link.child))]));
    let mut point = FacePoint::primal(lp, &level.vertex);
    point.matrix = rows.into_matrix(n).transposed().into();
    point.values.resize(size + links.len(), 0.0);
    point.lower.resize(size + links.len(), f64::NEG_INFINITY);
    point.upper.resize(size + links.len(), f64::INFINITY);
    point.nonbasic.resize(size + links.len(), false);
    // The later children of an active row are basic in the lifted basis, yet have to stay where they are.
    let extra: Vec<usize> = later_children(level, true).map(|row| row.child).collect();
    extra
        .iter()
        .for_each(|&v| (point.nonbasic[v], point.lower[v], point.upper[v]) = (false, point.values[v], point.values[v]));
    let active: Vec<u32> =
        (n..size + links.len()).filter(|&v| v >= size || point.nonbasic[v]).map(|v| (v - n) as u32).collect();
    let block = Submatrix { rows: active, ..level.lp.structural_block(&level.vertex.statuses) };
    let lu = SparseLu::of(&point.matrix, &block, Purpose::Updates, control)?;

    let mut pusher = SparsePush::new(&mut point, &lu);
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
                length: -pusher.point.values[v] / rate,
                blocker: Some((position, rate)),
            };
            let step = if degenerate {
                let row = steadiest(&|v| level.vertex.statuses[v] != BasisStatus::Basic);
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
        .filter(|&v| level.vertex.statuses[v] != BasisStatus::Basic && point.nonbasic[v])
        .map(|v| (v - n) as u32)
        .collect();
    point.matrix = lp.by_column.clone();
    point.values.truncate(size);
    Ok((point, nonbasic))
}

/// Returns the dual point after the push of every row that was nonbasic and is not among `rows`.
fn push_duals(
    level: &Level,
    rows: Vec<u32>,
    tell: &mut dyn FnMut(Event<'_, '_>),
    control: &Control,
) -> Result<FacePoint, Limit> {
    let block = Submatrix { rows, ..level.lp.structural_block(&level.vertex.statuses) };
    let lu = SparseLu::of(&level.lp.by_column, &block, Purpose::Rank, control)?;
    let mut point = FacePoint::dual(&level.lp, &level.vertex);
    let left_over: Vec<usize> =
        (0..level.lp.rows()).filter(|&i| !point.nonbasic[i] && !lu.rows.contains(&(i as u32))).collect();
    let mut pusher = SparsePush::new(&mut point, &lu.transposed());
    for row in left_over {
        if pusher.point.needs_push(row) {
            let step = pusher.best_step(row);
            tell(Event::Dual { pusher: &pusher, row, step });
            pusher.take(row, step, control)?;
            pusher.write_back();
        }
    }
    Ok(point)
}
