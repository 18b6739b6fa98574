//! `--method`: every route reaches the same verdict, and all but the race repeat exactly.

use orbital_crossover::{HighsMethod, Model, Route, Sense, Settings, Status, generate, load_hipo, solve};

use crate::support::{Folder, assert_close, random_cover};

const ROUTES: [Route; 6] =
    [Route::Automatic, Route::Simplex, Route::Barrier, Route::Pdlp, Route::OwnBarrier, Route::Race];

fn unsymmetric() -> [Model; 3] {
    [(60, 900, 150), (2500, 400, 3), (1500, 1500, 6)].map(|shape| random_cover(1, shape, 10.0, Sense::Minimize))
}

#[test]
fn every_route_reaches_the_optimum_and_says_how() {
    for model in unsymmetric().into_iter().chain(["qap-2-3", "cov-8-4-3"].map(|name| generate(name).unwrap())) {
        let solutions = ROUTES.map(|route| solve(&model, &Settings::default().method(route)).unwrap());
        for (solution, route) in solutions.iter().zip(ROUTES) {
            assert_close(solution.objective().unwrap(), solutions[0].objective().unwrap(), route);
        }
        let named = [1, 2, 3].map(|k| solutions[k].report().method.unwrap());
        assert_eq!(named, [HighsMethod::Simplex, HighsMethod::Barrier, HighsMethod::Pdlp]);
        // Where presolve leaves nothing, IPX stands in.
        assert!(solutions[4].report().method == Some(HighsMethod::OwnBarrier) || model.columns() < 200);
    }
}

#[test]
fn without_its_library_hipo_gives_way_to_ipx() {
    let folder = Folder::new();
    assert!(!load_hipo(folder.path("")));
    let found =
        solve(&random_cover(1, (60, 90, 5), 10.0, Sense::Minimize), &Settings::default().method(Route::Hipo)).unwrap();
    assert_eq!((found.status(), found.report().method), (Status::Optimal, Some(HighsMethod::Barrier)));
}

#[test]
fn every_route_proves_that_there_is_no_optimum() {
    let (infeasible, unbounded) = ((0.01, Sense::Minimize), (f64::INFINITY, Sense::Maximize));
    for ((upper, sense), status) in [(infeasible, Status::Infeasible), (unbounded, Status::Unbounded)] {
        let model = random_cover(2, (500, 500, 12), upper, sense);
        for route in ROUTES {
            assert_eq!(solve(&model, &Settings::default().method(route)).unwrap().status(), status, "{route:?}");
        }
    }
}

#[test]
fn the_default_picks_either_method_and_the_same_on_any_threads() {
    let winners = unsymmetric().map(|model| {
        let [first, others @ ..] =
            [1, 2, 2, 3].map(|threads| solve(&model, &Settings::default().threads(threads)).unwrap());
        for other in others {
            assert_eq!((other.report().method, other.basis()), (first.report().method, first.basis()));
        }
        first.report().method.unwrap()
    });
    assert_eq!((winners[0], winners[2]), (HighsMethod::Simplex, HighsMethod::Pdlp));
}

#[test]
fn the_flag_reaches_solve_mip_and_compare() {
    let folder = Folder::new();
    for method in ["simplex", "barrier", "pdlp"] {
        let json =
            |command: &str| folder.shell(&format!("orbx {command} shop.lp --json --method {method}")).exits(0).json();
        assert_eq!([&json("solve")["method"], &json("mip")["method"]], [method; 2]);
        assert_eq!(json("compare --methods orbx")["runs"][0]["highs_method"], method);
    }
    folder.shell("orbx solve shop.lp --method ipm").exits(2).says("barrier");
}
