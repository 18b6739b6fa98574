//! Branch-and-bound under symmetry, and its ways to an early solution.

use orbital_crossover::{
    Limit, MipSolution, Model, ModelBuilder, Point, Settings, Status, Symmetry, branch_and_bound,
    branch_and_bound_from, generate,
};

use crate::support::oracle::judge;
use crate::support::symmetric_mip::symmetric_mip;
use crate::support::{Folder, assert_close};

fn search(name: &str, settings: Settings) -> MipSolution {
    branch_and_bound(&generate(&format!("{name}+integer")).unwrap(), &settings).unwrap()
}

#[test]
fn random_symmetric_mips_agree_with_highs() {
    let (mut pruned, mut infeasible) = (0, 0);
    for seed in 0..3000 {
        let model = symmetric_mip(seed);
        let (status, objective) = judge(&model, true);
        let mip = branch_and_bound(&model, &Settings::default().threads(1)).unwrap();
        assert_eq!(mip.status(), status, "seed {seed}");
        objective.inspect(|objective| assert!((mip.objective().unwrap() - objective).abs() < 1e-4, "seed {seed}"));
        pruned += u32::from(mip.tally().fixed > 0);
        infeasible += u32::from(status == Status::Infeasible && mip.nodes() > 1);
    }
    assert!(pruned > 200 && infeasible > 100, "{pruned}, {infeasible}");
}

#[test]
fn designs_and_codes_are_proved_in_few_nodes_however_they_are_shuffled() {
    for (name, optimum, order) in [
        ("cov-9-4-3", 25.0, "362880"),
        ("cov-9-5-4", 30.0, "362880"),
        ("cod-2-8-1", -20.0, "92897280"),
        ("codbt-4-2-1", 20.0, "27648"),
        ("color-7-2-6", 5.0, "3628800"),
        ("sts-4", 61.0, "1965150720"),
    ] {
        for name in [name.to_owned(), format!("{name}+shuffle")] {
            let mip = search(&name, Settings::default().node_limit(2000));
            assert_eq!((mip.status(), mip.objective()), (Status::Optimal, Some(optimum)), "{name}");
            assert_close(mip.report().group.unwrap().log10_order(), order.parse::<f64>().unwrap().log10(), &name);
        }
    }
}

#[test]
fn symmetry_and_folded_nodes_can_be_turned_off() {
    let (all, none) =
        (search("sts-3", Settings::default()), search("sts-3", Settings::default().symmetry(Symmetry::None)));
    assert_eq!((none.objective(), none.report().group, none.tally().fixed + none.tally().cuts), (Some(18.0), None, 0));
    assert!(20 * all.nodes() < none.nodes());
    let [folded, unfolded] = [true, false].map(|folds| search("codbt-3-3-1", Settings::default().fold_nodes(folds)));
    assert_eq!((folded.objective(), unfolded.objective(), unfolded.tally().folded), (Some(24.0), Some(24.0), 0));
    assert!(folded.tally().folded > 0);
}

#[test]
fn one_thread_and_two_make_the_same_search() {
    for symmetry in [Symmetry::Equitable, Symmetry::None] {
        let runs = [1, 2, 2].map(|threads| {
            search("cov-10-5-3", Settings::default().threads(threads).node_limit(150).symmetry(symmetry.clone()))
        });
        let facts =
            runs.each_ref().map(|mip| (mip.nodes(), mip.tally(), mip.values(), mip.bound(), mip.report().pivots));
        assert!(facts[0] == facts[1] && facts[1] == facts[2] && facts[0].0 == 150);
    }
}

/// Thirty like nurses cover three shifts on each of 28 days, with no morning after a night and at most five days in six.
fn roster() -> Model {
    let (mut builder, x) =
        (ModelBuilder::default(), |nurse: usize, day: usize, shift: usize| ((nurse * 28 + day) * 3 + shift, 1.0));
    (0..30 * 28 * 3).for_each(|j| _ = builder.add_integer_column(3.0 + f64::from(j % 3), 0.0..=1.0));
    for (day, shift) in (0..28).flat_map(|day| (0..3).map(move |shift| (day, shift))) {
        builder.add_row([8.0, 7.0, 4.0][shift].., &(0..30).map(|nurse| x(nurse, day, shift)).collect::<Vec<_>>());
    }
    for nurse in 0..30 {
        let days = |days: std::ops::Range<usize>| {
            days.flat_map(|day| (0..3).map(move |shift| x(nurse, day, shift))).collect::<Vec<_>>()
        };
        (0..28).for_each(|day| _ = builder.add_row(..=1.0, &days(day..day + 1)));
        (0..23).for_each(|day| _ = builder.add_row(..=5.0, &days(day..day + 6)));
        (0..27).for_each(|day| _ = builder.add_row(..=1.0, &[x(nurse, day, 2), x(nurse, day + 1, 0)]));
        builder.add_row(16.0..=19.0, &days(0..28));
    }
    builder.build().unwrap()
}

#[test]
fn nurses_and_bins_are_orbitopes_and_have_an_incumbent_at_the_root() {
    let log10_factorial = |count: u32| (2..=count).map(|k| f64::from(k).log10()).sum::<f64>();
    let bins = generate("binpack-200-60+integer+shuffle").unwrap();
    for (model, order) in [(roster(), log10_factorial(30)), (bins, log10_factorial(60) + 5.0 * log10_factorial(40))] {
        let mip = branch_and_bound(&model, &Settings::default().node_limit(1)).unwrap();
        assert!(mip.gap().unwrap() < 0.2 && mip.report().group.unwrap().log10_order() > order - 1e-6);
    }
}

#[test]
fn a_start_is_the_first_incumbent_and_a_wrong_one_is_named() {
    let (model, stopped) =
        (generate("cov-9-5-4+integer").unwrap(), Settings::default().time_limit(std::time::Duration::ZERO));
    let best = branch_and_bound(&model, &Settings::default()).unwrap();
    let again = branch_and_bound_from(&model, &Point::new(best.values().unwrap()), &stopped).unwrap();
    assert_eq!((again.status(), again.values()), (Status::Limit(Limit::Time), best.values()));
    assert_eq!(branch_and_bound(&model, &stopped).unwrap().values(), None);
    assert!(branch_and_bound_from(&model, &Point::new(&[1.0]), &stopped).is_err());

    let folder = Folder::new();
    folder
        .shell("orbx generate sts-3+integer m.mps && orbx mip m.mps --solution best.sol")
        .exits(0)
        .says("bounds tightened");
    let run = folder.shell("orbx mip m.mps --start best.sol --json").exits(0);
    assert!(
        run.stderr.is_empty() && run.json()["group"]["order"] == "303264" && run.json()["symmetry"]["fixings"] != 0
    );
    folder.write("poor.sol", "c0 1\nc1 0.5\n");
    folder
        .shell("orbx mip m.mps --start poor.sol -v")
        .exits(0)
        .says("is rounded")
        .says("violates row")
        .says("incumbent 18, bound 9, gap 50.00%");
    folder.write("other.sol", "y 1\n");
    folder.shell("orbx mip m.mps --start other.sol").exits(2).says("other.sol");
    folder.shell("orbx mip rook.lp").exits(0).says("no integer column");
}
