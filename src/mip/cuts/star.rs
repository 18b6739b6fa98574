//! Star cuts: the sum of the rows that hold one column, divided and rounded (Chvátal and Gomory). On covering and
//! packing codes they give the bounds of van Wee and of Johnson.

use super::orbit::Cuts;
use crate::lp::Lp;
use crate::numeric::is_whole;
use crate::numeric::tolerances::NEARLY_FEASIBLE;

/// The orbits whose stars are tried.
const ORBITS: usize = 4;
/// With no larger numbers, all sums and quotients are exact enough to round.
const LARGEST: f64 = 1e6;

/// Adds the cuts that the LP's symmetric optimum violates, of which `values` is an image or a vertex.
pub(super) fn add_star_cuts(cuts: &mut Cuts<'_>, values: &[f64]) {
    let (lp, orbits) = (cuts.original, &cuts.symmetries.orbits);
    let mut sums = vec![(0.0, 0.0); lp.columns()];
    orbits.iter().zip(values).for_each(|(&orbit, value)| {
        sums[orbit as usize] = (sums[orbit as usize].0 + value, sums[orbit as usize].1 + 1.0)
    });
    let mean = |j: usize| sums[orbits[j] as usize].0 / sums[orbits[j] as usize].1;
    for centre in cuts.symmetries.points.iter().filter(|&&j| orbits[j as usize] == j).take(ORBITS) {
        let Some((terms, side)) = star(lp, *centre as usize) else { continue };
        let rounded =
            |divisor: f64| terms.iter().map(move |&(j, a)| (j, (a / divisor).ceil())).filter(|term| term.1 != 0.0);
        let shortfall = |divisor: f64| {
            let least = (side / divisor).ceil();
            (least - rounded(divisor).map(|(j, a)| a * mean(j)).sum::<f64>()) / least.abs().max(1.0)
        };
        let mut divisors: Vec<f64> = terms.iter().map(|term| term.1.abs()).collect();
        divisors.sort_by(f64::total_cmp);
        divisors.dedup();
        let best = divisors.into_iter().max_by(|&a, &b| shortfall(a).total_cmp(&shortfall(b)));
        // The images exist only if all columns are points, which are integer.
        if let Some(divisor) = best.filter(|&divisor| shortfall(divisor) > NEARLY_FEASIBLE)
            && let Some(images) = cuts.images(rounded(divisor))
        {
            cuts.add(&images, (side / divisor).ceil());
        }
    }
}

/// The sum of the rows of `centre`, each as `≥` its side, if all their numbers are whole and no column is negative.
fn star(lp: &Lp, centre: usize) -> Option<(Vec<(usize, f64)>, f64)> {
    let (mut sums, mut side, is_plain) =
        (vec![0.0; lp.columns()], 0.0, |number: f64| is_whole(number) && number.abs() <= LARGEST);
    for (i, _) in lp.by_column.column(centre) {
        let v = lp.columns() + i;
        let (sign, bound) = if lp.lower[v].is_finite() { (1.0, lp.lower[v]) } else { (-1.0, lp.upper[v]) };
        side += sign * Some(bound).filter(|&bound| is_plain(bound))?;
        for (j, a) in lp.by_row.column(i) {
            sums[j] += sign * Some(a).filter(|&a| is_plain(a) && lp.lower[j] >= 0.0)?;
        }
    }
    Some((sums.into_iter().enumerate().filter(|term| term.1 != 0.0).collect(), side))
}
