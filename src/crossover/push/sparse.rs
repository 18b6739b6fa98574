//! Pushes with sparse factors: one hypersparse solve each, and one update for each that is blocked.

use super::face_point::FacePoint;
use super::screen::Screen;
use super::step::Step;
use crate::linalg::{Entries, Factor, SparseLu};
use crate::numeric::max_norm;
use crate::numeric::tolerances::PUSH_PIVOT;
use crate::runtime::{Control, ENTRY, Limit, Work};
use crate::simplex::Mover;

/// Pushes whose cost says something about that of the others.
const SAMPLE: usize = 128;

/// A basic variable's value and bounds, kept together for the ratio test.
#[derive(Clone, Copy)]
struct BasicValue {
    value: f64,
    lower: f64,
    upper: f64,
}

impl BasicValue {
    /// The variables of nonbasic rows that the LU has left over fill up the basis. They depend on the other nonbasic
    /// rows, and so move by rounding errors only, which must not block.
    fn of(point: &FacePoint, v: usize) -> Self {
        let (lower, upper) =
            if point.nonbasic[v] { (f64::NEG_INFINITY, f64::INFINITY) } else { (point.lower[v], point.upper[v]) };
        Self { value: point.values[v], lower, upper }
    }
}

/// A point with a factored basis.
pub(crate) struct SparsePush<'a> {
    /// Its basic values are up to date only after [`write_back`](Self::write_back).
    pub point: &'a mut FacePoint,
    factor: Factor,
    basics: Vec<BasicValue>,
    /// The solved column of the variable being pushed: the negated rates.
    column: Entries,
    /// The basic variables that may block it.
    movers: Vec<Mover>,
    /// The entries visited, but for those that the current factors have counted.
    visited: usize,
}

impl<'a> SparsePush<'a> {
    pub fn new(point: &'a mut FacePoint, lu: &SparseLu) -> Self {
        let factor = Factor::new(&point.matrix, lu);
        let basics = factor.head.iter().map(|&v| BasicValue::of(point, v as usize)).collect();
        Self { point, factor, basics, column: Entries::new(), movers: Vec::new(), visited: 0 }
    }

    /// Pushes each of `superbasic`, and returns the work. Gives up once `goes_on` refuses the work so far, together with
    /// that to expect from the pushes that are left.
    pub fn push_all(
        &mut self,
        superbasic: &[u32],
        mut goes_on: impl FnMut(Work, Work) -> bool,
        control: &Control,
    ) -> Result<Option<Work>, Limit> {
        let (mut charged, mut each) = (self.work(), 0);
        for (count, &v) in superbasic.iter().enumerate() {
            let done = self.work();
            if count.is_multiple_of(SAMPLE) {
                control.charge(done - charged);
                each = (done - std::mem::replace(&mut charged, done)) / SAMPLE;
            }
            control.check_at(count)?;
            if !goes_on(done, each * (superbasic.len() - count)) {
                self.write_back();
                return Ok(None);
            }
            let step = self.best_step(v as usize);
            self.take(v as usize, step, control)?;
        }
        self.write_back();
        control.charge(self.work() - charged);
        Ok(Some(self.work()))
    }

    fn work(&self) -> Work {
        ENTRY * (self.visited + self.factor.visited())
    }

    pub fn write_back(&mut self) {
        let basic = self.factor.head.iter().zip(&self.basics).filter(|(v, _)| !self.point.nonbasic[**v as usize]);
        basic.for_each(|(&v, basic_value)| self.point.values[v as usize] = basic_value.value);
    }

    /// Finds how the basic variables move with `v`, and returns the largest rate.
    pub fn aim(&mut self, v: usize) -> f64 {
        self.factor.ftran_entering(&self.point.matrix, v, &mut self.column);
        self.visited += self.column.len();
        let largest = max_norm(self.column.iter().map(|(_, a)| a));
        let mut screen = Screen::new(Step::ratio_test(largest), &mut self.movers);
        for &(position, a) in &self.column {
            let BasicValue { value, lower, upper } = self.basics[position as usize];
            screen.offer(Mover { position: position as usize, rate: -a, below: value - lower, above: upper - value });
        }
        largest
    }

    /// After [`aim`](Self::aim): each basic variable that moves, its position, and its rate.
    pub fn rates(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let moving = self.column.iter().filter(|(_, a)| a.abs() > PUSH_PIVOT);
        moving.map(|&(position, a)| (self.factor.head[position as usize] as usize, position as usize, -a))
    }

    /// After [`aim`](Self::aim): the step in a given direction, if a basic variable ends it.
    pub fn step_towards(&self, direction: f64) -> Option<Step> {
        Step::towards(direction, self.movers.iter().copied())
    }

    /// Aims at `v`, and chooses its step.
    pub fn best_step(&mut self, v: usize) -> Step {
        let largest = self.aim(v);
        Step::choose(self.point, v, self.movers.iter().copied(), largest)
    }

    /// The basic variables, by position.
    pub fn basis(&self) -> &[u32] {
        &self.factor.head
    }

    /// After [`aim`](Self::aim): takes a step.
    pub fn take(&mut self, v: usize, step: Step, control: &Control) -> Result<(), Limit> {
        step.count(self.point);
        if step.length != 0.0 {
            self.point.values[v] += step.length;
            self.column.iter().for_each(|&(position, a)| self.basics[position as usize].value -= step.length * a);
        }
        let Some((position, rate)) = step.blocker else {
            self.point.make_nonbasic(v);
            return Ok(());
        };
        let stopped = self.factor.head[position] as usize;
        self.point.values[stopped] = std::mem::replace(&mut self.basics[position], BasicValue::of(self.point, v)).value;
        self.point.make_nonbasic(stopped);
        if !self.factor.exchange(position, v, -rate) || self.factor.is_stale() {
            self.factor.head[position] = v as u32;
            self.refactor(control)?;
        }
        Ok(())
    }

    /// A column that turns out to be dependent stops where it is nearest to. The clean-up mends what that costs.
    fn refactor(&mut self, control: &Control) -> Result<(), Limit> {
        self.write_back();
        self.visited += self.factor.visited();
        let mut basic = vec![false; self.point.values.len()];
        self.factor.head.iter().for_each(|&v| basic[v as usize] = true);
        self.factor = Factor::of_basis(&self.point.matrix, |v| basic[v], control)?;
        for (&v, basic_value) in self.factor.head.iter().zip(&mut self.basics) {
            (basic[v as usize], *basic_value) = (false, BasicValue::of(self.point, v as usize));
        }
        basic.iter().enumerate().filter(|&(_, &dropped)| dropped).for_each(|(v, _)| self.point.make_nonbasic(v));
        Ok(())
    }
}
