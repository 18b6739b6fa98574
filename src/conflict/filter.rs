//! The smallest set so far that a ray has proved infeasible, and the proof that it is irreducible: for each member, a point
//! that satisfies all the others.

use rustc_hash::FxHashSet;

use super::members::Members;
use crate::certify::{Farkas, Leeway, Proof, Tolerance, judge_farkas, satisfies};
use crate::cleanup::{Cleanup, Verdict};
use crate::lp::{Lp, Ray, Scaling};
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE};
use crate::runtime::{Control, Limit};
use crate::simplex::{Outcome, Simplex};

pub(super) struct Filter<'a> {
    pub lp: &'a Lp,
    pub members: Members,
    tolerance: Tolerance,
    pub control: &'a Control,
}

/// One member, as the bounds of a variable that it stands for: the lower one, the upper one, or both for a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Member {
    variable: u32,
    ends: [bool; 2],
}

enum Finding {
    Feasible,
    /// These members are enough.
    Infeasible(Members),
    Unsettled,
}

impl<'a> Filter<'a> {
    /// `lp` has no costs, and this `ray` has proved it infeasible.
    pub fn new(lp: &'a Lp, ray: &[f64], tolerance: Tolerance, control: &'a Control) -> Self {
        let members = support(lp, ray, tolerance).unwrap_or_else(|| Members::of_rows(lp, (0..lp.rows()).collect()));
        Self { lp, members, tolerance, control }
    }

    /// Keeps only the members of one row of the tableau.
    pub fn shrink(&mut self) -> Result<(), Limit> {
        self.offer(&self.members.clone())
    }

    /// Takes the conflict among some `candidates`, if there is one and it is smaller.
    pub fn offer(&mut self, candidates: &Members) -> Result<(), Limit> {
        if let Finding::Infeasible(members) = Part::new(candidates, self)?.decide(self)?
            && members.len() < self.members.len()
        {
            self.members = members;
        }
        Ok(())
    }

    /// Drops each member that can be spared, and says whether all the others have been shown to be needed.
    pub fn prove(&mut self) -> Result<bool, Limit> {
        let (mut tried, mut is_settled) = (FxHashSet::default(), true);
        'sets: loop {
            let (mut part, n) = (Part::new(&self.members, self)?, self.lp.columns());
            // From the basis that shows the conflict, each member's point is a pivot away.
            part.simplex.optimize(self.control)?;
            let Members { rows, lower, upper } = &self.members;
            let members = |indices: &[usize], first: usize, ends| {
                indices.iter().map(|k| Member { variable: (first + k) as u32, ends }).collect::<Vec<_>>()
            };
            let all = [members(rows, n, [true; 2]), members(lower, 0, [true, false]), members(upper, 0, [false, true])];
            // What a set needs, each infeasible part of it needs too.
            for member in all.concat().into_iter().filter(|&member| tried.insert(member)) {
                match part.decide_without(member, self)? {
                    Finding::Feasible => {}
                    Finding::Unsettled => is_settled = false,
                    Finding::Infeasible(fewer) => {
                        self.members = fewer;
                        continue 'sets;
                    }
                }
            }
            return Ok(is_settled);
        }
    }
}

/// The members of a `ray` of `lp`, if the judge accepts it on those alone.
fn support(lp: &Lp, ray: &[f64], tolerance: Tolerance) -> Option<Members> {
    let members = Members::of_ray(lp, ray);
    let (part, multipliers) = (members.lp(lp).0, members.rows.iter().map(|&i| ray[i]).collect::<Vec<f64>>());
    let verdict = judge_farkas(&part, &multipliers, &Leeway::primal(&part, tolerance));
    matches!(verdict, Farkas::Clear(_)).then_some(members)
}

/// The LP of some members, with a simplex on it.
struct Part {
    lp: Lp,
    variables: Vec<u32>,
    scaling: Scaling,
    simplex: Simplex,
    leeway: Leeway,
}

impl Part {
    fn new(members: &Members, filter: &Filter<'_>) -> Result<Self, Limit> {
        let (lp, variables) = members.lp(filter.lp);
        let (scaling, leeway) =
            (Scaling::choose(&lp), Leeway::primal(&lp, Tolerance { relative: false, ..filter.tolerance }));
        let simplex = Simplex::new(scaling.apply(lp.clone()), &lp.slack_basis(), CERTIFICATE, filter.control)?;
        Ok(Self { lp, variables, scaling, simplex, leeway })
    }

    fn decide_without(&mut self, Member { variable, ends }: Member, filter: &Filter<'_>) -> Result<Finding, Limit> {
        let v = self.variables.partition_point(|&own| own < variable);
        let (lower, upper, start) = (self.lp.lower[v], self.lp.upper[v], self.simplex.clone());
        let (least, most) =
            (if ends[0] { f64::NEG_INFINITY } else { lower }, if ends[1] { f64::INFINITY } else { upper });
        (self.lp.lower[v], self.lp.upper[v]) = (least, most);
        self.simplex.set_bounds(v, least / self.scaling.units[v], most / self.scaling.units[v]);
        let finding = self.decide(filter);
        (self.lp.lower[v], self.lp.upper[v], self.simplex) = (lower, upper, start);
        finding
    }

    /// What the judges do not accept from the simplex goes to the clean-up.
    fn decide(&mut self, &Filter { lp: whole, tolerance, control, .. }: &Filter<'_>) -> Result<Finding, Limit> {
        control.check()?;
        let outcome = self.simplex.optimize(control)?;
        if outcome == Outcome::Optimal
            && satisfies(&self.lp, &self.scaling.unscaled_point(self.simplex.values(), &[]).0, &self.leeway)
        {
            return Ok(Finding::Feasible);
        }
        let ray = self.simplex.ray(&outcome).map(|ray| self.scaling.unscaled_ray(ray.without_noise(DATA_NOISE)));
        if let Some(Ray::Dual(ray)) = ray
            && let Some(members) = support(&self.lp, &ray, tolerance)
        {
            return Ok(Finding::Infeasible(members.within(&self.variables, whole)));
        }
        let mut cleanup = Cleanup::new(&self.lp, self.scaling.clone(), self.simplex.statuses(), tolerance, control);
        Ok(match cleanup.decide()? {
            Verdict::Optimal(_) => Finding::Feasible,
            Verdict::Proved(Proof::Infeasible(ray)) => {
                let is_bounded = |&i: &usize| {
                    [&self.lp.lower, &self.lp.upper].iter().any(|ends| ends[self.lp.columns() + i].is_finite())
                };
                let all = || Members::of_rows(&self.lp, (0..self.lp.rows()).filter(is_bounded).collect());
                Finding::Infeasible(
                    support(&self.lp, &ray, tolerance).unwrap_or_else(all).within(&self.variables, whole),
                )
            }
            _ => Finding::Unsettled,
        })
    }
}
