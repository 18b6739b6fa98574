//! The current node's bounds, and what the rows then imply for the integer columns.

use super::problem::Problem;
use crate::certify::reachable_sides;
use crate::lp::Lp;
use crate::numeric::tolerances::{INTEGRALITY, NOTICEABLE};
use crate::runtime::Work;

/// A call looks at no more rows than this many times their number, as unbounded integers could push each other for ever.
const PASSES: usize = 4;
/// No bound is derived beyond this, where it would only spoil the LP's numbers.
const FURTHEST_BOUND: f64 = 1e9;
/// The work of finding a row's divisor, for each of its entries.
const DIVISOR_WORK: Work = 100;

/// New bounds for a column.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub column: usize,
    pub lower: f64,
    pub upper: f64,
}

/// How far a row is from its two sides with every column at its most helpful bound. These sums drift, so they only tell
/// which rows are worth a look.
#[derive(Clone, Copy)]
struct Room {
    /// Below the upper side and above the lower one, from the finite terms.
    slacks: [f64; 2],
    infinite: [i32; 2],
    /// The most that an integer column can move the row.
    widest: f64,
    is_queued: bool,
}

impl Room {
    #[inline]
    fn count(&mut self, entry: f64, lower: f64, upper: f64, sign: i32) {
        let (least, most) = if entry > 0.0 { (entry * lower, entry * upper) } else { (entry * upper, entry * lower) };
        for (side, term) in [-least, most].into_iter().enumerate() {
            if term.is_finite() { self.slacks[side] += f64::from(sign) * term } else { self.infinite[side] += sign }
        }
    }

    #[inline]
    fn is_tight(&self, side: usize) -> bool {
        (self.infinite[side] == 0 && self.slacks[side] < self.widest)
            || (self.infinite[side] == 1 && self.widest.is_infinite() && self.slacks[side].is_finite())
    }
}

pub(super) struct Domain<'a> {
    problem: &'a Problem,
    pub lp: Lp,
    rooms: Vec<Room>,
    queue: Vec<usize>,
    /// The bounds that each change since the last [`reset`](Self::reset) replaced.
    trail: Vec<Change>,
    pub work: Work,
}

