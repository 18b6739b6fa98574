//! Keyword arguments as settings.

use std::path::PathBuf;
use std::time::Duration;

use orbital_crossover::{self as oc, Model, Partition, Settings, Symmetry};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::parsed;
use crate::errors::{invalid, of_error};
use crate::interrupt::watched;

/// Ends calls from another thread: give it to them as `cancel=`.
#[pyclass(frozen, module = "orbital_crossover")]
pub struct Cancel(oc::Cancel);

#[pymethods]
impl Cancel {
    #[new]
    fn new() -> Self {
        Self(oc::Cancel::new())
    }

    /// Makes every call that holds this token, now or later, end with the limit "interrupt".
    fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether `cancel` has been called.
    #[getter]
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// A file, or the classes of columns and of rows.
#[derive(FromPyObject)]
enum Classes {
    File(PathBuf),
    Lists(Vec<Vec<usize>>, Vec<Vec<usize>>),
}

#[derive(Default)]
pub struct Options<'py> {
    pub settings: Settings,
    pub cancel: oc::Cancel,
    pub on_progress: Option<Bound<'py, PyAny>>,
}

fn take<'py, T: FromPyObjectOwned<'py>>(key: &str, value: &Bound<'py, PyAny>) -> PyResult<T> {
    value
        .extract()
        .map_err(|error| invalid(format!("{key} cannot be set to this value: {}", Into::<PyErr>::into(error))))
}

impl<'py> Options<'py> {
    /// A keyword that is `None` keeps its default.
    pub fn new(model: Option<&Model>, keywords: &Bound<'py, PyDict>) -> PyResult<Self> {
        let mut options = Self::default();
        let is_given = |key: &str| keywords.get_item(key).map(|value| value.is_some_and(|value| !value.is_none()));
        if is_given("partition")? && is_given("symmetry")? {
            return Err(invalid("give a partition or a symmetry, and not both"));
        }
        for (key, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
            options = options.with(&key.extract::<String>()?, value, model)?;
        }
        options.settings.validate().map_err(of_error)?;
        Ok(options)
    }

    fn with(self, key: &str, value: Bound<'py, PyAny>, model: Option<&Model>) -> PyResult<Self> {
        let (Self { settings, cancel, on_progress }, word) = (self, || take::<String>(key, &value));
        let settings = match (key, model) {
            ("symmetry", _) => settings.symmetry(parsed(&word()?)?),
            ("method", _) => settings.method(parsed(&word()?)?),
            ("regime", _) => settings.regime(parsed(&word()?)?),
            ("round", _) => settings.round(take(key, &value)?),
            ("tolerance", _) => settings.tolerance(take(key, &value)?),
            ("exact", _) => settings.exact(value.is_truthy()?),
            ("search", _) => settings.search(parsed(&word()?)?),
            ("gap", _) => settings.gap(take(key, &value)?),
            ("absolute_gap", _) => settings.absolute_gap(take(key, &value)?),
            ("node_limit", _) => settings.node_limit(take(key, &value)?),
            ("cold", _) => settings.cold(value.is_truthy()?),
            ("fold_nodes", _) => settings.fold_nodes(value.is_truthy()?),
            ("threads", _) => settings.threads(take(key, &value)?),
            ("time_limit", _) => match take::<f64>(key, &value)? {
                seconds if seconds >= 0.0 => {
                    settings.time_limit(Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX))
                }
                seconds => return Err(invalid(format!("the time limit is {seconds}, and must be at least 0"))),
            },
            ("partition", Some(model)) => {
                let classes = take(key, &value)?;
                let partition = watched(value.py(), || match classes {
                    Classes::File(path) => Partition::read(model, path),
                    Classes::Lists(columns, rows) => Partition::from_classes(model, &columns, &rows),
                });
                settings.symmetry(Symmetry::Given(partition?.map_err(of_error)?))
            }
            ("cancel", _) => {
                let cancel = take::<Bound<'_, Cancel>>(key, &value)?.get().0.clone();
                return Ok(Self { settings, cancel, on_progress });
            }
            ("on_progress", _) => return Ok(Self { settings, cancel, on_progress: Some(value) }),
            _ => return Err(PyTypeError::new_err(format!("there is no setting {key:?}"))),
        };
        Ok(Self { settings, cancel, on_progress })
    }
}
