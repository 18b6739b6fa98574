//! Files with several sets of right-hand sides, of ranges or of bounds.

use crate::formats::source::{Line, shown};
use crate::model::Dialect;

/// The sets of one section. Every solver keeps the first set's values. Where only a later set has a value, Gurobi and
/// HiGHS take it, and CPLEX, Xpress and CLP do not.
#[derive(Default)]
pub(super) struct Sets {
    first: Option<String>,
    warned: bool,
}

impl Sets {
    /// Whether a value of the set `name` counts. `is_new` says whether it would state what no line has stated yet.
    pub fn admits(
        &mut self,
        name: Option<&str>,
        is_new: bool,
        dialect: Option<Dialect>,
        line: Line<'_>,
    ) -> Result<bool, String> {
        let Some(name) = name else { return Ok(true) };
        let first = self.first.get_or_insert_with(|| name.to_owned());
        match dialect {
            _ if name == first => Ok(true),
            Some(Dialect::Gurobi) if is_new => Ok(true),
            None if is_new => Err(format!(
                "the set '{}' adds to the first set, '{}', which --dialect gurobi allows, and --dialect cplex, xpress \
                 or clp ignores: say which, or give both one name",
                shown(name),
                shown(first)
            )),
            _ => {
                if !std::mem::replace(&mut self.warned, true) {
                    let (first, name) = (shown(first), shown(name));
                    line.warn(format_args!("the first set, '{first}', is used, and values of '{name}' are ignored"));
                }
                Ok(false)
            }
        }
    }
}
