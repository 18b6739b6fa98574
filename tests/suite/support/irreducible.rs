//! A conflict, held to solves of its own.

use orbital_crossover::{Conflict, EditableModel, Model, Settings, Status};

#[track_caller]
pub fn assert_irreducible(model: &Model, found: &Conflict, context: impl std::fmt::Debug) {
    let (part, mut plan) = (found.model(), EditableModel::new(found.model().clone()));
    let status = |plan: &mut EditableModel| plan.solve(&Settings::default()).unwrap().status();
    assert_eq!((found.is_irreducible(), status(&mut plan)), (true, Status::Infeasible), "{context:?}");
    let ((lower, upper), (row_lower, row_upper)) = (part.column_bounds(), part.row_bounds());
    let bounds = lower.iter().chain(upper).filter(|bound| bound.is_finite()).count();
    assert_eq!((part.rows(), bounds), (found.rows().len(), found.lower().len() + found.upper().len()), "{context:?}");
    for (i, &row) in found.rows().iter().enumerate() {
        assert_eq!((part.row_name(i), row_lower[i]), (model.row_name(row), model.row_bounds().0[row]), "{context:?}");
        plan.set_row_bounds(i, ..).unwrap();
        assert_eq!(status(&mut plan), Status::Optimal, "{context:?}: row {row}");
        plan.set_row_bounds(i, row_lower[i]..=row_upper[i]).unwrap();
    }
    for (columns, is_upper) in [(found.lower(), false), (found.upper(), true)] {
        for &column in columns {
            let j = part.find_column(model.column_name(column).unwrap()).unwrap();
            let without = if is_upper { lower[j]..=f64::INFINITY } else { f64::NEG_INFINITY..=upper[j] };
            plan.set_column_bounds(j, without).unwrap();
            assert_eq!(status(&mut plan), Status::Optimal, "{context:?}: column {column}");
            plan.set_column_bounds(j, lower[j]..=upper[j]).unwrap();
        }
    }
}
