//! Symmetry behind rounding errors and reflections is found, and changes no verdict.

use orbital_crossover::{
    Model, Point, Settings, Solution, Status, Symmetry, check, crossover, explain, fold, generate, solve,
};

use crate::support::disguise::{noisy, reflected};
use crate::support::planted::planted;
use crate::support::verify::assert_agrees;
use crate::support::{assert_close, fixture, model, random_cover, solved};

const SEEDS: u64 = 600;

fn classes(solution: &Solution) -> usize {
    solution.report().row_classes + solution.report().column_classes
}

fn signed() -> Settings {
    Settings::default().symmetry(Symmetry::Signed)
}

#[test]
fn disguised_families_fold_as_far_as_plain_ones_and_need_no_clean_up() {
    for name in
        ["cov-9-5-3", "cov-8-5-3+cut", "codbt-3-3-1", "sts-3", "queens-9", "color-5-2-4", "binpack-20-9", "qap-2-3"]
    {
        let plain = solved(&generate(name).unwrap());
        for disguise in ["+flip", "+noise", "+flip+noise+shuffle"] {
            let model = generate(&format!("{name}{disguise}")).unwrap();
            let found = solved(&model);
            assert_agrees(&model, &found, &plain, 0);
            assert!(classes(&found) <= classes(&plain), "{name}{disguise}");
            // Without HiGHS a solve's clean-up includes the whole solve of the folded LP. From an optimum it does not.
            let optimum = Point::new(found.values().unwrap()).with_duals(found.duals().unwrap());
            let crossed = crossover(&model, &optimum, &Settings::default()).unwrap();
            assert!(crossed.report().pivots.cleanup <= 20, "{name}{disguise}");
            #[cfg(feature = "highs")]
            assert!(found.report().pivots.cleanup <= plain.report().pivots.cleanup + 20, "{name}{disguise}");
            let blind = solve(&model, &Settings::default().symmetry(Symmetry::Equitable).round(0.0)).unwrap();
            assert!(classes(&blind) > 2 * classes(&plain), "{name}{disguise}");
        }
    }
}

#[test]
fn reflected_models_of_every_status_fold_and_agree_from_nothing_and_from_a_point() {
    let (mut statuses, mut cleanup, mut pivots) = (Vec::new(), 0, 0);
    for seed in 0..SEEDS {
        let (plain, model) = (solve(&planted(seed, false), &signed()).unwrap(), reflected(&planted(seed, false), seed));
        let found = solve(&model, &signed()).unwrap();
        assert_agrees(&model, &found, &plain, seed);
        assert!(classes(&found) <= classes(&plain) + 2, "seed {seed}");
        assert_agrees(&model, &solved(&model), &plain, seed);
        let point = match found.values().zip(found.duals()) {
            Some((values, duals)) => Point::new(values).with_duals(duals),
            None => Point::new(&vec![0.5; model.columns()]),
        };
        let crossed = crossover(&model, &point, &signed()).unwrap();
        assert_agrees(&model, &crossed, &plain, seed);
        if found.status() == Status::Optimal {
            let made = crossed.report().pivots;
            (cleanup, pivots) = (cleanup + made.cleanup, pivots + made.degenerate + made.primal + made.dual);
        }
        statuses.push(found.status());
    }
    assert!(50 * cleanup < pivots, "{cleanup} of {pivots}");
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.iter().filter(|&&other| other == status).count() > 15);
    }
}

/// Far out, noise really changes a model: it tilts a level ray, and parts copies of an equation. So all but the unbounded
/// ones are boxed.
#[test]
fn noisy_models_of_every_status_agree_reflected_or_not() {
    let (mut folded, mut changed, none) = (0, 0, Settings::default().symmetry(Symmetry::None));
    for seed in 0..SEEDS {
        let reach = if solved(&planted(seed, false)).status() == Status::Unbounded { f64::INFINITY } else { 50.0 };
        let model = noisy(&planted(seed, false), seed, 0.0, reach);
        let plain = solved(&model);
        for model in [noisy(&model, seed, 1e-13, reach), noisy(&reflected(&model, seed), seed, 1e-13, f64::INFINITY)] {
            let found = solved(&model);
            match plain.status() {
                Status::Unbounded => {
                    assert_eq!(found.status(), solve(&model, &none).unwrap().status(), "seed {seed}");
                    changed += u64::from(found.status() != Status::Unbounded);
                }
                _ => assert_agrees(&model, &found, &plain, seed),
            }
            folded += u64::from(classes(&found) <= classes(&plain));
        }
    }
    assert!(folded > 2 * SEEDS * 8 / 10 && changed < 5, "{folded}, {changed}");
}

#[test]
fn copies_of_an_equation_that_differ_by_noise_count_as_one() {
    let rows = "x + y + z = 1\n 1.0000000000001 x + 1.0000000000002 y + z = 0.9999999999997";
    let model = model(&format!("Minimize\n x + y + 2 z\nSubject To\n {rows}\nEnd"));
    for settings in [Settings::default(), Settings::default().symmetry(Symmetry::None)] {
        let found = solve(&model, &settings).unwrap();
        assert_close(found.objective().unwrap(), 1.0, "copies");
        assert!(check(&model, found.basis().unwrap(), &settings).unwrap().is_optimal());
    }
    assert_eq!(solve(&model, &Settings::default().exact(true)).unwrap().status(), Status::Infeasible);
}

