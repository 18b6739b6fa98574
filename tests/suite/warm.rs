//! A solve from an earlier basis, or after edits, gives what a solve from nothing does.

use fastrand::Rng;
use orbital_crossover::{
    Basis, BasisFormat, BasisStatus, EditableModel, Fraction, Model, Sense, Settings, Solution, Source, Status,
    generate, solve, solve_from,
};

use crate::support::planted::planted;
use crate::support::verify::assert_agrees;
use crate::support::{model, random_cover, solved};

#[track_caller]
fn assert_as_from_nothing(model: &Model, found: &Solution, seed: u64) {
    assert_agrees(model, found, &solved(model), seed);
}

fn edit(plan: &mut EditableModel, rng: &mut Rng) {
    let (m, n, side) = (plan.rows(), plan.columns(), f64::from(rng.i32(-2..12)));
    let line =
        |rng: &mut Rng, count: usize| (0..3).map(|_| (rng.usize(..count), rng.i32(-2..9).into())).collect::<Vec<_>>();
    match rng.usize(..9) {
        0 => plan.set_cost(rng.usize(..n), side),
        1 => plan.set_column_bounds(rng.usize(..n), side.min(1.0)..=side + 4.0),
        2 => plan.set_row_bounds(rng.usize(..m), side..),
        3 => plan.add_column(None, side / 4.0, 0.0..=[3.0, 1e30][rng.usize(..2)], &line(rng, m)).map(drop),
        4 => plan.add_row(None, side..=side + 30.0, &line(rng, n)).map(drop),
        5 if n > 3 => plan.remove_columns(&[rng.usize(..n), rng.usize(..n)]),
        6 | 7 => {
            plan.set_coefficients(&line(rng, n).into_iter().map(|(j, a)| (rng.usize(..m), j, a)).collect::<Vec<_>>())
        }
        _ if m > 2 => plan.remove_rows(&[rng.usize(..m)]),
        _ => Ok(()),
    }
    .unwrap();
}

#[test]
fn edited_models_of_every_status_agree_with_a_solve_from_nothing() {
    let (mut statuses, mut unchanged) = (Vec::new(), 0);
    for seed in 0..200 {
        let first =
            if seed % 2 == 0 { planted(seed, false) } else { random_cover(seed, (20, 40, 5), 6.0, Sense::Minimize) };
        let (mut plan, rng) = (EditableModel::new(first), &mut Rng::with_seed(seed));
        for _ in 0..10 {
            let found = plan.solve(&Settings::default().threads(1 + seed as usize % 3)).unwrap();
            assert_as_from_nothing(plan.model(), &found, seed);
            if let Some(basis) = found.basis() {
                unchanged += solve_from(plan.model(), basis, &Settings::default()).unwrap().report().pivots.cleanup;
            }
            statuses.push(found.status());
            (0..rng.usize(1..4)).for_each(|_| edit(&mut plan, rng));
        }
    }
    assert_eq!(unchanged, 0);
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.iter().filter(|&&other| other == status).count() > 30, "{status}");
    }
}

#[test]
fn edits_in_bulk_and_of_coefficients_give_the_model_that_was_meant_or_change_nothing() {
    let mut plan = EditableModel::new(model("Maximize\n a + b + c\nSubject To\n p: a + b <= 4\n q: a + 3 c <= 6\nEnd"));
    plan.remove_columns(&[0]).unwrap();
    plan.add_row(Some("r"), ..=9.0, &[(0, 1.0), (1, 1.0)]).unwrap();
    plan.set_coefficients(&[(0, 1, 2.0), (2, 0, 0.0), (1, 1, 5.0), (1, 1, 7.0)]).unwrap();
    plan.set_costs(&[(1, 8.0), (0, 2.0)]).unwrap();
    plan.set_rows_bounds(&[(0, ..=5.0), (2, ..=1.0)]).unwrap();
    plan.set_columns_bounds(&[(1, 0.5..=3.0)]).unwrap();
    let refusals = [
        plan.set_costs(&[(0, 1.0), (2, 1.0)]),
        plan.set_rows_bounds(&[(0, 1.0..), (1, f64::NAN..)]),
        plan.set_columns_bounds(&[(0, 1.0..), (2, 1.0..)]),
        plan.set_coefficients(&[(0, 0, 9.0), (0, 1, f64::INFINITY)]),
    ];
    assert!(refusals.iter().all(Result::is_err));
    let meant = model(
        "Maximize\n 2 b + 8 c\nSubject To\n p: b + 2 c <= 5\n q: 7 c <= 6\n r: c <= 1\nBounds\n 0.5 <= c <= 3\nEnd",
    );
    assert_eq!(plan.model(), &meant);
    plan.set_exact_coefficient(0, 0, &"1/3".parse().unwrap()).unwrap();
    let optimum = plan.solve(&Settings::default().exact(true)).unwrap().exact_objective();
    assert_eq!(optimum.unwrap().to_string(), "28/1");
}

