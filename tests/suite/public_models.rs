//! The public models. `scripts/test` includes these tests when `ORBX_MODELS` names their folder.

use std::path::PathBuf;

use orbital_crossover::compare::barrier_point;
use orbital_crossover::{
    BasisFormat, Model, Pivots, Point, Settings, Status, Symmetry, branch_and_bound, check, crossover, fold, solve,
};

use crate::support::{Folder, assert_close, in_units, oracle, solved};

struct Public {
    path: PathBuf,
    model: Model,
    /// Of the LP and of the MIP, or NaN.
    optima: [f64; 2],
}

/// The models whose path in `objectives.tsv` starts with `prefix`.
fn models(prefix: &str) -> impl Iterator<Item = Public> {
    let folder = std::env::var_os("ORBX_MODELS").map(PathBuf::from).expect("ORBX_MODELS names the public models");
    let table = std::fs::read_to_string(folder.join("objectives.tsv")).unwrap();
    let rows: Vec<String> = table.lines().filter(|row| row.starts_with(prefix)).map(String::from).collect();
    assert!(!rows.is_empty(), "no model starts with {prefix}");
    rows.into_iter().map(move |row| {
        let fields: Vec<&str> = row.split('\t').collect();
        let path = folder.join(fields[0]);
        Public {
            model: Model::read(&path).unwrap(),
            path,
            optima: [1, 2].map(|k| fields[k].parse().unwrap_or(f64::NAN)),
        }
    })
}

