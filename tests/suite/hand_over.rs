//! Models come from HiGHS and from memory, and HiGHS starts from our basis.

use orbital_crossover::{Basis, BasisStatus, Model, ModelBuilder, Sense, generate};

use crate::support::oracle::{assert_accepted, to_highs};
use crate::support::planted::planted;
use crate::support::{fixture, solved};

#[test]
fn highs_needs_no_iteration_and_keeps_the_basis() {
    let generated = ["cov-10-5-3", "cod-3-5-1", "qap-2-3", "color-7-3-4+shuffle"].map(|name| generate(name).unwrap());
    for (index, model) in generated.into_iter().chain((0..300).map(|seed| planted(seed, false))).enumerate() {
        let solution = solved(&model);
        if solution.proof().is_none() && model.nonzeros() > 0 {
            assert_accepted(&model, solution.basis().unwrap(), index);
        }
    }
}

#[test]
fn a_model_comes_back_from_highs() {
    let model = planted(7, true);
    let back = Model::from_highs(&to_highs(&model, true)).unwrap();
    assert_eq!((back.costs(), back.sense(), back.integrality()), (model.costs(), model.sense(), model.integrality()));
    assert_eq!((back.column_bounds(), back.row_bounds()), (model.column_bounds(), model.row_bounds()));
    assert!(back.entries().eq(model.entries()));
}

#[test]
fn names_and_implicit_integers_come_back_as_in_python() {
    let mut highs = to_highs(&fixture("shop.mps"), false);
    // SAFETY: the model has these columns and rows, and the names end in a zero.
    unsafe {
        highs_sys::Highs_passColName(highs.as_mut_ptr(), 1, c"tables".as_ptr());
        highs_sys::Highs_passRowName(highs.as_mut_ptr(), 0, c"wood".as_ptr());
        highs_sys::Highs_passRowName(highs.as_mut_ptr(), 1, c"wood".as_ptr());
        highs_sys::Highs_changeColIntegrality(highs.as_mut_ptr(), 0, highs_sys::kHighsVarTypeImplicitInteger);
    }
    let model = Model::from_highs(&highs).unwrap();
    assert_eq!([model.column_name(0), model.column_name(1), model.row_name(1)], ["c0", "tables", "r1"].map(Some));
    assert_eq!(model.integrality(), [false; 2]);
}

#[test]
fn a_basis_of_another_size_is_not_installed() {
    let error = Basis::new(&[BasisStatus::Basic], &[]).install(&mut to_highs(&fixture("shop.mps"), false)).unwrap_err();
    assert!(error.to_string().contains("wrong length"));
}

fn shop(edit: impl FnOnce(&mut ModelBuilder)) -> Result<Model, String> {
    let mut builder = ModelBuilder::new(Sense::Maximize);
    builder.add_column(3.0, 0.0..=8.0);
    builder.add_column(5.0, 0.0..);
    builder.add_row(..=14.0, &[]);
    builder.add_row(..=18.0, &[]);
    edit(&mut builder);
    builder.build().map_err(|error| error.to_string())
}

#[test]
fn compressed_columns_give_values_duals_and_reduced_costs() {
    let solution =
        solved(&shop(|b| b.add_compressed_columns(&[0, 2, 4], &[1, 0, 0, 1], &[1.0, 1.0, 2.0, 3.0])).unwrap());
    assert_eq!((solution.values().unwrap(), solution.activities().unwrap()), (&[8.0, 3.0][..], &[14.0, 17.0][..]));
    assert_eq!((solution.duals().unwrap(), solution.reduced_costs().unwrap()), (&[2.5, 0.0][..], &[0.5, 0.0][..]));
    assert_eq!(solution.basis().unwrap().rows(), [BasisStatus::Upper, BasisStatus::Basic]);
}

#[test]
fn bad_data_in_memory_is_an_error() {
    let refusals = [
        (shop(|b| b.add_triplets(&[(2, 0, 1.0)])), "outside"),
        (shop(|b| b.add_triplets(&[(usize::MAX, 0, 1.0)])), "limit"),
        (shop(|b| b.add_triplets(&[(0, 1, f64::NAN)])), "column 'c1' in row 'r0' is NaN"),
        (shop(|b| b.add_compressed_columns(&[0, 3], &[0], &[1.0])), "column starts"),
        (shop(|b| _ = b.add_column(f64::INFINITY, ..)), "cost"),
        (shop(|b| _ = b.add_column(0.0, f64::INFINITY..)), "hold no number"),
        (shop(|b| b.name_row(5, "r")), "no row 5"),
        (shop(|b| b.name_column(0, "a\nb")), "cannot be a name"),
        (shop(|b| (0..2).for_each(|j| b.name_column(j, "x"))), "twice"),
    ];
    for (result, cause) in refusals {
        assert!(result.as_ref().is_err_and(|error| error.contains(cause)), "{cause}: {result:?}");
    }
}