#[test]
fn a_good_start_is_used_and_a_bad_one_given_up_alike_on_any_threads() {
    let mut plan = EditableModel::new(random_cover(0, (600, 1200, 8), 6.0, Sense::Minimize));
    plan.solve(&Settings::default()).unwrap();
    (0..12).for_each(|j| plan.set_cost(100 * j, 1.0).unwrap());
    let found = plan.solve(&Settings::default()).unwrap();
    assert_as_from_nothing(plan.model(), &found, 0);
    assert_eq!((found.report().start_used, found.report().method), (Some(true), None));

    let cover = generate("cov-12-7-5").unwrap();
    let slack = Basis::new(&vec![BasisStatus::Lower; cover.columns()], &vec![BasisStatus::Basic; cover.rows()]);
    for threads in [1, 2] {
        let (settings, cold) = (Settings::default().threads(threads), solved(&cover));
        let found = solve_from(&cover, &slack, &settings).unwrap();
        assert_eq!((found.report().start_used, found.objective()), (Some(false), cold.objective()));
        assert_eq!(found.basis(), solve(&cover, &settings).unwrap().basis());
    }
}

#[test]
fn files_are_matched_by_name_in_both_formats() {
    let old = model("Maximize\n 3 a + 2 b + 4 c\nSubject To\n p: a + b <= 4\n q: a + 3 c <= 6\n r: b <= 3\nEnd");
    let new = model("Maximize\n 2 d + 2 b + 3 a\nSubject To\n s: a + d <= 7\n p: a + b + d <= 5\n r: b <= 3\nEnd");
    let (other, folder) = (model("Maximize\n x\nSubject To\n y: x <= 1\nEnd"), tempfile::tempdir().unwrap());
    let (basis, path) = (solved(&old).basis().cloned().unwrap(), folder.path().join("basis"));
    for format in [BasisFormat::Highs, BasisFormat::Mps] {
        basis.write(&old, &path, format).unwrap();
        let (start, matched) = Basis::read_matching(&new, &path).unwrap();
        assert_eq!((matched.columns, matched.rows, matched.unknown), (2, 2, 2));
        assert_eq!(start, basis.carried_over(&old, &new).unwrap().0);
        assert_as_from_nothing(&new, &solve_from(&new, &start, &Settings::default()).unwrap(), 0);
        assert!(Basis::read(&new, &path).is_err());
        assert!(Basis::read_matching(&other, &path).unwrap_err().to_string().contains("none of the basis's"));
        let text = std::fs::read_to_string(&path).unwrap();
        let cut_off = text.trim_end().rsplit_once('\n').unwrap().0;
        assert!(
            Basis::read_matching(&new, Source::stream(cut_off.as_bytes(), "cut"))
                .unwrap_err()
                .to_string()
                .contains("cut off")
        );
    }
}

