//! Exact solves from one LU in doubles. Each step solves for the exact residual, and gains as many digits as the LU is
//! good for. Once there are twice as many as the solution has, it is reconstructed, and proved by substitution.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::effort::{Effort, Halt};
use super::reconstruction::denominator;
use super::vector::{IntegerLines, Rationals, dot};
use crate::linalg::EquilibratedLu;
use crate::numeric::{max_norm, times_power_of_two};

/// The bits of each step's solution that are kept.
const STEP_BITS: isize = 50;
/// A step that gains fewer bits has stalled, and this many stalls in a row end the attempt.
const LEAST_GAIN: isize = 3;
const MOST_STALLS: usize = 4;
/// How many bits the next step's solution may understate the error by.
const ERROR_BITS: isize = 3;
/// The growth of the digits from one attempt at reconstruction to the next.
const GROWTH: f64 = 1.2;

fn exponent(power_of_two: f64) -> isize {
    (power_of_two.to_bits() >> 52) as isize - 1023
}

/// One equation, with its unknowns in the LU's units. Most fit machine words, whose products add up in twice that.
enum Equation {
    Short(Vec<(u32, i64)>),
    Long(Vec<(u32, IBig)>),
}

impl Equation {
    fn new(line: Vec<(u32, IBig)>) -> Self {
        let short: Option<Vec<(u32, i64)>> = line.iter().map(|(k, a)| Some((*k, a.try_into().ok()?))).collect();
        short.filter(|short| short.len() < 1 << 13).map_or(Self::Long(line), Self::Short)
    }

    #[inline]
    fn times(&self, digits: &[i64]) -> IBig {
        match self {
            Self::Short(line) => {
                line.iter().map(|&(k, a)| i128::from(a) * i128::from(digits[k as usize])).sum::<i128>().into()
            }
            Self::Long(line) => line.iter().map(|(k, a)| a * digits[*k as usize]).sum(),
        }
    }
}

/// The solution so far: the sum of the steps, each over two to the power of its position.
#[derive(Default)]
struct Expansion {
    steps: Vec<(isize, Vec<i64>)>,
}

impl Expansion {
    /// Some linear form of each step, summed up in units of `2^−position`. Halving keeps that quasi-linear.
    fn sum(steps: &[(isize, Vec<i64>)], position: isize, form: &impl Fn(&[i64]) -> i128) -> IBig {
        match steps {
            [] => IBig::ZERO,
            [(own, digits)] => IBig::from(form(digits)) << (position - own) as usize,
            _ => {
                let (early, late) = steps.split_at(steps.len() / 2);
                let middle = early[early.len() - 1].0;
                (Self::sum(early, middle, form) << (position - middle) as usize) + Self::sum(late, position, form)
            }
        }
    }

    /// The rationals that the digits show, when the error of each is below `2^−accuracy`.
    fn reconstruct(&self, size: usize, accuracy: isize, effort: &Effort<'_>) -> Result<Option<Rationals>, Halt> {
        // A multiple of a form of the first steps, with its bits after the point, and how many of them are in error.
        let approximate = |multiple: &UBig, count: usize, spread: usize, form: &dyn Fn(&[i64]) -> i128| {
            let steps = &self.steps[..count];
            let bits = steps.last().map_or(0, |step| step.0).max(0);
            let accuracy = self.steps.get(count).map_or(accuracy, |next| next.0 - STEP_BITS - ERROR_BITS);
            let error = (bits - accuracy).max(0) as usize + spread + multiple.bit_len();
            (Self::sum(steps, bits, &form) * multiple, bits as usize, error)
        };
        // A random combination has nearly all of the common denominator, or shows at once that it is too early.
        let weights: Vec<i128> = (0..size).scan(fastrand::Rng::with_seed(0), |rng, _| Some(rng.i128(1..256))).collect();
        let combined =
            |digits: &[i64]| digits.iter().zip(&weights).map(|(&digit, weight)| i128::from(digit) * weight).sum();
        let (sum, bits, error) = approximate(&UBig::ONE, self.steps.len(), 8 + size.ilog2() as usize, &combined);
        let Some(mut common) = denominator(&sum, bits, error, effort)? else { return Ok(None) };
        effort.reserve(size * (common.bit_len() / 64 + 4))?;
        let mut numerators = Vec::with_capacity(size);
        for k in 0..size {
            // With the denominator known, half of the digits give a numerator.
            let enough = self.steps.partition_point(|step| step.0 < common.bit_len() as isize + 4 * STEP_BITS);
            let mut found = None;
            for count in [enough, self.steps.len()] {
                let (sum, bits, error) = approximate(&common, count, 0, &|digits| digits[k].into());
                effort.spend(20 * (count + bits / 16))?;
                // An exact binary fraction needs no convincing.
                let factor = if sum.trailing_zeros().is_none_or(|zeros| zeros >= bits) {
                    Some(UBig::ONE)
                } else {
                    denominator(&sum, bits, error, effort)?
                };
                if let Some(factor) = factor {
                    found = Some(((((sum * &factor) << 1) + (IBig::ONE << bits)) >> (bits + 1), factor));
                    break;
                }
            }
            let Some((numerator, factor)) = found else { return Ok(None) };
            if !factor.is_one() {
                numerators.iter_mut().for_each(|numerator| *numerator *= &factor);
                common *= factor;
            }
            numerators.push(numerator);
        }
        Ok(Some(Rationals { numerators, denominator: common }))
    }
}

