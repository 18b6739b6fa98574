//! The range of a row's dual over all optimal solutions.
//!
//! Its two ends are the rates at which the optimum changes as the row's side moves down and up. Those are the optima of an LP
//! on the *tangent cone*, which keeps only the bounds that the vertex touches. Most rows need no such LP: a dual can move only
//! if a degenerate basic variable's reduced cost moves it, and one solve with the basis shows all that do. The rest of the
//! cone falls into blocks.

use fastrand::Rng;

use crate::certify::{Leeway, Proof, Tolerance, judge_ray};
use crate::cleanup::{Cleanup, Verdict};
use crate::lp::{Iterate, Lp, Scaling, Vertex};
use crate::model::BasisStatus;
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE, DROP, RAY_ROUNDING, VANISHED};
use crate::numeric::{Packed, typical_size};
use crate::runtime::{Control, Limit, threads};
use crate::simplex::{Outcome, Simplex};

/// One simplex goes through this many rows of a block, each from the basis of the last.
const ROWS_IN_A_RUN: usize = 256;

/// The least and the greatest dual of each of these `rows`, at an optimal `vertex` of `lp`. `None` if rounding errors keep
/// one from being settled.
pub(crate) fn price_ranges(
    lp: &Lp,
    vertex: Vertex,
    rows: &[usize],
    tolerance: Tolerance,
    control: &Control,
) -> Result<Option<Vec<[f64; 2]>>, Limit> {
    if rows.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let (scaling, n) = (Scaling::choose(lp), lp.columns());
    let point = scaling.scaled_point(Iterate { values: vertex.values, reduced: Some(vertex.reduced.clone()) });
    let cone = tangent_cone(scaling.apply(lp.clone()), point, &vertex.statuses);
    let kept = coupled(&cone, &vertex.statuses, control)?;
    let (cone, mut is_wanted) = (cone.restricted(&kept), vec![false; lp.variables()]);
    rows.iter().for_each(|i| is_wanted[n + i] = true);
    let (labels, mut order) = (cone.blocks(), Vec::from_iter(0..kept.len()));
    order.sort_by_key(|&k| labels[k]);
    let (mut places, mut runs) = (vec![0; kept.len()], Vec::new());
    for block in order.chunk_by(|&a, &b| labels[a] == labels[b]) {
        let wanted = block.iter().map(|&k| kept[k] as usize).enumerate().filter(|&(_, v)| is_wanted[v]);
        let wanted: Vec<Price> = wanted.map(|(place, variable)| Price { place, variable, moves: [None; 2] }).collect();
        if !wanted.is_empty() {
            block.iter().enumerate().for_each(|(place, &k)| places[k] = place);
            let lp = block_of(&cone, block, &places);
            let statuses = lp.admitted(&block.iter().map(|&k| vertex.statuses[kept[k] as usize]).collect::<Vec<_>>());
            runs.extend(wanted.chunks(ROWS_IN_A_RUN).map(|prices| (lp.clone(), statuses.clone(), prices.to_vec())));
        }
    }
    log::debug!(
        "{} prices may move, in a cone of size {}",
        runs.iter().map(|run| run.2.len()).sum::<usize>(),
        cone.size()
    );
    threads::try_for_each(&mut runs, &|(lp, statuses, prices)| {
        Block::new(lp, statuses, tolerance, control)?.range(prices)
    })?;
    let mut ranges: Vec<[f64; 2]> = vertex.reduced[n..].iter().map(|&dual| [dual; 2]).collect();
    for Price { variable, moves, .. } in runs.into_iter().flat_map(|run| run.2) {
        let ([Some(down), Some(up)], dual) = (moves, vertex.reduced[variable]) else { return Ok(None) };
        let unit = scaling.objective / scaling.units[variable];
        ranges[variable - n] = [down, up]
            .map(|step| step * unit)
            .map(|step| if (dual + step).abs() <= RAY_ROUNDING * dual.abs() { 0.0 } else { dual + step });
    }
    Ok(Some(rows.iter().map(|&i| ranges[i]).collect()))
}

/// For each variable, the size of the terms that its value comes from: a row's own, or those of a column's active rows.
fn sizes(lp: &Lp, values: &[f64], statuses: &[BasisStatus]) -> Vec<f64> {
    let terms = |i: usize| lp.by_row.column(i).map(|(j, a)| (a * values[j]).abs()).sum();
    let of_rows: Vec<f64> = (0..lp.rows()).map(terms).collect();
    let is_active = |&(i, _): &(usize, f64)| statuses[lp.columns() + i] != BasisStatus::Basic;
    let of_column =
        |j: usize| lp.by_column.column(j).filter(is_active).map(|(i, a)| of_rows[i] / a.abs()).fold(0.0, f64::max);
    (0..lp.columns()).map(of_column).chain(of_rows.iter().copied()).collect()
}

/// The moves from a vertex that its own bounds allow, with its reduced costs as their costs.
fn tangent_cone(mut lp: Lp, Iterate { values, reduced }: Iterate, statuses: &[BasisStatus]) -> Lp {
    let (least_distance, sizes) = (VANISHED * typical_size(&values).min(1.0), sizes(&lp, &values, statuses));
    for (v, (value, rate)) in values.into_iter().zip(reduced.unwrap_or_default()).enumerate() {
        let touches = |distance: f64| distance <= least_distance + RAY_ROUNDING * sizes[v].max(value.abs());
        let (is_low, is_high) = (touches(value - lp.lower[v]), touches(lp.upper[v] - value));
        (lp.lower[v], lp.upper[v]) =
            (if is_low { 0.0 } else { f64::NEG_INFINITY }, if is_high { 0.0 } else { f64::INFINITY });
        // What the certificate has put up with would be a ray here.
        let (least, most) = (if is_high { f64::NEG_INFINITY } else { 0.0 }, if is_low { f64::INFINITY } else { 0.0 });
        lp.cost[v] = if statuses[v] == BasisStatus::Basic { 0.0 } else { rate.clamp(least, most) };
    }
    lp
}

