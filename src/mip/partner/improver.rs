//! When our tree's thread searches a neighbourhood: for a share of the tree's work, and for longer while that pays.

use super::neighbourhoods::Neighbourhoods;
use crate::mip::setup::Setup;
use crate::mip::tree_search::TreeSearch;
use crate::runtime::{Control, Limit, Work};

/// The first search waits until the tree's work is this much, unless HiGHS's opening is.
const HEAD_START: Work = 500_000_000;
/// The most that the searches get for each unit of the larger of those two.
const LARGEST_SHARE: Work = 4;
/// What they get beyond their share after each success, and half of it at first.
const CREDIT: Work = 1_000_000_000;

pub(super) struct Improver<'a> {
    neighbourhoods: Neighbourhoods<'a>,
    control: &'a Control,
    opening: Work,
    /// Our tree's work at the last call, the work that the searches are allowed, and what they have taken.
    tree: Work,
    allowed: Work,
    spent: Work,
}

impl<'a> Improver<'a> {
    pub fn new(setup: &'a Setup<'a>, opening: Work) -> Self {
        let (neighbourhoods, control) = (Neighbourhoods::new(setup, 0), setup.call.control);
        Self { neighbourhoods, control, opening, tree: 0, allowed: CREDIT / 2, spent: 0 }
    }

    /// Searches one neighbourhood, if the searches have had less than their `share` of the tree's work. Says whether they had.
    pub fn run(&mut self, tree: &mut TreeSearch<'_>, share: f64) -> Result<bool, Limit> {
        let before = std::mem::replace(&mut self.tree, tree.total_work());
        self.allowed += (share * (self.tree - before) as f64) as Work;
        let scale = self.tree.max(self.opening);
        if share == 0.0 || scale < HEAD_START || self.spent >= self.allowed.min(LARGEST_SHARE * scale) {
            return Ok(false);
        }
        let before = tree.incumbent.objective();
        let work = self.neighbourhoods.search(&mut tree.incumbent, self.control)?;
        (self.spent, tree.side_work) = (self.spent + work, tree.side_work + work);
        if tree.incumbent.objective() != before {
            tree.share();
            self.allowed = self.allowed.max(self.spent + CREDIT);
        }
        Ok(true)
    }
}