/// Solves `equations · x = given`, or returns `None` if doubles are not accurate enough to converge. The equations are
/// the rows of `lu`'s matrix, or its columns if `transposed`.
pub(super) fn lift(
    lu: &EquilibratedLu,
    transposed: bool,
    equations: &IntegerLines,
    given: &[IBig],
    effort: &Effort<'_>,
) -> Result<Option<Rationals>, Halt> {
    let (size, (equation_factors, unknown_factors)) = (given.len(), lu.scaled.factors(transposed));
    // The steps are of `x[k] / 2^shifts[k]`, which is the LU's unknown times `2^lowest`, and has integer coefficients.
    let lowest = unknown_factors.iter().map(|&factor| exponent(factor)).fold(0, isize::min);
    let shifts: Vec<usize> = unknown_factors.iter().map(|&factor| (exponent(factor) - lowest) as usize).collect();
    let scaled =
        |line: &Vec<(u32, IBig)>| Equation::new(line.iter().map(|(k, a)| (*k, a << shifts[*k as usize])).collect());
    let scaled: Vec<Equation> = equations.iter().map(scaled).collect();
    let work = 30 * size + 4 * equations.iter().map(Vec::len).sum::<usize>() + lu.lu.nonzeros();

    // The residual is in units of `2^−scale`.
    let (mut residual, mut scale, mut expansion) = (given.to_vec(), 0, Expansion::default());
    let (mut stalls, mut next_attempt) = (0, 0.0);
    loop {
        effort.spend(work)?;
        let sizes = residual.iter().zip(equation_factors).filter(|(rest, _)| !rest.is_zero());
        let top = sizes.map(|(rest, &factor)| rest.bit_len() as isize + exponent(factor)).max();
        let rounded = |(rest, &factor): (&IBig, &f64)| {
            let surplus = (rest.bit_len() as isize - 100).max(0);
            let leading = if surplus > 0 { (rest >> surplus as usize).to_f64() } else { rest.to_f64() };
            times_power_of_two(leading.value(), surplus + exponent(factor) - top.unwrap_or(0))
        };
        let step = lu.lu.solve(&residual.iter().zip(equation_factors).map(rounded).collect::<Vec<_>>(), transposed);
        let largest = max_norm(&step);
        let last = expansion.steps.last().map(|step| step.0);
        let Some(top) = top else {
            let bits = last.unwrap_or(0).max(0);
            let numerator = |k: usize| Expansion::sum(&expansion.steps, bits, &|digits| digits[k].into()) << shifts[k];
            return Ok(Some(Rationals {
                numerators: (0..size).map(numerator).collect(),
                denominator: UBig::ONE << bits as usize,
            }));
        };
        if !largest.is_normal() {
            return Ok(None);
        }
        // The step is below `2^−accuracy`.
        let accuracy = scale - top - lowest - exponent(largest) - 1;
        if accuracy as f64 >= next_attempt && last.is_some() {
            next_attempt = GROWTH * accuracy as f64;
            effort.reserve(expansion.steps.len() * size / 2)?;
            if let Some(mut solution) = expansion.reconstruct(size, accuracy - ERROR_BITS, effort)? {
                solution.numerators.iter_mut().zip(&shifts).for_each(|(numerator, &shift)| *numerator <<= shift);
                effort.spend(work * solution.words() / 4)?;
                let holds = |(line, side): (&Vec<(u32, IBig)>, &IBig)| {
                    dot(line, &solution.numerators) == side * &solution.denominator
                };
                if equations.iter().zip(given).all(holds) {
                    return Ok(Some(solution));
                }
            }
        }
        let position = accuracy + STEP_BITS;
        stalls = if last.is_some_and(|last| position - last < LEAST_GAIN) { stalls + 1 } else { 0 };
        if stalls >= MOST_STALLS || last.is_some_and(|last| position < last) {
            return Ok(None);
        }
        let unit = times_power_of_two(1.0, STEP_BITS - exponent(largest) - 1);
        let digits: Vec<i64> = step.iter().map(|x| (x * unit) as i64).collect();
        let (finer, coarser) = ((position - scale).max(0) as usize, (scale - position).max(0) as usize);
        for (rest, equation) in residual.iter_mut().zip(&scaled) {
            *rest <<= finer;
            *rest -= equation.times(&digits) << coarser;
        }
        scale = scale.max(position);
        expansion.steps.push((position, digits));
    }
}
