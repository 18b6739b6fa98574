//! An output harms nothing at its path, and a user's text stays text.

use std::os::unix::fs::{MetadataExt, chown};

use crate::support::Folder;

const BASIS: &str = "HiGHS_basis_file v2\n";

#[test]
fn a_link_to_an_open_file_adds_to_it_and_stays_a_link() {
    let folder = Folder::new();
    folder.shell("ln -s /proc/self/fd/1 one && ln -s /proc/self/fd/3 three").exits(0);
    for run in ["--basis one >> log", "--basis three 3>> log", "--basis log >> log", "--basis - >> log"] {
        folder.write("log", "an\nearlier\n");
        folder.shell(&format!("orbx solve shop.mps {run}")).exits(0);
        assert!(folder.read("log").starts_with(&format!("an\nearlier\n{BASIS}")), "{run}");
    }
    folder.shell("orbx solve shop.mps --basis three 3< log").exits(2).says("for reading only");
    folder.shell("orbx solve shop.mps --basis b.bas > b.bas && orbx check shop.mps b.bas").exits(0);
    folder.shell("orbx solve shop.mps --basis one > log").exits(0);
    assert!(folder.read("log").starts_with(BASIS) && folder.read("log").contains("objective  39"));
    folder.shell("exec > gone 4< gone; rm gone; orbx solve shop.mps --basis one && cat <&4 > log").exits(0);
    assert!(folder.read("log").starts_with(BASIS) && folder.path("one").is_symlink());
    assert!(!folder.shell("ls").stdout.contains("gone"));
}

#[test]
fn a_dash_is_standard_output_and_leaves_it_to_the_file() {
    let folder = Folder::new();
    let output = folder.shell("orbx solve shop.mps --basis b && orbx solve shop.mps --basis - > piped").exits(0);
    assert!(folder.read("piped") == folder.read("b") && output.stderr.contains("objective  39"));
    folder.shell("orbx generate cov-7-3-2 - | orbx fold - --output - | orbx solve -").exits(0).says("objective  7");
    for flags in ["--solution -", "--json"] {
        folder.shell(&format!("orbx solve shop.mps --basis - {flags}")).exits(2).says("standard output is taken");
    }
    assert!(!folder.path("-").exists());
}

#[test]
fn a_dangling_link_gets_its_target() {
    let folder = Folder::new();
    folder.shell("mkdir sub && ln -s new sub/second && ln -s sub/second first && ln -s loop loop").exits(0);
    folder.shell("orbx solve shop.mps --basis first --solution sub/new").exits(2).says("another output");
    folder.shell("orbx solve shop.mps --basis first").exits(0);
    assert!(
        folder.path("first").is_symlink()
            && folder.path("sub/second").is_symlink()
            && folder.read("sub/new").starts_with(BASIS)
    );
    folder.shell("orbx solve shop.mps --basis loop").exits(2).says("loop: cannot be written");
}

#[test]
fn a_file_keeps_its_owner_and_its_permissions() {
    let folder = Folder::new();
    folder.shell("echo old > b && chmod 640 b").exits(0);
    // Only root can hand it to somebody else.
    chown(folder.path("b"), Some(1234), Some(5678)).ok();
    let facts = || folder.path("b").metadata().map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = facts();
    folder.shell("orbx solve shop.mps --basis b").exits(0);
    assert!(facts() == before && folder.read("b").starts_with(BASIS));
}

#[test]
fn names_are_no_formulas_and_control_characters_are_spelled_out() {
    let folder = Folder::new();
    let csv = folder.shell("cp shop.mps =1+1.mps && orbx compare =1+1.mps --methods orbx --csv").exits(0).stdout;
    assert!(csv.contains("\n'=1+1,orbx,"), "{csv}");
    folder.write("set.mps", folder.read("shop.mps").replace(" rhs wood", " \x1B[2J wood 1\n rhs wood"));
    folder.write("point", "\x1B]0;x\x07 1\n".replace('\x07', "\u{9B}"));
    folder.shell("cp shop.mps $'\\e[31m.mps'").exits(0);
    for run in [
        "solve set.mps",
        "crossover shop.mps --from point",
        "solve $'\\e[31m'",
        "compare $'\\e[31m.mps' --methods orbx",
    ] {
        let output = folder.shell(&format!("orbx {run}"));
        let all = output.stdout + &output.stderr;
        assert!(all.contains(['[', ']']) && !all.contains(|c: char| c.is_control() && c != '\n'), "{run}: {all:?}");
    }
}

/// Each command up to an output's name. The model follows that name, as it does when a shell expands a pattern.
const OUTPUTS: [&str; 11] = [
    "solve --basis",
    "solve --solution",
    "solve --table",
    "crossover --from plain.sol --basis",
    "mip --solution",
    "explain --basis",
    "fold --output",
    "fold --write-partition",
    "compare --methods orbx --html",
    "compare --methods orbx --svg",
    "compare --methods orbx --csv",
];

