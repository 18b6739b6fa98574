//! Pushes with sparse factors: one hypersparse solve each, and one update for each that is blocked.

use super::{Side, Step};
use crate::linalg::{Entries, Factor, KernelLu};
use crate::model::tolerances::PUSH_PIVOT;
use crate::model::{Control, Limit};
use crate::simplex::engine::factor_basis;
use crate::simplex::ratio::Mover;

/// A side with a basis among its loose variables. The variables of held rows outside the kernel fill up the basis;
/// they depend on the other held rows, and so never move.
pub(crate) struct SparsePush<'a> {
    pub side: &'a mut Side,
    factor: Factor,
    column: Entries,
    movers: Vec<Mover>,
    /// The entries visited, but for those that the current factors have counted.
    visited: usize,
}

impl<'a> SparsePush<'a> {
    pub fn new(side: &'a mut Side, kernel: &KernelLu) -> Self {
        Self { factor: Factor::new(&side.matrix, kernel), side, column: Entries::new(), movers: Vec::new(), visited: 0 }
    }

    /// Pushes each of `moving`, which are loose and outside the basis. Returns the number of entries visited, or
    /// gives up once that passes the `budget`.
    pub fn push_all(&mut self, moving: &[u32], budget: usize, control: &Control) -> Result<Option<usize>, Limit> {
        for (count, &v) in moving.iter().enumerate() {
            control.check_at(count)?;
            if self.visited + self.factor.visited() > budget {
                return Ok(None);
            }
            let step = self.best_step(v as usize);
            self.take(v as usize, step, control)?;
        }
        Ok(Some(self.visited + self.factor.visited()))
    }

    /// Finds how the basic variables move with `v`, and returns the largest rate.
    pub fn aim(&mut self, v: usize) -> f64 {
        self.factor.solve_entering(&self.side.matrix, v, &mut self.column);

        self.visited += self.column.len();
        self.movers.clear();
        let mut largest = 0.0;
        for &(position, a) in &self.column {
            let basic = self.factor.head[position as usize] as usize;
            if self.side.loose[basic] {
                let (below, above) = self.side.room(basic);
                self.movers.push(Mover { position: position as usize, rate: -a, below, above });
                largest = if a.abs() > largest { a.abs() } else { largest };
            }
        }
        largest
    }

    /// After [`aim`](Self::aim): each basic variable that moves, its position, and its rate.
    pub fn rates(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let moving = self.movers.iter().filter(|mover| mover.rate.abs() > PUSH_PIVOT);
        moving.map(|mover| (self.factor.head[mover.position] as usize, mover.position, mover.rate))
    }

    /// After [`aim`](Self::aim): the step in a given direction, if a basic variable ends it.
    pub fn step_towards(&self, direction: f64) -> Option<Step> {
        Step::towards(direction, self.movers.iter().copied())
    }

    /// Aims at `v`, and chooses its step.
    pub fn best_step(&mut self, v: usize) -> Step {
        let largest = self.aim(v);
        Step::choose(self.side, v, self.movers.iter().copied(), largest)
    }

    /// The basic variables, by position.
    pub fn basis(&self) -> &[u32] {
        &self.factor.head
    }

    /// After [`aim`](Self::aim): takes a step.
    pub fn take(&mut self, v: usize, step: Step, control: &Control) -> Result<(), Limit> {
        step.count(self.side);
        if step.length != 0.0 {
            self.side.values[v] += step.length;
            for mover in &self.movers {
                self.side.values[self.factor.head[mover.position] as usize] += step.length * mover.rate;
            }
        }
        let Some((position, rate)) = step.blocker else {
            self.side.stop(v);
            return Ok(());
        };
        self.side.stop(self.factor.head[position] as usize);
        if !self.factor.exchange(position, v, -rate) || self.factor.is_stale() {
            self.factor.head[position] = v as u32;
            self.refactor(control)?;
        }
        Ok(())
    }

    /// A column that turns out to be dependent stops where it is nearest to. The clean-up mends what that costs.
    fn refactor(&mut self, control: &Control) -> Result<(), Limit> {
        self.visited += self.factor.visited();
        let mut basic = vec![false; self.side.values.len()];
        self.factor.head.iter().for_each(|&v| basic[v as usize] = true);
        self.factor = factor_basis(&self.side.matrix, |v| basic[v], control)?;
        self.factor.head.iter().for_each(|&v| basic[v as usize] = false);
        basic.iter().enumerate().filter(|&(_, &dropped)| dropped).for_each(|(v, _)| self.side.stop(v));
        Ok(())
    }
}
