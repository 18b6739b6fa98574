//! Watching the ladder.

use super::lift::Level;
use super::push::{SparsePush, Step};
use crate::lp::Scaling;
use crate::model::Pivots;

/// A variable `r = first − child`, in the members' scaled units. Link `k` is variable `classes + k` of the primal point.
pub(crate) struct Link {
    pub first: usize,
    pub child: usize,
}

/// Something that happens on a level. Only the paper's schedule has links and single pivots to tell of. A pusher that
/// comes with a step is aimed along it, and has not moved yet.
pub(crate) enum Event<'a, 'b> {
    /// The folded LP is solved.
    Solved,
    /// The partition was refined, by isolating this variable if it was only one, and the basis lifted.
    Lifted(Option<usize>),
    /// These links tie the basic columns to their siblings.
    Linked(&'a [Link]),
    /// The lifted basis is factored, or a link has entered it. These links are still nonbasic.
    Tableau(&'a mut SparsePush<'b>, &'a [usize]),
    /// This link enters, by a degenerate pivot or by a ratio test.
    Primal { pusher: &'a SparsePush<'b>, link: usize, step: Step, degenerate: bool },
    /// The dual of this row is pushed.
    Dual { pusher: &'a SparsePush<'b>, row: usize, step: Step },
    /// The level has a basis again, after these pivots.
    Finished(Pivots),
}

pub(crate) trait Observer {
    /// Is told the units in which the levels will be.
    fn scaled(&mut self, _scaling: &Scaling) {}

    fn observe(&mut self, _level: &Level, _event: Event<'_, '_>) {}
}

/// Nobody is watching.
impl Observer for () {}
