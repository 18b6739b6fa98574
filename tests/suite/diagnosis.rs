//! Why a model does not fold, and solving the folded LP elsewhere, through the command line.

use orbital_crossover::{Change, Model, ModelBuilder, ModelFormat, Settings, diagnose, generate};

use crate::support::{Folder, assert_close, random_cover};

/// The generated model with these costs, and these rows at its end, which have no names that tell them apart.
fn edited(name: &str, cost: impl Fn(usize, f64) -> f64, extra: &[Vec<(usize, f64)>]) -> Model {
    let (model, mut builder) = (generate(name).unwrap(), ModelBuilder::default());
    model.costs().iter().enumerate().for_each(|(j, &c)| _ = builder.add_column(cost(j, c), 0.0..=1.0));
    let (lower, upper) = model.row_bounds();
    (0..model.rows()).for_each(|i| _ = builder.add_row(lower[i]..=upper[i], &[]));
    builder.add_triplets(&model.entries().collect::<Vec<_>>());
    extra.iter().for_each(|terms| _ = builder.add_row(0.0.., terms));
    builder.build().unwrap()
}

fn causes(model: &Model) -> Vec<(Change, usize)> {
    let found = diagnose(model, &Settings::default()).unwrap().unwrap();
    found.into_iter().skip(3).map(|what_if| (what_if.change, what_if.column_classes)).collect()
}

fn ordered_bins() -> Model {
    let ordering: Vec<_> = (0..19).map(|b| vec![(600 + b, 1.0), (601 + b, -1.0)]).collect();
    edited("binpack-30-20", |_, cost| cost, &ordering)
}

#[test]
fn costs_ordering_rows_and_stray_rows_are_blamed_and_nothing_else() {
    assert_eq!(causes(&edited("cov-9-4-3", |j, _| 1.0 + j as f64, &[])), [(Change::NoCosts, 1)]);
    let ordered = ordered_bins();
    let rows = (ordered.rows() - 19..ordered.rows()).collect();
    assert_eq!(causes(&ordered), [(Change::NoRows(rows), 6), (Change::NoCoefficients, 40)]);
    let all = (0..126).map(|j| (j, 1.0)).collect();
    let stray = [vec![(0, 1.0), (17, 2.0), (90, 3.0)], all, vec![(5, 1.0), (60, -1.0)], vec![(33, 4.0), (101, 7.0)]];
    assert_eq!(
        causes(&edited("cov-9-4-3", |_, cost| cost, &stray)).first(),
        Some(&(Change::NoRows(vec![84, 86, 87]), 1))
    );
    assert_eq!(causes(&generate("cov-9-4-3+flip").unwrap()), []);
    assert_eq!(causes(&random_cover(1, (60, 90, 5), 9.0, Default::default())), []);
}

#[test]
fn fold_tells_the_sizes_the_gains_and_the_causes() {
    let folder = Folder::new();
    let json = folder.shell("orbx generate cov-7-3-2+flip+noise m.mps -q && orbx fold m.mps --json").exits(0).json();
    let keys =
        ["with_rounding", "with_reflections", "with_both"].map(|key| json[key]["column_classes"].as_u64().unwrap());
    assert!(keys[0] > 10 && keys[1] == 35 && keys[2] == 1, "{json}");
    assert_eq!(json["column_class_sizes"].to_string(), r#"[{"size":1,"classes":35}]"#);
    folder.shell("orbx fold m.mps").says("35 of size 1").says("both would leave 1 rows, 1 columns");
    ordered_bins().write(folder.path("bins.lp"), ModelFormat::Lp).unwrap();
    folder.shell("orbx fold bins.lp").says("without these 19 rows, 620 columns would fall into 6 classes");
    assert_eq!(folder.shell("orbx fold bins.lp --json").json()["causes"][0]["rows"].as_array().unwrap().len(), 19);
}

#[test]
fn explain_does_not_solve_a_large_model_with_no_symmetry() {
    let folder = Folder::new();
    random_cover(1, (600, 900, 4), 9.0, Default::default()).write(folder.path("m.mps"), ModelFormat::Mps).unwrap();
    assert!(!folder.shell("orbx explain m.mps").exits(0).says("too little symmetry").stdout.contains("optimal"));
    folder.shell("orbx explain m.mps --basis b && orbx check m.mps b").exits(0).says("certified optimal");
}

#[test]
fn a_point_of_the_written_fold_gives_the_originals_basis_without_highs() {
    let folder = Folder::new();
    for (name, flags, file) in
        [("qap-2-3", "", "f.lp"), ("binpack-20-9+flip+noise", "--symmetry signed --round 1e-9", "f.mps")]
    {
        folder.shell(&format!("orbx generate {name} m.mps && orbx fold m.mps {flags} -o {file}")).exits(0);
        let small = folder.shell(&format!("orbx solve {file} --solution p.sol --json")).exits(0).json();
        let run =
            folder.shell(&format!("orbx crossover m.mps --from p.sol --folded {flags} --basis b --json")).exits(0);
        assert_close(run.json()["objective"].as_f64().unwrap(), small["objective"].as_f64().unwrap(), name);
        assert!(run.stderr.is_empty() && run.json()["method"].is_null() && run.json()["pivots"]["cleanup"] == 0);
        folder.shell("orbx check m.mps b").exits(0);
    }
    folder.shell("orbx crossover m.mps --from p.sol --folded").exits(2).says("p.sol").says("the same flags");
}

#[test]
fn a_partition_of_one_kind_is_completed_and_an_empty_one_refused() {
    let folder = Folder::new();
    for classes in ["x1 x2 x3 x6\nx4 x5 x7 x8\n", "c1 c2 c3 c6\nc4 c5 c7 c8\n"] {
        folder.write("p.txt", classes);
        let run = folder.shell("orbx fold rook.lp --partition p.txt --json").exits(0);
        assert!(run.stderr.is_empty() && run.json()["column_classes"] == 3 && run.json()["row_classes"] == 4);
    }
    folder.write("p.txt", "# nothing\n\n");
    folder.shell("orbx solve rook.lp --partition p.txt").exits(2).says("p.txt").says("no class");
}
