//! The lifted bases and pivots of the paper's schedule.

use orbital_crossover::{Model, Settings, explain, generate};

use crate::support::{fixture, model};

/// The account, with single spaces and a bar between lines.
fn account(model: &Model) -> String {
    let mut lines = Vec::new();
    let solution =
        explain(model, &Settings::default(), |line| lines.push(line.split_whitespace().collect::<Vec<_>>().join(" ")))
            .unwrap();
    // Without HiGHS, the count includes our own solve of the folded LP.
    if cfg!(feature = "highs") {
        assert_eq!(solution.report().pivots.cleanup, 0);
    }
    lines.join(" | ")
}

fn assert_in_order(account: &str, parts: &[&str]) {
    parts
        .iter()
        .fold(account, |rest, part| rest.split_once(part).unwrap_or_else(|| panic!("no '{part}' in: {rest}")).1);
}

#[test]
fn the_papers_example_has_its_tableau_and_pivots() {
    assert_in_order(
        &account(&fixture("rook.lp")),
        &[
            "s0: 5 a >= 1 | s1: 9 a >= 2",
            "a = 2/9, s0 = 1/9",
            "a = {x0} | b = {x1, x2, x3, x6} | c = {x4, x5, x7, x8}",
            "r1 = a - b | r2 = a - c",
            "a -4/9 -4/9 2/9 | b 5/9 -4/9 2/9 | c -4/9 5/9 2/9 | s0 16/9 -20/9 1/9 | s1 -2/9 -2/9 1/9 | s2 -2/9 7/9 1/9",
            "r1 rises to 1/16, and s0 leaves",
            "a -1 1/4 | b 1/4 3/16 | c 0 1/4 | s1 -1/2 1/8 | s2 1/2 1/8",
            "r2 rises to 1/4, and s2 leaves",
            "a = 1/2, b = 1/8, c = 1/4, s1 = 1/4",
            "certified optimal, with objective 2.",
        ],
    );
}

/// With `a + b = 1` active and `r1 = a − b`: `a = (1 + r1)/2`, `b = (1 − r1)/2`, and the slack of `2b ≥ 1` is `−r1`.
#[test]
fn an_active_row_that_splits_leaves_a_basic_slack_at_its_bound() {
    let triangle = model("Minimize\n x + y + z\nSubject To\n x + y >= 1\n x + z >= 1\n y + z >= 1\nEnd");
    assert_in_order(
        &account(&triangle),
        &[
            "s0: a + b >= 1 | s1: 2 b >= 1",
            "basic r1 value | a -1/2 1/2 | b 1/2 1/2 | s1 1 0",
            "Degenerate pivot: r1 enters at 0, and the active row s1 leaves",
            "objective 3/2.",
        ],
    );
}

#[test]
fn a_dependent_active_row_gets_a_dual_push() {
    let twice = model("Maximize\n 1000 x\nSubject To\n 100 x <= 100\n 100 x <= 100\nEnd");
    assert_in_order(&account(&twice), &["(dual 5)", "Dual push: the dual of s1 goes from 5 to 0", "(dual 10)"]);
}

#[test]
fn large_levels_show_their_counts_only() {
    let account = account(&generate("cov-9-4-3").unwrap());
    let (_, rest) = account.split_once("only counts are shown").unwrap();
    assert!(rest.contains("Pivots:") && !rest.contains("Tableau"));
}
