//! How far a variable may be past a bound, in its own units.

use crate::lp::Lp;
use crate::model::Settings;
use crate::numeric::tolerances::NOISE_SHARE;
use crate::numeric::{Matrix, smallest_nonzero};

/// The primal or the dual LP, as *unknowns* that are chosen and *activities* that follow from them. The primal's are the
/// columns and the rows. The dual's are the rows' duals and the columns' reduced costs, `c − Aᵀy`.
#[derive(Clone, Copy)]
pub(super) struct Orientation<'a> {
    pub lp: &'a Lp,
    pub dual: bool,
    /// A column for each unknown.
    pub matrix: &'a Matrix,
    /// The variables of the first unknown and of the first activity.
    pub unknowns: usize,
    pub activities: usize,
}

impl<'a> Orientation<'a> {
    pub fn new(lp: &'a Lp, dual: bool) -> Self {
        let (matrix, unknowns, activities) =
            if dual { (&lp.by_row, lp.columns(), 0) } else { (&lp.by_column, 0, lp.columns()) };
        Self { lp, dual, matrix, unknowns, activities }
    }

    /// Calls `visit` with the unknown's variable, the activity's variable and the size of each entry.
    fn for_each_entry(&self, mut visit: impl FnMut(usize, usize, f64)) {
        for k in 0..self.matrix.columns() {
            self.matrix.column(k).for_each(|(e, a)| visit(self.unknowns + k, self.activities + e, a.abs()));
        }
    }

    /// The smallest amount of each variable that the data care about: its own bounds or cost, or what moves a neighbour
    /// by as much as that one cares about. It changes as the variable does when a row or a column is rescaled, and is
    /// infinite where no number is near.
    pub fn units(&self) -> Vec<f64> {
        let lp = self.lp;
        let own = |v: usize| smallest_nonzero(if self.dual { [lp.cost[v], 0.0] } else { [lp.lower[v], lp.upper[v]] });
        let mut units: Vec<f64> = (0..lp.variables()).map(own).collect();
        // The second round takes a big-M row's say in its switch to the switch's other rows.
        for _ in 0..2 {
            self.for_each_entry(|k, e, a| units[k] = units[k].min(units[e] / a));
            self.for_each_entry(|k, e, a| units[e] = units[e].min(units[k] * a));
        }
        units
    }

    /// The amount of each variable that moves neither it nor a neighbour by more than 1.
    fn absolute_units(&self) -> Vec<f64> {
        let mut units = vec![1.0_f64; self.lp.variables()];
        self.for_each_entry(|_, e, a| units[e] = units[e].min(a));
        self.for_each_entry(|k, e, a| units[k] = units[k].min(units[e] / a));
        units
    }
}

/// What is put up with beyond rounding.
#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    /// The user's tolerance.
    pub nominal: f64,
    /// Whether it applies in proportion to the data, or only its small absolute share does.
    pub relative: bool,
}

impl Tolerance {
    pub fn of(settings: &Settings) -> Self {
        Self { nominal: settings.tolerance, relative: true }
    }

    /// For integer programs, in which 3 over a budget of 10⁸ is over the budget.
    pub fn strict(settings: &Settings) -> Self {
        Self { nominal: settings.tolerance, relative: false }
    }
}

/// The tolerance of each variable of one side.
pub(crate) struct Leeway {
    share: f64,
    units: Vec<f64>,
    noise: Vec<f64>,
}

impl Leeway {
    pub fn primal(lp: &Lp, tolerance: Tolerance) -> Self {
        Self::new(Orientation::new(lp, false), tolerance)
    }

    pub(super) fn new(side: Orientation<'_>, Tolerance { nominal, relative }: Tolerance) -> Self {
        let noise = side.absolute_units().iter().map(|unit| NOISE_SHARE * nominal * unit).collect();
        let units = if relative { side.units() } else { vec![0.0; side.lp.variables()] };
        Self { share: nominal, units, noise }
    }

    /// The violation that a variable is allowed when its value comes from terms of this `size`.
    pub fn allowed(&self, v: usize, size: f64) -> f64 {
        self.share * size.min(self.units[v]) + self.of_noise(self.noise[v], size)
    }

    /// The conflict that is allowed among these variables, each with its rate, whose terms have this `size`. It is
    /// small only if it is small to every one of them.
    pub(super) fn allowed_among(&self, rates: &[(usize, f64)], size: f64) -> f64 {
        let least = rates.iter().map(|&(v, rate)| rate * self.units[v]).fold(size, f64::min);
        self.share * least + self.of_noise(rates.iter().map(|&(v, rate)| rate * self.noise[v]).sum(), size)
    }

    /// Absolute `noise` counts in full only if the terms are nothing but noise. Otherwise it has to be as small beside them.
    fn of_noise(&self, noise: f64, size: f64) -> f64 {
        if size <= noise { noise } else { noise.min(NOISE_SHARE * self.share * size) }
    }
}
