//! How far a variable may be past a bound, in its own units.

use crate::lp::Lp;
use crate::model::Settings;
use crate::numeric::tolerances::{NEGLIGIBLE_SHARE, NOISE_SHARE};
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

    /// A variable's own numbers in this LP: its bounds in the primal, or its cost in the dual.
    fn own(&self, v: usize) -> [f64; 2] {
        if self.dual { [self.lp.cost[v], 0.0] } else { [self.lp.lower[v], self.lp.upper[v]] }
    }

    /// The smallest amount of each variable that the data care about: its own bounds or cost, or what moves a neighbour
    /// by as much as that one cares about. It changes as the variable does when a row or a column is rescaled, and is
    /// infinite where no number is near.
    pub fn units(&self) -> Vec<f64> {
        let mut units: Vec<f64> = (0..self.lp.variables()).map(|v| smallest_nonzero(self.own(v))).collect();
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

/// The tolerance of each variable of the primal or of the dual LP.
pub(crate) struct Leeway {
    share: f64,
    units: Vec<f64>,
    units_at_zero: Vec<f64>,
    /// The amount of each variable that is too small to mean anything.
    tiny: Vec<f64>,
    /// The share of that amount which the data's own noise can account for: numbers that should be zero, and are tiny.
    noise: f64,
}

impl Leeway {
    pub fn primal(lp: &Lp, tolerance: Tolerance) -> Self {
        Self::new(Orientation::new(lp, false), tolerance)
    }

    pub(super) fn new(orientation: Orientation<'_>, Tolerance { nominal, relative }: Tolerance) -> Self {
        let (lp, all) = (orientation.lp, 0..orientation.lp.variables());
        let tiny: Vec<f64> = orientation.absolute_units().iter().map(|unit| NOISE_SHARE * nominal * unit).collect();
        let shares = all.clone().flat_map(|v| orientation.own(v).map(|number| number.abs() / tiny[v]));
        let noise = (shares.filter(|&share| share <= 1.0).fold(0.0, f64::max) / NEGLIGIBLE_SHARE).min(1.0);
        let units = if relative { orientation.units() } else { vec![0.0; lp.variables()] };
        // A value of −10 is not zero to anybody, however large the numbers beside it are.
        let at_zero = |v: usize| match v.checked_sub(lp.columns()) {
            _ if orientation.dual || !relative => units[v],
            Some(row) => units[v].min(smallest_nonzero(lp.by_row.column(row).map(|(_, a)| a))),
            None => units[v].min(1.0),
        };
        Self { share: nominal, units_at_zero: all.map(at_zero).collect(), units, tiny, noise }
    }

    fn unit(&self, v: usize, bound: f64) -> f64 {
        if bound == 0.0 { self.units_at_zero[v] } else { self.units[v] }
    }

    /// How far a variable may be past `bound` when its value comes from terms of this `size`.
    pub fn allowed(&self, v: usize, bound: f64, size: f64) -> f64 {
        self.share * size.min(self.unit(v, bound)) + self.of_tiny(self.tiny[v], size)
    }

    /// The conflict that is allowed among these variables, each with its rate and its bound. It is small only if it is
    /// small to every one of them, or if their bounds are nothing but noise.
    pub(super) fn allowed_among(&self, bounds: &[(usize, f64, f64)]) -> f64 {
        if bounds.iter().all(|&(v, _, bound)| bound.abs() <= self.tiny[v]) {
            return f64::INFINITY;
        }
        let size: f64 = bounds.iter().map(|&(_, rate, bound)| rate * bound.abs()).sum();
        let least = bounds.iter().map(|&(v, rate, bound)| rate * self.unit(v, bound)).fold(size, f64::min);
        let tiny: f64 = bounds.iter().map(|&(v, rate, _)| rate * self.tiny[v]).sum();
        self.share * least + tiny.min(NOISE_SHARE * self.share * size)
    }

    /// A `tiny` amount is allowed if it is as tiny beside the terms, or if noise in the data can account for it.
    fn of_tiny(&self, tiny: f64, size: f64) -> f64 {
        tiny.min((NOISE_SHARE * self.share * size).max(self.noise * tiny))
    }
}
