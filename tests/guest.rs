//! The library leaves no thread behind. This is a program of its own, with one test, so that it can count them.

#![cfg(target_os = "linux")]

use std::time::Duration;

use orbital_crossover::solved_form::SolvedForm;
use orbital_crossover::{Settings, Status, Symmetry, branch_and_bound, check, fold, generate, solve, wait_for_threads};

/// The threads that have not begun to exit. The kernel lists a joined one for a moment longer.
fn threads() -> usize {
    const EXITING: u64 = 4;
    let stats = std::fs::read_dir("/proc/self/task").unwrap().flatten();
    let stats = stats.filter_map(|task| std::fs::read_to_string(task.path().join("stat")).ok());
    let flags = |stat: &str| stat.rsplit(") ").next()?.split(' ').nth(6)?.parse::<u64>().ok();
    stats.filter(|stat| flags(stat).is_some_and(|flags| flags & EXITING == 0)).count()
}

#[test]
fn no_thread_outlives_its_call_or_the_wait_after_a_limit() {
    let (before, settings) = (threads(), Settings::default().threads(4));
    assert!(before > 0);
    let orbits = if cfg!(feature = "orbits") { Symmetry::Orbits } else { Symmetry::Equitable };
    // On the second and third, the barrier starts beside the simplex and loses.
    for name in ["cov-5-3-2", "queens-70", "qap-2-4", "codbt-2-5-2"] {
        let model = generate(name).unwrap();
        let solution = solve(&model, &settings).unwrap();
        assert_eq!(threads(), before, "solve {name}");
        fold(&model, &settings.clone().symmetry(orbits.clone())).unwrap().unwrap();
        assert_eq!(threads(), before, "fold {name}");
        check(&model, solution.basis().unwrap(), &settings).unwrap();
        branch_and_bound(&model, &settings).unwrap();
        SolvedForm::from_basis(&model, solution.basis().unwrap()).unwrap().resolve().unwrap();
        assert_eq!(threads(), before, "check, branch and edit {name}");
    }
    #[cfg(feature = "highs")]
    {
        use orbital_crossover::compare::{Method, measure};
        measure(&generate("cov-9-4-3").unwrap(), Method::Fold, &settings).unwrap();
        assert_eq!(threads(), before, "measure");
    }
    let (model, hurried) = (generate("cov-16-12-10").unwrap(), settings.time_limit(Duration::from_millis(30)));
    for symmetry in [Symmetry::None, orbits] {
        let solution = solve(&model, &hurried.clone().symmetry(symmetry.clone())).unwrap();
        assert!(symmetry != Symmetry::None || matches!(solution.status(), Status::Limit(_)));
        wait_for_threads();
        assert_eq!(threads(), before, "after a limit");
    }
}