impl<'a> Domain<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (lp, n) = (problem.lp.clone(), problem.lp.columns());
        let room = |i: usize| {
            let mut room =
                Room { slacks: [lp.upper[n + i], -lp.lower[n + i]], infinite: [0; 2], widest: 0.0, is_queued: false };
            for (j, a) in lp.by_row.column(i) {
                room.count(a, lp.lower[j], lp.upper[j], 1);
                if problem.integer[j] {
                    room.widest = room.widest.max(a.abs() * (lp.upper[j] - lp.lower[j]));
                }
            }
            room
        };
        Self { problem, rooms: (0..lp.rows()).map(room).collect(), lp, queue: Vec::new(), trail: Vec::new(), work: 0 }
    }

    pub fn bounds(&self, column: usize) -> Change {
        Change { column, lower: self.lp.lower[column], upper: self.lp.upper[column] }
    }

    fn set(&mut self, Change { column, lower, upper }: Change, queues: bool) {
        let old = (
            std::mem::replace(&mut self.lp.lower[column], lower),
            std::mem::replace(&mut self.lp.upper[column], upper),
        );
        let steps = [old.0 - lower, upper - old.1];
        let is_finite = (steps[0] + steps[1]).is_finite();
        self.work += 4 * self.lp.by_column.column(column).len();
        for (i, a) in self.lp.by_column.column(column) {
            let room = &mut self.rooms[i];
            if is_finite {
                room.slacks[0] += a.abs() * steps[usize::from(a < 0.0)];
                room.slacks[1] += a.abs() * steps[usize::from(a > 0.0)];
            } else {
                room.count(a, old.0, old.1, -1);
                room.count(a, lower, upper, 1);
            }
            if queues && (room.is_tight(0) || room.is_tight(1)) && !std::mem::replace(&mut room.is_queued, true) {
                self.queue.push(i);
            }
        }
    }

    /// Goes to the root's bounds with these changes, which have been propagated before.
    pub fn reset<'c>(&mut self, changes: impl Iterator<Item = &'c Change>) {
        let n = self.lp.columns();
        let (mut lower, mut upper) = (self.problem.lp.lower[..n].to_vec(), self.problem.lp.upper[..n].to_vec());
        for change in changes {
            let j = change.column;
            (lower[j], upper[j]) = (lower[j].max(change.lower), upper[j].min(change.upper));
        }
        for (column, (lower, upper)) in lower.into_iter().zip(upper).enumerate() {
            if (lower, upper) != (self.lp.lower[column], self.lp.upper[column]) {
                self.set(Change { column, lower, upper }, false);
            }
        }
        self.work += 5 * n;
        self.trail.clear();
        self.undo_to(0);
    }

    /// Narrows a column's bounds to those of `change`. Returns `false` if that leaves no value.
    #[must_use]
    pub fn tighten(&mut self, change: Change) -> bool {
        let old = self.bounds(change.column);
        let (lower, upper) = (old.lower.max(change.lower), old.upper.min(change.upper));
        if lower <= upper && (lower, upper) != (old.lower, old.upper) {
            self.trail.push(old);
            self.set(Change { lower, upper, ..old }, true);
        }
        lower <= upper
    }

    /// The state to which [`undo_to`](Self::undo_to) comes back.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        self.queue.drain(..).for_each(|i| self.rooms[i].is_queued = false);
        while self.trail.len() > mark {
            if let Some(old) = self.trail.pop() {
                self.set(old, false);
            }
        }
    }

    /// The bounds that have changed since the last [`reset`](Self::reset).
    pub fn changes(&self) -> Vec<Change> {
        self.trail.iter().map(|old| self.bounds(old.column)).collect()
    }

    /// Has the next propagation look at every row.
    pub fn queue_all(&mut self) {
        self.queue = (0..self.rooms.len()).collect();
    }

    /// Tightens what the rows imply. Returns `false` if some row cannot hold.
    #[must_use]
    pub fn propagate(&mut self) -> bool {
        let Problem { integer, leeway, watched, lp, .. } = self.problem;
        self.work += watched.iter().map(|&row| DIVISOR_WORK * lp.by_row.column(row).len()).sum::<Work>();
        self.propagate_rows() && watched.iter().all(|&row| reachable_sides(&self.lp, integer, row, leeway).is_some())
    }

    /// The same without a look at the rows' divisors.
    #[must_use]
    pub fn propagate_rows(&mut self) -> bool {
        for _ in 0..PASSES * self.rooms.len() {
            let Some(row) = self.queue.pop() else { break };
            let holds = (0..2).all(|side| !self.rooms[row].is_tight(side) || self.propagate_side(row, side));
            self.rooms[row].is_queued = false;
            if !holds {
                return false;
            }
        }
        true
    }

    /// Sums the row afresh, as `≤` its upper side or, negated, its lower one.
    fn propagate_side(&mut self, row: usize, side: usize) -> bool {
        let (problem, v) = (self.problem, self.lp.columns() + row);
        let (sign, bound) = if side == 0 { (1.0, self.lp.upper[v]) } else { (-1.0, self.lp.lower[v]) };
        let entries = || problem.lp.by_row.column(row).map(move |(j, a)| (j, sign * a));
        let (mut slack, mut terms, mut unbounded) = (sign * bound, bound.abs(), None);
        self.work += 6 * entries().len();
        for (j, a) in entries() {
            let least = a * if a > 0.0 { self.lp.lower[j] } else { self.lp.upper[j] };
            if least.is_finite() {
                (slack, terms) = (slack - least, terms + least.abs());
            } else if unbounded.replace(j).is_some() {
                return true;
            }
        }
        slack += NOTICEABLE * terms + problem.leeway.allowed(v, bound, terms);
        if slack < 0.0 && unbounded.is_none() {
            return false;
        }
        entries().filter(|&(j, _)| problem.integer[j] && unbounded.is_none_or(|only| only == j)).all(|(column, a)| {
            let old = self.bounds(column);
            if a.abs() * (old.upper - old.lower) <= slack {
                return true;
            }
            let from = if unbounded.is_some() {
                0.0
            } else if a > 0.0 {
                old.lower
            } else {
                old.upper
            };
            let new = from + a.signum() * (slack / a.abs() + INTEGRALITY).floor() + 0.0;
            new.abs() > FURTHEST_BOUND
                || self.tighten(if a > 0.0 { Change { upper: new, ..old } } else { Change { lower: new, ..old } })
        })
    }
}
