//! The bound of all patterns, and then dives: one block after the other gets the pattern that the master uses most, and
//! new patterns are generated for those that are left.
//!
//! Our tree and its partner go on meanwhile. What they find is taken only between dives, so a dive need not wait for them.

use fastrand::Rng;

use super::generation::{Centre, Generator};
use super::master::Optimum;
use crate::mip::domain::Change;
use crate::mip::incumbent::Incumbent;
use crate::mip::integrality::rounded;
use crate::mip::joint::{Joint, SideResult};
use crate::numeric::tolerances::{DATA_NOISE, INTEGRALITY, NOTICEABLE};
use crate::runtime::Limit;

/// The penalty of the master's artificial columns is raised at most this often.
const RAISES: usize = 3;
/// A dive tries this many patterns for a block, and diving ends after this many dives in a row that gain nothing.
const TRIES: usize = 3;
const FRUITLESS_DIVES: usize = 12;
/// A later dive weighs each pattern by a random factor between this and 1.
const LEAST_WEIGHT: f64 = 0.5;

/// Gives the `joint` search the bound and the solutions of its blocks' patterns.
pub(in crate::mip) fn generate_patterns<'a>(generator: Generator<'a>, joint: &mut Joint<'a>) -> Result<(), Limit> {
    let (incumbent, rng) = (joint.tree.incumbent.clone(), Rng::with_seed(0));
    let mut diver = Diver { generator, joint, incumbent, bound: f64::NEG_INFINITY, fruitless: 0, rng, goes_on: true };
    diver.meet()?;
    let Some(root) = diver.root()? else { return diver.meet() };
    while diver.fruitless < FRUITLESS_DIVES && diver.goes_on {
        let before = diver.incumbent.objective();
        diver.dive(&root)?;
        diver.meet()?;
        diver.fruitless = if diver.incumbent.objective() == before { diver.fruitless + 1 } else { 0 };
    }
    Ok(())
}

struct Diver<'a, 'j> {
    generator: Generator<'a>,
    joint: &'j mut Joint<'a>,
    /// What the joint search had at the last meeting.
    incumbent: Incumbent<'a>,
    bound: f64,
    /// The dives in a row that have gained nothing.
    fruitless: usize,
    rng: Rng,
    /// Whether the joint search has anything left to do.
    goes_on: bool,
}

impl Diver<'_, '_> {
    /// Hands the work so far to the joint search, with a `bound` and any `point`.
    fn post(&mut self, bound: f64, point: Option<Vec<f64>>) -> Result<(), Limit> {
        let (work, doubt) = (std::mem::take(&mut self.generator.work), self.fruitless);
        self.goes_on = self.goes_on && self.joint.post(SideResult { work, doubt, bound, point })?;
        Ok(())
    }

    /// Waits for the joint search to catch up, and takes its incumbent and its bound.
    fn meet(&mut self) -> Result<(), Limit> {
        self.goes_on = self.goes_on && self.joint.catch_up()?;
        self.incumbent.merge(&self.joint.tree.incumbent);
        self.incumbent.best.iter().for_each(|(_, values)| self.generator.learn(values));
        self.bound = self.joint.bound().0;
        Ok(())
    }

    /// The centre with no pattern given, if that leaves room for a better solution.
    fn root(&mut self) -> Result<Option<Centre>, Limit> {
        if !self.goes_on {
            return Ok(None);
        }
        let mut centre = self.generator.first_centre(self.joint.setup)?;
        for _ in 0..=RAISES {
            let optimum = self.generate(&mut centre)?;
            log::debug!("{} patterns give the bound {}", self.generator.master.patterns.len(), centre.bound);
            self.post(centre.bound, None)?;
            match optimum {
                Some(Optimum { is_feasible: true, .. }) => return Ok(Some(centre)),
                Some(_) => self.generator.master.raise_penalty(),
                None => break,
            }
        }
        Ok(None)
    }

