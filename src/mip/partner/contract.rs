//! What our search asks of a partner. Only [`is_ready`](Partner::is_ready), [`is_busy`](Partner::is_busy) and
//! [`salvage`](Partner::salvage) may depend on the clock.

use crate::mip::incumbent::Incumbent;
use crate::mip::tree_search::TreeSearch;
use crate::runtime::{Control, Limit, Work};

pub(in crate::mip) trait Partner<'a> {
    /// Begins the next exchange, and says whether the rest of it needs no wait.
    fn is_ready(&mut self, tree: &TreeSearch<'a>, rests: bool) -> Result<bool, Limit>;

    /// Trades incumbents with the `tree`, and hears of at most this many more `nodes`. If the tree `rests`, this waits for news.
    fn exchange(&mut self, tree: &mut TreeSearch<'a>, nodes: u64, rests: bool) -> Result<(), Limit>;

    /// Searches one neighbourhood of the incumbent on the `tree`'s thread, if that is due. Says whether it was.
    fn improve(&mut self, tree: &mut TreeSearch<'a>) -> Result<bool, Limit>;

    /// After a limit, takes the news that is still on its way. Judging its point may take the `grace`.
    fn salvage(&mut self, tree: &mut TreeSearch<'a>, nodes: u64, grace: &Control);

    /// The bound that it has proved, as far as that counts beside this `incumbent`.
    fn bound(&self, incumbent: &Incumbent<'_>) -> f64;

    fn nodes(&self) -> u64;

    fn work(&self) -> Work;

    fn has_ended(&self) -> bool;

    /// Whether it is to search alone, until it ends.
    fn stands_in(&self) -> bool;

    /// Whether it is taking a core just now.
    fn is_busy(&self) -> bool;
}
