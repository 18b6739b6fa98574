//! What holds with any features. No other solver is at hand, so each verdict is checked from its own evidence.

use orbital_crossover::{
    Error, Phase, Point, Settings, Status, Symmetry, branch_and_bound, crossover, fold, generate, solve,
};

use crate::support::planted::planted;
use crate::support::verify::{assert_optimal, assert_proves};
use crate::support::{assert_close, model, solved};

#[test]
fn planted_models_come_with_their_evidence() {
    let mut counts = [0; 2];
    for seed in 0..500 {
        let model = planted(seed, false);
        let from_zero = crossover(&model, &Point::new(&vec![0.0; model.columns()]), &Settings::default()).unwrap();
        for solution in [solved(&model), from_zero] {
            match solution.proof() {
                Some(proof) => assert_proves(&model, proof, seed),
                None => assert_optimal(&model, &solution, seed),
            }
            counts[usize::from(solution.proof().is_some())] += 1;
        }
    }
    assert!(counts[0] > 500 && counts[1] > 50, "{counts:?}");
}

#[test]
fn a_knapsack_reaches_the_best_of_all_its_packings() {
    let items = [(5, 4), (4, 3), (3, 2), (7, 6), (9, 7), (2, 3)];
    let sum = |part: fn(&(u32, u32)) -> u32| -> String {
        items.iter().enumerate().map(|(j, item)| format!(" + {} x{j}", part(item))).collect()
    };
    let text =
        format!("Maximize\n{}\nSubject To\n{} <= 14\nBinaries\n x0 x1 x2 x3 x4 x5\nEnd", sum(|i| i.0), sum(|i| i.1));
    let packed = |set: usize| {
        (0..6).filter(|j| set >> j & 1 == 1).fold((0, 0), |sum, j| (sum.0 + items[j].0, sum.1 + items[j].1))
    };
    let best = (0..64).map(packed).filter(|packing| packing.1 <= 14).max().unwrap().0;
    assert_close(
        branch_and_bound(&model(&text), &Settings::default()).unwrap().objective().unwrap(),
        best.into(),
        text,
    );
}

#[test]
fn orbits_are_refused_exactly_without_their_feature() {
    let result = solve(&generate("cov-5-3-2").unwrap(), &Settings::default().symmetry(Symmetry::Orbits));
    assert_eq!(result.is_ok(), cfg!(feature = "orbits"));
}

#[test]
fn a_panic_is_a_failure_with_its_message() {
    let panics_in = |phase| Settings::default().threads(2).on_progress(move |at| assert_ne!(at.phase, phase, "alas"));
    for name in ["cov-5-3-2", "cov-11-6-4"] {
        let solution = solve(&generate(name).unwrap(), &panics_in(Phase::Crossover)).unwrap();
        assert_eq!(solution.status(), Status::Failed);
        assert!(solution.failure().unwrap().contains("alas"));
        let folded = fold(&generate(name).unwrap(), &panics_in(Phase::Partition));
        assert!(matches!(folded, Err(Error::Failed(message)) if message.contains("alas")));
    }
    let half = model("Maximize\n x + y\nSubject To\n 2 x + 3 y <= 7\nGenerals\n x y\nEnd");
    let mip = branch_and_bound(&half, &panics_in(Phase::Branch)).unwrap();
    assert_eq!((mip.status(), mip.failure().unwrap().contains("alas")), (Status::Failed, true));
}
