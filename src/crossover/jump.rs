//! A short cut past very many primal pushes.
//!
//! With its nonbasic variables held, an LP is its optimal face, and any vertex of that will do. Pushes take a step for each
//! superbasic column. But where those are many times more than a basis can hold, a sample of them nearly always spans a
//! vertex, with the others put at bounds. The dual simplex, with no costs, finds it in about a pivot for each of its columns.

use fastrand::Rng;

use crate::lp::{Lp, Vertex};
use crate::model::BasisStatus;
use crate::numeric::tolerances::{FACE, WORKING_SHARE};
use crate::runtime::{Control, ENTRY, Limit, Work};
use crate::simplex::{Outcome, Simplex};

/// The columns of the first and of the second sample, for each that a basis has room for.
const SAMPLES: [usize; 2] = [5, 25];
/// A column further than this share of its range from both bounds goes to the one that keeps the rows nearer.
const CENTRAL: f64 = 0.1;

/// A primal vertex of an optimal face, and the pivots that it took.
pub(super) struct Jump {
    pub vertex: Vertex,
    pub pivots: u64,
}

/// A primal vertex of the face that `vertex` lies on, unless finding it takes more work than the `budget`. `rank` is that of
/// the basic columns on the nonbasic rows.
pub(super) fn jump_to_vertex(
    lp: &Lp,
    vertex: &Vertex,
    rank: usize,
    mut budget: Work,
    control: &Control,
) -> Result<Option<Jump>, Limit> {
    let (columns, rounded) = by_priority(lp, vertex);
    for size in SAMPLES.map(|share| share * rank) {
        let mut sample = columns[..size.min(columns.len())].to_vec();
        sample.sort_unstable();
        let (face, variables) = sampled_face(lp, vertex, &sample, &rounded);
        let mut start = face.lp.slack_basis();
        sample.iter().zip(&mut start).for_each(|(&j, status)| *status = rounded.statuses[j as usize]);
        let mut simplex = Simplex::new(face.lp, &start, FACE, control)?;
        let outcome = simplex.optimize_for(budget, control)?;
        log::debug!(
            "on {} of the face's columns the simplex ended {outcome:?} after {} pivots",
            sample.len(),
            simplex.pivots
        );
        if outcome == Outcome::Optimal {
            let vertex = moved(lp, rounded, &face.offsets, &variables, &simplex);
            return Ok(Some(Jump { vertex, pivots: simplex.pivots }));
        }
        budget = budget.saturating_sub(simplex.work() + ENTRY * lp.by_column.nonzeros());
        if budget == 0 || size >= columns.len() {
            break;
        }
    }
    Ok(None)
}

/// The basic columns, in a random order that favours those which weigh most in the rows; and `vertex` with them at bounds.
fn by_priority(lp: &Lp, vertex: &Vertex) -> (Vec<u32>, Vertex) {
    let (mut rng, mut rounded, mut keys) = (Rng::with_seed(0), vertex.clone(), Vec::new());
    for j in (0..lp.columns()).filter(|&j| vertex.statuses[j] == BasisStatus::Basic) {
        let weight =
            (vertex.values[j] - lp.lower[j]).min(lp.upper[j] - vertex.values[j]) * lp.by_column.column(j).len() as f64;
        keys.push((weight.min(f64::MAX) / (1.0 - rng.f64()), j as u32));
    }
    keys.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    // In this order the columns outside any sample have been rounded among themselves.
    let mut drift = vec![0.0; lp.rows()];
    for j in keys.iter().rev().map(|&(_, j)| j as usize) {
        let (value, lower, upper, column) = (vertex.values[j], lp.lower[j], lp.upper[j], lp.by_column.column(j));
        let is_central = (CENTRAL..=1.0 - CENTRAL).contains(&((value - lower) / (upper - lower)));
        let pull = lp.by_column.dot(j, &drift) / column.clone().map(|(_, a)| a * a).sum::<f64>();
        let towards = if is_central && pull.is_finite() { value - pull } else { value };
        rounded.statuses[j] = BasisStatus::nearest(towards, lower, upper);
        rounded.values[j] = rounded.statuses[j].value(lower, upper);
        column.for_each(|(i, a)| drift[i] += a * (rounded.values[j] - value));
    }
    (keys.into_iter().map(|(_, j)| j).collect(), rounded)
}

