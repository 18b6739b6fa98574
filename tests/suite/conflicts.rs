//! Why a model is infeasible.

use std::sync::atomic::{AtomicUsize, Ordering};

use orbital_crossover::{Cancel, Conflict, Limit, Model, Settings, Status, Symmetry, branch_and_bound, conflict};

use crate::support::hard::Hard;
use crate::support::irreducible::assert_irreducible;
use crate::support::planted::planted;
use crate::support::{Folder, fixture, model, solved};

const PLAN: &str = "Minimize\n a + b + c\nSubject To\n spare: a + d <= 100\n north: a + b >= 10\n south: c - b >= 1\n\
                    idle: d - c >= -50\nBounds\n a <= 4\n c <= 6\nEnd";

fn found(model: &Model) -> Option<Conflict> {
    conflict(model, &Settings::default()).unwrap().unwrap()
}

#[test]
fn a_conflict_is_infeasible_and_needs_each_member() {
    let mut conflicts = 0;
    for (seed, model) in (0..600).flat_map(|seed| [(seed, planted(seed, false)), (seed, Hard::draw(seed, 0).model())]) {
        let found = found(&model);
        assert_eq!(found.is_some(), solved(&model).status() == Status::Infeasible, "seed {seed}");
        found.inspect(|found| assert_irreducible(&model, found, seed)).inspect(|_| conflicts += 1);
    }
    assert!(conflicts > 150, "{conflicts}");
}

#[test]
fn crossed_bounds_and_an_empty_row_are_conflicts() {
    let crossed = found(&fixture("crossed-bounds.lp")).unwrap();
    assert_eq!((crossed.rows().len(), crossed.lower().len(), crossed.lower()), (0, 1, crossed.upper()));
    let empty = model("Minimize\n x\nSubject To\n x >= 1\n 0 x >= 2\nEnd");
    assert_eq!(found(&empty).map(|found| (found.rows().to_vec(), found.model().columns())), Some((vec![1], 0)));
}

#[test]
fn a_conflict_in_integers_has_rows_that_are_enough() {
    let odd = model(
        "Minimize\n x\nSubject To\n x + w <= 7\n x + y = 1\n y + z = 1\n w - z >= 0\n x + z = 1\nBinaries\n x y z\nEnd",
    );
    let triangle = found(&odd).unwrap();
    assert_eq!(
        (triangle.rows(), triangle.needs_integrality(), triangle.is_irreducible()),
        (&[1, 2, 4][..], true, false)
    );
    let mut in_integers = 0;
    for (seed, model) in (0..300).map(|seed| (seed, planted(seed, true))) {
        let status = |model: &Model| branch_and_bound(model, &Settings::default()).unwrap().status();
        let found = found(&model);
        assert_eq!(found.is_some(), status(&model) == Status::Infeasible, "seed {seed}");
        assert!(found.iter().all(|found| status(found.model()) == Status::Infeasible), "seed {seed}");
        in_integers += u32::from(found.is_some_and(|found| found.needs_integrality()));
    }
    assert!(in_integers > 10, "{in_integers}");
}

#[test]
fn a_limit_at_any_step_leaves_a_set_that_is_infeasible_or_no_verdict() {
    let (plan, mut endings) = (model(PLAN), Vec::new());
    for allowed in (0..).map(|step| step * step) {
        let looks = AtomicUsize::new(0);
        let cancel = Cancel::when(move || looks.fetch_add(1, Ordering::Relaxed) >= allowed / 8);
        let settings = Settings::default().symmetry(Symmetry::None).cancel(cancel);
        let ending = conflict(&plan, &settings).unwrap().map(Option::unwrap);
        assert!(ending.iter().all(|found| solved(found.model()).status() == Status::Infeasible));
        endings.push(ending.map(|found| (found.limit(), found.is_irreducible())));
        if endings.contains(&Ok((None, true))) {
            break;
        }
    }
    assert_eq!(endings[0], Err(Limit::Interrupt));
    assert!(endings.iter().flatten().all(|&(limit, is_irreducible)| limit.is_some() != is_irreducible));
    let (short, stopped) = (model("Minimize\n x\nSubject To\n x >= 2\nBounds\n x <= 1\nEnd"), Cancel::when(|| true));
    let so_far = conflict(&short, &Settings::default().cancel(stopped)).unwrap().unwrap().unwrap();
    assert_eq!((so_far.rows(), so_far.limit(), so_far.is_irreducible()), (&[0][..], Some(Limit::Interrupt), false));
}

#[test]
fn the_command_names_every_member_and_writes_a_model() {
    let folder = Folder::new();
    folder.write("plan.lp", PLAN);
    folder.shell("orbx solve plan.lp").exits(3).says("orbx conflict");
    let output =
        folder.shell("orbx conflict plan.lp --output why.lp").exits(3).says("2 rows and 2 bounds; irreducible");
    output.says("row        north >= 10").says("bound      c <= 6");
    let members = serde_json::json!({"rows": ["north", "south"], "lower": [], "upper": ["a", "c"]});
    for file in ["plan.lp --output why.lp", "why.lp --output why.mps", "why.mps"] {
        let json = folder.shell(&format!("orbx conflict {file} --json")).exits(3).json();
        assert_eq!((&json["conflict"], &json["irreducible"]), (&members, &true.into()), "{file}");
    }
    folder.shell("orbx conflict why.lp --output plan.lp").exits(2).says("it holds a model");
    folder.shell("orbx conflict crossed-bounds.lp --output why.mps; orbx solve why.mps").exits(3).says("crossed");
    for feasible in ["shop.lp", "unbounded.lp"] {
        folder.shell(&format!("orbx conflict {feasible} --output none.lp")).exits(0).says("status     feasible");
    }
    assert!(!folder.path("none.lp").exists());
}