#[test]
fn an_edit_replaces_a_files_digits_and_a_refused_one_changes_nothing() {
    let long = "1.00000000000000000001";
    let mut plan =
        EditableModel::new(model(&format!("Maximize\n z + {long} x\nSubject To\n z <= 1\n x <= {long}\nEnd")));
    let before = plan.model().clone();
    let refusals = [
        plan.set_cost(2, 1.0),
        plan.set_cost(0, f64::NAN),
        plan.set_row_bounds(0, f64::INFINITY..),
        plan.add_column(Some("x"), 1.0, .., &[]).map(drop),
        plan.add_row(None, .., &[(0, 1.0), (5, 1.0)]).map(drop),
        plan.remove_rows(&[0, 2]),
    ];
    assert!(refusals.iter().all(Result::is_err) && *plan.model() == before);
    plan.remove_columns(&[0]).unwrap();
    plan.remove_rows(&[0]).unwrap();
    plan.set_cost(0, 2.0).unwrap();
    let optimum = plan.solve(&Settings::default().exact(true)).unwrap().exact_objective();
    assert_eq!(optimum, "2.00000000000000000002".parse().ok());
}

#[cfg(feature = "cli")]
#[test]
fn the_command_line_starts_from_a_basis_and_writes_a_table() {
    let folder = crate::support::Folder::new();
    folder.write(
        "m.lp",
        "Maximize\n 3 @chairs + 5 tables\nSubject To\n wood: @chairs + 2 tables <= 14\nBounds\n @chairs <= 8\nEnd",
    );
    folder.shell("orbx solve m.lp --basis m.bas").exits(0);
    let json = folder.shell("orbx solve m.lp --start m.bas --table m.csv --json").exits(0).json();
    assert_eq!(json["start"], serde_json::json!({"columns": 2, "rows": 1, "unknown": 0, "used": true}));
    let table = "kind,name,status,value,dual,low,high\ncolumn,'@chairs,upper,8.0,0.5,2.5,inf\n\
                 column,tables,basic,3.0,0.0,0.0,6.0\nrow,wood,upper,14.0,2.5,8.0,inf\n";
    assert_eq!(folder.read("m.csv"), table);
    folder.shell("orbx solve rook.lp --start m.bas").exits(2).says("m.bas: the model has none");
    folder.shell("orbx solve m.lp --start m.bas --table m.bas").exits(2).says("also an input");
}

#[test]
fn edits_after_removals_mean_the_same_whether_or_not_the_model_was_asked_for_in_between() {
    let text = |plan: &mut EditableModel| {
        let model = plan.model();
        let names = Vec::from_iter(
            (0..model.rows()).map(|i| model.row_name(i)).chain((0..model.columns()).map(|j| model.column_name(j))),
        );
        format!(
            "{:?}",
            (names, model.costs(), model.column_bounds(), model.row_bounds(), Vec::from_iter(model.entries()))
        )
    };
    for seed in 0..100 {
        let [at_once, step_by_step] = [false, true].map(|is_asked| {
            let (mut plan, rng) = (EditableModel::new(generate("cov-7-3-2").unwrap()), &mut Rng::with_seed(seed));
            for _ in 0..60 {
                let (row, column) = (rng.usize(..plan.rows()), rng.usize(..plan.columns()));
                let (name, third) = (["a", "b", "r20", "c34"][rng.usize(..4)], "1/3".parse::<Fraction>().unwrap());
                // A name that is taken is refused, and one whose owner was removed is not.
                match rng.usize(..7) {
                    0 if plan.rows() > 5 => plan.remove_rows(&[row, plan.rows() - 1, row]).unwrap(),
                    1 if plan.columns() > 5 => plan.remove_columns(&[column]).unwrap(),
                    2 => _ = plan.add_exact_row(rng.bool().then_some(name), third.clone().., &[(column, third)]),
                    3 => _ = plan.add_exact_column(rng.bool().then_some(name), &third, .., &[(row, third.clone())]),
                    4 => plan.set_exact_row_bounds(row, third..).unwrap(),
                    _ => edit(&mut plan, rng),
                }
                if is_asked {
                    plan.model();
                }
            }
            let exact = plan.solve(&Settings::default().exact(true)).unwrap();
            (text(&mut plan), exact.status(), exact.exact_objective())
        });
        assert_eq!(at_once, step_by_step, "seed {seed}");
    }
}