#[test]
fn coarse_rounding_folds_and_changes_no_result() {
    let (coarse, none) = (Settings::default().round(1e-2), Settings::default().symmetry(Symmetry::None));
    let mut folded = 0;
    for seed in 0..SEEDS {
        let model = noisy(&planted(seed, false), seed, 1e-3, f64::INFINITY);
        let found = solve(&model, &coarse).unwrap();
        assert_agrees(&model, &found, &solve(&model, &none).unwrap(), seed);
        folded += u64::from(2 * classes(&found) < model.rows() + model.columns());
    }
    assert!(folded > SEEDS / 3, "{folded}");
    let near_tie = solve(&fixture("near-tie.lp"), &coarse).unwrap();
    assert_eq!((near_tie.report().column_classes, near_tie.objective()), (1, Some(1e6)));
}

#[test]
fn a_verdict_that_only_the_rounded_lp_has_is_dropped() {
    for (text, optimum) in [
        (
            "Minimize\n x + y\nSubject To\n x + 1.001 y >= 2.0008\nBounds\n x <= 1\n y <= 1\nEnd",
            Some(1.0 + 1.0008 / 1.001),
        ),
        ("Minimize\n x + y\nSubject To\n x + y >= 1.001\n x + y <= 1\nEnd", None),
        ("Minimize\n -x - y + 2 z\nSubject To\n x - z <= 1\n y - 0.999 z <= 1\nEnd", Some(-2.0)),
        ("Minimize\n -x - y + 1.9995 z\nSubject To\n x - z <= 1\n y - 0.9994 z <= 1\nEnd", Some(-2.0)),
    ] {
        let found = solve(&model(text), &Settings::default().round(1e-2)).unwrap();
        assert_eq!(found.status(), if optimum.is_some() { Status::Optimal } else { Status::Infeasible }, "{text}");
        optimum.inspect(|&optimum| assert_close(found.objective().unwrap(), optimum, text));
    }
}

/// Each edge of a random signed graph costs 1 unless its ends agree with its sign. At the centre none does.
fn frustrated(nodes: usize) -> Model {
    let (mut rng, mut rows, mut costs) = (fastrand::Rng::with_seed(1), String::new(), String::new());
    for e in 0..3 * nodes {
        let (a, b) = (e % nodes, (e % nodes + rng.usize(1..nodes)) % nodes);
        costs += &format!(" + e{e}");
        rows += &match rng.bool() {
            true => format!(" e{e} + x{a} - x{b} >= 0\n e{e} - x{a} + x{b} >= 0\n"),
            false => format!(" e{e} + x{a} + x{b} >= 1\n e{e} - x{a} - x{b} >= -1\n"),
        };
    }
    let bounds: String = (0..nodes).map(|v| format!(" x{v} <= 1\n")).collect();
    model(&format!("Minimize\n{costs}\nSubject To\n{rows}Bounds\n{bounds}End"))
}

#[test]
fn columns_that_are_their_own_reflections_fold_at_their_centres_and_are_pushed() {
    let model = frustrated(60);
    let found = solved(&model);
    assert_eq!((classes(&found), found.objective(), found.report().pivots.cleanup), (3, Some(0.0), 0));
    let fold = fold(&model, &signed()).unwrap().unwrap();
    assert_eq!(fold.partition().column_classes().iter().map(Vec::len).collect::<Vec<_>>(), [180, 60]);
    assert_eq!(fold.model().column_bounds(), (&[0.0, 0.5][..], &[f64::INFINITY, 0.5][..]));
}

#[test]
fn a_point_of_the_folded_lp_unfolds_to_an_optimum() {
    let (mut cleanup, mut optimal) = (0, 0);
    for seed in 0..SEEDS {
        let plain = planted(seed, false);
        for (model, settings) in [(reflected(&plain, seed), signed().round(1e-12)), (plain, Settings::default())] {
            let fold = fold(&model, &settings).unwrap().unwrap();
            let (small, whole) = (solved(fold.model()), solved(&model));
            let Some((values, duals)) = small.values().zip(small.duals()) else { continue };
            assert_close(small.objective().unwrap(), whole.objective().unwrap(), seed);
            let point = fold.unfold(&Point::new(values).with_duals(duals)).unwrap();
            let found = crossover(&model, &point, &settings).unwrap();
            assert_agrees(&model, &found, &whole, seed);
            (cleanup, optimal) = (cleanup + found.report().pivots.cleanup, optimal + 1);
            assert!(fold.unfold(&Point::new(&[values, &[0.0]].concat())).is_err());
        }
    }
    assert!(optimal > SEEDS && 10 * cleanup < optimal, "{cleanup} in {optimal}");
}

#[test]
fn fold_and_explain_stay_exact_and_unsigned_unless_asked() {
    let (model, plain) = (generate("cov-7-3-2+flip+noise").unwrap(), Settings::default());
    let columns = |settings: Settings| fold(&model, &settings).unwrap().unwrap().model().columns();
    assert_eq!([columns(plain.clone()), columns(signed()), columns(signed().round(1e-12))], [35, 35, 1]);
    assert!(explain(&model, &signed(), |_| {}).is_err() && solve(&model, &plain.clone().round(-1.0)).is_err());

    let (large, mut lines) = (random_cover(1, (600, 900, 4), 9.0, Default::default()), Vec::new());
    let solution = explain(&large, &plain, |line| lines.push(line.to_owned())).unwrap();
    assert!(lines.len() == 2 && lines[0].contains("too little symmetry") && solution.basis().is_some());
}
