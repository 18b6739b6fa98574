//! A model, and the files that belong to one.

use std::fs::File;
use std::path::{Path, PathBuf};

use numpy::{IntoPyArray, PyReadonlyArray1};
use orbital_crossover::{self as oc, Basis, BasisFormat, Limit, ModelBuilder, ModelFormat, Point, Sense, Status};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::convert::{self, Array, Codes, Numbers, array, choose, codes, parsed};
use crate::errors::of_error;
use crate::exact::{Ends, Real};
use crate::interrupt::{Interruptible, abandonable, watched};
use crate::logs;
use crate::matrix::Block;

const STATUSES: &[(&str, Status)] = &[
    ("optimal", Status::Optimal),
    ("unbounded", Status::Unbounded),
    ("failed", Status::Failed),
    ("time", Status::Limit(Limit::Time)),
    ("nodes", Status::Limit(Limit::Nodes)),
    ("memory", Status::Limit(Limit::Memory)),
    ("interrupt", Status::Limit(Limit::Interrupt)),
];

/// Runs `work` on this thread, without the GIL.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T, oc::Error> + Send) -> PyResult<T> {
    logs::follow_level(py)?;
    watched(py, work)?.map_err(of_error)
}

#[derive(FromPyObject)]
enum Source<'py> {
    Text(Bound<'py, PyBytes>),
    File(PathBuf),
}

/// The arrays of a model. The package has checked their lengths.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Parts<'py> {
    sense: String,
    constant: Real,
    costs: Numbers<'py>,
    column_bounds: (Numbers<'py>, Numbers<'py>),
    row_bounds: (Numbers<'py>, Numbers<'py>),
    /// What takes the place of some of those floats, by its index.
    exact_costs: Vec<(usize, Real)>,
    exact_column_bounds: Vec<(usize, Ends)>,
    exact_row_bounds: Vec<(usize, Ends)>,
    integrality: PyReadonlyArray1<'py, bool>,
    blocks: Vec<Block<'py>>,
    column_names: Vec<Option<String>>,
    row_names: Vec<Option<String>>,
}

impl Parts<'_> {
    fn builder(&self) -> PyResult<ModelBuilder> {
        let mut builder = ModelBuilder::new(parsed(&self.sense)?);
        match self.constant.float() {
            Some(constant) => builder.set_constant(constant),
            None => builder.set_exact_constant(&self.constant.fraction()?),
        }
        let columns = self.costs.as_slice()?.iter().zip(self.integrality.as_slice()?);
        let bounds = self.column_bounds.0.as_slice()?.iter().zip(self.column_bounds.1.as_slice()?);
        for ((&cost, &is_integer), (&lower, &upper)) in columns.zip(bounds) {
            if is_integer {
                builder.add_integer_column(cost, lower..=upper);
            } else {
                builder.add_column(cost, lower..=upper);
            }
        }
        for (&lower, &upper) in self.row_bounds.0.as_slice()?.iter().zip(self.row_bounds.1.as_slice()?) {
            builder.add_row(lower..=upper, &[]);
        }
        for (column, cost) in &self.exact_costs {
            builder.set_exact_cost(*column, &cost.fraction()?);
        }
        for (column, bounds) in &self.exact_column_bounds {
            builder.set_exact_column_bounds(*column, bounds.fractions()?);
        }
        for (row, bounds) in &self.exact_row_bounds {
            builder.set_exact_row_bounds(*row, bounds.fractions()?);
        }
        self.blocks.iter().try_fold(0, |row, block| block.add_to(&mut builder, row))?;
        for (j, name) in self.column_names.iter().enumerate() {
            if let Some(name) = name {
                builder.name_column(j, name);
            }
        }
        for (i, name) in self.row_names.iter().enumerate() {
            if let Some(name) = name {
                builder.name_row(i, name);
            }
        }
        Ok(builder)
    }
}

