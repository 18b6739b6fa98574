//! A basis of an LP in integers, factored for exact solves.

use std::sync::OnceLock;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::effort::{Effort, Halt};
use super::elimination::RationalLu;
use super::lifting::lift;
use super::lp::ExactLp;
use super::vector::{IntegerLines, Rationals, dot, transposed};
use crate::linalg::EquilibratedLu;
use crate::lp::Factored;
use crate::numeric::tolerances::NEARLY_SINGULAR;
use crate::numeric::{NONE, Packed, Submatrix, max_norm, positions, quotient};
use crate::runtime::ENTRY;

pub(crate) struct ExactBasis<'a> {
    pub(super) lp: &'a ExactLp,
    effort: &'a Effort<'a>,
    /// The structural block's columns and rows, and its entries by rows and by columns.
    columns: Vec<u32>,
    rows: Vec<u32>,
    lines: [IntegerLines; 2],
    /// The factors in doubles, if they are regular, and those in rationals once a solve has needed them.
    rounded: Option<EquilibratedLu>,
    rational: OnceLock<Result<RationalLu, Halt>>,
}

impl<'a> ExactBasis<'a> {
    /// Factors the basis with this structural block, which is square.
    pub fn new(
        lp: &'a ExactLp,
        Submatrix { columns, rows }: Submatrix,
        effort: &'a Effort<'a>,
    ) -> Result<Factored<Self>, Halt> {
        let position = positions(&columns, lp.columns());
        let in_block = |(j, a): &(u32, IBig)| Some((position[*j as usize], a.clone())).filter(|entry| entry.0 != NONE);
        let by_row: IntegerLines =
            rows.iter().map(|&i| lp.by_row[i as usize].iter().filter_map(in_block).collect()).collect();
        let (by_column, mut plain) = (transposed(&by_row, columns.len()), Packed::default());
        by_column.iter().for_each(|line| plain.push_line(line.iter().map(|(i, a)| (*i as usize, a.to_f64().value()))));
        let mut basis =
            Self { lp, effort, columns, rows, lines: [by_row, by_column], rounded: None, rational: OnceLock::new() };
        for passes in EquilibratedLu::PASSES.into_iter().filter(|_| plain.triplets().all(|entry| entry.2.abs() < 1e150))
        {
            let lu = EquilibratedLu::new(plain.clone(), passes, effort.control)?;
            effort.spend(lu.lu.work() / ENTRY + 20 * plain.nonzeros())?;
            if !lu.is_singular() && basis.converges(&lu)? {
                basis.rounded = Some(lu);
                return Ok(Factored::Regular(basis));
            }
        }
        let (mut rows, mut columns) = (basis.rows.clone(), basis.columns.clone());
        basis.rational()?.pivots().for_each(|(i, j)| (rows[i], columns[j]) = (NONE, NONE));
        let left =
            |list: Vec<u32>, offset: usize| list.into_iter().filter(|&k| k != NONE).map(move |k| offset + k as usize);
        let dependent: Vec<usize> = left(columns, 0).chain(left(rows, lp.columns())).collect();
        Ok(if dependent.is_empty() { Factored::Regular(basis) } else { Factored::Singular(dependent) })
    }

    /// Whether a seeded random vector comes back exactly from its product with the structural block. From a singular one it
    /// would only by a chance of 2⁻³².
    fn converges(&self, lu: &EquilibratedLu) -> Result<bool, Halt> {
        let mut rng = fastrand::Rng::with_seed(0);
        let secret: Vec<IBig> = self.columns.iter().map(|_| rng.i32(..).into()).collect();
        let product: Vec<IBig> = self.lines[0].iter().map(|line| dot(line, &secret)).collect();
        let found = lift(lu, false, &self.lines[0], &product, self.effort)?;
        Ok(found.is_some_and(|found| {
            found.numerators.iter().zip(&secret).all(|(x, secret)| *x == secret * &found.denominator)
        }))
    }

    fn rational(&self) -> Result<&RationalLu, Halt> {
        self.rational.get_or_init(|| RationalLu::new(&self.lines[0], self.effort)).as_ref().map_err(|&halt| halt)
    }

