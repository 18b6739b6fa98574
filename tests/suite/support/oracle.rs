//! HiGHS, as an independent judge.

use std::ffi::CString;
use std::path::Path;
use std::ptr::null_mut;

use highs::{ColProblem, HighsModelStatus, RowProblem};
use orbital_crossover::{Basis, BasisStatus, Model, Point, Sense, Status};

pub fn to_highs(model: &Model, integer: bool) -> highs::Model {
    let mut problem = RowProblem::default();
    let ((lower, upper), (row_lower, row_upper)) = (model.column_bounds(), model.row_bounds());
    let columns: Vec<_> = (0..model.columns())
        .map(|j| {
            problem.add_column_with_integrality(
                model.costs()[j],
                lower[j]..=upper[j],
                integer && model.integrality()[j],
            )
        })
        .collect();
    let mut rows = vec![Vec::new(); model.rows()];
    model.entries().for_each(|(i, j, a)| rows[i].push((columns[j], a)));
    rows.iter().enumerate().for_each(|(i, row)| problem.add_row(row_lower[i]..=row_upper[i], row));
    let mut highs = problem.optimise(if model.sense() == Sense::Maximize {
        highs::Sense::Maximise
    } else {
        highs::Sense::Minimise
    });
    highs.set_option("threads", 1);
    highs
}

/// The status and the optimum of the LP, or of the MIP.
pub fn judge(model: &Model, integer: bool) -> (Status, Option<f64>) {
    let mut highs = to_highs(model, integer);
    highs.set_option("presolve", "off");
    highs.set_option("mip_rel_gap", 0.0);
    let mut solved = highs.solve();
    if solved.status() == HighsModelStatus::Unknown {
        // Its dual simplex cannot always tell infeasible from unbounded. Its primal simplex can.
        let mut highs = to_highs(model, integer);
        highs.set_option("presolve", "off");
        highs.set_option("simplex_strategy", 4);
        solved = highs.solve();
    }
    match solved.status() {
        HighsModelStatus::Optimal => (Status::Optimal, Some(solved.objective_value() + model.constant())),
        HighsModelStatus::Infeasible => (Status::Infeasible, None),
        HighsModelStatus::Unbounded => (Status::Unbounded, None),
        other => panic!("HiGHS ended {other:?}"),
    }
}

/// The optimum of a file, as HiGHS's own reader understands it.
pub fn solve_file(path: &Path) -> f64 {
    let mut highs = ColProblem::default().optimise(highs::Sense::Minimise);
    highs.set_option("threads", 1);
    let name = CString::new(path.to_str().unwrap()).unwrap();
    // SAFETY: the instance is live and the name ends in a zero.
    assert!(
        unsafe { highs_sys::Highs_readModel(highs.as_mut_ptr(), name.as_ptr()) } >= 0,
        "HiGHS cannot read {path:?}"
    );
    let solved = highs.solve();
    assert_eq!(solved.status(), HighsModelStatus::Optimal);
    solved.objective_value()
}

/// The ranges of the costs, and of the rows' bounds.
pub fn ranges(model: &Model) -> [Vec<(f64, f64)>; 2] {
    let mut solved = to_highs(model, false).solve();
    let mut ends = [model.columns(), model.columns(), model.rows(), model.rows()].map(|count| vec![0.0; count]);
    let ([cost_up, cost_down, side_up, side_down], x, k) =
        (ends.each_mut().map(|end| end.as_mut_ptr()), null_mut(), null_mut());
    // SAFETY: there is room for each column and row, and HiGHS skips what is null.
    #[rustfmt::skip]
    let status = unsafe {
        highs_sys::Highs_getRanging(
            solved.as_mut_ptr(), cost_up, x, k, k, cost_down, x, k, k, x, x, k, k, x, x, k, k, side_up, x, k, k, side_down, x, k, k,
        )
    };
    assert_eq!(status, highs_sys::STATUS_OK);
    [0, 2].map(|up| ends[up + 1].iter().copied().zip(ends[up].iter().copied()).collect())
}

/// A first-order method's point, at a tolerance of 1e-4.
pub fn rough_point(model: &Model) -> Point {
    let mut highs = to_highs(model, false);
    highs.set_option("solver", "pdlp");
    highs.set_option("presolve", "off");
    highs.set_option("kkt_tolerance", 1e-4);
    highs.set_option("pdlp_iteration_limit", 100_000);
    let solution = highs.solve().get_solution();
    Point::new(solution.columns()).with_duals(solution.dual_rows())
}

/// Asserts that HiGHS starts from `basis`, makes no iteration, and ends at the same basis.
pub fn assert_accepted(model: &Model, basis: &Basis, context: impl std::fmt::Debug) {
    let mut highs = to_highs(model, false);
    basis.install(&mut highs).unwrap();
    let solved = highs.solve();
    assert_eq!((solved.status(), solved.simplex_iteration_count()), (HighsModelStatus::Optimal, 0), "{context:?}");
    let (mut columns, mut rows) = (vec![0; model.columns()], vec![0; model.rows()]);
    // SAFETY: there is room for a status for each column and row.
    unsafe { highs_sys::Highs_getBasis(solved.as_ptr(), columns.as_mut_ptr(), rows.as_mut_ptr()) };
    for (codes, ours, (lower, upper)) in
        [(columns, basis.columns(), model.column_bounds()), (rows, basis.rows(), model.row_bounds())]
    {
        for (k, code) in codes.into_iter().enumerate() {
            let theirs = [BasisStatus::Lower, BasisStatus::Basic, BasisStatus::Upper, BasisStatus::Zero][code as usize];
            let either_bound = lower[k] == upper[k] && theirs != BasisStatus::Basic && ours[k] != BasisStatus::Basic;
            assert!(
                theirs == ours[k] || either_bound,
                "{context:?}: HiGHS changed {k} from {:?} to {theirs:?}",
                ours[k]
            );
        }
    }
}
