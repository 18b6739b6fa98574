//! HiGHS's branch-and-bound beside ours.

use std::time::Duration;

use fastrand::Rng;
use orbital_crossover::{
    Cancel, Limit, MipSolution, Model, ModelBuilder, Progress, Proof, Route, Search, Searcher, Settings, Status,
    branch_and_bound,
};

use crate::support::oracle::judge;
use crate::support::planted::planted;
use crate::support::{Folder, assert_close, model};

/// Products share a machine, and each run of one has a cost. Its LP is weak without cuts that only HiGHS has.
fn lot_sizing(products: usize, weeks: usize, big_m: Option<f64>) -> Model {
    let (mut rng, mut builder) = (Rng::with_seed(1), ModelBuilder::default());
    let mut loads = vec![Vec::new(); weeks];
    for _ in 0..products {
        let (run_cost, mut carried) = (f64::from(rng.u16(300..900)), None);
        for load in &mut loads {
            let (made, kept) = (builder.add_column(0.0, 0.0..), builder.add_column(1.5, 0.0..));
            let (runs, demand) = (builder.add_integer_column(run_cost, 0.0..=1.0), f64::from(rng.u8(30..150)));
            let terms: Vec<_> = [(made, 1.0), (kept, -1.0)].into_iter().chain(carried.replace((kept, 1.0))).collect();
            builder.add_row(demand..=demand, &terms);
            builder.add_row(..=0.0, &[(made, 1.0), (runs, -big_m.unwrap_or(150.0 * weeks as f64))]);
            load.push((made, 1.0));
        }
    }
    loads.iter().for_each(|load| _ = builder.add_row(..=250.0 * products as f64, load));
    builder.build().unwrap()
}

fn search(model: &Model, settings: Settings) -> MipSolution {
    branch_and_bound(model, &settings).unwrap()
}

#[test]
fn highs_proves_what_needs_its_cuts_and_the_run_repeats_on_one_thread_or_two() {
    let model = lot_sizing(5, 14, None);
    let runs = [1, 2, 2].map(|threads| search(&model, Settings::default().threads(threads)));
    let facts = runs.each_ref().map(|mip| (mip.values(), mip.bound(), mip.nodes(), mip.tally(), mip.found_by()));
    assert!(facts[0] == facts[1] && facts[1] == facts[2]);
    assert_eq!((runs[0].status(), runs[0].proved_by()), (Status::Optimal, Some(Searcher::Highs)));
    assert_eq!((runs[0].gap(), runs[0].nodes() > runs[0].tally().highs_nodes), (Some(0.0), true));
    for mip in [&runs[0], &search(&model, Settings::default().method(Route::Race))] {
        assert_close(mip.objective().unwrap(), judge(&model, true).1.unwrap(), "lot sizing");
    }
    let ours = search(&model, Settings::default().search(Search::Ours).node_limit(runs[0].nodes()));
    assert_eq!((ours.status(), ours.tally().highs_nodes), (Status::Limit(Limit::Nodes), 0));
}

/// Under a time limit, waits are filled with searches that must leave no trace.
#[test]
fn a_run_long_enough_for_neighbourhoods_repeats_with_a_time_limit_or_none() {
    let (model, settings) = (lot_sizing(12, 24, None), Settings::default().gap(0.01));
    let runs = [settings.clone(), settings.time_limit(Duration::from_secs(3600))].map(|own| search(&model, own));
    let facts = runs.each_ref().map(|mip| (mip.status(), mip.values(), mip.bound(), mip.tally()));
    assert!(facts[0] == facts[1] && facts[0].0 == Status::Optimal);
}

#[test]
fn an_absolute_gap_ends_the_search_early() {
    let (model, ours) = (lot_sizing(3, 10, None), Settings::default().search(Search::Ours));
    let [near, proved] = [ours.clone().absolute_gap(800.0), ours].map(|settings| search(&model, settings));
    let distance = near.objective().unwrap() - near.bound().unwrap();
    assert!(near.status() == Status::Optimal && 0.0 < distance && distance <= 800.0 && near.nodes() < proved.nodes());
}

#[test]
fn each_search_alone_has_the_same_verdicts() {
    let mut by_highs = 0;
    for seed in 0..250 {
        let model = planted(seed, true);
        let [ours, highs] = [Search::Ours, Search::Highs].map(|own| search(&model, Settings::default().search(own)));
        assert_eq!((highs.status(), ours.proved_by()), (ours.status(), Some(Searcher::Ours)), "seed {seed}");
        ours.objective().inspect(|&objective| assert_close(highs.objective().unwrap(), objective, seed));
        by_highs += u32::from(highs.proved_by() == Some(Searcher::Highs));
    }
    assert!(by_highs > 20, "{by_highs}");
}

#[test]
fn highs_proves_nothing_beyond_its_range_of_numbers() {
    let settings = Settings::default().search(Search::Highs);
    let [plain, hard] = [None, Some(1e9)].map(|big_m| search(&lot_sizing(2, 5, big_m), settings.clone()));
    assert_eq!((plain.proved_by(), hard.proved_by()), (Some(Searcher::Highs), Some(Searcher::Ours)));
    assert_close(hard.objective().unwrap(), plain.objective().unwrap(), "big M");
}

#[test]
fn an_infeasibility_from_highs_is_marked_as_its_own() {
    let odd = model("Minimize\n x\nSubject To\n x + y = 1\n y + z = 1\n x + z = 1\nBinaries\n x y z\nEnd");
    let proof = |own| search(&odd, Settings::default().search(own)).proof().cloned();
    assert_eq!(proof(Search::Highs), Some(Proof::ByHighs));
    assert!(matches!(proof(Search::Both), Some(Proof::Exhausted { .. })));
}

#[test]
fn limits_stop_both_searches_and_keep_the_incumbent() {
    let model = lot_sizing(20, 30, None);
    for own in [Search::Both, Search::Highs] {
        let cancel = Cancel::new();
        let (settings, watched) = (Settings::default().search(own).cancel(cancel.clone()), cancel.clone());
        let stop_at_a_solution =
            move |progress: Progress| progress.objective.into_iter().for_each(|_| watched.cancel());
        let mip = search(&model, settings.on_progress(stop_at_a_solution));
        orbital_crossover::wait_for_threads();
        assert_eq!((mip.status(), cancel.is_cancelled()), (Status::Limit(Limit::Interrupt), true));
        assert!(mip.bound() <= mip.objective() && mip.bound().is_some());
    }
    let mip = search(&model, Settings::default().node_limit(300));
    assert_eq!((mip.status(), mip.nodes(), mip.gap().is_some()), (Status::Limit(Limit::Nodes), 300, true));
}

#[test]
fn the_report_says_who_found_and_who_proved() {
    let folder = Folder::new();
    lot_sizing(2, 5, None).write(folder.path("lots.mps"), orbital_crossover::ModelFormat::Mps).unwrap();
    let json = |search: &str| folder.shell(&format!("orbx mip lots.mps --search {search} --json")).exits(0).json();
    assert_eq!(
        [&json("highs")["proved_by"], &json("ours")["proved_by"], &json("ours")["found_by"]],
        ["highs", "ours", "ours"]
    );
    folder.shell("orbx mip lots.mps --search highs").exits(0).says("proved by  HiGHS's search");
    folder.shell("orbx mip lots.mps --search neither").exits(2).says("both");
}