/// The variables of the `cone` whose reduced costs can move, and the basic columns, which tie those together.
fn coupled(cone: &Lp, statuses: &[BasisStatus], control: &Control) -> Result<Vec<u32>, Limit> {
    let (mut rng, is_basic) = (Rng::with_seed(0), |v: usize| statuses[v] == BasisStatus::Basic);
    let degenerate = (0..cone.variables()).filter(|&v| is_basic(v) && (cone.lower[v] == 0.0 || cone.upper[v] == 0.0));
    let terms: Vec<(usize, f64)> = degenerate.map(|v| (v, 1.0 + rng.f64())).collect();
    let mut is_kept: Vec<bool> = (0..cone.variables()).map(|v| v < cone.columns() && is_basic(v)).collect();
    terms.iter().for_each(|&(v, _)| is_kept[v] = true);
    let moves = Simplex::new(cone.clone(), statuses, CERTIFICATE, control)?.dereference(&terms);
    moves.into_iter().for_each(|(v, _)| is_kept[v as usize] = true);
    let is_fixed_column = |v: usize| v < cone.columns() && !is_basic(v) && cone.lower[v] == cone.upper[v];
    Ok((0..cone.variables()).filter(|&v| is_kept[v] && !is_fixed_column(v)).map(|v| v as u32).collect())
}

/// The LP of one `block` of variables, which have these `places` in it.
fn block_of(lp: &Lp, block: &[usize], places: &[usize]) -> Lp {
    let (columns, mut lines) = (block.partition_point(|&v| v < lp.columns()), Packed::default());
    for v in &block[columns..] {
        lines.push_line(lp.by_row.column(v - lp.columns()).map(|(j, a)| (places[j], a)));
    }
    let pick = |numbers: &[f64]| block.iter().map(|&v| numbers[v]).collect();
    Lp::from_rows(lines.into_matrix(columns), pick(&lp.cost), pick(&lp.lower), pick(&lp.upper))
}

/// A row's variable, its place in its block, and how far its dual can move down and up.
#[derive(Clone)]
struct Price {
    place: usize,
    variable: usize,
    moves: [Option<f64>; 2],
}

struct Block<'a> {
    simplex: Simplex,
    tolerance: Tolerance,
    leeway: Leeway,
    control: &'a Control,
}

impl<'a> Block<'a> {
    fn new(lp: &Lp, statuses: &[BasisStatus], tolerance: Tolerance, control: &'a Control) -> Result<Self, Limit> {
        let simplex = Simplex::new(lp.clone(), statuses, CERTIFICATE, control)?;
        Ok(Self { simplex, tolerance, leeway: Leeway::primal(lp, tolerance), control })
    }

    fn range(&mut self, prices: &mut [Price]) -> Result<(), Limit> {
        for (end, step) in [-1.0, 1.0].into_iter().enumerate() {
            for Price { place, moves, .. } in &mut *prices {
                self.control.check()?;
                let Lp { cost, lower, upper, .. } = self.simplex.lp();
                let (dual, lower, upper) = (cost[*place], lower[*place], upper[*place]);
                self.simplex.set_bounds(*place, lower + step, upper + step);
                let gain = self.gain(*place, step)?;
                moves[end] = gain.map(|gain| if gain > DATA_NOISE * dual.abs() + DROP { step * gain } else { 0.0 });
                self.simplex.set_bounds(*place, lower, upper);
            }
        }
        Ok(())
    }

    /// What the optimum has beyond the dual's share, once the variable at this `place` is moved by a `step`. It is infinite if
    /// the LP has no point. An error beyond rounding that the simplex has put up with goes to the clean-up.
    fn gain(&mut self, place: usize, step: f64) -> Result<Option<f64>, Limit> {
        let outcome = self.simplex.optimize(self.control)?;
        let (is_clean, ray) = (!self.simplex.has_true_error(DATA_NOISE), self.simplex.ray(&outcome));
        let lp = self.simplex.lp();
        // No term is negative within the cone, so nothing cancels.
        let gain = |values: &[f64]| {
            let moves = values.iter().enumerate().map(|(v, value)| if v == place { value - step } else { *value });
            moves.zip(&lp.cost).filter(|(moved, _)| moved.abs() > DROP).map(|(moved, cost)| moved * cost).sum()
        };
        if outcome == Outcome::Optimal && is_clean {
            return Ok(Some(gain(self.simplex.values())));
        }
        let verdict = match ray.and_then(|ray| judge_ray(lp, &ray.without_noise(DATA_NOISE), &self.leeway)) {
            Some(proof) => Verdict::Proved(proof),
            None => {
                Cleanup::new(lp, Scaling::choose(lp), self.simplex.statuses(), self.tolerance, self.control).decide()?
            }
        };
        Ok(match verdict {
            Verdict::Optimal(solution) => Some(gain(&solution.values)),
            Verdict::Proved(Proof::Infeasible(_)) => Some(f64::INFINITY),
            _ => None,
        })
    }
}
