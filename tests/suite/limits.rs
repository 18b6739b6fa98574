//! Limits on input, time and memory, and interrupts.

use std::time::Duration;

use orbital_crossover::{Cancel, Limit, Phase, Settings, Status, Symmetry, branch_and_bound, generate, solve};

use crate::support::Folder;

#[test]
fn input_past_a_limit_is_refused_in_little_memory() {
    let folder = Folder::new();
    for (feed, cause) in [
        ("cat /dev/zero | tr '\\0' x", "limit of 64 MiB"),
        ("yes '* the same comment' | head -c 200000000 | bzip2 -1", "limit of 500 times"),
        ("printf 'ROWS\\n N %05000d\\n' 1", "limit of 4096 bytes"),
    ] {
        folder.shell(&format!("{feed} | (ulimit -v 1000000; timeout 100 orbx solve -)")).exits(2).says(cause);
    }
    folder.shell("ulimit -v 1000000; timeout 100 orbx generate cov-40-20-10 big.mps").exits(2).says("limit");
}

#[test]
fn a_structural_block_that_does_not_fit_is_a_limit_and_no_kill() {
    let folder = Folder::new();
    folder.shell("orbx generate codbt-8-3-2 m.mps && orbx solve m.mps --basis m.bas").exits(0);
    // Without the ladder's factors, the judge needs an LU of the whole structural block.
    let output = folder.shell("ulimit -v 300000; orbx check m.mps m.bas --threads 1 --json --time-limit 100");
    assert_eq!(output.exits(4).json()["limit"], "memory");
}

#[test]
fn memory_changes_the_regime_only_where_a_block_does_not_fit_and_says_so() {
    let folder = Folder::new();
    let run = |kibibytes: &str| {
        folder.shell(&format!("ulimit -v {kibibytes}; orbx solve m.mps --regime dense --threads 1 --json")).exits(0)
    };
    folder.shell("orbx generate binpack-200-80 m.mps").exits(0);
    let (free, enough, short) = (run("unlimited"), run("2000000"), run("330000"));
    assert_eq!((&free.json()["pivots"], enough.stderr.as_str()), (&enough.json()["pivots"], ""));
    assert_eq!(enough.json()["dense_levels"], enough.json()["levels"]);
    assert_ne!(short.json()["dense_levels"], short.json()["levels"]);
    short.says("does not fit in memory");
}

#[test]
fn a_cancel_ends_each_phase() {
    let model = generate("cov-13-8-6").unwrap();
    for (phase, symmetry) in [
        (Phase::Partition, Symmetry::Orbits),
        (Phase::Solve, Symmetry::None),
        (Phase::Crossover, Symmetry::Equitable),
        (Phase::Certify, Symmetry::Equitable),
    ] {
        let cancel = Cancel::new();
        let settings = Settings::default().symmetry(symmetry).cancel(cancel.clone()).on_progress(move |progress| {
            if progress.phase == phase {
                cancel.cancel();
            }
        });
        let solution = solve(&model, &settings).unwrap();
        assert_eq!((solution.status(), solution.basis()), (Status::Limit(Limit::Interrupt), None), "{phase:?}");
    }
    let no_time = Settings::default().time_limit(Duration::ZERO);
    assert_eq!(branch_and_bound(&model, &no_time).unwrap().status(), Status::Limit(Limit::Time));
}

#[test]
fn the_time_limit_and_ctrl_c_end_a_run_inside_highs_and_a_read_that_blocks() {
    let folder = Folder::new();
    folder.shell("orbx generate cov-16-12-10 m.mps && mkfifo silent").exits(0);
    for run in ["orbx solve m.mps --symmetry none --json --basis b", "orbx solve silent --json"] {
        assert_eq!(folder.shell(&format!("{run} --time-limit 0.5")).exits(4).json()["limit"], "time");
        assert_eq!(
            folder.shell(&format!("timeout --preserve-status -s INT 1 {run}")).exits(4).json()["limit"],
            "interrupt"
        );
    }
    assert!(!folder.path("b").exists());
}

#[test]
fn a_hangup_ends_a_run_unless_it_is_ignored() {
    let folder = Folder::new();
    // The pipe opens once the run has set its signals up.
    let run = "orbx solve pipe --json & exec 3> pipe; kill -HUP $!; sleep 0.5; cat shop.mps >&3; exec 3>&-; wait $!";
    folder.shell("mkfifo pipe").exits(0);
    assert_eq!(folder.shell(&format!("nohup {run}")).exits(0).json()["objective"], 39.0);
    assert_eq!(folder.shell(&format!("env --default-signal=HUP {run}")).exits(4).json()["limit"], "interrupt");
}

#[test]
fn no_pipe_outlasts_the_time_limit() {
    let folder = Folder::new();
    folder.shell("mkfifo pipe").exits(0);
    for (run, code) in [
        ("solve shop.mps --basis pipe", 4),
        ("crossover shop.mps --folded --from pipe", 4),
        ("generate cov-14-10-7 - 1<> pipe", 4),
        ("compare shop.mps --methods orbx --csv pipe", 4),
        ("compare pipe", 2),
    ] {
        folder.shell(&format!("timeout -s KILL 30 orbx {run} --time-limit 0.5")).exits(code);
    }
}

#[test]
fn a_small_address_space_is_enough_for_a_small_solve_and_too_small_a_one_is_a_limit() {
    let folder = Folder::new();
    folder.shell("orbx generate cov-12-7-5 m.mps && orbx generate cov-16-12-10 large.mps").exits(0);
    for flags in ["", "--symmetry none", "--symmetry orbits"] {
        folder.shell(&format!("ulimit -v 400000; orbx solve m.mps --threads 4 {flags}")).exits(0);
    }
    assert_eq!(
        folder.shell("ulimit -v 400000; orbx solve m.mps --threads 1000 --json").exits(4).json()["limit"],
        "memory"
    );
    let code = |size: usize| {
        folder.shell(&format!("ulimit -v {size}000; orbx fold large.mps --symmetry orbits --threads 1 -q")).code
    };
    let codes: std::collections::BTreeSet<i32> = (50..200).step_by(5).map(code).collect();
    assert_eq!(codes, [0, 4].into());
    let endless = "(echo ROWS; seq -f ' L r%.0f' 1e9) | (ulimit -v 300000; timeout 100 orbx solve - --json)";
    assert_eq!(folder.shell(endless).exits(4).json()["limit"], "memory");
}
