use super::{Outcome, Simplex};
use crate::lp::Lp;
use crate::model::ModelBuilder;
use crate::runtime::Control;

/// Beale's example, on which the textbook rule cycles, and its dual.
fn beale(dual: bool) -> Lp {
    let rows = [[0.25, -60.0, -0.04, 9.0], [0.5, -90.0, -0.02, 3.0], [0.0, 0.0, 1.0, 0.0]];
    let (costs, sides, mut builder) = ([-0.75, 150.0, -0.02, 6.0], [0.0, 0.0, 1.0], ModelBuilder::default());
    if dual {
        sides.iter().for_each(|&side| _ = builder.add_column(side, 0.0..));
        (0..4).for_each(|j| _ = builder.add_row(-costs[j].., &[0, 1, 2].map(|i| (i, rows[i][j]))));
    } else {
        costs.iter().for_each(|&cost| _ = builder.add_column(cost, 0.0..));
        (0..3).for_each(|i| _ = builder.add_row(..=sides[i], &[0, 1, 2, 3].map(|j| (j, rows[i][j]))));
    }
    Lp::new(&builder.build().unwrap())
}

#[test]
fn blands_rule_alone_ends_the_primal_and_the_dual_simplex() {
    for (lp, optimum) in [(beale(false), -0.05), (beale(true), 0.05)] {
        let control = Control::default();
        let mut simplex = Simplex::new(lp.clone(), &lp.slack_basis(), 1e-7, &control).unwrap();
        assert_eq!(simplex.alternate(f64::NEG_INFINITY..f64::INFINITY, 0, 0, &control), Ok(Outcome::Optimal));
        assert!((simplex.objective() - optimum).abs() < 1e-12 && simplex.pivots >= 2);
    }
}

#[test]
fn a_start_that_is_no_basis_is_repaired() {
    use crate::model::BasisStatus::{Basic, Lower, Upper};
    let singular = [Basic, Basic, Lower, Basic, Upper, Upper, Upper];
    for statuses in [singular, [Basic; 7], [Upper; 7]] {
        let mut simplex = Simplex::new(beale(false), &statuses, 1e-7, &Control::default()).unwrap();
        assert_eq!(simplex.optimize(&Control::default()), Ok(Outcome::Optimal));
        assert!((simplex.objective() + 0.05).abs() < 1e-12);
    }
}

#[test]
fn the_invariants_notice_a_spoiled_state() {
    let spoilers: [fn(&mut Simplex); 5] = [
        |simplex| simplex.factor.head[0] = simplex.factor.head[1],
        |simplex| simplex.lower[0] = -1.0,
        |simplex| simplex.cost[0] += 1.0,
        |simplex| simplex.values[4] += 1.0,
        |simplex| simplex.reduced[4] = 1.0,
    ];
    let mut sound = Simplex::new(beale(false), &beale(false).slack_basis(), 1e-7, &Control::default()).unwrap();
    sound.refresh();
    sound.assert_invariants();
    for (k, spoil) in spoilers.into_iter().enumerate() {
        let mut simplex = sound.clone();
        spoil(&mut simplex);
        assert!(crate::runtime::catch_panic(|| simplex.assert_invariants()).is_err(), "invariant {}", k + 1);
    }
}