struct Face {
    lp: Lp,
    /// What each row's activity has from the other columns, and from the point's errors, which the face keeps.
    offsets: Vec<f64>,
}

/// The face in the `sample` of columns, with the others as `rounded` has them, and its variables. Rows that those columns
/// cannot violate are left out.
fn sampled_face(lp: &Lp, vertex: &Vertex, sample: &[u32], rounded: &Vertex) -> (Face, Vec<u32>) {
    let n = lp.columns();
    let mut change: Vec<f64> = rounded.values[..n].iter().zip(&vertex.values).map(|(new, old)| new - old).collect();
    let mut ranges = vec![(0.0, 0.0); lp.rows()];
    for j in sample.iter().map(|&j| j as usize) {
        change[j] = -vertex.values[j];
        for (i, a) in lp.by_column.column(j) {
            let ends = (a * lp.lower[j], a * lp.upper[j]);
            ranges[i] = (ranges[i].0 + ends.0.min(ends.1), ranges[i].1 + ends.0.max(ends.1));
        }
    }
    let offsets: Vec<f64> =
        lp.by_column.times(&change).iter().zip(&vertex.values[n..]).map(|(change, old)| old + change).collect();
    let bounds = |v: usize| {
        let (value, offset) = (vertex.values[v], v.checked_sub(n).map_or(0.0, |i| offsets[i]));
        match vertex.statuses[v] {
            BasisStatus::Basic => (lp.lower[v].min(value) - offset, lp.upper[v].max(value) - offset),
            _ => (value - offset, value - offset),
        }
    };
    let can_fail = |&i: &usize| {
        ranges[i].0 < bounds(n + i).0 - WORKING_SHARE * FACE || ranges[i].1 > bounds(n + i).1 + WORKING_SHARE * FACE
    };
    let variables: Vec<u32> =
        sample.iter().copied().chain((0..lp.rows()).filter(can_fail).map(|i| (n + i) as u32)).collect();
    let (lower, upper) = variables.iter().map(|&v| bounds(v as usize)).unzip();
    let lp = Lp { cost: vec![0.0; variables.len()], lower, upper, ..lp.restricted(&variables) };
    (Face { lp, offsets }, variables)
}

/// `rounded`, with the face's `variables` where the `simplex` has them.
fn moved(lp: &Lp, mut rounded: Vertex, offsets: &[f64], variables: &[u32], simplex: &Simplex) -> Vertex {
    let (n, mut sampled) = (lp.columns(), vec![0.0; lp.columns()]);
    for ((&j, &status), &value) in
        variables.iter().zip(simplex.statuses()).zip(simplex.values()).take(simplex.lp().columns())
    {
        let j = j as usize;
        // A free column that the simplex has not needed is still superbasic.
        let status = if status == BasisStatus::Zero { BasisStatus::Basic } else { status };
        let at = if status == BasisStatus::Basic { value } else { status.value(lp.lower[j], lp.upper[j]) };
        (rounded.statuses[j], rounded.values[j], sampled[j]) = (status, at, value);
    }
    for (i, activity) in lp.by_column.times(&sampled).into_iter().enumerate() {
        if rounded.statuses[n + i] == BasisStatus::Basic {
            rounded.values[n + i] = offsets[i] + activity;
        }
    }
    for (&v, &status) in variables.iter().zip(simplex.statuses()).skip(simplex.lp().columns()) {
        let v = v as usize;
        if rounded.statuses[v] == BasisStatus::Basic && matches!(status, BasisStatus::Lower | BasisStatus::Upper) {
            (rounded.statuses[v], rounded.values[v]) = (status, status.value(lp.lower[v], lp.upper[v]));
        }
    }
    rounded
}
