//! Penalty costs, big-M rows, large bounds and odd units change no verdict.

use orbital_crossover::BasisStatus::{self, Basic, Lower, Upper};
use orbital_crossover::{
    Basis, ModelBuilder, Point, Proof, Regime, Settings, Status, Symmetry, branch_and_bound, check, crossover, solve,
};

use crate::support::hard::{Decimal, Hard, Truth};
use crate::support::planted::planted;
use crate::support::verify::assert_proves;
use crate::support::{assert_close, fixture, in_units, model, solved};

/// The true result, unless it turns on the ninth digit of a row.
fn well_posed(hard: &Hard) -> Option<(Status, Option<f64>)> {
    let rounded = |(status, optimum): Truth| (status, optimum.map(|optimum| optimum.to_f64().value()));
    let [exact, eased] = [Decimal(0, 0), Decimal(1, -9)].map(|give| rounded(hard.truth(give)));
    (exact.0 == eased.0 && exact.1.zip(eased.1).is_none_or(|(a, b)| (a - b).abs() <= 1e-7 * (1.0 + a.abs())))
        .then_some(exact)
}

#[test]
fn random_lps_have_their_true_results_in_any_units_and_from_any_start() {
    let (settings, mut counts) = (Settings::default(), [0; 3]);
    for (seed, hard) in (0..1200).map(|seed| (seed, Hard::draw(seed, 0))) {
        let Some((status, optimum)) = well_posed(&hard) else { continue };
        for model in [hard.model(), hard.rescaled(seed).model()] {
            let crossed = crossover(&model, &Point::new(&vec![1.0; model.columns()]), &settings).unwrap();
            for solution in [solved(&model), crossed, solve(&model, &settings.clone().round(1e-2)).unwrap()] {
                assert_eq!(solution.status(), status, "seed {seed}");
                optimum.inspect(|&optimum| assert_close(solution.objective().unwrap(), optimum, seed));
                solution
                    .basis()
                    .inspect(|basis| assert!(check(&model, basis, &settings).unwrap().is_optimal(), "seed {seed}"));
            }
        }
        counts[status_index(status)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

fn status_index(status: Status) -> usize {
    [Status::Optimal, Status::Infeasible, Status::Unbounded].iter().position(|&other| other == status).unwrap()
}

#[test]
fn random_mips_have_their_true_results_and_feasible_points() {
    let mut counts = [0; 3];
    for (seed, hard) in (0..500).map(|seed| (seed, Hard::draw(seed, 3))) {
        let Some((status, optimum)) = well_posed(&hard) else { continue };
        for hard in [hard.rescaled(seed), hard] {
            let mip = branch_and_bound(&hard.model(), &Settings::default()).unwrap();
            assert_eq!((mip.status(), mip.proof().is_none()), (status, optimum.is_some()), "seed {seed}");
            let Some(optimum) = optimum else { continue };
            assert_close(mip.objective().unwrap(), optimum, seed);
            let values = mip.values().unwrap();
            assert!(values[..3].iter().all(|&x| x == 0.0 || x == 1.0), "seed {seed}");
            for (terms, side) in &hard.rows {
                let terms = terms.iter().zip(values).map(|(a, x)| a.to_f64() * x).chain([-side.to_f64()]);
                assert!(
                    terms.clone().sum::<f64>() <= 1e-9 * terms.map(f64::abs).sum::<f64>(),
                    "seed {seed}: {values:?} {hard:?}"
                );
            }
        }
        counts[status_index(status)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 5), "{counts:?}");
}

#[test]
fn check_passes_a_random_basis_in_any_units_only_if_it_is_optimal() {
    let mut counts = [0; 2];
    for (seed, hard) in (0..400).map(|seed| (seed, Hard::draw(seed, 0))) {
        let Some((_, optimum)) = well_posed(&hard) else { continue };
        let (mut rng, models) = (fastrand::Rng::with_seed(seed), [hard.model(), hard.rescaled(seed).model()]);
        let (m, n) = (hard.rows.len(), hard.costs.len());
        for _ in 0..30 {
            let mut basic: Vec<bool> = (0..n + m).map(|v| v < m).collect();
            rng.shuffle(&mut basic);
            let mut status = |v: usize| match basic[v] {
                true => Basic,
                false if v >= n || (hard.upper[v].is_some() && rng.bool()) => Upper,
                false => Lower,
            };
            let statuses: Vec<BasisStatus> = (0..n + m).map(&mut status).collect();
            let basis = Basis::new(&statuses[..n], &statuses[n..]);
            let [plain, rescaled] = models.each_ref().map(|model| check(model, &basis, &Settings::default()).unwrap());
            assert_eq!(plain.is_optimal(), rescaled.is_optimal(), "seed {seed}: {basis:?}");
            if plain.is_optimal() {
                let (found, optimum) = (plain.objective().unwrap(), optimum.unwrap());
                assert!((found - optimum).abs() <= 1e-6 * (1.0 + optimum.abs()), "seed {seed}: {basis:?}");
            }
            counts[usize::from(plain.is_optimal())] += 1;
        }
    }
    assert!(counts[0] > 5000 && counts[1] > 200, "{counts:?}");
}

#[test]
fn planted_models_keep_their_results_in_other_units_symmetric_or_not() {
    for seed in 0..600 {
        let (model, rng) = (planted(seed, false), std::cell::RefCell::new(fastrand::Rng::with_seed(seed)));
        let power = || 10_f64.powi(rng.borrow_mut().i32(-4..5));
        let (plain, row, column, cost) = (solved(&model), power().powi(2), power(), power().powi(2));
        for other in [in_units(&model, power, power, cost), in_units(&model, || row, || column, cost)] {
            let solution = solved(&other);
            assert_eq!(solution.status(), plain.status(), "seed {seed}: {:?}", solution.failure());
            plain.objective().inspect(|&optimum| assert_close(solution.objective().unwrap() / cost, optimum, seed));
        }
    }
}

#[test]
fn a_near_miss_has_one_verdict_on_every_route() {
    let mut verdicts = Vec::new();
    for (columns, short) in
        [2, 3, 8].into_iter().flat_map(|n| [1e-6, 9e-8, 4e-8, 2e-8, 1e-8, 1e-9, 1e-12].map(|by| (n, by)))
    {
        let mut builder = ModelBuilder::default();
        let terms: Vec<(usize, f64)> =
            (0..columns).map(|_| (builder.add_column(1.0, 0.0..=1.0 - short), 1.0)).collect();
        builder.add_row(f64::from(columns).., &terms);
        let plain = builder.build().unwrap();
        let status = solved(&plain).status();
        for model in [in_units(&plain, || 1e6, || 1e-3, 1.0), in_units(&plain, || 1e-6, || 1e3, 1.0), plain] {
            for (symmetry, regime) in [(Symmetry::None, Regime::Dense), (Symmetry::Equitable, Regime::Sparse)] {
                let settings = Settings::default().symmetry(symmetry).regime(regime).threads(1);
                assert_eq!(solve(&model, &settings).unwrap().status(), status, "{columns} columns, {short} short");
            }
            assert_eq!(solve(&model, &Settings::default().exact(true)).unwrap().status(), Status::Infeasible);
        }
        verdicts.push(status);
    }
    assert_eq!((verdicts[0], verdicts[5], verdicts[6]), (Status::Infeasible, Status::Optimal, Status::Optimal));
}

#[test]
fn noise_in_the_data_is_no_conflict_and_a_small_number_is() {
    for (rows, status) in [
        ("x + y <= -1e-17", Status::Optimal),
        ("x = 0.1\n y = 0.2\n x + y = 0.30000000000000004", Status::Optimal),
        ("1e-9 x + 1e-9 y <= -1e-10", Status::Infeasible),
        ("1e12 x >= 1\n 1e12 x <= 0.5", Status::Infeasible),
        ("x - y = 0.1\n y >= 1e10\n x <= 1e10", Status::Infeasible),
        ("x + z <= 1e9\n z >= 1000000010", Status::Infeasible),
        ("a - y <= 0\n b - 1e6 a <= 0\n c - 1e6 b <= 0\n c >= 1\n y = 0", Status::Infeasible),
        ("0.1 y + 0.2 y - 0.3 y - x >= 1", Status::Infeasible),
        ("x + 9 y <= 10\n x = 10\n x - 1e9 y <= 0", Status::Infeasible),
    ] {
        assert_eq!(solved(&model(&format!("Minimize\n x + y\nSubject To\n {rows}\nEnd"))).status(), status, "{rows}");
    }
}

#[test]
fn check_weighs_an_error_by_what_it_does_to_the_objective() {
    let passes = |text: &str, columns: &[BasisStatus], rows: &[BasisStatus]| {
        check(&model(text), &Basis::new(columns, rows), &Settings::default()).unwrap().is_optimal()
    };
    let slow = |bound: &str| {
        format!("Minimize\n 1e9 x - 1000000001 y + 1e9 z\nSubject To\n x - y >= 0\nBounds\n z = 1\n {bound}\nEnd")
    };
    let verdicts = ["y <= 1", "y <= 1e9", "y >= 0"].map(|bound| passes(&slow(bound), &[Basic, Lower, Lower], &[Lower]));
    assert_eq!(verdicts, [true, false, false]);
    let over = |cost: &str| {
        format!("Minimize\n x + {cost} y\nSubject To\n x + y - z = 1\nBounds\n x = 1.00000001\n z <= 1\nEnd")
    };
    assert_eq!(["1", "1e9"].map(|cost| passes(&over(cost), &[Lower, Basic, Lower], &[Lower])), [true, false]);
    assert!(passes(
        &std::fs::read_to_string(crate::support::input("numbers/chain-up.lp")).unwrap(),
        &[Basic, Basic, Lower, Basic, Basic, Basic, Basic],
        &[Lower; 6]
    ));
}

#[test]
fn a_near_tie_is_broken_only_where_its_range_makes_it_matter() {
    let from_x = |bound: &str| {
        let text =
            format!("Minimize\n x + 0.9999999999999 y - 2 z\nSubject To\n x + y >= 1\nBounds\n z = 1\n {bound}\nEnd");
        let point = Point::new(&[1.0, 0.0, 1.0]).with_duals(&[1.0]);
        let solution = crossover(&model(&text), &point, &Settings::default()).unwrap();
        (solution.values().unwrap()[1], solution.report().dual_error.unwrap() > 0.0)
    };
    assert_eq!([from_x("y <= 2"), from_x("y <= 1e9")], [(0.0, true), (1.0, false)]);
}

#[test]
fn a_coefficient_may_be_as_large_as_an_infinite_bound() {
    let huge = model("Maximize\n y\nSubject To\n 1e9 y - 1e21 x <= 0\nBounds\n x <= 1\n y <= 1e20\nEnd");
    assert_close(solved(&huge).objective().unwrap(), 1e12, "big M in large units");
}

#[test]
fn an_infeasible_mip_says_why() {
    let proof = |rows: &str| {
        let text = format!("Minimize\n x + y\nSubject To\n {rows}\nGenerals\n x y\nEnd");
        let mip = branch_and_bound(&model(&text), &Settings::default().node_limit(1000)).unwrap();
        assert_eq!(mip.status(), Status::Infeasible, "{rows}");
        mip.proof().cloned().unwrap()
    };
    assert_eq!(proof("x + y >= 1\nBounds\n 0.2 <= y <= 0.8"), Proof::NoInteger(1));
    assert_eq!(proof("x >= 0\n 0.2 x - 0.6 y + z = 0.1\nBounds\n z <= 0.05"), Proof::Indivisible(1));
    assert!(matches!(proof("2 x - 2 y >= 1\n 2 x - 2 y <= 1.5"), Proof::Exhausted { leaves: 1, .. }));
    assert_eq!(proof("4 x - 4 y + a = 2\nBinaries\n a"), Proof::Indivisible(0));
    assert!(matches!(proof("x + y = 3\n x - y = 0"), Proof::Exhausted { leaves: 2, .. }));
    assert_proves(&model("Minimize\n x + y\nSubject To\n x + y <= -1\nEnd"), &proof("x + y <= -1"), 0);
}

#[test]
fn a_large_cost_hides_no_small_gain() {
    for cost in ["1e12", "1000000000000.5"] {
        let text = format!(
            "Maximize\n 8 a + 20 b + 7 c + {cost} d\nSubject To\n 4 a + 5 b + 3 c + d <= 10\nBounds\n d <= 1\nBinaries\n a b c\nEnd"
        );
        assert_eq!(
            branch_and_bound(&model(&text), &Settings::default()).unwrap().values(),
            Some(&[1.0, 1.0, 0.0, 1.0][..])
        );
    }
    assert_eq!(
        branch_and_bound(&fixture("numbers/over-budget.lp"), &Settings::default()).unwrap().objective(),
        Some(1.0)
    );
}

#[test]
fn what_cancels_hides_nothing() {
    let solve = |objective: &str, rows: &str| {
        let solution = solved(&model(&format!("Minimize\n {objective}\nSubject To\n {rows}\nEnd")));
        (solution.status(), solution.objective())
    };
    assert_eq!(solve("x + 0.3 y - 0.1 y - 0.2 y", "x >= 1"), (Status::Optimal, Some(1.0)));
    assert_eq!(solve("1e12 z + x - 1e12", "x >= 3e-5\n z = 1"), (Status::Optimal, Some(3e-5)));
    assert_eq!(solve("1e12 x - 1e12 y - 0.001 z", "x - y = 0\n z - x = 0"), (Status::Unbounded, None));
    assert_eq!(solve("999999999999999 x - 1000000000000000 y", "x - y >= 0"), (Status::Unbounded, None));
    let (_, gain) = solve("- x", "x - 1e12 y <= 0\n y + z <= 1\n z >= 1.00000001");
    assert!(gain.is_none_or(|gain| gain == 0.0), "{gain:?}");
    assert_eq!(solve("- x", "1e-300 x <= 1e15"), (Status::Failed, None));
}

#[test]
fn integer_points_are_feasible_behind_chained_switches_and_among_huge_numbers() {
    for (objective, rows, optimum) in [
        ("1000 y", "1e6 y - a >= 0\n 1e6 a - b >= 0\n b >= 0.0005\nBinaries\n y", Some(1000.0)),
        ("1000 y - b", "1e10 y - a >= 0\n 1e10 a - b >= 0\n b <= 1\nBinaries\n y", Some(0.0)),
        ("1e12 y", "a - 10 y <= 0\n b - 1e10 a <= 0\n b >= 1\nBinaries\n y", Some(1e12)),
        ("y", "1e9 x + y >= 1e15\n 1e9 x <= 999999999999999\nGenerals\n x", Some(1e9)),
        (
            "- 0.5 c - b",
            "7 c + 2.1 d - 16 y = 22.4\n 6 c + 28 d - 28 y = 124\n b - 1e6 y <= 0\n b + 1e6 y <= 10\nBounds\n c <= 2\nBinaries\n y",
            Some(-1.0),
        ),
        ("x", "1000000 x = 1000000000000001\nGenerals\n x", None),
        ("1e15 z - 1e15 - 5 a - 4 b - 3 c", "4 a + 3 b + 2 c <= 6\n z = 1\nBinaries\n a b c z", Some(-8.0)),
    ] {
        let text = format!("Minimize\n {objective}\nSubject To\n {rows}\nEnd");
        let mip = branch_and_bound(&model(&text), &Settings::default().node_limit(1000)).unwrap();
        assert_eq!(
            (mip.status(), mip.objective()),
            (optimum.map_or(Status::Infeasible, |_| Status::Optimal), optimum),
            "{text}"
        );
    }
    let drowned = model("Maximize\n 5 a + 4 b + 3 c + 1e17\nSubject To\n 4 a + 3 b + 2 c <= 6\nBinaries\n a b c\nEnd");
    assert_eq!(branch_and_bound(&drowned, &Settings::default()).unwrap().values(), Some(&[1.0, 0.0, 1.0][..]));
}
