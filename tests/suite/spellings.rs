//! The many ways to write one model all read as that model.

use orbital_crossover::{Model, ModelFormat, Point, Source, write_whole};

use crate::support::{fixture, input, model};

const INF: f64 = f64::INFINITY;

fn text(name: &str) -> String {
    std::fs::read_to_string(input(name)).unwrap()
}

fn assert_same(name: &str, edits: &[(&str, &str)]) {
    for (from, to) in edits {
        assert!(text(name).contains(from), "{from}");
        assert_eq!(model(&text(name).replace(from, to)), fixture(name), "{to:?}");
    }
}

#[test]
fn encodings_and_line_ends() {
    for name in ["shop.mps", "shop.lp"] {
        assert_same(name, &[("\n", "\r\n"), ("\n", "\r"), ("\n", "  \n\n \t\n"), (" ", "\u{A0}"), (" ", "\t")]);
        let accented = text(name).replace("wood", "w\u{F6}\u{F6}d");
        let wide = |mark: &str, order: fn(u16) -> [u8; 2]| {
            format!("{mark}{accented}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        let latin: Vec<u8> = accented.chars().map(|c| c as u8).chain([0x1A]).collect();
        for bytes in [wide("\u{FEFF}", u16::to_le_bytes), wide("\u{FEFF}", u16::to_be_bytes), latin] {
            assert_eq!(Model::read(Source::stream(&bytes[..], name)).unwrap(), model(&accented));
        }
    }
}

#[test]
fn text_of_no_one_encoding_is_refused_with_its_cure() {
    let unmarked: Vec<u8> = text("shop.lp").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [&unmarked[..], b"Minimize\n th\xC3\xA9\nSubject To\n th\xE9 >= 1\nEnd\n"] {
        let error = Model::read(Source::stream(bytes, "f")).unwrap_err().to_string();
        assert!(error.starts_with("f:") && error.contains("as UTF-8"), "{error}");
    }
}

#[test]
fn a_very_short_file_and_one_that_starts_like_bzip2_are_text() {
    let model = model("Minimize\n BZh\nSubject To\n BZh >= 1\nEnd");
    for text in ["7", "7\r\n", "BZh 7\n"] {
        assert_eq!(Point::read(&model, Source::stream(text.as_bytes(), "p")).unwrap().values(), [7.0], "{text}");
    }
}

#[test]
fn every_compression_is_written_and_read_whole_or_refused() {
    let (folder, shop) = (tempfile::tempdir().unwrap(), text("shop.lp"));
    let formats: [(&str, &[u8]); 4] =
        [("gz", b"\x1F\x8B"), ("bz2", b"BZh"), ("xz", b"\xFD7zXZ"), ("ZST", b"\x28\xB5\x2F\xFD")];
    for (extension, magic) in formats {
        let path = folder.path().join(format!("m.lp.{extension}"));
        if !cfg!(feature = "xz-zstd") && ["xz", "ZST"].contains(&extension) {
            let refusal = write_whole(&path, |_| Ok(())).unwrap_err().to_string();
            assert!(refusal.contains("xz-zstd") && !path.exists(), "{refusal}");
            continue;
        }
        assert_eq!(ModelFormat::for_path(&path), ModelFormat::Lp);
        let packed = |text: &str| {
            write_whole(&path, |out| out.write_all(text.as_bytes())).unwrap();
            std::fs::read(&path).unwrap()
        };
        let read = |bytes: &[u8]| Model::read(Source::stream(bytes, "m"));
        let (whole, halves) = (packed(&shop), [packed(&shop[..20]), packed(&shop[20..])].concat());
        assert!(whole.starts_with(magic), "{extension}");
        assert_eq!([read(&whole).unwrap(), read(&halves).unwrap()], [model(&shop), model(&shop)], "{extension}");
        assert!((0..whole.len()).all(|length| read(&whole[..length]).is_err()), "{extension}");
    }
}

#[test]
fn mps_layouts() {
    assert_same(
        "shop.mps",
        &[
            ("\n ", "\n"),
            ("\n", "\n  "),
            ("\n", "\n* a comment\n"),
            ("COLUMNS\n", "COLUMNS\n   * a comment\n"),
            ("labour 1\n", "labour 1 $ a comment\n"),
            ("OBJSENSE\n    MAX", "objsense\nMaximize"),
            ("ROWS\n", "OBJNAME\n profit\nROWS\n N other\n"),
            (" rhs wood 14 labour 18", "RHS wood .14e+2\nRHS labour 1.8d1"),
            ("ENDATA\n", "RANGES\nENDATA\nany notes"),
        ],
    );
}

#[test]
fn mps_sections_in_any_order() {
    let shop = text("shop.mps");
    let starts = ["OBJSENSE", "ROWS", "COLUMNS", "RHS", "BOUNDS", "ENDATA"].map(|heading| shop.find(heading).unwrap());
    let mut sections: Vec<&str> = starts.windows(2).map(|pair| &shop[pair[0]..pair[1]]).collect();
    for seed in 0..100 {
        fastrand::Rng::with_seed(seed).shuffle(&mut sections);
        assert_eq!(model(&(sections.concat() + "ENDATA")), fixture("shop.mps"), "{sections:?}");
    }
}

#[test]
fn every_bound_type() {
    for (marked, bounds, expected) in [
        (false, "", (0.0, INF, false)),
        (false, " LO b x -2\n UP b x -1", (-2.0, -1.0, false)),
        (false, " UP b x -1\n LO b x 0", (0.0, -1.0, false)),
        (false, " UP b x -1", (-INF, -1.0, false)),
        (false, " FX x 3", (3.0, 3.0, false)),
        (false, " FR b x", (-INF, INF, false)),
        (false, " FR x\n UP x 4", (-INF, 4.0, false)),
        (false, " MI b x 0", (-INF, INF, false)),
        (false, " LO b x -Infinity\n UP b x 1e20", (-INF, INF, false)),
        (false, " BV x 1", (0.0, 1.0, true)),
        (false, " LI b x 2\n UI b x 5", (2.0, 5.0, true)),
        (true, "", (0.0, 1.0, true)),
        (true, " PL b x", (0.0, INF, true)),
        (true, " LO b x 0", (0.0, INF, true)),
    ] {
        let marker = if marked { " m 'MARKER' 'INTORG'\n" } else { "" };
        let read = model(&format!("ROWS\n N o\nCOLUMNS\n{marker} x o 1\nBOUNDS\n{bounds}\nENDATA"));
        assert_eq!((read.column_bounds().0[0], read.column_bounds().1[0], read.integrality()[0]), expected, "{bounds}");
    }
}

#[test]
fn every_range_sign() {
    for (kind, range, expected) in [
        ("L", 4, (6.0, 10.0)),
        ("L", -4, (6.0, 10.0)),
        ("G", 4, (10.0, 14.0)),
        ("G", -4, (10.0, 14.0)),
        ("E", 4, (10.0, 14.0)),
        ("E", -4, (6.0, 10.0)),
        ("G", 0, (10.0, 10.0)),
        ("G", 100_000_000_000_000_000_000_i128, (10.0, INF)),
    ] {
        let read = model(&format!("ROWS\n {kind} r\nCOLUMNS\n x r 1\nRANGES\n r {range}\nRHS\n r 10\nENDATA"));
        assert_eq!((read.row_bounds().0[0], read.row_bounds().1[0]), expected, "{kind} {range}");
    }
}

#[test]
fn lp_synonyms_and_wrapping() {
    assert_same(
        "shop.lp",
        &[
            ("Maximize", "\\* shop *\\\nMAX"),
            ("Maximize\n profit:", "maximise"),
            ("Subject To", "s.t."),
            ("Subject To", "such  that"),
            ("Subject To\n", "ST "),
            ("\nSubject To\n", " subject to "),
            ("Bounds\n", "BOUND "),
            ("<=", "=<"),
            ("<=", "<"),
            (" <= ", "≤"),
            (" + ", "\n + "),
            (" + ", " +\n"),
            (" + ", " - -"),
            (" <= ", "\n<=\n"),
            (" tables", "tables"),
            (" tables", " * tables"),
            ("5 tables", "5\n tables"),
            ("2 tables", "2e0tables"),
            ("wood: ", "wood :\n"),
            ("14\n", "14 \\ a comment\n"),
            ("14\n", "14 "),
            ("chairs + 2 tables <= 14", "14 >= chairs + 2 tables"),
            ("chairs + 2 tables <= 14", "chairs <= 14 - 2 tables"),
            ("chairs + 2 tables <= 14", "-inf <= chairs + 2 tables - 1 <= 13"),
            ("chairs <= 8", "8 >= chairs >= 0\n tables <= +Infinity"),
            ("End", "Generals\nBinaries\nSemi-continuous\nEND"),
        ],
    );
}

#[test]
fn lp_names_kinds_and_unnamed_rows() {
    let read = model(
        "Minimize\n x[1,-2] + y(a,b) + end + bin + 4\nSubject To\n end + bin >= 1\n -1 <= x[1,-2] - y(a,b) <= 1\n HiGHS_R0: bin = 1\n\
         Bounds\n x[1,-2] free\n end = 2\n bin <= 7\nGenerals\n y(a,b)\nBinaries\n bin\nEnd",
    );
    assert_eq!((0..4).map(|j| read.column_name(j).unwrap()).collect::<Vec<_>>(), ["x[1,-2]", "y(a,b)", "end", "bin"]);
    assert_eq!((0..3).map(|i| read.row_name(i).unwrap()).collect::<Vec<_>>(), ["HiGHS_R0_", "HiGHS_R1", "HiGHS_R0"]);
    assert_eq!(read.column_bounds(), (&[-INF, 0.0, 2.0, 0.0][..], &[INF, INF, 2.0, 1.0][..]));
    assert_eq!(read.row_bounds(), (&[1.0, -1.0, 1.0][..], &[INF, 1.0, 1.0][..]));
    assert_eq!((read.integrality(), read.constant()), (&[false, true, false, true][..], 4.0));
}

#[test]
fn names_like_headings_as_pulp_and_pyomo_place_them() {
    for name in ["bin", "gen", "int", "end", "End", "st", "bounds", "sos", "semi"] {
        let read =
            model(&format!("Maximize\nOBJ: z + 2 {name}\nSubject To\n{name}:\n+1 z >= -2\nGenerals\n{name}\nz\nEnd\n"));
        assert_eq!((read.integrality(), read.row_name(0)), (&[true, true][..], Some(name)));
        assert_eq!(read.column_bounds(), (&[0.0, 0.0][..], &[INF, INF][..]), "{name}");
    }
}

#[test]
fn punched_cards() {
    let cards = text("fixed-spaces.mps").replace("a chair   labour", "          labour").replace("     14", "1.4E 01");
    let numbered: String = cards.lines().enumerate().map(|(k, card)| format!("{card:72}SHOP{k:04}\n")).collect();
    assert_eq!(model(&numbered), fixture("fixed-spaces.mps"));
}
