//! The native module of the Python package. It converts, and the package's Python files give the results their types.

mod call;
mod convert;
mod editable;
mod errors;
mod exact;
#[cfg(target_os = "linux")]
mod exit;
mod fold;
mod forms;
mod interrupt;
mod logs;
mod matrix;
mod model;
mod results;
mod settings;
mod solve;

use pyo3::prelude::*;

#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        call::{close, forget_parent},
        editable::Editable,
        errors::{LimitError, Unsatisfiable},
        fold::{Folded, diagnose, fold},
        forms::{Constraint, Doubles, Rationals, Variable},
        model::Model,
        results::Optimum,
        settings::Cancel,
        solve::{check, conflict, crossover, explain, mip, optimum_at, solve},
    };

    #[pyfunction]
    fn load_hipo(folder: std::path::PathBuf) {
        orbital_crossover::load_hipo(folder);
    }

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::logs::install();
        module.add("version", env!("CARGO_PKG_VERSION"))
    }
}
