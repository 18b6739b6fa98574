//! Adding patterns to the master until none lowers its optimum. Each round also proves a bound: under any duals of the
//! linking rows, no solution costs less than the rest's least, and each block's least, together (Lagrange).

use super::master::{Master, Optimum};
use super::pricing::Pricer;
use crate::certify::{BoundJudge, Tolerance};
use crate::mip::domain::{Change, Domain};
use crate::mip::family::families;
use crate::mip::setup::Setup;
use crate::numeric::positions;
use crate::numeric::tolerances::{CERTIFICATE, SAME_COST};
use crate::runtime::{Control, Limit, Work};
use crate::simplex::Simplex;

/// Patterns are worth a try if the blocks have all but one integer column in this many.
const REST: usize = 2;
/// The weight of the best duals so far beside the master's, which would swing from round to round (Wentges).
const SMOOTHING: f64 = 0.7;

pub(in crate::mip) struct Generator<'a> {
    pub(super) master: Master,
    pub(super) pricers: Vec<Pricer<'a>>,
    /// The program's columns that the master has as they are.
    pub(super) rest: Vec<u32>,
    /// The same for its rows, as variables.
    links: Vec<u32>,
    /// The program's bounds once a dive has given this many of each family's blocks their patterns.
    pub(super) domain: Domain<'a>,
    pub(super) given: Vec<usize>,
    judge: BoundJudge,
    control: &'a Control,
    pub(super) work: Work,
}

/// The best bound under one set of given patterns, and the duals that have proved it.
#[derive(Clone)]
pub(super) struct Centre {
    pub bound: f64,
    pub duals: Vec<f64>,
}

impl<'a> Generator<'a> {
    /// `None` if too little of the program lies in blocks that suit.
    pub fn new(setup: &'a Setup<'a>) -> Option<Self> {
        let (program, lp, n) = (setup.program, &setup.program.lp, setup.program.lp.columns());
        let mut families = families(lp, &setup.symmetries.families, &[]);
        families.retain(|family| Pricer::suits(family, program));
        let mut is_kept = vec![true; lp.variables()];
        for family in &families {
            family.blocks.iter().flatten().for_each(|&j| is_kept[j as usize] = false);
            family.rows.iter().copied().chain(family.later_rows(lp)).for_each(|i| is_kept[n + i] = false);
        }
        let kept: Vec<u32> = (0..lp.variables() as u32).filter(|&v| is_kept[v as usize]).collect();
        let (columns, rows) = kept.split_at(kept.partition_point(|&v| (v as usize) < n));
        let integers = columns.iter().filter(|&&j| program.integer[j as usize]).count();
        if families.is_empty() || REST * integers > setup.problem.integers.len() {
            return None;
        }
        let (places, tolerance) = (positions(rows, lp.variables()), Tolerance::strict(setup.call.settings));
        let (rest, counts) = (lp.restricted(&kept), families.iter().map(|family| family.blocks.len() as f64).collect());
        Some(Self {
            pricers: families.iter().map(|family| Pricer::new(family, lp, &places[n..], tolerance)).collect(),
            judge: BoundJudge::new(&rest),
            master: Master::new(rest, counts, &lp.cost),
            rest: columns.to_vec(),
            links: rows.to_vec(),
            domain: Domain::new(&setup.problem),
            given: vec![0; families.len()],
            control: setup.call.control,
            work: 0,
        })
    }

    /// The centre at the duals of the program's relaxation.
    pub(super) fn first_centre(&mut self, Setup { program, root, .. }: &Setup<'_>) -> Result<Centre, Limit> {
        let mut simplex = Simplex::new(program.lp.clone(), &root.basis, CERTIFICATE, self.control)?;
        simplex.refresh();
        let duals: Vec<f64> = self.links.iter().map(|&v| simplex.reduced()[v as usize]).collect();
        let values: Vec<f64> = self.rest.iter().map(|&j| root.values[j as usize]).collect();
        let mut centre = Centre { bound: f64::NEG_INFINITY, duals: duals.clone() };
        self.price(duals, &values, 0.0, &mut centre)?;
        Ok(centre)
    }

