//! Branch-and-bound.

use orbital_crossover::{Limit, Point, Sense, Settings, Status, branch_and_bound, generate};

use crate::support::oracle::judge;
use crate::support::planted::planted;
use crate::support::{Folder, assert_close, model};

#[test]
fn random_mips_agree_with_highs_warm_and_cold() {
    let (mut nodes, mut cut_short) = (0, 0);
    for seed in 0..1800 {
        let model = planted(seed, true);
        let (status, objective) = judge(&model, true);
        let mip = branch_and_bound(&model, &Settings::default().cold(seed % 4 == 0)).unwrap();
        assert_eq!(mip.status(), status, "seed {seed}");
        if let Some(objective) = objective {
            assert!(
                (mip.objective().unwrap() - objective).abs() < 1e-4,
                "seed {seed}: {:?} is not {objective}",
                mip.objective()
            );
            // A search that is cut short has the optimum between its bound and its incumbent.
            let early = branch_and_bound(&model, &Settings::default().node_limit(1 + seed % 4)).unwrap();
            let sign = if model.sense() == Sense::Maximize { -1.0 } else { 1.0 };
            assert!(sign * (early.bound().unwrap() - objective) < 1e-4, "seed {seed}");
            assert!(early.objective().is_none_or(|found| sign * (found - objective) > -1e-4), "seed {seed}");
            cut_short += u32::from(early.status() == Status::Limit(Limit::Nodes));
            assert!(
                mip.values().unwrap().iter().zip(model.integrality()).all(|(x, integer)| !integer || x.fract() == 0.0)
            );
        }
        nodes += mip.nodes() - 1;
    }
    assert!(nodes > 400 && cut_short > 30, "{nodes}, {cut_short}");
}

#[test]
fn an_unbounded_relaxation_is_told_from_an_infeasible_mip() {
    let status = |row: &str| {
        let text = format!("Maximize\n y\nSubject To\n {row}\nBounds\n x <= 5\nGenerals\n x\nEnd");
        branch_and_bound(&model(&text), &Settings::default()).unwrap().status()
    };
    assert_eq!((status("2 x = 2"), status("2 x = 3")), (Status::Unbounded, Status::Infeasible));
}

#[test]
fn a_nearly_integer_switch_does_not_pass_for_zero() {
    let big = model("Minimize\n 100 y + 3 z\nSubject To\n x + z >= 1\n x - 100000000 y <= 0\nBinaries\n y\nEnd");
    assert_close(branch_and_bound(&big, &Settings::default()).unwrap().objective().unwrap(), 3.0, "big M");
}

/// The cover of the 27 points of AG(3, 3), whose optimum is 18.
fn steiner(folder: &Folder) {
    generate("sts-3").unwrap().write(folder.path("s.lp"), orbital_crossover::ModelFormat::Lp).unwrap();
    let names: String = (0..27).map(|j| format!(" c{j}")).collect();
    folder.write("s.lp", folder.read("s.lp").replace("End", &format!("Binaries\n{names}\nEnd")));
}

#[test]
fn at_a_limit_the_incumbent_bound_and_gap_are_reported_and_written() {
    let folder = Folder::new();
    steiner(&folder);
    let json = folder
        .shell("orbx mip s.lp --symmetry none --node-limit 100 --solution s.sol --basis s.bas --json")
        .exits(4)
        .json();
    let [objective, bound, gap] = ["objective", "bound", "gap"].map(|key| json[key].as_f64().unwrap());
    assert_eq!((json["limit"].as_str(), json["nodes"].as_u64()), (Some(Limit::Nodes.to_string().as_str()), Some(100)));
    assert!((9.0..18.0).contains(&bound) && objective >= 18.0);
    assert_close(gap, (objective - bound) / objective, "gap");
    let model = orbital_crossover::Model::read(folder.path("s.lp")).unwrap();
    assert_eq!(Point::read(&model, folder.path("s.sol")).unwrap().values().iter().sum::<f64>(), objective);
    folder.shell("orbx check s.lp s.bas").exits(0);

    let (whole, rough) = (
        folder.shell("orbx mip s.lp --symmetry none --json").exits(0).json(),
        folder.shell("orbx mip s.lp --symmetry none --gap 0.3 --json").exits(0).json(),
    );
    assert_eq!(whole["objective"], 18.0);
    assert!(rough["nodes"].as_u64().unwrap() < whole["nodes"].as_u64().unwrap());
    assert!(rough["gap"].as_f64().unwrap() <= 0.3);
    let cold = folder.shell("orbx mip s.lp --symmetry none --node-limit 100 --cold --json").exits(4).json();
    assert!(cold["pivots"]["nodes"].as_u64().unwrap() > 2 * json["pivots"]["nodes"].as_u64().unwrap());
}

#[test]
fn a_bound_just_short_of_an_integer_excludes_it() {
    let best = |bound: &str| {
        let text = format!("Maximize\n x\nBounds\n x <= {bound}\nGenerals\n x\nEnd");
        branch_and_bound(&model(&text), &Settings::default()).unwrap().objective()
    };
    assert_eq!((best("2.9999995"), best("2.9999999999")), (Some(2.0), Some(3.0)));
}

#[test]
fn each_solution_format_is_read_back_and_replaces_its_own_file() {
    let folder = Folder::new();
    let rows = "Subject To\n 2 a&b + 2 y <= 5\n z - y <= 0.25";
    folder.write("m.lp", format!("Maximize\n 2 a&b + 3 y + z\n{rows}\nGenerals\n a&b y\nEnd"));
    let model = orbital_crossover::Model::read(folder.path("m.lp")).unwrap();
    for (format, line) in [
        ("highs", "Model status"),
        ("plain", "a&b 0\ny 2\nz 2.25\n"),
        ("cbc", "Optimal - objective value 8.25\n0 a&b 0 0\n1 y 2 0\n"),
        ("cplex", "<variable name=\"a&amp;b\" index=\"0\" value=\"0\"/>"),
        ("xpress", " C z 2.25\nENDATA"),
    ] {
        for (command, expected) in [("solve", [0.0, 2.5, 2.75]), ("mip", [0.0, 2.0, 2.25])] {
            folder.shell(&format!("orbx {command} m.lp --solution start --solution-format {format}")).exits(0);
            assert_eq!(Point::read(&model, folder.path("start")).unwrap().values(), expected, "{format}");
        }
        assert!(folder.read("start").contains(line), "{format}");
    }
}
