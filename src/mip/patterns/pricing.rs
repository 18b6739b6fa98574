//! The cheapest pattern of a family under the master's duals, by a search of one block.

use crate::certify::Tolerance;
use crate::lp::Lp;
use crate::mip::domain::Change;
use crate::mip::family::Family;
use crate::mip::part::{Searched, search_part};
use crate::mip::program::Program;
use crate::numeric::tolerances::RAY_ROUNDING;
use crate::numeric::{NONE, Packed};
use crate::runtime::{Control, Limit, Work};

/// Work for each of a block's nonzeros and variables: what a search does before any useful pattern is enough, and at most.
const ENOUGH_WORK: Work = 1000;
const MOST_WORK: Work = 200_000;

pub(super) struct Pricer<'a> {
    pub blocks: &'a [Vec<u32>],
    /// One block, with the costs of the program.
    lp: Lp,
    /// Its columns' entries in the rows of the master.
    links: Packed,
    tolerance: Tolerance,
}

impl<'a> Pricer<'a> {
    /// Whether the blocks of a `family` have finitely many patterns, which depend on no other column.
    pub fn suits(family: &Family<'_>, Program { lp, integer, .. }: &Program) -> bool {
        let mut own = family.blocks[0].clone();
        own.sort_unstable();
        let is_own = |(j, _): (usize, f64)| own.binary_search(&(j as u32)).is_ok();
        !family.rows.is_empty()
            && own.iter().map(|&j| j as usize).all(|j| integer[j] && (lp.upper[j] - lp.lower[j]).is_finite())
            && family.rows.iter().all(|&i| lp.by_row.column(i).all(is_own))
    }

    /// `places` has the master's row for each of those of `named` that link the blocks.
    pub fn new(family: &Family<'a>, named: &Lp, places: &[u32], tolerance: Tolerance) -> Self {
        let (mut lp, mut links) = (family.first_block(named, &[]), Packed::default());
        for (cost, &j) in lp.cost.iter_mut().zip(&family.blocks[0]) {
            *cost = named.cost[j as usize];
            let linking = named.by_column.column(j as usize).filter(|&(i, _)| places[i] != NONE);
            links.push_line(linking.map(|(i, a)| (places[i] as usize, a)));
        }
        Self { blocks: family.blocks, lp, links, tolerance }
    }

    /// A pattern's cost, and its entries in the master's linking `rows`.
    pub fn column(&self, pattern: &[f64], rows: usize) -> (f64, impl Iterator<Item = (usize, f64)> + use<>) {
        let mut sums = vec![0.0; rows];
        self.links.triplets().for_each(|(j, i, a)| sums[i as usize] += a * pattern[j as usize]);
        let cost = self.lp.cost.iter().zip(pattern).map(|(cost, value)| cost * value).sum();
        (cost, sums.into_iter().enumerate().filter(|entry| entry.1 != 0.0))
    }

    /// Searches within these `bounds`, from the `known` pattern, for one whose reduced cost is below `useful`.
    pub fn price(
        &self,
        duals: &[f64],
        bounds: &[Change],
        known: Option<&[f64]>,
        useful: f64,
        control: &Control,
    ) -> Result<Searched, Limit> {
        let (mut lp, mut terms) = (self.lp.clone(), 0.0);
        for (j, &Change { lower, upper, .. }) in bounds.iter().enumerate() {
            let products = self.links.line(j).map(|(i, a)| a * duals[i]);
            terms += (lp.cost[j].abs() + products.clone().map(f64::abs).sum::<f64>()) * lower.abs().max(upper.abs());
            (lp.cost[j], lp.lower[j], lp.upper[j]) = (lp.cost[j] - products.sum::<f64>(), lower, upper);
        }
        let (integer, size) = (vec![true; lp.columns()], lp.size());
        let allowed =
            |best: Option<f64>| size * if best.is_some_and(|best| best < useful) { ENOUGH_WORK } else { MOST_WORK };
        let searched = search_part(lp, &integer, known, allowed, self.tolerance, control)?;
        // The margin covers the rounding of the costs.
        Ok(Searched { bound: searched.bound - RAY_ROUNDING * terms, ..searched })
    }
}
