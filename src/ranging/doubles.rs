//! Ranging in twice a double's precision. The primal LP gives the ranges of the rows' bounds, and the dual those of the
//! costs.

use super::rules::{Activity, Range, row_range};
use super::system::{Diverged, Sum, System};
use super::walk::{Graph, Walk};
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::{DECIMAL_ERROR, FEW_ULPS};
use crate::numeric::{Matrix, NONE, Packed, Submatrix, Wide};
use crate::runtime::{Control, Limit, threads};

/// A direction with this many entries is worth deriving its neighbours from.
const LONG: usize = 64;

/// Why doubles give no ranges.
enum Stop {
    Limit(Limit),
    NearlySingular,
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Diverged> for Stop {
    fn from(_: Diverged) -> Self {
        Self::NearlySingular
    }
}

/// The ranges of the costs, which are minimised, and then of the rows' bounds. `None` if the basis is too near to singular.
pub(crate) fn ranges_in_doubles(
    lp: &Lp,
    statuses: &[BasisStatus],
    control: &Control,
) -> Result<Option<Vec<Range<f64>>>, Limit> {
    match threads::join(|| cost_ranges(lp, statuses, control), || bound_ranges(lp, statuses, control)) {
        (Ok(costs), Ok(bounds)) => Ok(Some([costs, bounds].concat())),
        (Err(Stop::Limit(limit)), _) | (_, Err(Stop::Limit(limit))) => Err(limit),
        _ => Ok(None),
    }
}

/// The unknowns are the duals `y`, and each column has the form `aᵀy − c`, which is its reduced cost negated.
fn cost_ranges(lp: &Lp, statuses: &[BasisStatus], control: &Control) -> Result<Vec<Range<f64>>, Stop> {
    let (n, Submatrix { columns, rows }) = (lp.columns(), lp.structural_block(statuses));
    let dual_bounds = |v: usize| statuses[v].dual_bounds(lp.lower[v], lp.upper[v]);
    let unknown = |&i: &u32| Unknown { line: i as usize, bounds: dual_bounds(n + i as usize).into() };
    let form = |j: usize| {
        let (least, most) = dual_bounds(j);
        Form { constant: Sum::of(-lp.cost[j]), bounds: [-most, -least] }
    };
    let mut vertex = Vertex::new(&lp.by_row, rows.iter().map(unknown), &columns, (0..n).map(form), control)?;
    let range = |j: usize| {
        control.check_at(j)?;
        // A higher cost lowers the column's own form, and if that is an equation, the others make up for it.
        let steps = if statuses[j] == BasisStatus::Basic {
            vertex.longest_steps(j, control)?
        } else {
            let [falling, rising] = vertex.rooms_of_form(j);
            [rising, falling]
        };
        Ok(ends(lp.cost[j], steps))
    };
    (0..n).map(range).collect()
}

/// The unknowns are the basic columns. A nonbasic row has the form `a·x − bound`, and a basic one `a·x`.
fn bound_ranges(lp: &Lp, statuses: &[BasisStatus], control: &Control) -> Result<Vec<Range<f64>>, Stop> {
    let (n, Submatrix { columns, rows }) = (lp.columns(), lp.structural_block(statuses));
    let (bounds, held) =
        (|v: usize| [lp.lower[v], lp.upper[v]], |v: usize| statuses[v].value(lp.lower[v], lp.upper[v]));
    let unknown = |&j: &u32| Unknown { line: j as usize, bounds: bounds(j as usize) };
    let form = |i: usize| {
        let mut constant = Sum::of(-held(n + i));
        for (j, a) in lp.by_row.column(i).filter(|&(j, _)| held(j) != 0.0) {
            let bound = Sum::of(held(j));
            constant.add_product(&Sum::of(a), bound.value);
            constant.error += a.abs() * bound.error;
        }
        Form { constant, bounds: bounds(n + i) }
    };
    let mut vertex = Vertex::new(&lp.by_column, columns.iter().map(unknown), &rows, (0..lp.rows()).map(form), control)?;
    let range = |i: usize| {
        control.check_at(i)?;
        let (v, value) = (n + i, vertex.values_of_forms[i]);
        let activity = || {
            let value = value.max(lp.lower[v]).min(lp.upper[v]);
            Activity { value, is_nearer_to_upper: lp.upper[v] - value < value - lp.lower[v] }
        };
        let finite = bounds(v).map(|bound| Some(bound).filter(|bound| bound.is_finite()));
        row_range(statuses[v], finite, activity, || Ok(ends(held(v), vertex.longest_steps(i, control)?)))
    };
    (0..lp.rows()).map(range).collect()
}

/// The ends of a step down and of a step up from `origin`.
fn ends(origin: f64, [down, up]: Range<Wide>) -> Range<f64> {
    let end = |step: Wide, sign: f64| {
        let end = Sum::of(origin).value.plus_product(sign, step).value();
        if end.abs() <= DECIMAL_ERROR * origin.abs() { 0.0 } else { end }
    };
    [down.map(|step| end(step, -1.0)), up.map(|step| end(step, 1.0))]
}

struct Unknown {
    /// Its column of the matrix.
    line: usize,
    bounds: [f64; 2],
}

/// A row of the matrix times the unknowns, plus a constant.
struct Form {
    constant: Sum,
    bounds: [f64; 2],
}

/// The primal or the dual solution of a basis.
struct Vertex {
    system: System,
    /// Each form's variable in the system, and its value.
    variables_of_forms: Vec<u32>,
    values_of_forms: Vec<f64>,
    /// How far each variable of the system may fall, and rise.
    rooms: Vec<Range<Wide>>,
    graph: Graph,
    /// For each equation, whether it has been solved for or walked through; and the longest steps that walks have found.
    seen: Vec<bool>,
    derived: Vec<Option<Range<Wide>>>,
}

impl Vertex {
    /// The point at which the forms that are listed as `equations` are zero.
    fn new(
        matrix: &Matrix,
        unknowns: impl Iterator<Item = Unknown>,
        equations: &[u32],
        forms: impl Iterator<Item = Form>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (k, mut variables_of_forms) = (equations.len(), vec![NONE; matrix.rows()]);
        equations.iter().zip(k as u32..).for_each(|(&e, v)| variables_of_forms[e as usize] = v);
        variables_of_forms.iter_mut().filter(|v| **v == NONE).zip(2 * k as u32..).for_each(|(slot, v)| *slot = v);
        let (mut columns, mut bounds) = (Packed::default(), vec![[0.0; 2]; k + matrix.rows()]);
        for (j, unknown) in unknowns.enumerate() {
            columns.push_line(matrix.column(unknown.line).map(|(e, a)| (variables_of_forms[e] as usize - k, a)));
            bounds[j] = unknown.bounds;
        }
        let mut system = System::new(&columns, matrix.rows() - k, control)?.ok_or(Stop::NearlySingular)?;
        system.solve_roughly(forms.zip(&variables_of_forms).map(|(form, &v)| {
            bounds[v as usize] = form.bounds;
            (v as usize, form.constant)
        }));
        system.refine()?;
        system.estimate_errors();
        let room = |v: usize, bound: f64, sign: f64| {
            let bound = Sum::of(Some(bound).filter(|bound| bound.is_finite())?);
            let room = bound.value.plus_product(-1.0, system.value(v)).normalised().scaled(sign);
            Some(if room.value() > system.error(v) + bound.error { room } else { Wide::default() })
        };
        let rooms = bounds.iter().enumerate().map(|(v, bounds)| [room(v, bounds[0], -1.0), room(v, bounds[1], 1.0)]);
        let value = |v: usize| Some(system.value(v).value()).filter(|x| x.abs() > system.error(v)).unwrap_or(0.0);
        let values_of_forms = variables_of_forms.iter().map(|&v| value(v as usize)).collect();
        let (graph, seen, derived) = (Graph::of(&system), vec![false; k], vec![None; k]);
        Ok(Self { rooms: rooms.collect(), graph, seen, derived, values_of_forms, variables_of_forms, system })
    }

