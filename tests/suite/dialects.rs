//! Other solvers' files are read as they mean them, and ours are written as they need them.

use orbital_crossover::{Basis, BasisFormat, Dialect, Model, ModelFormat, Point, Source};

use crate::support::planted::planted;
use crate::support::{Folder, assert_close, fixture, input, model, solved};

const DIALECTS: [Dialect; 4] = [Dialect::Gurobi, Dialect::Cplex, Dialect::Xpress, Dialect::Clp];
const LATIN: &[u8] = b"Maximize\n 3 th\xE9 + 5 caf\xE9 + 4\nSubject To\n b\xFBche: th\xE9 + 2 caf\xE9 <= 14\nBounds\n th\xE9 <= 8\nEnd\n";

#[test]
fn every_file_gives_its_expected_result() {
    let (folder, table) = (Folder::new(), std::fs::read_to_string(input("dialects/expected.tsv")).unwrap());
    for row in table.lines().skip(1) {
        let [command, expected, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let output = folder.shell(&format!("orbx {command} --json"));
        if let Some(cause) = expected.strip_prefix("error:") {
            output.exits(2).says(cause);
            continue;
        }
        assert_eq!(output.stderr.is_empty(), command != "solve minus.lp", "{command}: {}", output.stderr);
        let objective = output.exits(0).json()["objective"].as_f64().unwrap();
        expected.parse().into_iter().for_each(|expected| assert_close(objective, expected, command));
    }
}

#[test]
fn what_is_ambiguous_names_the_flag_and_a_typing_error_stays_one() {
    let folder = Folder::new();
    folder.shell("orbx solve minus.lp").exits(0).says("minus.lp:5: 'y-x'").says("--dialect gurobi");
    assert_eq!(folder.shell("orbx solve minus.lp --dialect cplex").exits(0).stderr, "");
    folder.shell("orbx solve hyphen.lp --dialect cplex").exits(0).says("objective  48");
    folder.shell("orbx check ranged.mps ranged-xpress.bas").exits(1).says("--dialect xpress");
    folder.write("free.lp", folder.read("cbc-free.lp").replace("\\Problem name", "\\"));
    folder.shell("orbx solve free.lp").exits(2).says("free.lp:10").says("--dialect");
    folder.shell("orbx solve free.lp --dialect gurobi").exits(0).says("objective  3.5");
    folder.shell("orbx solve free.lp --dialect cplex").exits(0).says("objective  -20");
    folder.write("xpress.lp", folder.read("cbc-free.lp").replace("negative", "negative\n\\FICO Xpress v9"));
    folder.shell("orbx solve xpress.lp").exits(0).says("objective  -20");
    folder.write("typo.mps", folder.read("idle-soplex.mps").replace("MPSDATA", "mine"));
    folder.shell("orbx solve typo.mps").exits(2).says("'idle' is not in COLUMNS");
}

fn points() -> impl Iterator<Item = (String, String)> {
    let names = input("dialects").read_dir().unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let names = names.filter(|name| name.starts_with("depot") && !name.ends_with(".mps") && !name.ends_with(".mst"));
    names.map(|name| (std::fs::read_to_string(input("dialects").join(&name)).unwrap(), name))
}

#[test]
fn each_layout_gives_its_values_and_duals_and_no_part_of_it_is_misread() {
    let (depot, mut count) = (fixture("dialects/depot.mps"), 0);
    for (text, name) in points() {
        let point = Point::read(&depot, Source::stream(text.replace('\n', "\r\n").as_bytes(), &name)).unwrap();
        let (values, duals) = (point.values(), point.duals().unwrap_or(&[3.0, -1.0, 0.0]));
        let errors =
            [values[0] + values[1] - 8.0, values[2] - 2.0, values[3], duals[0] - 3.0, duals[1] + 1.0, duals[2]];
        assert!(errors.iter().all(|error| error.abs() < 1e-5), "{name}: {point:?}");
        assert_eq!(point.duals().is_none(), name == "depot-vector.txt", "{name}");
        // CLP's and a CSV may leave out zeros, so nothing shows where they are cut off.
        for lines in (0..text.lines().count()).filter(|_| !name.contains("clp") && !name.contains("csv")) {
            let part = text.lines().take(lines).collect::<Vec<_>>().join("\n");
            assert!(
                Point::read(&depot, Source::stream(part.as_bytes(), &name))
                    .ok()
                    .is_none_or(|part| part.values() == values),
                "{name}: {lines}"
            );
        }
        count += 1;
    }
    assert_eq!(count, 10);
}

#[test]
fn only_a_file_that_says_so_is_the_zero_point() {
    let read = |text: &str| {
        Point::read(&fixture("shop.mps"), Source::stream(text.as_bytes(), "p")).map_err(|error| error.to_string())
    };
    for text in ["objective value: 0", "{\"Vars\": []}", "Primal solution (name, value):\nAll other variables are zero"]
    {
        assert_eq!(read(text), Ok(Point::new(&[0.0; 2])), "{text}");
    }
    for text in [
        "# Objective value = 39",
        "solution status: infeasible",
        "{\"SolutionInfo\": {\"Status\": 3}}",
        "Infeasible - objective value 0",
        "NAME shop\nENDATA",
        "name,value",
        "<CPLEXSolution></CPLEXSolution>",
        "Model status\nInfeasible\n# Primal solution values\nNone",
    ] {
        assert!(read(text).is_err_and(|error| error.contains("no values")), "{text}");
    }
}

#[test]
fn names_that_a_solver_has_changed_are_found() {
    let point =
        |model: &Model, text: &str| Point::read(model, Source::stream(text.as_bytes(), "p")).unwrap().values().to_vec();
    assert_eq!(point(&fixture("dialects/spaces.mps"), "C0(2) 12\nC2(1) 2"), [12.0, 0.0, 2.0]);
    assert_eq!(
        point(&fixture("dialects/spaces.mps"), "* Names escaped using: @\nNAME x\n C oak@20bed 1\nENDATA"),
        [1.0, 0.0, 0.0]
    );
    assert_eq!(point(&model("min\n s[New_York]\nEnd"), r#"{"Vars": [{"VarName": "s[New York]", "X": 1}]}"#), [1.0]);
    assert_eq!(
        point(&model("min\n x + y\nEnd"), "<CPLEXSolution><variable index='1' value='8'/></CPLEXSolution>"),
        [0.0, 8.0]
    );
    let clashing = model("Maximize\n 3 x\nSubject To\n x <= 4\n x <= 5\n c1: x <= 6\n R1: x <= 7\nEnd");
    for text in
        ["NAME m Iterations 0 Rows 4 Cols 1\n XL x c2\nENDATA", "NAME m 1 Variables 4 Constraints\n XL x c0\nENDATA"]
    {
        assert_eq!(
            Basis::read(&clashing, Source::stream(text.as_bytes(), "b")).ok().as_ref(),
            solved(&clashing).basis(),
            "{text}"
        );
    }
    let delayed = model("Maximize\n thé\nSubject To\nDelayed rows\n one: thé <= 8\nEnd");
    assert_eq!(delayed.rows(), 1);
    assert_eq!(point(&delayed, "<CPLEXSolution><variable name='thÃ©' value='8'/></CPLEXSolution>"), [8.0]);
}

#[test]
fn our_table_is_a_point() {
    let folder = Folder::new();
    folder.write("m.lp", "Maximize\n 3 @a + 5 x[1,2]\nSubject To\n @a: @a + 2 x[1,2] <= 14\nBounds\n @a <= 8\nEnd");
    folder.shell("orbx solve m.lp --table m.csv").exits(0);
    let point = Point::read(&Model::read(folder.path("m.lp")).unwrap(), folder.path("m.csv")).unwrap();
    assert_eq!(point, Point::new(&[8.0, 3.0]).with_duals(&[2.5]));
}

#[test]
fn a_basis_in_any_dialect_is_read_back_with_none() {
    let (folder, files) = (Folder::new(), ["ranged.mps", "unnamed.lp", "spaces.mps", "free.mps", "lazy.lp"]);
    let models = files
        .map(|name| fixture(&format!("dialects/{name}")))
        .into_iter()
        .chain((0..100).map(|seed| planted(seed, false)));
    for (index, plain) in models.enumerate() {
        let Some(basis) = solved(&plain).basis().cloned() else { continue };
        for dialect in DIALECTS {
            let mut model = plain.clone();
            model.set_dialect(Some(dialect));
            basis.write(&model, folder.path("b"), BasisFormat::Mps).unwrap();
            let back = Basis::read(&plain, folder.path("b")).unwrap();
            let padded = folder.read("b").replace('\n', "  \n").replace("NAME          ", "NAME\t");
            assert_eq!(
                Basis::read(&plain, Source::stream(padded.as_bytes(), "b")).unwrap(),
                back,
                "{index} {dialect:?}"
            );
            let is_constant = |j: usize| plain.column_name(j) == Some("Constant");
            assert!(
                (0..plain.columns()).all(|j| is_constant(j) || back.columns()[j] == basis.columns()[j]),
                "{index} {dialect:?}"
            );
            assert_eq!(back.rows(), basis.rows(), "{index} {dialect:?}");
        }
    }
}

#[test]
fn a_basis_has_the_lines_that_each_solver_writes() {
    let folder = Folder::new();
    let fields = |name: &str| {
        let text = folder.read(name);
        let lines = text
            .lines()
            .filter(|line| line.starts_with(' '))
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
        lines.collect::<std::collections::BTreeSet<String>>()
    };
    for (model, dialect) in [("ranged.mps", "gurobi"), ("ranged.mps", "xpress"), ("unnamed.lp", "xpress")] {
        folder.shell(&format!("orbx solve {model} --basis ours.bas --dialect {dialect}")).exits(0);
        assert_eq!(fields("ours.bas"), fields(&format!("{}-{dialect}.bas", model.split('.').next().unwrap())));
    }
    folder.write("latin.lp", LATIN);
    folder.shell("orbx solve latin.lp --basis latin.bas && orbx check latin.lp latin.bas").exits(0);
    assert!(std::fs::read(folder.path("latin.bas")).unwrap().ends_with(b"caf\xE9      b\xFBche\nENDATA\n"));
}

#[test]
fn our_lp_files_have_no_bare_constant_and_no_name_like_an_exponent() {
    let folder = Folder::new();
    for name in ["E8x", "e", "e1", "bins"] {
        let original = model(&format!("ROWS\n N o\n G r\nCOLUMNS\n {name} o 3 r 1\nRHS\n rhs o -10 r 1\nENDATA"));
        original.write(folder.path("m.lp"), ModelFormat::Lp).unwrap();
        assert!(
            folder.read("m.lp").contains("+ 3 c0 + 10 Constant\n")
                && folder.read("m.lp").contains("1 <= Constant <= 1")
        );
    }
    folder.write("theirs.sol", "c0 1\nConstant 1\n");
    folder.shell("orbx crossover m.lp --from theirs.sol --basis b && orbx check m.lp b").exits(0).says("objective  13");
    assert!(folder.read("b").contains("# Columns 2\nc0 1\nConstant 0\n"));
}

#[test]
fn clp_starts_from_our_bases_and_reads_our_models() {
    let folder = Folder::new();
    Model::read(Source::stream(LATIN, "latin")).unwrap().write(folder.path("latin.mps"), ModelFormat::Mps).unwrap();
    for name in ["ranged.mps", "shop.mps", "unnamed.lp", "spaces.mps", "free.mps", "latin.mps"] {
        let original = Model::read(folder.path(name)).unwrap();
        let optimum =
            folder.shell(&format!("orbx solve {name} --basis m.bas --dialect clp --json")).json()["objective"]
                .as_f64()
                .unwrap();
        let clp = |file: &str, rest: &str| {
            let sense = if original.sense() == orbital_crossover::Sense::Maximize && file.ends_with("mps") {
                "-max"
            } else {
                ""
            };
            let output = folder
                .shell(&format!("clp {file} {sense} -presolve off {rest} -primalS -solu p.sol | tr -cd '[:print:]\\n'"))
                .stdout;
            let words: Vec<&str> =
                output.split("Optimal objective ").nth(1).unwrap_or_else(|| panic!("{output}")).split(' ').collect();
            assert_close(words[0].parse().unwrap(), optimum, (name, file));
            words[2].to_owned()
        };
        assert_eq!(clp(name, "-basisI m.bas"), "0", "{name}");
        assert_eq!(folder.shell(&format!("orbx crossover {name} --from p.sol")).exits(0).stderr, "", "{name}");
        for file in ["ours.lp", "ours.mps"] {
            original.write(folder.path(file), ModelFormat::for_path(file)).unwrap();
            clp(file, "");
        }
    }
}

fn read_in(text: &str, dialect: Option<Dialect>) -> Result<Model, String> {
    Model::read(Source::stream(text.as_bytes(), "f").dialect(dialect)).map_err(|error| error.to_string())
}

#[test]
fn no_heading_of_another_kind_of_model_passes_for_integer_columns() {
    let headings = [
        ("semi-continuous", "Semi-Continuous,semi continuous,semis,semi,s.c."),
        ("semi-integer", "Semi Integers,semi integer,Semi-Integers,semi-integer,s.i."),
        ("partial integer", "Partial Integers,partial integer,p.i."),
        ("user cuts", "User Cuts,Model Cuts"),
        ("piecewise-linear", "General Constraints,general constraint,gencons,g.c.,PWLObj,PWL"),
        ("SOS", "SOS,sos1,sos2"),
        ("scenarios", "Scenario"),
    ];
    for (kind, heading) in headings.iter().flat_map(|(kind, all)| all.split(',').map(move |heading| (kind, heading))) {
        for dialect in DIALECTS.map(Some).into_iter().chain([None]) {
            let text = format!("Maximize\n x + y\nSubject To\n x + y <= 9\nGenerals\n y\n{heading}\n x\nEnd");
            let read = read_in(&text, dialect);
            assert!(read.as_ref().is_err_and(|error| error.contains(kind)), "{heading} {dialect:?}: {read:?}");
        }
    }
}

#[test]
fn lists_of_integers_mean_what_each_solver_takes_them_for() {
    const INF: f64 = f64::INFINITY;
    let upper = |heading: &str, dialect| {
        let text = format!("Maximize\n x + y + z\nBounds\n y >= 2\nGenerals\n z\n{heading}\n x\nIntegers\n y\nEnd");
        read_in(&text, dialect).map(|model| model.column_bounds().1.to_vec())
    };
    for dialect in [Dialect::Cplex, Dialect::Xpress].map(Some) {
        for (heading, expected) in [("Integers", 1.0), ("ints", 1.0), ("bins", 1.0), ("gens", INF), ("gen", INF)] {
            assert_eq!(upper(heading, dialect), Ok(vec![expected, INF, INF]), "{heading}");
        }
    }
    assert_eq!(upper("Integers", None), Ok(vec![INF; 3]));
    for heading in ["bins", "gens", "ints"] {
        assert_eq!(upper(heading, Some(Dialect::Gurobi)), Ok(vec![INF; 4]));
        assert!(upper(heading, None).is_err_and(|error| error.contains("f:7") && error.contains("--dialect")));
    }
}

#[test]
fn a_dialect_settles_a_second_set_and_a_name_with_a_slash() {
    let sets = "ROWS\n N o\n L a\n L b\nCOLUMNS\n x a 1 b 1\nRHS\n one a 4\n two a 5 b 6\nENDATA";
    let sides = |dialect| read_in(sets, Some(dialect)).unwrap().row_bounds().1.to_vec();
    assert_eq!([Dialect::Gurobi, Dialect::Cplex].map(sides), [[4.0, 6.0], [4.0, 0.0]]);
    assert_eq!(model(sets).row_bounds().1, [4.0, 0.0], "a set that restates a value is an alternative");
    assert_eq!(read_in("Minimize\n x + x/2\nEnd", Some(Dialect::Cplex)).unwrap().columns(), 2);
    assert_eq!(model("Minimize\n x + x(1/2) + x(1/3) + km/h + m²\nEnd").columns(), 5);
}

#[test]
fn only_glpks_header_turns_the_constants_sign() {
    let text = std::fs::read_to_string(input("defaults/glpk-constant.mps")).unwrap();
    let texts =
        [text.clone(), text.replace("Free", "Fixed").replace('\n', "\r\n"), text.replace("* Non-zeros", "* Entries")];
    assert_eq!(texts.map(|text| model(&text).constant()), [10.0, 10.0, -10.0]);
}
