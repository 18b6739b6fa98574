//! The pivots. Every value stays within its bounds, but for the one that is being repaired.

use super::budget::Budget;
use super::matching::{complete_matching, pair};
use super::settle::{settle, shift};
use super::solve::Reach;
use crate::model::BasisStatus;
use crate::solved_form::call::Call;
use crate::solved_form::number::{Number, Sum};
use crate::solved_form::state::State;

/// The entries that the first search for an entering slot visits, and the factor by which each later one visits more.
const FIRST_REACH: usize = 24;
const GROWTH: usize = 4;
/// The entering slots that one search tries.
const TRIES: usize = 3;

/// The coefficients of the nonbasic slots in an objective.
type Prices<N> = Vec<(usize, N)>;

/// How far an objective is to fall.
pub(in crate::solved_form) enum Aim<'a, N> {
    Least,
    Below(&'a N),
    /// Until this slot, which the objective is a multiple of, has this value.
    Repair(usize, &'a N),
}

pub(in crate::solved_form) enum Ending<N> {
    Reached,
    /// It can fall no further, as these show. They have been judged.
    Least(Prices<N>),
    Unbounded,
}

/// An edge of the polyhedron.
struct Edge<N> {
    /// Each slot that moves, with its rate. The first one enters.
    rates: Vec<(usize, N)>,
    /// The objective's rate.
    slope: N,
    /// Each row that the ftran reached: its slot, its partner, and the place of the one that led to it.
    tree: Vec<(usize, Option<usize>, Option<usize>)>,
}

pub(in crate::solved_form) struct Descent<'a, N> {
    state: &'a mut State<N>,
    call: &'a Call,
    budget: Budget,
    /// The columns that have moved, perhaps more than once.
    pub moved: Vec<usize>,
}

impl<'a, N: Number> Descent<'a, N> {
    pub fn new(state: &'a mut State<N>, call: &'a Call) -> Self {
        Self { budget: Budget::of_whole(state.size), state, call, moved: Vec::new() }
    }

    /// Lowers the `objective`. If it gives up, the statuses are a basis still, but the values may be anything.
    pub fn lower(&mut self, objective: &[(usize, N)], aim: &Aim<'_, N>) -> Option<Ending<N>> {
        complete_matching(self.state, &mut self.budget)?;
        loop {
            match *aim {
                Aim::Below(goal) if self.state.evaluate(objective).value < *goal => return Some(Ending::Reached),
                Aim::Repair(slot, value) if self.state.value(slot) == value => return Some(Ending::Reached),
                _ => self.call.control.check().ok()?,
            }
            let edge = match self.choose(objective, false)? {
                Ok(edge) => edge,
                Err(prices) => return self.state.spells(&prices, objective).then_some(Ending::Least(prices)),
            };
            match (self.blocker(&edge, aim), aim) {
                (Some((leaving, at, length)), _) => self.step(&edge, &length, Some((leaving, at)))?,
                (None, Aim::Below(goal)) => {
                    let distance = self.state.evaluate(objective).value.minus(goal);
                    let length = distance.plus(&distance).over(&edge.slope.negated()).plus(&1.into());
                    self.step(&edge, &length, None)?;
                }
                (None, _) => return Some(Ending::Unbounded),
            }
        }
    }

    /// Makes a basic slot, whose expression is `terms`, nonbasic where it stands, if one that is not fixed can take its place.
    pub fn pivot_out(&mut self, slot: usize, terms: &[(usize, N)]) -> Option<()> {
        complete_matching(self.state, &mut self.budget)?;
        let edge = self.choose(terms, true)?.ok().filter(|edge| edge.rates.iter().any(|rate| rate.0 == slot))?;
        let value = self.state.value(slot).clone();
        self.exchange(&edge, slot, value)
    }

    /// An edge along which the objective falls, or with `either` changes; or else the proof that there is none. Both
    /// solves are cut short at first, so that an edge which is near and moves little is found at its own cost.
    fn choose(&mut self, objective: &[(usize, N)], either: bool) -> Option<Result<Edge<N>, Prices<N>>> {
        let (state, mut most) = (&*self.state, FIRST_REACH + objective.len());
        let may_move = |(slot, price): &&(usize, N)| {
            let (bounds, rises) = (state.bounds(*slot), price.sign().is_lt());
            if either { !bounds.is_fixed() } else { bounds.end(rises) != Some(state.value(*slot)) }
        };
        let (mut prices, mut is_whole) = (Vec::new(), false);
        loop {
            if !is_whole {
                let mut reach =
                    Reach::new(state, objective.iter().rev().map(|(slot, a)| (*slot, a)), most, &mut self.budget)?;
                reach.solve(&mut self.budget)?;
                (prices, is_whole) = (reach.prices(), reach.is_whole);
            }
            let mut candidates: Vec<&(usize, N)> = prices.iter().filter(may_move).collect();
            if is_whole && candidates.is_empty() {
                return Some(Err(prices));
            }
            // A slot between its bounds is the likeliest to go far, and a near or a new one to move little else.
            candidates.sort_by_key(|(slot, _)| state.standings[*slot].status != BasisStatus::Zero);
            most = most.checked_mul(GROWTH)?;
            for (slot, price) in candidates.into_iter().take(TRIES) {
                let edge = edge(state, *slot, price.sign().is_lt(), objective, most, &mut self.budget)?;
                if let Some(edge) = edge.filter(|edge| edge.slope.sign().is_lt() || (either && !edge.slope.is_zero())) {
                    return Some(Ok(edge));
                }
            }
        }
    }

