//! Flags, exit codes, JSON keys and output files.

use crate::support::Folder;

#[test]
fn solve_reports_every_key_and_writes_what_check_accepts() {
    let folder = Folder::new();
    let json = folder.shell("orbx solve rook.lp --json --basis r.bas --solution r.sol").exits(0).json();
    assert_eq!([&json["rows"], &json["columns"], &json["row_classes"], &json["column_classes"]], [10, 9, 2, 1]);
    let keys = "/objective /levels /primal_error /dual_error /pivots/degenerate /pivots/primal /pivots/dual /pivots/cleanup \
                /seconds/read /seconds/partition /seconds/solve /seconds/crossover /seconds/total";
    keys.split_whitespace().for_each(|key| assert!(json.pointer(key).is_some_and(|value| value.is_number()), "{key}"));
    assert_eq!(json["method"], "simplex");
    assert!(folder.read("r.bas").starts_with("NAME"));
    folder.shell("orbx solve rook.lp --basis h.bas --basis-format highs").exits(0).says("folded     2 rows, 1 columns");
    assert!(folder.read("h.bas").starts_with("HiGHS_basis_file v2"));
    folder.shell("for b in r.bas h.bas r.sol; do orbx check rook.lp $b || exit; done").exits(0).says("optimal");
    folder.shell("orbx check rook.lp r.bas --sense max").exits(1).says("row 'c9' is dual infeasible");
}

#[test]
fn exact_results_are_fractions_in_the_report_and_in_a_file_that_reads_back() {
    let folder = Folder::new();
    folder.write("third.lp", "Maximize\n x + y\nSubject To\n a: 3 x <= 1\n b: y <= 2\nEnd");
    folder.shell("orbx solve third.lp --exact --solution t.sol").exits(0).says("exactly    7/3");
    assert!(
        ["Objective 7/3", "x 1/3", "y 2", "a 1/3"].iter().all(|line| folder.read("t.sol").lines().any(|l| l == *line))
    );
    for command in ["crossover third.lp --from t.sol", "check third.lp t.sol"] {
        let output = folder.shell(&format!("orbx {command} --exact --json")).exits(0);
        assert_eq!((output.json()["exact_objective"].as_str(), output.stderr.as_str()), (Some("7/3"), ""));
    }
    assert!(
        folder
            .shell("orbx solve unbounded.lp --exact --json")
            .exits(3)
            .json()
            .get("exact_objective")
            .unwrap()
            .is_null()
    );
    folder.shell("orbx mip third.lp --exact").exits(2).says("--exact");
}

#[test]
fn standard_input_sense_and_quiet() {
    let folder = Folder::new();
    assert_eq!(folder.shell("orbx solve - --json < shop.mps.gz").exits(0).json()["objective"], 39.0);
    assert_eq!(folder.shell("orbx solve shop.lp --sense min --json").exits(0).json()["objective"], 0.0);
    let quiet = folder.shell("orbx solve sense-comment.mps -q").exits(0);
    assert_eq!(quiet.stdout + &quiet.stderr, "");
    folder.shell("orbx crossover - --from - < shop.mps").exits(2).says("only one input");
}

#[test]
fn bad_usage_and_missing_files_exit_2() {
    let folder = Folder::new();
    folder.shell("orbx solve absent.mps").exits(2).says("absent.mps: No such file");
    folder.shell("orbx solve .").exits(2).says("directory");
    for flags in ["--tolerance 0", "--time-limit -1", "--time-limit nan", "--threads 5000", "--symmetry some"] {
        folder.shell(&format!("orbx solve shop.mps {flags}")).exits(2).says("invalid value");
    }
}

#[test]
fn outputs_are_checked_first_and_never_replace_an_input() {
    let folder = Folder::new();
    let before = folder.read("shop.mps");
    folder.shell("orbx solve nan.mps --basis absent/b").exits(2).says("absent/b: cannot be written");
    folder.shell("orbx solve shop.mps --basis ./shop.mps").exits(2).says("also an input");
    folder.shell("ln -s shop.mps link && orbx fold shop.mps --output link").exits(2).says("also an input");
    folder.shell("orbx solve - --solution shop.mps < shop.mps").exits(2).says("also an input");
    folder.shell("orbx crossover shop.mps --from plain.sol --solution plain.sol").exits(2).says("also an input");
    folder.shell("orbx solve shop.mps --basis x --solution x").exits(2).says("another output");
    folder.shell("orbx compare --csv shop.mps rook.lp").exits(2).says("would be overwritten");
    assert_eq!(folder.read("shop.mps"), before);
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    folder.write("old.mps", "precious");
    folder.shell("ulimit -f 8; orbx generate cov-9-4-3 old.mps").exits(2).says("old.mps");
    folder.shell("orbx solve unbounded.lp --basis old.mps").exits(3);
    assert_eq!(folder.read("old.mps"), "precious");
    assert!(!folder.shell("ls -a").stdout.contains(".orbx"));
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let output = Folder::new().shell("orbx generate cov-6-3-2 m.lp -q; set -o pipefail; trap '' PIPE; for c in explain solve fold; do (while echo; do sleep 0.01; done 2>&-; exec orbx $c m.lp) | true || exit; done");
    assert_eq!(output.exits(0).stderr, "");
}