#[test]
fn no_output_replaces_a_model_or_another_file_of_the_users() {
    let folder = Folder::new();
    folder.write("packed.mps.xz", b"\xFD7zXZ\0\0\x04\xE6\xD6\xB4\x46");
    folder.write("titled.mps", "* a comment\n".repeat(500) + "The shop\n" + &folder.read("shop.mps"));
    folder.write("other.lp", "max: 3 x;");
    folder.write("shop.mod", "var x >= 0;\nvar y >= 0;\n");
    folder.write("demand.csv", "town,demand\nAyr,14\n");
    folder.write("model.sol", folder.read("shop.lp"));
    folder.shell("head -c 30 shop.mps.gz > cut.mps.gz && orbx generate cov-5-3-2 made.mps").exits(0);
    let models =
        "rook.lp quadratic.mps truncated.mps SHOP-BZ.MPS.BZ2 packed.mps.xz cut.mps.gz titled.mps other.lp model.sol";
    for file in models.split(' ').chain(["shop.mod", "demand.csv", "made.mps"]) {
        let before = std::fs::read(folder.path(file)).unwrap();
        let generate = (file != "made.mps").then(|| format!("generate cov-5-3-2 {file}"));
        for run in OUTPUTS.iter().map(|output| format!("{output} {file} shop.mps")).chain(generate) {
            folder.shell(&format!("orbx {run}")).exits(2).says(file).says("would be overwritten");
        }
        assert_eq!(std::fs::read(folder.path(file)).unwrap(), before, "{file}");
    }
    folder.shell("orbx solve --basis rook.lp shop.mps --overwrite && orbx check shop.mps rook.lp").exits(0);
}

#[test]
fn an_output_replaces_an_empty_file_and_its_own_kind_and_no_other_output() {
    let folder = Folder::new();
    let kind = |output: &'static str| output.rsplit(' ').next();
    for (k, output) in OUTPUTS.into_iter().enumerate() {
        folder.shell(&format!(": > {k} && orbx {output} {k} shop.mps && orbx {output} {k} shop.lp")).exits(0);
        folder.shell(&format!("orbx {output} {k}.gz shop.mps && orbx {output} {k}.gz shop.lp")).exits(0);
        for other in OUTPUTS.into_iter().filter(|&other| kind(other) != kind(output)) {
            folder.shell(&format!("orbx {other} {k} shop.mps")).exits(2).says("would be overwritten");
        }
    }
    folder.write("numbers.mps", "ROWS\n N 0\n G 3\nCOLUMNS\n 1 0 1 3 1\n 2 0 1 3 1\nENDATA");
    for run in
        ["generate cov-9-4-3 g.lp", "fold g.lp -o f.lp --write-partition p", "fold numbers.mps --write-partition p"]
    {
        folder.shell(&format!("orbx {run} && orbx {run}")).exits(0);
    }
}

#[test]
fn other_solvers_bases_and_solutions_are_replaced_by_their_own_kind() {
    let folder = Folder::new();
    let bases = "free-clp.bas free-xpress.bas ranged-gurobi.bas unnamed-cplex.bas";
    let solutions = "cplex.sol gurobi.attr highs.sol plain.sol scip.sol depot-clp.sol depot-glpk.sol depot-gurobi.json \
                     depot-highs-glpsol.sol depot-highs-pretty.sol depot-soplex.sol depot-vector.txt depot.slx";
    for (files, own, other) in [(bases, "--basis", "--solution"), (solutions, "--solution", "--basis")] {
        for file in files.split(' ') {
            folder.shell(&format!("cp {file} old && orbx solve shop.mps {other} old")).exits(2).says("overwritten");
            folder.shell(&format!("orbx solve shop.mps {own} old && orbx check shop.mps old")).exits(0);
        }
    }
}

#[test]
fn a_file_that_is_not_written_costs_neither_the_result_nor_the_other_files() {
    let folder = Folder::new();
    folder.shell("orbx generate cov-9-4-3 m.mps && mkfifo pipe").exits(0);
    // The limit on a file's size lets only the basis through.
    let output = folder.shell("ulimit -f 3; orbx solve m.mps --basis b.bas --solution s --table t --json").exits(2);
    let json = output.says("error: s: ").json();
    assert_eq!((json["status"].as_str(), json["objective"].as_f64().map(f64::round)), (Some("optimal"), Some(21.0)));
    assert_eq!([&json["unwritten"][0]["file"], &json["unwritten"][1]["file"]], ["s", "t"]);
    folder.shell("orbx check m.mps b.bas && ! test -e s").exits(0);
    for (run, result) in [
        ("mip m.mps --solution s", "objective  21"),
        ("fold m.mps --symmetry none --output s", "verdict"),
        ("compare m.mps --methods orbx --html s", "geometric mean"),
    ] {
        folder.shell(&format!("ulimit -f 3; orbx {run}")).exits(2).says(result).says("error: s: ");
    }
    let json = folder.shell("orbx solve shop.mps --table pipe --time-limit 0.5 --json").exits(4).json();
    assert_eq!([&json["status"], &json["limit"], &json["unwritten"][0]["file"]], ["optimal", "time", "pipe"]);
    assert_eq!(json["objective"], 39.0);
}
