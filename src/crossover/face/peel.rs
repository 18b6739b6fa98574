//! The reductions of a face that change no entry of its matrix.
//!
//! | what is found | what is done |
//! | --- | --- |
//! | an equation in one unknown | The unknown cannot move, and goes. |
//! | another form in one unknown | It narrows that unknown's room, and goes. |
//! | a form with no unknown, or with no limit | It goes. |
//! | an unknown whose only form is an equation | It is that form's slack: the form gets its room, and it goes. |
//! | an unknown in no equation | It is pushed on its own. If it reaches its own bound, it goes. If a form stops it, that form becomes an equation, provided that another reduction can then remove it. |
//!
//! Each line of the matrix is visited a bounded number of times.

use std::ops::Range;

use super::form::{Face, Role, Stops};
use super::room::{DOWN, Stop, UP};
use crate::numeric::tolerances::{AT_BOUND, LONGEST_PUSH, MARKOWITZ, PUSH_PIVOT, PUSH_SLACK, REDUCTION_PIVOT};
use crate::runtime::{Control, Limit};
use crate::simplex::{Harris, Mover, steadiest};

/// What is left of a face.
pub(super) struct Left {
    /// Its nonzeros, unknowns and forms.
    pub size: usize,
    pub unknowns: usize,
    /// The equations in two unknowns.
    pub doubletons: usize,
}

enum Push {
    ToOwnBound { stop: Stop, step: f64 },
    ToForm { blocker: Mover, direction: f64 },
}

pub(super) struct Peeler<'a> {
    pub face: &'a mut Face,
    stops: &'a mut Stops,
    /// The forms that each unknown is in, and the unknowns of each form.
    pub counts: Vec<u32>,
    /// How many of an unknown's forms are equations.
    equations: Vec<u32>,
    /// What has changed enough to be looked at again.
    waiting: Vec<u32>,
    /// The unknowns that have had their first look.
    passed: usize,
    /// Whether any form that is at a bound may stop a push.
    is_crashing: bool,
}

impl<'a> Peeler<'a> {
    pub fn new(face: &'a mut Face, stops: &'a mut Stops) -> Self {
        let (counts, equations) = (vec![0; face.roles.len()], vec![0; face.unknowns()]);
        let mut peeler = Self { face, stops, counts, equations, waiting: Vec::new(), passed: 0, is_crashing: false };
        peeler.count();
        peeler
    }

    /// Reduces the face until nothing more is found.
    pub fn peel(&mut self, control: &Control) -> Result<(), Limit> {
        self.sweep(self.equations.len()..self.counts.len(), control)?;
        self.sweep(0..self.equations.len(), control)
    }

    /// Lets any form that is at a bound already stop an unknown that is still in no equation. The new equations are
    /// triangular, so their LU costs far less than the updates of as many degenerate pushes.
    pub fn crash(&mut self, control: &Control) -> Result<(), Limit> {
        for k in 0..self.equations.len() {
            control.check_at(k + 1)?;
            if self.face.roles[k] != Role::Gone && self.equations[k] == 0 {
                self.is_crashing = true;
                self.push(k);
            }
        }
        Ok(())
    }

    pub fn left(&self) -> Left {
        let (first, roles) = (self.equations.len(), &self.face.roles);
        let unknowns = roles[..first].iter().filter(|&&role| role != Role::Gone).count();
        let mut left = Left { size: unknowns, unknowns, doubletons: 0 };
        for (&role, &count) in roles.iter().zip(&self.counts).skip(first) {
            left.size += usize::from(role != Role::Gone) * (1 + count as usize);
            left.doubletons += usize::from(role == Role::Equation && count == 2);
        }
        left
    }

    fn sweep(&mut self, variables: Range<usize>, control: &Control) -> Result<(), Limit> {
        for v in variables {
            control.check_at(v + 1)?;
            if v < self.equations.len() {
                self.passed = v + 1;
            }
            self.look_at(v);
            while let Some(v) = self.waiting.pop() {
                self.look_at(v as usize);
            }
        }
        Ok(())
    }

    fn count(&mut self) {
        let (Face { roles, rooms, .. }, unknowns) = (&mut *self.face, self.equations.len());
        for (role, room) in roles.iter_mut().zip(rooms).skip(unknowns) {
            if *role == Role::Moving && room.is_unlimited() {
                *role = Role::Gone;
            }
        }
        let (of_unknowns, of_forms) = self.counts.split_at_mut(unknowns);
        for k in (0..unknowns).filter(|&k| self.face.roles[k] != Role::Gone) {
            for (e, _) in self.face.by_unknown.column(k) {
                let role = self.face.roles[unknowns + e];
                of_forms[e] += 1;
                of_unknowns[k] += u32::from(role != Role::Gone);
                self.equations[k] += u32::from(role == Role::Equation);
            }
        }
    }

    #[inline]
    fn look_at(&mut self, v: usize) {
        match (self.face.roles[v], self.equations.get(v), self.counts[v]) {
            (Role::Gone, ..) => {}
            (_, None, 0) => self.face.roles[v] = Role::Gone,
            (_, None, 1) => self.remove_singleton(v),
            (_, Some(0), _) => self.push(v),
            (_, Some(_), 1) => self.make_slack(v),
            _ => {}
        }
    }

