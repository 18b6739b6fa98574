//! The generated models have their known optima, and the ladder alone finds them.

use orbital_crossover::generate;

use crate::support::{assert_close, solved};

#[test]
fn known_optima_without_clean_up() {
    for (name, size, optimum) in [
        ("cov-15-11-8", (6435, 1365), 39.0),
        ("cov-14-10-7+cut", (3433, 1001), 29.0),
        ("codbt-4-5-1+shuffle", (3888, 3888), 259.2),
        ("codbt-2-3-2", (108, 108), 108.0 / 34.0),
        ("cod-3-7-1", (2187, 2187), -145.8),
        ("sts-4", (1080, 81), 27.0),
        ("color-11-4-8", (46530, 2648), 2.0),
        ("binpack-400-150", (60550, 60150), 96.8),
        ("queens-200", (1198, 40000), -200.0),
    ] {
        let model = generate(name).unwrap();
        let solution = solved(&model);
        assert_eq!((model.rows(), model.columns()), size, "{name}");
        assert_close(solution.objective().unwrap(), optimum, name);
        // Without HiGHS, the count includes our own solve of the folded LP.
        if cfg!(feature = "highs") {
            assert_eq!(solution.report().pivots.cleanup, 0, "{name}");
        }
    }
}

#[test]
fn a_shuffle_changes_the_order_and_not_the_optimum() {
    let (plain, shuffled) = (generate("qap-2-3").unwrap(), generate("qap-2-3+shuffle").unwrap());
    assert_eq!((plain.rows(), plain.columns()), (372, 486));
    assert_ne!(plain, shuffled);
    assert_close(solved(&shuffled).objective().unwrap(), solved(&plain).objective().unwrap(), "qap");
}

#[test]
fn bad_names_and_sizes_are_refused() {
    for (name, cause) in [
        ("", "the names are"),
        ("cov-7-3", "the names are"),
        ("cov-3-7-2", "T <= K <= V"),
        ("cov-7-x-2", "'x'"),
        ("queens-8+cut", "+cut"),
        ("sts-0", "the names are"),
        ("cov-60-30-10", "limit"),
        ("cov-100000-100000-1", "limit"),
        ("codbt-99999-99999-1", "limit"),
        ("sts-99999", "limit"),
        ("qap-40-40", "limit"),
        ("color-50-20-3", "limit"),
        ("queens-99999999999999999999", "limit"),
    ] {
        let error = generate(name).unwrap_err().to_string();
        assert!(error.contains(cause), "{name}: {error}");
    }
}
