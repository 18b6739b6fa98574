//! Other solvers' points.

use orbital_crossover::{Point, Settings, Source, Symmetry, crossover};

use crate::support::{Folder, assert_close, fixture, input, model};

const FILES: [&str; 5] = ["cplex.sol", "gurobi.attr", "highs.sol", "plain.sol", "scip.sol"];

#[test]
fn each_layout_gives_the_optimum_without_a_warning() {
    let folder = Folder::new();
    for file in FILES {
        let output = folder.shell(&format!("orbx crossover shop.mps --from {file} --json")).exits(0);
        assert_eq!((output.json()["objective"].as_f64(), output.stderr.as_str()), (Some(39.0), ""), "{file}");
        assert_eq!(output.json()["seconds"]["solve"], 0.0);
    }
}

#[test]
fn values_and_duals_are_read_whatever_the_line_ends() {
    let shop = fixture("shop.mps");
    for (file, has_duals) in FILES.into_iter().zip([true, true, true, false, false]) {
        let text = format!(
            "\u{FEFF}{}",
            std::fs::read_to_string(input("points").join(file)).unwrap().replace('\n', "\r\n\r\n")
        );
        let point = Point::read(&shop, Source::stream(text.as_bytes(), file)).unwrap();
        assert_close(point.values()[1], 3.0, file);
        assert_eq!(point.duals().map(|duals| (duals[0] - 2.5).abs() < 1e-8), has_duals.then_some(true), "{file}");
    }
}

#[test]
fn names_left_out_are_zero() {
    let read = |text: &str| {
        Point::read(&fixture("shop.mps"), Source::stream(text.as_bytes(), "point")).unwrap().values().to_vec()
    };
    assert_eq!(read("=obj= 15\ntables 3\nMPS_Rgwood 4\n"), [0.0, 3.0]);
    assert_eq!(
        read("Model status\nOptimal\n# Primal solution values\nFeasible\n# Columns -1 sparse\ntables 3 1\n"),
        [0.0, 3.0]
    );
}

#[test]
fn a_point_that_is_off_gets_a_warning_and_the_optimum() {
    let folder = Folder::new();
    for (point, warning) in
        [("chairs 1\n", "3.6e1 from the optimum"), ("chairs 8\ntables 3.1\n", "row 'wood' by 2.0e-1")]
    {
        folder.write("off.sol", point);
        folder.shell("orbx crossover shop.mps --from off.sol").exits(0).says(warning).says("objective  39");
    }
    folder.write("rough.sol", "chairs 8.001\ntables 3.001\n");
    assert_eq!(folder.shell("orbx crossover shop.mps --from rough.sol").exits(0).stderr, "");
}

#[test]
fn a_bad_point_is_refused_by_name() {
    let folder = Folder::new();
    let (highs, cplex) = (folder.read("highs.sol"), folder.read("cplex.sol"));
    for (point, cause) in [
        ("chairs 8\nstools 1\n".to_owned(), "bad.sol:2: the model has no column 'stools'"),
        ("chairs NaN\n".to_owned(), "column 'chairs': 'NaN'"),
        ("chairs inf\n".to_owned(), "infinite"),
        ("chairs 7,5\n".to_owned(), "7,5"),
        ("chairs 8\nchairs 7\n".to_owned(), "repeated"),
        ("8\n3\n1\n".to_owned(), "wrong length"),
        ("chairs 8\n3\n".to_owned(), "a name and a value"),
        (String::new(), "empty"),
        ("Optimal - objective value 39\n0 chairs 8\n".to_owned(), "bad.sol:2: expected an index"),
        (highs.replace("# Columns 2", "# Columns 3"), "wrong length"),
        (highs.lines().take(8).collect::<Vec<_>>().join("\n"), "cut off"),
        (cplex.replace("tables", "stools"), "bad.sol:15: the model has no column 'stools'"),
        (cplex.replace("</CPLEXSolution>", ""), "cut off"),
    ] {
        folder.write("bad.sol", point);
        folder.shell("orbx crossover shop.mps --from bad.sol").exits(2).says(cause);
    }
    let refusal = |point: Point| crossover(&fixture("shop.mps"), &point, &Settings::default()).unwrap_err().to_string();
    assert!(refusal(Point::new(&[1.0])).contains("wrong length"));
    assert!(refusal(Point::new(&[1.0, 1.0]).with_duals(&[0.0, f64::NAN])).contains("row 'labour'"));
}

#[test]
fn the_cycling_examples_of_beale_and_kuhn_end() {
    let beale = "Minimize\n -0.75 a + 150 b - 0.02 c + 6 d\nSubject To\n 0.25 a - 60 b - 0.04 c + 9 d <= 0\n\
                 0.5 a - 90 b - 0.02 c + 3 d <= 0\n c <= 1\nEnd";
    let kuhn = "Minimize\n -2 a - 3 b + c + 12 d\nSubject To\n -2 a - 9 b + c + 9 d <= 0\n\
                a + 3 b - c - 6 d <= 0\n 2 a + 3 b - c - 12 d <= 2\nEnd";
    for (text, optimum) in [(beale, -0.05), (kuhn, -2.0)] {
        let solution =
            crossover(&model(text), &Point::new(&[0.0; 4]), &Settings::default().symmetry(Symmetry::None)).unwrap();
        assert_close(solution.objective().unwrap(), optimum, text);
        assert!(solution.report().pivots.cleanup > 0);
    }
}

#[test]
fn costs_below_the_tolerance_still_count() {
    let from_zero = |row: &str| {
        let model = model(&format!("Maximize\n 5e-8 x\nSubject To\n {row}\nEnd"));
        crossover(&model, &Point::new(&[0.0, 1.0]), &Settings::default()).unwrap()
    };
    assert_close(from_zero("x + y <= 1e9").objective().unwrap(), 50.0, "bounded");
    assert_eq!(from_zero("x + y >= 1").status(), orbital_crossover::Status::Unbounded);
}

/// The columns that are singletons form a band whose inverse doubles with each row.
#[test]
fn a_structural_block_whose_inverse_explodes_is_not_taken() {
    let (size, mut band) = (1500, orbital_crossover::ModelBuilder::default());
    (0..=size).for_each(|_| _ = band.add_column(1.0, 0.0..));
    (0..size).for_each(|i| _ = band.add_row(3.0..=3.0, &[(i, 1.0), (i + 1, 2.0)]));
    let (model, point) = (band.build().unwrap(), Point::new(&vec![1.0; size + 1]));
    let solution = crossover(&model, &point, &Settings::default()).unwrap();
    assert_close(solution.objective().unwrap(), f64::from(1501) - 2.0 / 3.0, "band");
    assert!(solution.report().pivots.cleanup <= 1);
}
