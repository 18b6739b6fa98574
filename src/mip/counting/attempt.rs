//! Searching the counted program on behalf of the named one.

use super::counted::Counted;
use super::split::{Split, split};
use crate::certify::{Leeway, Tolerance};
use crate::mip::incumbent::Incumbent;
use crate::mip::joint::{Joint, after_limit};
use crate::mip::program::Root;
use crate::mip::setup::Setup;
use crate::runtime::{Control, Limit};

/// Gives the search of the `named` program the bounds of its counted programs, and their solutions. Each of the `attempts`
/// leaves out the blocks that did not split in those before it.
pub(in crate::mip) fn count_blocks(named: &mut Joint<'_>, attempts: usize) -> Result<(), Limit> {
    let (setup, mut excluded) = (named.setup, Vec::new());
    while !named.is_closed()
        && excluded.len() < attempts
        && let Some(counted) = Counted::of(setup.program, &setup.symmetries.families, &excluded)
        && let Some(stuck) = attempt(&counted, named)?
    {
        log::debug!("a counted solution does not split");
        excluded.push(stuck);
    }
    Ok(())
}

/// Returns the orbitope that has kept a solution from being split, if any has.
fn attempt(counted: &Counted<'_>, named: &mut Joint<'_>) -> Result<Option<usize>, Limit> {
    let (program, Setup { root, call, .. }) = (&counted.program, named.setup);
    log::debug!("counting {} kinds of block leaves {} columns", counted.families.len(), program.lp.columns());
    let root = Root { basis: program.lp.slack_basis(), values: counted.sums(&root.values), ..*root };
    let sums = named.tree.incumbent.best.as_ref().map(|(_, values)| counted.sums(values));
    let leeway = Leeway::primal(&program.lp, Tolerance::strict(call.settings));
    let mut incumbent = Incumbent::new(&program.lp, &program.integer, &leeway);
    sums.iter().for_each(|sums| incumbent.offer_point(sums));
    let setup = Setup::new(program, root, sums.as_deref(), &incumbent, *call)?;
    let mut joint = Joint::new(&setup, incumbent).on_behalf_of(named);
    let mut splitter = Splitter { counted, last: None };
    let ending = splitter.follow(&mut joint, named);
    if let Some(grace) = after_limit(&ending) {
        joint.salvage(&grace);
        _ = splitter.hand_over(&joint, named, &grace);
    } else if ending == Err(Limit::Nodes) {
        _ = splitter.hand_over(&joint, named, call.control);
    }
    named.learn_from(&joint);
    ending
}

struct Splitter<'a> {
    counted: &'a Counted<'a>,
    /// The objective of the last solution that was split.
    last: Option<f64>,
}

impl Splitter<'_> {
    /// Runs the counted search. Its incumbent is split each time that its work has doubled, and at its end.
    fn follow(&mut self, joint: &mut Joint<'_>, named: &mut Joint<'_>) -> Result<Option<usize>, Limit> {
        let (control, mut due) = (joint.setup.call.control, 0);
        loop {
            let goes_on = joint.step()?;
            if !goes_on || joint.work() >= due {
                let before = self.last;
                if let Some(stuck) = self.hand_over(joint, named, control)? {
                    return Ok(Some(stuck));
                }
                due = if self.last == before { due } else { 2 * joint.work() };
            }
            named.learn_from(joint);
            named.report();
            if !goes_on || named.is_closed() {
                return Ok(None);
            }
        }
    }

    /// Splits the counted incumbent, if it is new and promising, and offers it to the `named` search.
    fn hand_over(
        &mut self,
        joint: &Joint<'_>,
        named: &mut Joint<'_>,
        control: &Control,
    ) -> Result<Option<usize>, Limit> {
        let Incumbent { best, finder, .. } = &joint.tree.incumbent;
        let is_new = |objective: f64| Some(objective) != self.last && objective <= named.tree.incumbent.cutoff();
        let Some((objective, sums)) = best.as_ref().filter(|best| is_new(best.0)) else { return Ok(None) };
        let tolerance = Tolerance::strict(joint.setup.call.settings);
        match split(self.counted, named.setup.program, sums, tolerance, control)? {
            Split::Stuck(orbitope) => return Ok(Some(orbitope)),
            Split::Done(values) => named.tree.take(&values, *finder, control)?,
        }
        self.last = Some(*objective);
        Ok(None)
    }
}