    /// Adds the patterns of a solution of the program.
    pub(super) fn learn(&mut self, solution: &[f64]) {
        for family in 0..self.pricers.len() {
            for block in self.pricers[family].blocks {
                self.add(family, block.iter().map(|&j| solution[j as usize]).collect());
            }
        }
    }

    fn add(&mut self, family: usize, pattern: Vec<f64>) {
        let (cost, entries) = self.pricers[family].column(&pattern, self.master.rest.rows());
        self.master.add(family, pattern, cost, entries);
    }

    /// The bounds of a family's next block, unless all have their patterns.
    fn next_bounds(&self, family: usize) -> Option<Vec<Change>> {
        let block = self.pricers[family].blocks.get(self.given[family])?;
        Some(block.iter().map(|&j| self.domain.bounds(j as usize)).collect())
    }

    /// Solves the master with the patterns that the blocks can still take.
    pub(super) fn solve(&mut self) -> Result<Option<Optimum>, Limit> {
        let bounds: Vec<_> = (0..self.pricers.len()).map(|family| self.next_bounds(family)).collect();
        for pattern in &mut self.master.patterns {
            let is_within = |(bounds, value): (&Change, &f64)| (bounds.lower..=bounds.upper).contains(value);
            let next = bounds[pattern.family].as_ref();
            pattern.is_open = next.is_some_and(|next| next.iter().zip(&pattern.values).all(is_within));
        }
        self.master.solve(&mut self.work, self.control)
    }

    /// Adds patterns that would lower the master's `optimum`, and says whether it has found any.
    pub(super) fn extend(&mut self, optimum: &Optimum, centre: &mut Centre) -> Result<bool, Limit> {
        let (own, worth) = optimum.duals.split_at(self.master.rest.rows());
        let (known, error) = (self.master.patterns.len(), SAME_COST * (1.0 + optimum.objective.abs()));
        let smoothed = centre.duals.iter().zip(own).map(|(best, own)| SMOOTHING * best + (1.0 - SMOOTHING) * own);
        for duals in [smoothed.collect(), own.to_vec()] {
            self.price(duals, &optimum.rest, error, centre)?;
            let mut new = self.master.reduced(own).into_iter().zip(&self.master.patterns).skip(known);
            if new.any(|(reduced, pattern)| reduced < worth[pattern.family] - error) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds each family's cheapest pattern under these `duals`, and moves the `centre` there if they prove a better bound.
    fn price(&mut self, mut duals: Vec<f64>, values: &[f64], error: f64, centre: &mut Centre) -> Result<(), Limit> {
        let (rest, n) = (&self.master.rest, values.len());
        for (dual, v) in duals.iter_mut().zip(n..) {
            *dual = if (if *dual > 0.0 { rest.lower[v] } else { rest.upper[v] }).is_finite() { *dual } else { 0.0 };
        }
        let reduced = self.master.reduced(&duals);
        let mut bound = self.judge.bound(rest, &duals, &[values, &vec![0.0; rest.rows()]].concat()).0;
        bound += self.master.patterns.iter().zip(&reduced).map(|(pattern, rate)| pattern.fixed * rate).sum::<f64>();
        for family in 0..self.pricers.len() {
            let (pricer, Some(bounds)) = (&self.pricers[family], self.next_bounds(family)) else { continue };
            let open = self.master.patterns.iter().zip(&reduced).filter(|(p, _)| p.family == family && p.is_open);
            let best = open.min_by(|a, b| a.1.total_cmp(b.1));
            let (known, useful) =
                (best.map(|best| &best.0.values[..]), best.map_or(f64::INFINITY, |best| best.1 - error));
            let priced = pricer.price(&duals, &bounds, known, useful, self.control)?;
            bound += (pricer.blocks.len() - self.given[family]) as f64 * priced.bound;
            self.work += priced.work;
            priced.points.into_iter().for_each(|pattern| self.add(family, pattern));
        }
        if bound > centre.bound {
            *centre = Centre { bound, duals };
        }
        Ok(())
    }
}
