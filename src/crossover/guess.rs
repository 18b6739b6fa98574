//! Guessing the face that an inexact point lies on.

use crate::lp::{Iterate, Lp, Units, Vertex};
use crate::model::BasisStatus;
use crate::numeric::tolerances::{FURTHEST_TOUCHING, TOUCHING};
use crate::numeric::typical_size;
use crate::runtime::threads;

/// This many variables show what is typical of a point.
const SAMPLE: usize = 4000;
/// Each round sorts the sample by the typical sizes of the round before.
const ROUNDS: usize = 2;
/// A point is interior if this share of its columns with a clear reduced cost are off their bounds. It is low, since undoing
/// a presolve puts many at theirs.
const OFF_BOUNDS: f64 = 0.05;
/// In powers of two: how far from the typical sizes' ratio a gap is looked for, and how far a variable counts as near it.
const REACH: usize = 10;
const BLUR: usize = 6;
/// At most one in this many variables may lie on the way there. Past more of them it would be no gap, but the end of one kind.
const FEW: usize = 32;

/// What is typical of a point.
#[derive(Clone, Copy)]
pub(super) struct Typical {
    pub units: Units,
    /// Whether columns with a clear reduced cost stay off their bounds, as a barrier leaves them. First-order methods project.
    is_interior: bool,
}

impl Typical {
    pub fn of(lp: &Lp, Iterate { values, reduced }: &Iterate) -> Self {
        let mut units = Units::ONE;
        let mut rng = fastrand::Rng::with_seed(0);
        let drawn = |k: usize| if values.len() > SAMPLE { rng.usize(..values.len()) } else { k };
        let sample = (0..values.len().min(SAMPLE)).map(drawn).filter(|&v| lp.lower[v] < lp.upper[v]);
        let pair = |v: usize| (lp.distance(v, values[v]), reduced.as_ref().map_or(0.0, |reduced| reduced[v].abs()));
        let sample: Vec<usize> = sample.collect();
        let pairs: Vec<(f64, f64)> = sample.iter().copied().map(pair).filter(|pair| pair.0.is_finite()).collect();
        for _ in 0..ROUNDS {
            let (off, at): (Vec<_>, Vec<_>) = pairs.iter().partition(|(distance, d)| *distance > units.rate() * d);
            let size = |pairs: Vec<(f64, f64)>, pick: fn((f64, f64)) -> f64| {
                typical_size(&pairs.into_iter().map(pick).filter(|&size| size > TOUCHING).collect::<Vec<_>>())
            };
            units = Units { distance: size(off, |pair| pair.0), reduced: size(at, |pair| pair.1) };
        }
        let columns = sample.into_iter().filter(|&v| v < lp.columns()).map(pair);
        let priced: Vec<f64> = columns.filter(|pair| pair.1 >= units.reduced / 2.0).map(|pair| pair.0).collect();
        let off = priced.iter().filter(|&&distance| distance > 0.0).count();
        Self { units, is_interior: off as f64 > OFF_BOUNDS * priced.len() as f64 }
    }

    /// The distance that a unit of reduced cost is worth. Near the typical sizes' ratio, it is the power of two that the
    /// fewest variables' own ratios are near to: an accurate point has a gap there, between its two kinds of variables. A
    /// first-order point has none, since its errors are alike in all variables of the scaled LP, so its rate is 1.
    fn rate(self, lp: &Lp, Iterate { values, reduced }: &Iterate) -> f64 {
        if !self.is_interior {
            return 1.0;
        }
        let exponent = |number: f64| (number.to_bits() >> 52) as i32 & 0x7FF;
        let (centre, mut counts) =
            (exponent(self.units.distance) - exponent(self.units.reduced), [0_usize; 2 * (REACH + BLUR) + 1]);
        for (v, &d) in reduced.iter().flatten().enumerate() {
            let distance = if d > 0.0 { values[v] - lp.lower[v] } else { lp.upper[v] - values[v] };
            let bin = exponent(distance) - exponent(d) - centre + (REACH + BLUR) as i32;
            if let Some(count) = counts.get_mut(bin as usize).filter(|_| distance > TOUCHING) {
                *count += 1;
            }
        }
        let crowd = |bins: &[usize]| -> usize { (0..bins.len()).map(|k| bins[k] << (BLUR - k.abs_diff(BLUR))).sum() };
        let passed = |shift: i32| -> usize {
            let ends = [0, shift].map(|shift| (shift + (REACH + BLUR) as i32) as usize);
            counts[ends[0].min(ends[1])..ends[0].max(ends[1])].iter().sum()
        };
        let shifts = counts.windows(2 * BLUR + 1).zip(-(REACH as i32)..);
        let shifts = shifts.filter(|&(_, shift)| FEW * passed(shift) <= values.len());
        let shift = shifts.min_by_key(|&(bins, shift)| (crowd(bins), shift.abs())).map_or(0, |(_, shift)| shift);
        2.0_f64.powi(centre + shift)
    }
}

/// A point that has been rounded to a face.
pub(super) struct Guess {
    pub vertex: Vertex,
    /// The furthest that this has moved a value or a reduced cost. Without duals it is infinite.
    pub rounding: f64,
}

impl Guess {
    /// Guesses which variables are at a bound: those nearer to it than their reduced cost is to zero. Their values are
    /// rounded to it, and the others' reduced costs to zero. The result is exactly optimal for an LP whose data differ from
    /// `lp`'s by these roundings, and the clean-up covers that distance.
    pub fn new(lp: &Lp, point: &Iterate, typical: Typical) -> Self {
        let (Iterate { mut values, reduced }, rate) = threads::join(|| point.clone(), || typical.rate(lp, point));
        let outside = |(v, &x): (usize, &f64)| (lp.lower[v] - x).max(x - lp.upper[v]);
        let error = || values.iter().enumerate().map(outside).fold(0.0, f64::max);
        let (touching, mut rounding) = match reduced {
            Some(_) => (TOUCHING, 0.0),
            None => ((10.0 * error()).clamp(TOUCHING, FURTHEST_TOUCHING), f64::INFINITY),
        };
        let mut reduced = reduced.unwrap_or_else(|| vec![0.0; values.len()]);
        let status = |(v, (x, d)): (usize, (&mut f64, &mut f64))| {
            let (lower, upper, pull) = (lp.lower[v], lp.upper[v], rate * *d);
            let (below, above) = (*x - lower, upper - *x);
            let status = if lower == upper || (below <= above && (below <= pull || below <= touching)) {
                BasisStatus::Lower
            } else if above <= -pull || above <= touching {
                BasisStatus::Upper
            } else if below <= pull {
                BasisStatus::Lower
            } else {
                BasisStatus::Basic
            };
            let (least, most) = status.dual_bounds(lower, upper);
            let rounded =
                (if status == BasisStatus::Basic { *x } else { status.value(lower, upper) }, d.clamp(least, most));
            for moved in [(rounded.0 - *x).abs(), (rounded.1 - *d).abs()] {
                rounding = if moved > rounding { moved } else { rounding };
            }
            (*x, *d) = rounded;
            status
        };
        let statuses = values.iter_mut().zip(&mut reduced).enumerate().map(status).collect();
        Self { vertex: Vertex { statuses, values, reduced }, rounding }
    }
}