#[test]
fn every_command_has_an_example_and_completions_know_it() {
    let folder = Folder::new();
    for command in ["solve", "crossover", "check", "mip", "fold", "explain", "compare", "generate", "completions"] {
        folder.shell(&format!("orbx {command} --help")).exits(0).says("Example:");
        folder.shell("orbx completions zsh").exits(0).says(&format!("_orbx__subcmd__{command}_commands"));
    }
}

#[test]
fn the_json_of_every_command_lists_its_warnings_also_when_quiet() {
    let folder = Folder::new();
    folder.shell("orbx solve shop.mps --basis b").exits(0);
    for command in
        ["solve @", "crossover @ --from plain.sol", "check @ b", "fold @", "explain @", "compare @ --methods orbx"]
    {
        let warnings = |model: &str| {
            let output = folder.shell(&format!("ORBX_LOG=off orbx {} --json -q", command.replace('@', model))).exits(0);
            assert_eq!(output.stderr, "");
            output.json()["warnings"].as_array().unwrap().clone()
        };
        assert!(warnings("shop.mps").is_empty(), "{command}");
        assert!(matches!(&warnings("sense-comment.mps")[..], [one] if one.as_str().unwrap().contains("minimise")));
    }
    let json = |run: &str| folder.shell(&format!("orbx {run} --json -q")).json();
    assert!(json("mip shop.mps")["warnings"][0].as_str().unwrap().contains("no integer column"));
    assert_eq!(json("generate cov-5-3-2 g.mps")["warnings"], serde_json::json!([]));
    folder.shell("mkfifo silent").exits(0);
    let stopped = json("check sense-comment.mps silent --time-limit 0.3");
    assert!(stopped["limit"] == "time" && stopped["warnings"][0].is_string(), "{stopped}");
}

#[test]
fn a_relaxation_is_called_one() {
    let folder = Folder::new();
    folder.shell("orbx solve integers.lp --solution s").exits(0).says("relaxed    2 integer columns");
    for (run, relaxed) in [
        ("solve integers.lp", true),
        ("crossover integers.lp --from s", true),
        ("fold integers.lp", true),
        ("solve shop.lp", false),
    ] {
        assert_eq!(folder.shell(&format!("orbx {run} --json")).exits(0).json()["relaxed"], relaxed, "{run}");
    }
    assert!(!folder.shell("orbx solve shop.lp").stdout.contains("relax"));
}

#[test]
fn the_crossovers_parts_are_measured_and_add_up_within_the_total() {
    let folder = Folder::new();
    folder.shell("orbx generate cov-10-5-3 m.mps && orbx solve m.mps").exits(0).says("\ncrossover  reduce 0.");
    folder.write("slack.bas", "NAME\nENDATA\n");
    for (run, busy) in [
        ("solve m.mps", &["partition", "solve", "reduce", "factor", "push", "certificate"][..]),
        ("solve shop.lp --start slack.bas", &["cleanup", "certificate"]),
    ] {
        let json = folder.shell(&format!("orbx {run} --json")).exits(0).json();
        let sum = |keys: &[&str]| keys.iter().map(|key| json["seconds"][key].as_f64().unwrap()).sum::<f64>();
        assert!(busy.iter().all(|key| sum(&[key]) > 0.0), "{json}");
        assert!(
            (sum(&["reduce", "factor", "push", "polish", "cleanup"]) - sum(&["crossover"])).abs() < 1e-12,
            "{json}"
        );
        assert!(sum(&["partition", "solve", "crossover", "certificate"]) <= sum(&["total"]), "{json}");
    }
}

#[test]
fn an_exact_table_has_fractions_and_is_still_a_point_and_a_table() {
    let folder = Folder::new();
    folder.write("m.lp", "Maximize\n 3 x + 5 y;z\nSubject To\n wood: 3 x + 7 y;z <= 29\nBounds\n x <= 8\nEnd");
    folder.write("unused.lp", "Maximize\n -x\nSubject To\n x <= 1\nEnd");
    folder.shell("orbx solve m.lp --table t.csv && orbx solve m.lp --exact --table t.csv").exits(0);
    let table = folder.read("t.csv");
    let ends: Vec<_> = table.lines().map(|line| line.splitn(8, ',').last().unwrap()).collect();
    assert_eq!(ends, ["exact_low,exact_high", "15/7,inf", "0/1,7/1", "24/1,inf"]);
    assert!(table.contains("\ncolumn,\"y;z\",basic,"), "{table}");
    folder.shell("orbx crossover m.lp --from t.csv --exact").exits(0).says("exactly    193/7");
    folder.shell("orbx solve unused.lp --exact --table t.csv && cat t.csv").exits(0).says(",-inf,0/1\n");
    folder.shell("orbx solve m.lp --table t.csv").exits(0);
    assert!(folder.read("t.csv").starts_with("kind,name,status,value,dual,low,high\n"));
}
