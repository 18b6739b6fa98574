//! The ranges of many equations from one solve.
//!
//! Let `x(e)` be the direction that moves the equation `e` alone. If an unknown `j` is in just two equations, with the
//! coefficients `a` in `e` and `b` in `f`, then `a·x(e) + b·x(f)` is `j`'s unit vector. So `x(f)` is a multiple of `x(e)`
//! but for `j` and the activities that it is in. A depth-first walk along such unknowns changes those few entries at each
//! step, and keeps the ratio tests in heaps. On paths and cycles, whose directions are all long, that takes about linear time
//! where a solve for each equation would take quadratic.
//!
//! An entry has to be right by its own size, so no step is taken that cancels its unknown, and an equation whose range
//! depends on an activity that has nearly cancelled is left to a solve of its own.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::rules::Range;
use super::system::{Sum, System};
use crate::numeric::Wide;
use crate::numeric::tolerances::{CLEAR_ENTRY, FURTHEST_MULTIPLE};
use crate::runtime::{Control, Limit};

/// Starting a walk takes about as long as this many solves.
const WORTH_A_WALK: usize = 6;

/// An unknown that is in two equations, as seen from one of them.
#[derive(Clone, Copy)]
struct Edge {
    unknown: usize,
    to: usize,
    /// Its coefficients in the equation that it is seen from, and in the other.
    near: Wide,
    far: Wide,
}

/// The edges at each equation. Equations are numbered from 0 here.
pub(super) struct Graph {
    starts: Vec<usize>,
    edges: Vec<Edge>,
}

impl Graph {
    pub fn of(system: &System) -> Self {
        let (k, mut edges) = (system.unknowns(), Vec::new());
        for unknown in 0..k {
            let mut equations = system.entries(unknown).filter(|&(v, _)| v < 2 * k).map(|(v, a)| (v - k, a.value));
            if let (Some((e, a)), Some((f, b)), None) = (equations.next(), equations.next(), equations.next()) {
                edges.push((e, Edge { unknown, to: f, near: a, far: b }));
                edges.push((f, Edge { unknown, to: e, near: b, far: a }));
            }
        }
        edges.sort_by_key(|edge| edge.0);
        let starts = (0..=k).map(|e| edges.partition_point(|edge| edge.0 < e)).collect();
        Self { starts, edges: edges.into_iter().map(|edge| edge.1).collect() }
    }

    /// Whether enough equations that are not yet `seen` can be reached from this one to pay for the start of a walk.
    pub fn leads_far(&self, equation: usize, seen: &[bool]) -> bool {
        let (mut reached, mut next) = (vec![equation], 0);
        while let Some(&from) = reached.get(next).filter(|_| reached.len() < WORTH_A_WALK) {
            for edge in self.edges(from).iter().take(2 * WORTH_A_WALK) {
                if !seen[edge.to] && !reached.contains(&edge.to) {
                    reached.push(edge.to);
                }
            }
            next += 1;
        }
        reached.len() >= WORTH_A_WALK
    }

    fn edges(&self, equation: usize) -> &[Edge] {
        &self.edges[self.starts[equation]..self.starts[equation + 1]]
    }

    /// Follows the edges that cancel their unknown, from the equation whose direction the `system` holds, and among those
    /// that are `open`. The direction is shortest where they end, and a walk from there takes them the other way.
    pub fn shortest_from(&self, mut equation: usize, system: &System, open: impl Fn(usize) -> bool) -> usize {
        let (mut multiple, mut last) = (Wide::from(1.0), None);
        // The edges that cancel form no cycle, unless rounding makes one.
        for _ in 0..self.edges.len() {
            let cancels = |edge: &&Edge| {
                let (value, step) = (system.value(edge.unknown).value(), edge.step(multiple).value());
                Some(edge.unknown) != last && open(edge.to) && (value + step).abs() <= CLEAR_ENTRY * step.abs()
            };
            let Some(edge) = self.edges(equation).iter().find(cancels) else { break };
            (equation, multiple, last) = (edge.to, edge.multiple_beyond(multiple), Some(edge.unknown));
        }
        equation
    }
}

/// The direction of an equation is a `multiple` of the stored vector.
impl Edge {
    /// What crossing the edge adds to its unknown in that vector.
    fn step(&self, multiple: Wide) -> Wide {
        Wide::from(-1.0).over(Wide::default().plus_wide_product(self.near, multiple).normalised())
    }

    fn multiple_beyond(&self, multiple: Wide) -> Wide {
        Wide::default().plus_wide_product(self.near, multiple).normalised().over(self.far).scaled(-1.0).normalised()
    }
}

/// The step along the stored vector at which a variable meets a bound. The shortest is the greatest.
struct Blocker {
    step: Wide,
    variable: usize,
    /// The variable's entry when this was true.
    rate: Wide,
}