    /// The master's optimum, once more patterns could not raise the bound. `None` if that leaves no better solution.
    fn generate(&mut self, centre: &mut Centre) -> Result<Option<Optimum>, Limit> {
        let (is_root, cutoff) = (self.generator.given.iter().all(|&given| given == 0), self.incumbent.cutoff());
        while self.goes_on && centre.bound <= cutoff {
            let Some(optimum) = self.generator.solve()? else { break };
            let known = self.incumbent.rounded_up(centre.bound).max(self.bound);
            let is_settled =
                optimum.is_feasible && optimum.objective - known <= NOTICEABLE + DATA_NOISE * optimum.objective.abs();
            let has_grown = !is_settled && self.generator.extend(&optimum, centre)?;
            self.post(if is_root { centre.bound } else { f64::NEG_INFINITY }, None)?;
            if !has_grown {
                return Ok(Some(optimum).filter(|_| centre.bound <= cutoff));
            }
        }
        Ok(None)
    }

    fn dive(&mut self, root: &Centre) -> Result<(), Limit> {
        let (mut centre, mut optimum) = (root.clone(), self.generator.solve()?);
        for _ in 0..self.generator.pricers.iter().map(|pricer| pricer.blocks.len()).sum() {
            let Some(last) = optimum else { break };
            optimum = self.give_next(last, &mut centre)?;
        }
        let (Generator { domain, given, master, rest, .. }, integer) = (&mut self.generator, self.incumbent.integer);
        log::debug!("a dive gives {given:?} blocks their patterns, of {}", master.patterns.len());
        let point = optimum.map(|optimum| {
            let mut values = domain.lp.lower[..integer.len()].to_vec();
            rest.iter().zip(optimum.rest).for_each(|(&j, value)| values[j as usize] = value);
            rounded(&values, integer)
        });
        domain.undo_to(0);
        given.fill(0);
        master.patterns.iter_mut().for_each(|pattern| pattern.fixed = 0.0);
        self.post(f64::NEG_INFINITY, point)
    }

    /// Gives one more block a pattern, and returns the master's next optimum.
    fn give_next(&mut self, last: Optimum, centre: &mut Centre) -> Result<Option<Optimum>, Limit> {
        let least = if self.fruitless == 0 { 1.0 } else { LEAST_WEIGHT };
        let free =
            last.takers.iter().zip(&self.generator.master.patterns).map(|(takers, pattern)| takers - pattern.fixed);
        let used = free.enumerate().filter(|&(_, free)| free > INTEGRALITY);
        let mut candidates: Vec<(f64, usize, f64)> =
            used.map(|(k, free)| (free * (least + (1.0 - least) * self.rng.f64()), k, free)).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, k, free) in candidates.into_iter().take(TRIES) {
            let Generator { domain, given, master, pricers, .. } = &mut self.generator;
            let (mark, pattern) = (domain.mark(), &mut master.patterns[k]);
            let family = pattern.family;
            let Some(block) = pricers[family].blocks.get(given[family]) else { continue };
            let fix =
                |(&j, &value): (&u32, &f64)| domain.tighten(Change { column: j as usize, lower: value, upper: value });
            let holds = block.iter().zip(&pattern.values).all(fix) && domain.propagate();
            (pattern.fixed, given[family]) = (pattern.fixed + 1.0, given[family] + 1);
            if holds && free >= 1.0 - INTEGRALITY {
                return Ok(Some(last));
            }
            let mut own = centre.clone();
            if holds && let Some(next) = self.generate(&mut own)?.filter(|next| next.is_feasible) {
                *centre = own;
                return Ok(Some(next));
            }
            let Generator { domain, given, master, .. } = &mut self.generator;
            domain.undo_to(mark);
            (master.patterns[k].fixed, given[family]) = (master.patterns[k].fixed - 1.0, given[family] - 1);
        }
        Ok(None)
    }
}
