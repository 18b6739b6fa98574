//! Models that a program gives in fractions.

use orbital_crossover::{EditableModel, Fraction, Model, ModelBuilder, ModelFormat, Sense, Settings, solve};

fn fraction(text: &str) -> Fraction {
    text.parse().unwrap()
}

fn optimum(model: &Model) -> String {
    let solution = solve(model, &Settings::default().exact(true)).unwrap();
    solution.exact_objective().map_or(solution.status().to_string(), |objective| objective.to_string())
}

/// Maximise `x/7 + 1/11` subject to `x/3 ≤ 2/3` and `1/9 ≤ x`.
fn thirds() -> Model {
    let mut builder = ModelBuilder::new(Sense::Maximize);
    let (x, row) = (builder.add_column(0.0, ..), builder.add_row(.., &[]));
    builder.set_exact_constant(&fraction("1/11"));
    builder.set_exact_cost(x, &fraction("1/7"));
    builder.set_exact_column_bounds(x, fraction("1/9")..);
    builder.set_exact_row_bounds(row, ..=fraction("2/3"));
    builder.add_exact_triplets(&[(row, x, fraction("1/3"))]);
    builder.build().unwrap()
}

#[test]
fn fractions_are_kept_in_either_sense_and_in_bytes() {
    let mut model = Model::from_bytes(&thirds().to_bytes()).unwrap();
    assert_eq!((optimum(&model).as_str(), model.costs()), ("29/77", &[1.0 / 7.0][..]));
    model.set_sense(Sense::Minimize);
    assert_eq!(optimum(&model), "74/693");
    assert!(
        model.to_bytes().starts_with(b"orbx model 2\n") && model.rounded().to_bytes().starts_with(b"orbx model 1\n")
    );
}

#[test]
fn entries_in_one_place_add_up_exactly() {
    let inverse = |doubles: &[f64], fractions: &[&str]| {
        let mut builder = ModelBuilder::new(Sense::Minimize);
        let x = builder.add_column(1.0, 0.0..);
        let row = builder.add_row(1.0.., &doubles.iter().map(|&a| (x, a)).collect::<Vec<_>>());
        fractions.iter().for_each(|a| builder.add_exact_triplets(&[(row, x, fraction(a))]));
        builder.build().map_or_else(|error| error.to_string(), |model| optimum(&model))
    };
    assert_eq!(inverse(&[0.1, 0.2], &["1/3"]), "30/19");
    assert_eq!(inverse(&[1.0, 1e-17], &[]), "100000000000000000/100000000000000001");
    assert_eq!(inverse(&[-1.0], &["1/3", "2/3"]), "infeasible");
    assert!(inverse(&[f64::NAN], &["1/3"]).contains("NaN"));
}

#[test]
fn edits_take_fractions_and_doubles_replace_them() {
    let mut plan = EditableModel::new(thirds());
    let y = plan.add_exact_column(None, &fraction("1/3"), ..=fraction("1/13"), &[(0, fraction("1/9"))]).unwrap();
    assert_eq!(optimum(plan.model()), "57/143");
    let row = plan.add_exact_row(None, ..=fraction("1/17"), &[(y, fraction("1/3")), (y, fraction("2/3"))]).unwrap();
    plan.set_exact_cost(0, &fraction("0")).unwrap();
    plan.set_exact_column_bounds(0, fraction("0")..).unwrap();
    assert_eq!(optimum(plan.clone().model()), "62/561");
    plan.set_row_bounds(row, ..=0.05).unwrap();
    assert_eq!(optimum(plan.model()), "71/660");
    assert!(plan.add_exact_row(None, .., &[(y, fraction("1e30"))]).is_err() && plan.rows() == 2);
}

#[test]
fn a_fraction_in_no_place_is_refused() {
    let edits: [fn(&mut ModelBuilder); 4] = [
        |builder| builder.set_exact_cost(0, &fraction("1/3")),
        |builder| builder.set_exact_column_bounds(0, ..),
        |builder| builder.set_exact_row_bounds(0, ..),
        |builder| builder.add_exact_triplets(&[(0, 0, fraction("1/3"))]),
    ];
    for edit in edits {
        let mut builder = ModelBuilder::default();
        edit(&mut builder);
        assert!(builder.build().is_err());
    }
}

#[test]
fn only_the_rounded_model_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("thirds.mps");
    assert!(thirds().write(&path, ModelFormat::Mps).unwrap_err().to_string().contains("fraction") && !path.exists());
    thirds().rounded().write(&path, ModelFormat::Mps).unwrap();
    assert_eq!(optimum(&Model::read(&path).unwrap()), optimum(&thirds().rounded()));
}