impl Ord for Blocker {
    fn cmp(&self, other: &Self) -> Ordering {
        other.step.plus_product(-1.0, self.step).value().partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Blocker {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Blocker {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Blocker {}

#[derive(Clone, Copy, Default)]
struct Rate {
    sum: Sum,
    /// Whether it may be only what rounding has left of a zero.
    is_doubtful: bool,
}

pub(super) struct Walk<'a> {
    system: &'a System,
    rooms: &'a [Range<Wide>],
    rates: FxHashMap<usize, Rate>,
    /// The entries as they were before each change.
    trail: Vec<(usize, Rate)>,
    /// Of a step down and of a step up. Those whose variable has changed since are skipped.
    blockers: [BinaryHeap<Blocker>; 2],
}

impl<'a> Walk<'a> {
    /// Starts at the direction that the `system` holds, whose errors are estimated.
    pub fn new(system: &'a System, rooms: &'a [Range<Wide>]) -> Self {
        let mut walk =
            Self { system, rooms, rates: FxHashMap::default(), trail: Vec::new(), blockers: Default::default() };
        for (v, _) in system.nonzeros().filter(|&(v, _)| system.is_nonzero(v)) {
            walk.set(v, Rate { sum: system.sum(v), is_doubtful: false });
        }
        walk
    }

    /// Walks from the `root` to the equations that are not yet `seen`, and tells what it has `found` of their longest steps.
    pub fn run(
        mut self,
        graph: &Graph,
        root: usize,
        seen: &mut [bool],
        mut found: impl FnMut(usize, Range<Wide>),
        control: &Control,
    ) -> Result<(), Limit> {
        let (mut path, mut count) = (vec![(graph.edges(root).iter(), Wide::from(1.0), 0)], 0);
        while let Some((edges, multiple, trail)) = path.last_mut() {
            count += 1;
            control.check_at(count)?;
            while let Some((v, rate)) = (self.trail.len() > *trail).then(|| self.trail.pop()).flatten() {
                self.set(v, rate);
            }
            let Some(edge) = edges.find(|edge| !seen[edge.to]) else {
                path.pop();
                continue;
            };
            let beyond = edge.multiple_beyond(*multiple);
            let is_in_range = (1.0 / FURTHEST_MULTIPLE..FURTHEST_MULTIPLE).contains(&beyond.value().abs());
            if is_in_range && self.cross(edge, *multiple) {
                seen[edge.to] = true;
                self.longest_steps(beyond).into_iter().for_each(|steps| found(edge.to, steps));
                path.push((graph.edges(edge.to).iter(), beyond, self.trail.len()));
            }
        }
        Ok(())
    }

    /// Changes the stored vector for the equation beyond an `edge`, unless that cancels its unknown.
    fn cross(&mut self, edge: &Edge, multiple: Wide) -> bool {
        let (system, step) = (self.system, edge.step(multiple));
        let activities = system.entries(edge.unknown).filter(|&(v, _)| v >= 2 * system.unknowns());
        for (v, a) in [(edge.unknown, &Sum::of(1.0))].into_iter().chain(activities) {
            let old = self.rates.get(&v).copied().unwrap_or_default();
            let mut sum = old.sum;
            sum.add_product(a, step);
            if v == edge.unknown && !sum.is_clear() {
                return false;
            }
            self.trail.push((v, old));
            self.set(v, Rate { sum, is_doubtful: !sum.is_clear() });
        }
        true
    }

    fn set(&mut self, variable: usize, entry: Rate) {
        self.rates.insert(variable, entry);
        let rate = entry.sum.value;
        if entry.is_doubtful && rate.value().abs() <= entry.sum.error || rate.value() == 0.0 {
            return;
        }
        let speed = rate.normalised().scaled(rate.value().signum());
        for (room, rises) in self.rooms[variable].into_iter().zip([false, true]) {
            let step = room.map(|room| room.over(speed)).filter(|step| step.value().is_finite());
            self.blockers[usize::from((rate.value() > 0.0) == rises)].extend(step.map(|step| Blocker {
                step,
                variable,
                rate,
            }));
        }
    }

    /// The longest step down and up along a `multiple` of the stored vector, unless a doubtful entry ends one.
    fn longest_steps(&mut self, multiple: Wide) -> Option<Range<Wide>> {
        let (mut steps, size) = ([None; 2], multiple.scaled(multiple.value().signum()));
        for (blockers, step) in self.blockers.iter_mut().zip(&mut steps) {
            while blockers.peek().is_some_and(|first| self.rates[&first.variable].sum.value != first.rate) {
                blockers.pop();
            }
            let Some(first) = blockers.peek() else { continue };
            if self.rates[&first.variable].is_doubtful {
                return None;
            }
            *step = Some(first.step.over(size));
        }
        if multiple.value() < 0.0 {
            steps.reverse();
        }
        Some(steps)
    }
}