    fn rooms_of_form(&self, form: usize) -> Range<Wide> {
        self.rooms[self.variables_of_forms[form] as usize]
    }

    /// How far the form of an equation may fall, and rise, while the other equations hold and no bound is passed.
    fn longest_steps(&mut self, form: usize, control: &Control) -> Result<Range<Wide>, Stop> {
        let equation = self.variables_of_forms[form] as usize - self.seen.len();
        if let Some(steps) = self.derived[equation] {
            return Ok(steps);
        }
        let steps = self.solve_for(equation)?;
        if self.system.support() >= LONG && !self.seen[equation] && self.graph.leads_far(equation, &self.seen) {
            self.walk_from(equation, control)?;
        }
        self.seen[equation] = true;
        Ok(steps)
    }

    /// Derives the steps of other equations from the direction of this one, which has just been solved for.
    fn walk_from(&mut self, equation: usize, control: &Control) -> Result<(), Stop> {
        let root = self.graph.shortest_from(equation, &self.system, |other| !self.seen[other]);
        if root != equation {
            self.derived[root] = Some(self.solve_for(root)?);
        }
        self.system.refine()?;
        self.system.estimate_errors();
        self.seen[root] = true;
        let found = |other: usize, steps| self.derived[other] = Some(steps);
        Ok(Walk::new(&self.system, &self.rooms).run(&self.graph, root, &mut self.seen, found, control)?)
    }

    /// The longest steps of an equation, by a solve.
    fn solve_for(&mut self, equation: usize) -> Result<Range<Wide>, Diverged> {
        self.system.solve_roughly([(self.seen.len() + equation, Sum::of(-1.0))]);
        let clear = |vertex: &Self| vertex.ratio_tests(|v| vertex.system.is_clear(v));
        if clear(self) == [Some(Wide::default()); 2] {
            return Ok([Some(Wide::default()); 2]);
        }
        self.system.refine()?;
        let steps = clear(self);
        if steps == self.ratio_tests(|_| true) {
            return Ok(steps);
        }
        self.system.estimate_errors();
        Ok(self.ratio_tests(|v| self.system.is_nonzero(v)))
    }

    /// The longest step down and the longest step up, among the variables that `counts` accepts.
    fn ratio_tests(&self, counts: impl Fn(usize) -> bool) -> Range<Wide> {
        let mut steps = [None::<Wide>; 2];
        for (v, rate) in self.system.nonzeros().filter(|&(v, _)| counts(v)) {
            let speed = rate.normalised().scaled(rate.value().signum());
            for (room, rises) in self.rooms[v].into_iter().zip([false, true]) {
                let step = &mut steps[usize::from((rate.value() > 0.0) == rises)];
                // Doubles rule most variables out. Where they tie, the cancellation in the range's end may show the rest.
                let reach = step.map_or(f64::MAX, |step| step.value() * (1.0 + FEW_ULPS));
                let Some(room) = room.filter(|room| room.value() / speed.value() < reach) else { continue };
                let own = room.over(speed);
                if step.is_none_or(|step| own.plus_product(-1.0, step).value() < 0.0) {
                    *step = Some(own);
                }
            }
        }
        steps
    }
}
