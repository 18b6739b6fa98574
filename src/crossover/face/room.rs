//! How far a variable of a face may move, and which variable of the LP stops it there.

use crate::numeric::tolerances::PUSH_SLACK;

/// The two directions of a move, as indices.
pub(super) const DOWN: usize = 0;
pub(super) const UP: usize = 1;

/// A bound of one of the LP's variables, or of its reduced cost.
#[derive(Clone, Copy)]
pub(super) struct Stop(u32);

impl Stop {
    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_upper(self) -> bool {
        self.0 as usize % 2 == UP
    }
}

/// The distances that a variable may move [`DOWN`] and [`UP`], which are not negative, and the bounds that it then meets.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub distances: [f64; 2],
    pub stops: [Stop; 2],
}

impl Room {
    /// That of the LP's variable `v` itself.
    #[inline]
    pub fn of(v: usize, value: f64, (lower, upper): (f64, f64)) -> Self {
        let distances = [value - lower, upper - value].map(not_negative);
        Self { distances, stops: [DOWN, UP].map(|side| Stop((2 * v + side) as u32)) }
    }

    #[inline]
    pub fn is_unlimited(&self) -> bool {
        self.distances == [f64::INFINITY; 2]
    }

    /// Both directions. Of two bounds that are as near, the later variable's is first, so the earlier one stays basic.
    #[inline]
    pub fn nearer_first(&self) -> [usize; 2] {
        let key = |side: usize| (self.distances[side], std::cmp::Reverse(self.stops[side].variable()));
        if key(DOWN) <= key(UP) { [DOWN, UP] } else { [UP, DOWN] }
    }

    /// The room of `factor` times the variable.
    #[inline]
    pub fn times(mut self, factor: f64) -> Self {
        if factor < 0.0 {
            self.distances.swap(DOWN, UP);
            self.stops.swap(DOWN, UP);
        }
        Self { distances: self.distances.map(|distance| distance * factor.abs()), ..self }
    }

    /// Adds the limits of `other`. In a tie the stop stays as it is.
    #[inline]
    pub fn narrow(&mut self, other: Self) {
        for side in [DOWN, UP] {
            if other.distances[side] + PUSH_SLACK < self.distances[side] {
                (self.distances[side], self.stops[side]) = (other.distances[side], other.stops[side]);
            }
        }
    }

    /// Accounts for a move. One that overshoots, as Harris's ratio test allows, ends at the bound.
    #[inline]
    pub fn shift(&mut self, step: f64) {
        let [down, up] = self.distances;
        self.distances = [down + step, up - step].map(not_negative);
    }
}

#[inline]
fn not_negative(distance: f64) -> f64 {
    if distance > 0.0 { distance } else { 0.0 }
}