    fn remove_singleton(&mut self, form: usize) {
        let Some((k, a)) = self.face.unknowns_of(form).next().filter(|(_, a)| a.abs() >= REDUCTION_PIVOT) else {
            return;
        };
        if std::mem::replace(&mut self.face.roles[form], Role::Gone) == Role::Equation {
            return self.remove_unknown(k, 0.0);
        }
        let room = self.face.rooms[form].times(1.0 / a);
        self.face.rooms[k].narrow(room);
        self.counts[k] -= 1;
        if self.counts[k] <= 1 && k < self.passed {
            self.waiting.push(k as u32);
        }
    }

    /// Removes an unknown, after a last `step`.
    #[inline]
    fn remove_unknown(&mut self, k: usize, step: f64) {
        let (Face { by_unknown, roles, rooms, .. }, first) = (&mut *self.face, self.equations.len());
        roles[k] = Role::Gone;
        for (e, a) in by_unknown.column(k).map(|(e, a)| (first + e, a)).filter(|&(e, _)| roles[e] != Role::Gone) {
            if step != 0.0 {
                rooms[e].shift(a * step);
            }
            self.counts[e] -= 1;
            if self.counts[e] <= 1 {
                self.waiting.push(e as u32);
            }
        }
    }

    fn make_slack(&mut self, k: usize) {
        let Some((form, a)) = self.face.forms_of(k).next().filter(|(_, a)| a.abs() >= REDUCTION_PIVOT) else { return };
        let is_free = self.face.rooms[k].is_unlimited();
        self.face.rooms[form] = self.face.rooms[k].times(-a);
        self.remove_unknown(k, 0.0);
        self.face.roles[form] = if is_free { Role::Gone } else { Role::Moving };
        for (other, _) in self.face.unknowns_of(form) {
            self.equations[other] -= 1;
            self.counts[other] -= u32::from(is_free);
            if other < self.passed && (self.equations[other] == 0 || self.counts[other] <= 1) {
                self.waiting.push(other as u32);
            }
        }
    }

    /// Pushes an unknown that is in no equation.
    fn push(&mut self, k: usize) {
        match self.choose_push(k) {
            Some(Push::ToOwnBound { stop, step }) => {
                self.stops.add(stop, step);
                self.remove_unknown(k, step);
            }
            Some(Push::ToForm { blocker, direction }) => self.stop_at(k, blocker, direction),
            None => {}
        }
    }

    /// To its own nearer bound, or else to its other one, or else to that of a form which a reduction can then remove.
    #[inline]
    fn choose_push(&self, k: usize) -> Option<Push> {
        let (face, room) = (&*self.face, self.face.room_to_push(k));
        let movers = face.forms_of(k).map(|(position, rate)| {
            let [below, above] = face.rooms[position].distances;
            Mover { position, rate, below, above }
        });
        let sides = room.nearer_first();
        let mut tests = [Harris::new(PUSH_SLACK, PUSH_PIVOT); 2];
        let (fresh, others) = (tests[0], movers.clone());
        let reach = |side: usize| room.distances[side].min(fresh.limited_by(others.clone(), sign(side)).longest);
        let is_too_far = |side: usize, length: f64| length > LONGEST_PUSH && length > reach(1 - side);
        for side in sides {
            let distance = room.distances[side];
            if distance > 0.0 {
                tests[side] = tests[side].limited_by(movers.clone(), sign(side));
            }
            if distance.is_finite() && distance <= tests[side].longest && !is_too_far(side, distance) {
                return Some(Push::ToOwnBound { stop: room.stops[side], step: sign(side) * distance });
            }
        }
        if tests.iter().all(|test| test.longest == f64::INFINITY) {
            return Some(Push::ToOwnBound { stop: room.stops[DOWN], step: 0.0 });
        }
        let floor = movers.clone().map(|mover| MARKOWITZ * mover.rate.abs()).fold(REDUCTION_PIVOT, f64::max);
        let is_idle = |mover: &Mover| self.is_crashing && mover.below.min(mover.above) <= AT_BOUND;
        let is_removable = |mover: &Mover| {
            mover.rate.abs() >= floor && (is_idle(mover) || self.counts[k] == 1 || self.counts[mover.position] == 2)
        };
        let blocked = |side: usize| {
            let blocker = steadiest(tests[side].blockers(movers.clone(), sign(side)).filter(is_removable))?;
            Some(Push::ToForm { blocker, direction: sign(side) })
        };
        let [near, far] = if tests[DOWN].longest <= tests[UP].longest { [DOWN, UP] } else { [UP, DOWN] };
        blocked(near).or_else(|| blocked(far).filter(|_| !is_too_far(far, tests[far].longest)))
    }

    /// Moves an unknown in this `direction` until the `blocker` is at its bound.
    fn stop_at(&mut self, k: usize, blocker: Mover, direction: f64) {
        let (form, step, first) = (blocker.position, direction * blocker.step(direction), self.equations.len());
        let Face { by_unknown, rooms, to_zero, .. } = &mut *self.face;
        self.stops.add(rooms[form].stops[usize::from(direction * blocker.rate > 0.0)], step);
        rooms[k].shift(step);
        to_zero.iter_mut().for_each(|to_zero| to_zero[k] -= step);
        by_unknown.column(k).for_each(|(e, a)| rooms[first + e].shift(a * step));
        if self.counts[k] == 1 && !rooms[k].is_unlimited() {
            // The unknown becomes the form's slack at once, which spares a long form two visits.
            rooms[form] = rooms[k].times(-blocker.rate);
            return self.remove_unknown(k, 0.0);
        }
        self.face.roles[form] = Role::Equation;
        self.face.unknowns_of(form).for_each(|(other, _)| self.equations[other] += 1);
        self.waiting.push(k as u32);
    }
}

fn sign(side: usize) -> f64 {
    if side == UP { 1.0 } else { -1.0 }
}
