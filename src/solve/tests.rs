//! The ladder's inverse. A wrong one costs only time, so no result would show it.

use std::sync::Arc;

use crate::certify::JudgedBasis;
use crate::crossover::{Run, Schedule};
use crate::generate::generate;
use crate::lp::{FoundBasis, Inverse, Lp, Scaling};
use crate::model::{BasisStatus, Regime, Report, Settings};
use crate::numeric::Submatrix;
use crate::reduce::{Finding, reduce};
use crate::runtime::Control;
use crate::symmetry::{Search, Uncovered};

fn climbed(name: &str) -> (Lp, FoundBasis) {
    let (model, settings, control) = (generate(name).unwrap(), Settings::default(), Control::default());
    let (lp, schedule) = (Lp::new(&model), Schedule::Tuned(Regime::Dense));
    let mut run =
        Run { settings: &settings, control: &control, schedule, observer: &mut (), report: Report::default() };
    let search = Search::by_default(&settings);
    let uncovered = Uncovered::find(&model, &lp, &settings, search, &control).unwrap();
    let (stack, _) = reduce(&lp, uncovered, search, Scaling::choose(&lp), &mut run);
    let slack_basis = stack.lp().slack_basis();
    let Ok(Finding::Basis(basis)) = stack.undo(slack_basis, &mut run) else { panic!("{name} has an optimum") };
    (lp, basis)
}

#[test]
fn the_ladders_inverse_undoes_the_structural_block_and_its_transpose() {
    for name in
        ["cov-9-5-3", "cov-8-5-3+cut", "codbt-3-3-1+shuffle", "qap-2-3", "binpack-20-9", "queens-9", "cov-9-5-3+flip"]
    {
        let ((lp, basis), mut rng) = (climbed(name), fastrand::Rng::with_seed(1));
        let Submatrix { columns, rows } = lp.structural_block(&basis.statuses);
        for (matrix, unknowns, transposed) in [(&lp.by_column, columns, false), (&lp.by_row, rows, true)] {
            let mut secret = vec![0.0; matrix.columns()];
            unknowns.iter().for_each(|&k| secret[k as usize] = rng.f64());
            let found = basis.inverse.as_ref().unwrap()(matrix.times(&secret), transposed);
            assert!(unknowns.iter().all(|&k| (found[k as usize] - secret[k as usize]).abs() < 1e-9), "{name}");
        }
    }
}

#[test]
fn the_judge_is_not_fooled_by_a_claimed_inverse() {
    let (lp, FoundBasis { mut statuses, inverse }) = climbed("cov-8-4-3");
    let (right, sizes) = (inverse.unwrap(), [lp.columns(), lp.rows()]);
    let zero: Inverse = Arc::new(move |_, transposed| vec![0.0; sizes[usize::from(transposed)]]);
    let (whole, nothing) = (right.clone(), zero.clone());
    let half: Inverse =
        Arc::new(move |given, transposed| if transposed { &nothing } else { &whole }(given, transposed));
    let judge = |statuses: &[BasisStatus], claimed| {
        let judged = JudgedBasis::new(&lp, statuses, claimed, &Control::default()).unwrap().regular()?;
        Some((judged.is_clean(), judged.solution(&[]).reduced.iter().map(|d| (d * 1e9).round()).collect::<Vec<_>>()))
    };
    assert_eq!(judge(&statuses, None).unwrap().0, [true; 2]);
    for _ in 0..2 {
        for claimed in [&right, &zero, &half] {
            assert_eq!(judge(&statuses, Some(claimed.clone())), judge(&statuses, None));
        }
        // The inverse is now another basis's.
        statuses[..lp.columns()].rotate_left(1);
    }
}