impl Public {
    fn assert_optimum(&self, solution: &orbital_crossover::Solution) -> Pivots {
        assert_eq!(solution.status(), Status::Optimal, "{:?}: {:?}", self.path, solution.failure());
        assert_close(solution.objective().unwrap(), self.optima[0], &self.path);
        solution.report().pivots
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn margot_needs_no_clean_up_by_either_symmetry() {
    for public in models("margot") {
        for symmetry in [Symmetry::Equitable, Symmetry::Orbits] {
            let solution = solve(&public.model, &Settings::default().symmetry(symmetry)).unwrap();
            assert_eq!(public.assert_optimum(&solution).cleanup, 0, "{:?}", public.path);
        }
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn the_ladder_does_the_work_on_symmetric_models_and_highs_accepts_it() {
    let (mut ladder, mut cleanup) = (0, 0);
    for public in models("symmetric") {
        let solution = solved(&public.model);
        let pivots = public.assert_optimum(&solution);
        oracle::assert_accepted(&public.model, solution.basis().unwrap(), &public.path);
        (ladder, cleanup) = (ladder + pivots.degenerate + pivots.primal + pivots.dual, cleanup + pivots.cleanup);
    }
    assert!(100 * cleanup <= ladder, "{cleanup} of {ladder}");
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn netlib_from_nothing_and_from_the_barrier_point_with_and_without_duals() {
    for public in models("netlib") {
        let (model, settings) = (&public.model, Settings::default());
        public.assert_optimum(&solved(model));
        let point = barrier_point(model, &settings).unwrap().unwrap().unwrap();
        for point in [Point::new(point.values()), point] {
            public.assert_optimum(&crossover(model, &point, &settings).unwrap());
        }
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn rough_points_of_a_first_order_method() {
    for public in
        ["netlib/a", "netlib/b", "netlib/sc", "netlib/deg", "margot/cov", "margot/codbt0"].into_iter().flat_map(models)
    {
        public.assert_optimum(
            &crossover(&public.model, &oracle::rough_point(&public.model), &Settings::default()).unwrap(),
        );
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn other_units_change_no_status_and_no_optimum() {
    for (seed, public) in (0..)
        .zip(["netlib/a", "netlib/b", "netlib/p", "netlib/s", "infeasible", "miplib3"].into_iter().flat_map(models))
    {
        let (mut rows, mut columns) = (fastrand::Rng::with_seed(seed), fastrand::Rng::with_seed(!seed));
        let solution =
            solved(&in_units(&public.model, || 10_f64.powi(rows.i32(-4..5)), || 10_f64.powi(columns.i32(-4..5)), 1.0));
        if public.optima[0].is_nan() {
            assert_eq!(solution.status(), Status::Infeasible, "{:?}", public.path);
        } else {
            public.assert_optimum(&solution);
        }
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn the_models_with_the_hardest_numbers_pass_check_too() {
    for public in ["stubborn/leo2", "stubborn/cdma"].into_iter().flat_map(models) {
        let solution = solved(&public.model);
        public.assert_optimum(&solution);
        assert!(check(&public.model, solution.basis().unwrap(), &Settings::default()).unwrap().is_optimal());
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn netlib_exactly() {
    for public in models("netlib") {
        let solution = solve(&public.model, &Settings::default().exact(true)).unwrap();
        public.assert_optimum(&solution);
        let fraction = solution.exact_objective().unwrap().to_string();
        assert!(fraction == "-406659/875" || !public.path.ends_with("afiro.mps.gz"), "{fraction}");
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn infeasible_models_are_proved_so() {
    for public in models("infeasible") {
        for exact in [false, true] {
            let status = solve(&public.model, &Settings::default().exact(exact)).unwrap().status();
            assert_eq!(status, Status::Infeasible, "{:?}", public.path);
        }
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn miplib_reaches_its_optima_and_warm_nodes_save_four_pivots_in_five() {
    let mut savings = Vec::new();
    for Public { path, model, optima } in models("miplib3") {
        let mip = branch_and_bound(&model, &Settings::default()).unwrap();
        assert_eq!(mip.status(), Status::Optimal, "{path:?}");
        assert_close(mip.objective().unwrap(), optima[1], &path);
        let [warm, cold] = [false, true].map(|cold| {
            let mip = branch_and_bound(
                &model,
                &Settings::default().search(orbital_crossover::Search::Ours).node_limit(200).cold(cold),
            )
            .unwrap();
            mip.report().pivots.nodes as f64 / (mip.nodes() - 1) as f64
        });
        savings.push((cold / warm).ln());
    }
    assert!(savings.iter().sum::<f64>() >= savings.len() as f64 * 5_f64.ln(), "{savings:?}");
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn clp_and_cbc_start_from_our_basis_without_an_iteration() {
    for public in ["miplib3", "symmetric/cod105", "netlib/boeing2", "netlib/capri"].into_iter().flat_map(models) {
        let folder = Folder::new();
        solved(&public.model).basis().unwrap().write(&public.model, folder.path("m.bas"), BasisFormat::Mps).unwrap();
        folder.shell(&format!("gzip -dc '{}' > m.mps", public.path.canonicalize().unwrap().display())).exits(0);
        for command in
            ["clp m.mps -presolve off -basisI m.bas -dualS", "cbc m.mps -presolve off -basisI m.bas -initialSolve"]
        {
            folder.shell(command).says("Optimal objective").says(" - 0 iterations");
        }
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn reflections_fold_the_signed_models() {
    for public in models("signed") {
        let (solution, plain) = (solved(&public.model), fold(&public.model, &Settings::default()).unwrap().unwrap());
        public.assert_optimum(&solution);
        oracle::assert_accepted(&public.model, solution.basis().unwrap(), &public.path);
        let classes = solution.report().row_classes + solution.report().column_classes;
        assert!(3 * classes < 2 * (plain.model().rows() + plain.model().columns()), "{:?}", public.path);
    }
}

#[test]
#[ignore = "needs ORBX_MODELS"]
fn each_infeasible_model_has_an_irreducible_conflict() {
    for Public { path, model, .. } in models("infeasible") {
        let found = orbital_crossover::conflict(&model, &Settings::default()).unwrap().unwrap();
        crate::support::irreducible::assert_irreducible(&model, &found.unwrap(), path);
    }
}