    /// The slot that meets a bound first, that bound, and the length of the step.
    fn blocker(&self, edge: &Edge<N>, aim: &Aim<'_, N>) -> Option<(usize, N, N)> {
        let mut best = None::<(usize, &N, N)>;
        for (slot, rate) in &edge.rates {
            let repaired = if let Aim::Repair(own, value) = aim { (own == slot).then_some(*value) } else { None };
            let Some(bound) = repaired.or_else(|| self.state.bounds(*slot).end(rate.sign().is_gt())) else { continue };
            let length = Some(bound.minus(self.state.value(*slot)).over(rate))
                .filter(|length| length.sign().is_gt())
                .unwrap_or_default();
            if best.as_ref().is_none_or(|best| length < best.2 || (repaired.is_some() && length == best.2)) {
                best = Some((*slot, bound, length));
            }
        }
        best.map(|(slot, bound, length)| (slot, bound.clone(), length))
    }

    /// Goes along an edge, to where a slot is at a bound or to where none is.
    fn step(&mut self, edge: &Edge<N>, length: &N, blocker: Option<(usize, N)>) -> Option<()> {
        let entering = edge.rates[0].0;
        if !length.is_zero() {
            for (slot, rate) in &edge.rates {
                shift(self.state, *slot, &length.times(rate));
                self.moved.extend(self.state.row(*slot).is_none().then_some(*slot));
            }
        }
        match blocker {
            Some((leaving, at)) if leaving != entering => self.exchange(edge, leaving, at)?,
            Some((_, at)) => self.state.rest_at(entering, at),
            None => self.state.rest_at(entering, self.state.value(entering).clone()),
        }
        if N::IS_EXACT {
            return Some(());
        }
        settle(self.state, edge.tree.iter().map(|row| row.0).collect(), &mut self.moved, &mut self.budget)
    }

    /// Exchanges the entering slot for `leaving`. Each row on the ftran's path between them takes the column before it.
    fn exchange(&mut self, Edge { rates, tree, .. }: &Edge<N>, leaving: usize, at: N) -> Option<()> {
        let (entering, mut place) = (rates[0].0, tree.iter().position(|row| row.1.unwrap_or(row.0) == leaving));
        place?;
        for slot in [entering, leaving] {
            self.state.standings[slot].partner = None;
        }
        while let Some((row, _, parent)) = place.map(|place| tree[place]).filter(|row| row.0 != entering) {
            pair(self.state, row, parent.and_then(|parent| tree[parent].1).unwrap_or(entering));
            place = parent;
        }
        self.state.standings[entering].status = BasisStatus::Basic;
        self.state.rest_at(leaving, at);
        self.call.count(1);
        Some(())
    }
}

/// The edge along which a nonbasic slot rises or falls, unless it takes over `most` entries to find.
fn edge<N: Number>(
    state: &State<N>,
    entering: usize,
    rises: bool,
    objective: &[(usize, N)],
    most: usize,
    budget: &mut Budget,
) -> Option<Option<Edge<N>>> {
    let mut reach = match state.row(entering) {
        Some(_) => Reach::new(state, [(entering, &N::from(-1))].into_iter(), most, budget)?,
        None => Reach::new(state, state.line(entering), most, budget)?,
    };
    if !reach.is_whole {
        return Some(None);
    }
    reach.solve(budget)?;
    let (one, signed) = (N::from(1), |rate: &N| if rises { rate.clone() } else { rate.negated() });
    let rate_of = |column: usize| match state.standings[column].partner {
        Some(row) => reach.place(row as usize).map(|place| &reach.nodes[place].multiple),
        None => (column == entering).then_some(&one),
    };
    let parts = objective.iter().filter_map(|(column, a)| Some(a.times(rate_of(*column)?)));
    Some(Some(Edge {
        slope: signed(&parts.fold(Sum::default(), |sum, part| sum.plus(&part)).tidy()),
        rates: [(entering, &one)].into_iter().chain(reach.rates()).map(|(slot, rate)| (slot, signed(rate))).collect(),
        tree: reach.nodes.iter().map(|node| (node.slot, node.partner, node.parent)).collect(),
    }))
}
