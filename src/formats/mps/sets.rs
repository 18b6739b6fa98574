//! Files with several sets of right-hand sides, of ranges or of bounds.

use std::collections::BTreeMap;

use crate::formats::source::{Line, shown};
use crate::model::{Dialect, Error};

/// What a value would do to the model that has been read so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    Restates,
    Adds,
    Nothing,
}

/// What a set after the first has done.
#[derive(Default)]
struct Later {
    restates: bool,
    /// The error for its first line that adds a value.
    addition: Option<Error>,
}

/// The sets of one section. By the format the first counts, and a later one is an alternative to it. But Gurobi and HiGHS
/// take from a later set what the first has not stated, so one that restates nothing may be meant as the first's rest.
#[derive(Default)]
pub(super) struct Sets {
    first: Option<String>,
    later: BTreeMap<String, Later>,
    warned: bool,
}

impl Sets {
    /// Whether a value of the set `name` counts.
    pub fn admits(&mut self, name: Option<&str>, effect: Effect, dialect: Option<Dialect>, line: Line<'_>) -> bool {
        let Some(name) = name else { return true };
        let first = self.first.get_or_insert_with(|| name.to_owned());
        if name == first || (dialect == Some(Dialect::Gurobi) && effect == Effect::Adds) {
            return true;
        }
        let later = self.later.entry(name.to_owned()).or_default();
        let (first, name) = (shown(first), shown(name));
        later.restates |= effect == Effect::Restates;
        if effect == Effect::Adds && dialect.is_none() {
            later.addition.get_or_insert_with(|| {
                line.error(format!(
                    "the set '{name}' only adds to the first set, '{first}', which --dialect gurobi allows, and \
                     --dialect cplex, xpress or clp ignores: say which, or give both one name"
                ))
            });
        } else if !std::mem::replace(&mut self.warned, true) {
            line.warn(format_args!("the first set, '{first}', is used, and values of '{name}' are ignored"));
        }
        false
    }

    /// Refuses a later set that is no alternative to the first.
    pub fn finish(self) -> Result<(), Error> {
        self.later.into_values().filter(|later| !later.restates).find_map(|later| later.addition).map_or(Ok(()), Err)
    }
}
