//! The certificate rejects a spoiled basis, and names the cause.

use orbital_crossover::BasisStatus::{Basic, Lower, Upper, Zero};
use orbital_crossover::{Basis, BasisStatus, Model, Settings, check};

use crate::support::planted::planted;
use crate::support::{assert_close, fixture, model, oracle, solved};

fn faults(model: &Model, columns: &[BasisStatus], rows: &[BasisStatus]) -> String {
    let certificate = check(model, &Basis::new(columns, rows), &Settings::default()).unwrap();
    certificate.faults().iter().map(|fault| format!("{fault}\n")).collect()
}

#[test]
fn each_kind_of_fault_is_named() {
    let shop = fixture("shop.mps");
    assert_eq!(faults(&shop, &[Upper, Basic], &[Upper, Basic]), "");
    for (columns, rows, expected) in [
        ([Lower, Lower], [Basic, Basic], "column 'tables' is dual infeasible"),
        ([Upper, Basic], [Basic, Upper], "row 'wood' is primal infeasible"),
        ([Basic, Basic], [Upper, Basic], "3 columns and rows are basic"),
        ([Basic, Upper], [Upper, Basic], "column 'tables' is nonbasic at its upper bound"),
        ([Zero, Basic], [Upper, Basic], "column 'chairs' is nonbasic as if it were free"),
    ] {
        let found = faults(&shop, &columns, &rows);
        assert!(found.contains(expected), "{found}");
    }
}

#[test]
fn a_singular_basis_is_rejected_even_where_its_values_would_do() {
    for third in ["2 x + 2 y >= 2", "0.30000000000000004 x + 0.3 y >= 0.3"] {
        let twins = model(&format!("Minimize\n x + y\nSubject To\n x + y >= 1\n {third}\nEnd"));
        assert!(faults(&twins, &[Basic, Basic], &[Lower, Lower]).contains("singular"));
    }
}

#[test]
fn a_random_exchange_passes_only_if_highs_accepts_it_too() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..400 {
        let (model, mut rng) = (planted(seed, false), fastrand::Rng::with_seed(seed));
        let solution = solved(&model);
        let Some(basis) = solution.basis().filter(|_| model.nonzeros() > 0) else { continue };
        let mut statuses = [basis.columns(), basis.rows()].concat();
        let mut any = |basic: bool| {
            rng.choice((0..statuses.len()).filter(|&v| (statuses[v] == Basic) == basic).collect::<Vec<_>>()).unwrap()
        };
        let (leaving, entering) = (any(true), any(false));
        statuses.swap(leaving, entering);
        let spoiled = Basis::new(&statuses[..model.columns()], &statuses[model.columns()..]);
        let certificate = check(&model, &spoiled, &Settings::default()).unwrap();
        if certificate.is_optimal() {
            assert_close(certificate.objective().unwrap(), solution.objective().unwrap(), seed);
            oracle::assert_accepted(&model, &spoiled, seed);
            accepted += 1;
        } else {
            rejected += 1;
        }
    }
    assert!(rejected > 150 && accepted > 3, "{rejected}, {accepted}");
}

#[test]
fn the_tolerance_decides_a_near_miss() {
    let near = model("Minimize\n x\nSubject To\n x >= 1\n x >= 1.00001\nEnd");
    let passes =
        |tolerance| check(&near, &Basis::new(&[Basic], &[Lower, Basic]), &Settings::default().tolerance(tolerance));
    assert!(passes(1e-4).unwrap().is_optimal() && !passes(1e-7).unwrap().is_optimal());
    assert!(passes(f64::NAN).is_err());
}
