//! The awkward files of `tests/inputs`, and their kin.

use orbital_crossover::{Model, Source};

use crate::support::{Folder, assert_close, input};

#[test]
fn every_file_gives_its_expected_result() {
    let folder = Folder::new();
    for row in folder.read("expected.tsv").lines().skip(1) {
        let [file, expected, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let output = folder.shell(&format!("orbx solve {file} --json"));
        match (expected.strip_prefix("error:"), expected.parse()) {
            (Some(cause), _) => drop(output.exits(2).says(cause).says(file)),
            (_, Ok(objective)) => assert_close(output.exits(0).json()["objective"].as_f64().unwrap(), objective, file),
            _ => assert_eq!(output.exits(3).json()["status"], expected),
        }
    }
}

#[test]
fn every_file_of_hard_numbers_gives_its_expected_result_on_every_route() {
    let (folder, table) = (Folder::new(), std::fs::read_to_string(input("numbers/expected.tsv")).unwrap());
    for row in table.lines().skip(1) {
        let [command, expected, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let routes: &[&str] = match command.split(' ').next() {
            Some("solve") => &["", "--symmetry none", "--symmetry orbits --regime sparse --threads 1", "--exact"],
            Some("mip") => &["", "--cold --symmetry none"],
            _ => &["", "--symmetry orbits"],
        };
        for flags in routes {
            let json = folder.shell(&format!("orbx {command} {flags} --json --time-limit 60")).json();
            match (expected.split_once(':'), expected.parse()) {
                (Some((key, value)), _) => assert_eq!(json[key].to_string(), value, "{command} {flags}"),
                (_, Ok(objective)) => assert_close(json["objective"].as_f64().unwrap(), objective, (command, flags)),
                _ => assert_eq!(
                    (json["status"].as_str(), json["reason"].is_string()),
                    (Some(expected), true),
                    "{command}"
                ),
            }
        }
    }
}

#[test]
fn every_file_that_a_default_could_misread_gives_its_expected_result() {
    let (folder, table) = (Folder::new(), std::fs::read_to_string(input("defaults/expected.tsv")).unwrap());
    for row in table.lines().skip(1) {
        let [command, expected, ..] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let (output, file) = (folder.shell(&format!("orbx {command} --json")), command.split(' ').nth(1).unwrap());
        match (expected.strip_prefix("error:"), expected.parse()) {
            (Some(cause), _) => drop(output.exits(2).says(cause).says(&format!("{file}:"))),
            (_, Ok(value)) => assert_close(output.exits(0).json()["objective"].as_f64().unwrap(), value, command),
            _ => assert_eq!(output.exits(3).json()["status"], expected),
        }
    }
}

#[test]
fn no_part_of_a_model_is_read() {
    let folder = Folder::new();
    for name in ["shop.lp", "shop.mps", "integers.lp", "holzbaur.lp"] {
        let text = folder.read(name);
        for length in 0..text.trim_end().len() {
            assert!(Model::read(Source::stream(&text.as_bytes()[..length], name)).is_err(), "{name}: {length} bytes");
        }
    }
}

#[test]
fn doubts_are_warned_of() {
    let folder = Folder::new();
    let (mps, lp) = (folder.read("shop.mps"), folder.read("shop.lp"));
    folder.write("negative.mps", mps.replace("chairs 8", "chairs -1"));
    folder.write("sets.mps", mps.replace("BOUNDS", " other wood 1\nBOUNDS"));
    folder.write("half.lp", lp.replace("tables", "tables/2"));
    folder.write("after.mps", mps.clone() + " UP bnd tables 1\n");
    folder.write("typo.lp", lp.replace("chairs <= 8", "chiars <= 8"));
    for (file, warning) in [
        ("sense-comment.mps", "other solvers will minimise"),
        ("split-column.mps", "split-column.mps:11: column 'chairs'"),
        ("negative.mps", "negative upper bound"),
        ("half.lp", "no division"),
        ("after.mps", "follows ENDATA"),
        ("sets.mps", "'other' are ignored"),
        ("typo.lp", "typo.lp:7: 'chiars'"),
    ] {
        assert!(folder.shell(&format!("orbx solve {file}")).exits(0).stderr.contains(warning), "{file}");
    }
    assert_eq!(folder.shell("orbx solve shop.mps").exits(0).stderr, "");
    folder.shell("orbx solve crossed-bounds.lp").exits(3).says("column 'x'");
}

fn assert_refused(clean: &str, cases: &[(&str, &str, &str)]) {
    for (from, to, cause) in cases {
        assert!(clean.contains(from), "{from}");
        let error = Model::read(Source::stream(clean.replacen(from, to, 1).as_bytes(), "f"))
            .err()
            .map(|error| error.to_string());
        assert!(error.as_ref().is_some_and(|error| error.contains(cause)), "{to}: {error:?}");
    }
}

#[test]
fn faulty_mps_is_refused_with_line_text_and_cause() {
    assert_refused(
        &Folder::new().read("shop.mps"),
        &[
            (
                "labour 3",
                "labor 3",
                "f:12: row 'labor' is not declared in ROWS: check its spelling\n    | tables labor 3",
            ),
            (" L labour", " L wood", "f:7: row 'wood' is declared twice"),
            (" L labour", " X labour", "not a row type"),
            ("tables labour 3", "$tables labor 3", "labor"),
            ("chairs 8", "chairs 8\n BV bnd chairs", "two values for one bound"),
            ("labour 1", "labour", "is a field missing"),
            ("labour 1", "labour 1e999", "infinite"),
            ("labour 1", "profit 1", "two values in row 'profit'"),
            ("labour 1", "labour 1 labour 2", "two values in row 'labour'"),
            (" tables labour 3", " chairs wood 3", "two values in row 'wood'"),
            ("wood 14", "wood 1,400.5", "thousands"),
            ("wood 14", "wood 14x", "'14x' is not a number"),
            ("wood 14", "wood -1e30", "check its sign"),
            ("labour 18", "wood 18", "two values"),
            ("chairs 8", "chairs", "lacks its number"),
            ("chairs 8", "chairs 8\n UP bnd chairs 9", "two values for one bound"),
            ("UP bnd chairs 8", "BV bnd chairs\n UP bnd chairs 8", "two values for one bound"),
            ("UP bnd chairs 8", "BV bnd chairs\n FX bnd chairs 1", "two values for one bound"),
            ("UP bnd chairs 8", "BV bnd chairs\n PL bnd chairs", "two values for one bound"),
            (" labour 18", "\n other labour 18", "the set 'other' only adds to the first set, 'rhs'"),
            ("chairs 8", "chairs 8\n UP bound tables 1", "the set 'bound' only adds"),
            ("ENDATA", "MODELCUTS\n L cut\nENDATA", "user cuts"),
            ("UP bnd", "XX bnd", "not a bound type"),
            ("UP bnd", "SC bnd", "semi-continuous"),
            ("BOUNDS", "BOUNDZ", "'BOUNDZ' is not a section"),
            ("MAX", "BIG", "not a sense"),
            ("ENDATA", "SOS\n S1 SOS s 1\nENDATA", "SOS"),
            ("ENDATA", "INDICATORS\n IF wood chairs 1\nENDATA", "indicator"),
            ("ENDATA", "QCMATRIX wood\n chairs chairs 1\nENDATA", "quadratic"),
            ("ENDATA", "ENDATA\nNAME q\nQUADOBJ\n chairs chairs 1\nENDATA", "quadratic"),
            ("BOUNDS", "ENDATA\nBOUNDS", "after ENDATA"),
            ("NAME shop", "Shop model", "neither an MPS file"),
            ("NAME shop", "NAME \u{1}\u{2}", "binary"),
            ("NAME shop", "PK\u{3}\u{4}", "zip"),
        ],
    );
}

#[test]
fn faulty_lp_is_refused_with_line_text_and_cause() {
    assert_refused(
        &Folder::new().read("shop.lp"),
        &[
            ("<= 14", "<= 14,5", "f:4: '14,5'"),
            ("<= 14", "<= 1.4.5", "'1.4.5'"),
            ("<= 14", "<= 1.4D+01", "exponent"),
            ("tables <= 14", "tables!=14", "no '!='"),
            ("wood: chairs + 2 tables <= 14\n labour:", "14 >= chairs + 2 tables\n -", "one ranged row or two"),
            ("<= 14", "<= nan", "NaN"),
            ("<= 14", "<= 14 15", "follows this row"),
            ("<= 14", "<= 14;", "semicolon"),
            ("<= 14", "<=", "f:4: this row has no right-hand side"),
            (" <= 14", "", "f:4: expected <="),
            ("+ 2 tables", "2 tables", "f:4: expected <="),
            ("+ 2 tables", "+", "no term after it"),
            ("2 tables", "2 (tables + chairs)", "brackets"),
            ("2 tables", "1/2 tables", "division"),
            ("2 tables", "1e30 tables", "infinite"),
            ("+ 5 tables", "5 tables", "f:2: expected + or -"),
            ("labour:", "wood:", "f:5: row 'wood' is named twice"),
            ("wood: chairs", "wood: 20 >= chairs - 1 >= 2 >= chairs", "follows this row"),
            ("5 tables", "[ tables ^ 2 ] / 2", "quadratic"),
            ("2 tables", "chairs * tables", "quadratic"),
            ("wood:", "wood: b = 1 ->", "indicator"),
            ("End", "SOS\n s: S1:: chairs:1 tables:2\nEnd", "SOS"),
            ("End", "Semi-Continuous\n chairs\nEnd", "semi-continuous"),
            ("chairs <= 8", "2 chairs <= 8", "a bound reads as"),
            ("chairs <= 8", "9 >= chairs <= 8", "two values"),
            ("chairs <= 8", "chairs <= 8\n chairs free", "--dialect"),
            ("chairs <= 8", "chairs >= inf", "check its sign"),
            ("End", "", "f:7: the file ends here without End"),
            ("2 tables", "tables/2", "f:4: 'tables/2' may be arithmetic"),
            ("2 tables", "tables/chairs", "may be arithmetic"),
            ("2 tables", "tables/2.5e-1", "may be arithmetic"),
            ("2 tables", "tables÷2", "may be arithmetic"),
            ("2 tables", "2×tables", "may be arithmetic"),
            ("2 tables", "tables²", "may be arithmetic"),
            ("2 tables", "stools/2 + stools/3", "'stools/3' may be arithmetic"),
            ("Bounds", "Bounds:", "f:6: 'Bounds:' may be a heading"),
            ("Bounds\n", "Bounds:\n -5 <= tables\n", "may be a heading"),
            ("End", "Generals\n chairs, tables\nEnd", "no commas"),
            ("End", "Generals\n chairs\nBinarys\n tables\nEnd", "f:10: 'Binarys' stands out"),
            ("Bounds", " c: 2 bin >= 0\nGenerals\n chairs\nbin\n tables\nBounds", "'bin' stands out"),
            ("Maximize", "Maximize multi-objectives", "several objectives"),
            ("Bounds", "Bonds", "f:6:"),
            ("Bounds", "End\nBounds", "after End"),
            ("Maximize\n", "\\ no sense\n", "Minimize or Maximize"),
        ],
    );
}

#[test]
fn damaged_archives_are_refused() {
    let folder = Folder::new();
    for file in ["shop.mps.gz", "SHOP-BZ.MPS.BZ2"] {
        folder.shell(&format!("head -c -6 {file} > cut && orbx solve cut")).exits(2).says("damaged or cut off");
    }
}
