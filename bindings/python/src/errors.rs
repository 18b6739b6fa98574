//! The library's errors as exceptions.

use orbital_crossover::solved_form::FormError;
use orbital_crossover::{Error, Limit, printable};
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::{PyErr, create_exception};

create_exception!(
    orbital_crossover,
    LimitError,
    PyRuntimeError,
    "A limit has ended a call whose result has no status."
);
create_exception!(orbital_crossover, Unsatisfiable, PyValueError, "No point satisfies a solved form's constraints.");

pub fn invalid(message: impl AsRef<str>) -> PyErr {
    PyValueError::new_err(printable(message.as_ref()))
}

pub fn of_limit(limit: Limit) -> PyErr {
    LimitError::new_err(FormError::Limit(limit).to_string())
}

pub fn of_error(error: Error) -> PyErr {
    let message = printable(&error.to_string());
    match error {
        // With its number, Python picks the subclass, such as `FileNotFoundError`.
        Error::Io { file, source, .. } => match source.raw_os_error() {
            Some(number) => PyOSError::new_err((number, source.to_string(), file)),
            None => PyOSError::new_err(message),
        },
        Error::Failed(_) => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn of_form(error: FormError) -> PyErr {
    match error {
        FormError::Unsatisfiable => Unsatisfiable::new_err(error.to_string()),
        FormError::Invalid(message) => invalid(message),
        FormError::Limit(limit) => of_limit(limit),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}