#[pyclass(frozen, eq, module = "orbital_crossover._native")]
#[derive(PartialEq)]
pub struct Model(pub oc::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, parts: Parts<'_>) -> PyResult<Self> {
        let builder = parts.builder()?;
        detached(py, || builder.build()).map(Self)
    }

    #[staticmethod]
    fn read(py: Python<'_>, source: Source<'_>, name: &str, conventions: Option<&str>) -> PyResult<Self> {
        let dialect = conventions.map(parsed).transpose()?;
        match source {
            Source::Text(text) => {
                let text = text.as_bytes();
                detached(py, || oc::Model::read(oc::Source::stream(Interruptible(text), name).dialect(dialect)))
            }
            Source::File(path) => detached(py, || match File::open(&path) {
                Ok(file) => oc::Model::read(oc::Source::stream(Interruptible(file), name).dialect(dialect)),
                // For the library's own account of it.
                Err(_) => oc::Model::read(&path),
            }),
        }
        .map(Self)
    }

    #[staticmethod]
    fn generate(py: Python<'_>, name: String) -> PyResult<Self> {
        abandonable(py, move || oc::generate(&name))?.map(Self).map_err(of_error)
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        detached(py, || oc::Model::from_bytes(bytes)).map(Self)
    }

    fn to_bytes(&self, py: Python<'_>) -> Vec<u8> {
        py.detach(|| self.0.to_bytes())
    }

    fn changed(&self, sense: Option<&str>, conventions: Option<&str>) -> PyResult<Self> {
        let mut model = self.0.clone();
        if let Some(sense) = sense {
            model.set_sense(parsed(sense)?);
        }
        if let Some(dialect) = conventions {
            model.set_dialect(Some(parsed(dialect)?));
        }
        Ok(Self(model))
    }

    fn rounded(&self) -> Self {
        Self(self.0.rounded())
    }

    fn size(&self) -> (usize, usize, usize) {
        (self.0.rows(), self.0.columns(), self.0.nonzeros())
    }

    fn sense(&self) -> &str {
        if self.0.sense() == Sense::Maximize { "max" } else { "min" }
    }

    fn constant(&self) -> f64 {
        self.0.constant()
    }

    fn costs<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        array(py, self.0.costs())
    }

    fn bounds<'py>(&self, py: Python<'py>, of_rows: bool) -> (Array<'py, f64>, Array<'py, f64>) {
        let (lower, upper) = if of_rows { self.0.row_bounds() } else { self.0.column_bounds() };
        (array(py, lower), array(py, upper))
    }

    fn integrality<'py>(&self, py: Python<'py>) -> Array<'py, bool> {
        self.0.integrality().to_vec().into_pyarray(py)
    }

    fn entries<'py>(&self, py: Python<'py>) -> (Array<'py, i64>, Array<'py, i64>, Array<'py, f64>) {
        let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) =
            self.0.entries().map(|(i, j, value)| (i as i64, j as i64, value)).collect();
        (rows.into_pyarray(py), columns.into_pyarray(py), values.into_pyarray(py))
    }

    fn names(&self, of_rows: bool) -> Vec<&str> {
        (0..).map_while(|k| if of_rows { self.0.row_name(k) } else { self.0.column_name(k) }).collect()
    }

    fn write(&self, py: Python<'_>, path: PathBuf, format: Option<&str>) -> PyResult<()> {
        let format = format.map_or(Ok(ModelFormat::for_path(&path)), parsed)?;
        detached(py, || self.0.write(&path, format))
    }

    /// With `by_name`, the model may have changed since the file was written.
    fn read_basis<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        by_name: bool,
    ) -> PyResult<(Array<'py, i32>, Array<'py, i32>)> {
        let matching = |path: &Path| Basis::read_matching(&self.0, path).map(|(basis, _)| basis);
        Ok(codes(py, &detached(py, || if by_name { matching(&path) } else { Basis::read(&self.0, &path) })?))
    }

    fn write_basis(&self, py: Python<'_>, basis: Codes<'_>, path: PathBuf, format: Option<&str>) -> PyResult<()> {
        let (basis, format) =
            (convert::basis(&self.0, &basis)?, format.map_or(Ok(BasisFormat::for_path(&path)), parsed)?);
        detached(py, || basis.write(&self.0, &path, format))
    }

    fn carry_over<'py>(
        &self,
        py: Python<'py>,
        basis: Codes<'_>,
        new: &Self,
    ) -> PyResult<(Array<'py, i32>, Array<'py, i32>)> {
        let basis = convert::basis(&self.0, &basis)?;
        Ok(codes(py, &detached(py, || basis.carried_over(&self.0, &new.0))?.0))
    }

    fn read_point<'py>(&self, py: Python<'py>, path: PathBuf) -> PyResult<(Array<'py, f64>, Option<Array<'py, f64>>)> {
        Ok(convert::guess(py, &detached(py, || Point::read(&self.0, &path))?))
    }

    /// The `ending` is a status, or else a limit.
    fn write_point(
        &self,
        values: Numbers<'_>,
        ending: &str,
        objective: f64,
        path: PathBuf,
        format: &str,
    ) -> PyResult<()> {
        let format = parsed(format)?;
        let (point, status) = (Point::new(values.as_slice()?), choose("status", ending, STATUSES)?);
        detached(values.py(), || point.write_as(&self.0, status, objective, &path, format))
    }

    fn write_partition(
        &self,
        py: Python<'_>,
        columns: Vec<Vec<usize>>,
        rows: Vec<Vec<usize>>,
        path: PathBuf,
    ) -> PyResult<()> {
        detached(py, || oc::Partition::from_classes(&self.0, &columns, &rows)?.write(&self.0, &path))
    }
}