    fn solve(&self, given: &[IBig], transposed: bool) -> Result<Rationals, Halt> {
        let lifted = self
            .rounded
            .as_ref()
            .map(|lu| lift(lu, transposed, &self.lines[usize::from(transposed)], given, self.effort));
        match lifted.transpose()?.flatten() {
            Some(solution) => Ok(solution),
            None => self.rational()?.solve(given, transposed, self.effort),
        }
    }

    /// Each of `lines` times `vector`.
    fn products(&self, lines: &IntegerLines, vector: &Rationals) -> Result<Vec<IBig>, Halt> {
        let words = vector.words();
        self.effort.reserve(lines.len() * words)?;
        let product = |line: &Vec<(u32, IBig)>| {
            self.effort.spend(line.len() * (words + 4)).map(|()| dot(line, &vector.numerators))
        };
        lines.iter().map(product).collect()
    }

    /// The values of all variables, when the nonbasic ones have those in `held`, and the basic ones 0 there.
    pub(super) fn values(&self, mut held: Vec<IBig>) -> Result<Rationals, Halt> {
        let n = self.lp.columns();
        let missing = |&i: &u32| &held[n + i as usize] - dot(&self.lp.by_row[i as usize], &held);
        let Rationals { numerators, denominator } =
            self.solve(&self.rows.iter().map(missing).collect::<Vec<_>>(), false)?;
        held.truncate(n);
        held.iter_mut().for_each(|value| *value *= &denominator);
        self.columns.iter().zip(numerators).for_each(|(&j, value)| held[j as usize] = value);
        let mut values = Rationals { numerators: held, denominator };
        values.numerators.extend(self.products(&self.lp.by_row, &values)?);
        Ok(values)
    }

    /// The reduced costs of all variables under these `costs`, one for each variable.
    pub(super) fn reduced_costs(&self, costs: &[IBig]) -> Result<Rationals, Halt> {
        let n = self.lp.columns();
        // A basic row's variable has no reduced cost, so its dual is the negative of its cost.
        let mut duals: Vec<IBig> = costs[n..].iter().map(|cost| -cost).collect();
        self.rows.iter().for_each(|&i| duals[i as usize] = IBig::ZERO);
        let missing = |&j: &u32| &costs[j as usize] - dot(&self.lp.by_column[j as usize], &duals);
        let Rationals { numerators, denominator } =
            self.solve(&self.columns.iter().map(missing).collect::<Vec<_>>(), true)?;
        duals.iter_mut().for_each(|dual| *dual *= &denominator);
        self.rows.iter().zip(numerators).for_each(|(&i, dual)| duals[i as usize] = dual);
        let duals = Rationals { numerators: duals, denominator };
        let terms = self.products(&self.lp.by_column, &duals)?.into_iter().map(|sum| -sum).chain(duals.numerators);
        let numerators = costs.iter().zip(terms).map(|(cost, term)| cost * &duals.denominator + term).collect();
        Ok(Rationals { numerators, denominator: duals.denominator })
    }

    /// Whether a change in the last digits of the structural block's entries could make it singular. That shows in the growth
    /// of `x ← K⁻¹(±|K|·|x|)`, in which the units of rows and columns cancel after the first step.
    pub fn is_nearly_singular(&self) -> Result<bool, Halt> {
        let (mut rng, mut growth) = (fastrand::Rng::with_seed(0), 0.0);
        let mut sizes = vec![UBig::ONE; self.columns.len()];
        for _ in 0..3 {
            let terms = |line: &Vec<(u32, IBig)>| {
                line.iter().map(|(j, a)| a.unsigned_abs() * &sizes[*j as usize]).sum::<UBig>()
            };
            let given: Vec<IBig> = self.lines[0].iter().map(|line| terms(line) * IBig::from(rng.i16(..) | 1)).collect();
            let Rationals { numerators, denominator } = self.solve(&given, false)?;
            let unit = denominator << i16::BITS as usize;
            let ratios: Vec<f64> =
                numerators.iter().zip(&sizes).map(|(x, size)| quotient(x, &(&unit * size))).collect();
            growth = max_norm(&ratios);
            sizes.iter_mut().zip(numerators).for_each(|(size, x)| *size += x.unsigned_abs() / &unit);
        }
        Ok(growth * NEARLY_SINGULAR >= 1.0)
    }
}
