//! Equitable partitions, orbits, users' partitions and folded LPs.

use orbital_crossover::{Fold, Model, ModelFormat, Partition, Settings, Symmetry, fold, generate};

use crate::support::planted::planted;
use crate::support::{Folder, assert_close, fixture, model, oracle, solved};

fn folded(model: &Model, symmetry: Symmetry) -> Fold {
    fold(model, &Settings::default().symmetry(symmetry)).unwrap().unwrap()
}

#[test]
fn group_orders_are_the_known_ones() {
    for (name, order) in
        [("cov-7-3-2", "5040"), ("sts-2", "432"), ("queens-8", "8"), ("cod-2-5-1+shuffle", "23040"), ("qap-2-3", "4")]
    {
        let group = folded(&generate(name).unwrap(), Symmetry::Orbits).group().unwrap();
        assert_eq!(group.order(), order, "{name}");
        assert!(group.generators() > 0);
    }
    assert_eq!(folded(&fixture("shop.lp"), Symmetry::Orbits).group().unwrap().order(), "1");
}

#[test]
fn a_group_order_can_pass_the_range_of_a_float() {
    let sum = (0..400).map(|j| format!("x{j}")).collect::<Vec<_>>().join(" + ");
    let group =
        folded(&model(&format!("Minimize\n {sum}\nSubject To\n {sum} >= 1\n {sum} >= 1\nEnd")), Symmetry::Orbits)
            .group()
            .unwrap();
    assert_eq!(group.order(), "6.403452e868");
}

#[test]
fn sums_merge_what_orbits_and_near_ties_do_not() {
    let classes = |name, symmetry| folded(&fixture(name), symmetry).partition().column_classes();
    assert_eq!(classes("equal-sums.lp", Symmetry::Equitable), [vec![0, 1, 2]]);
    assert_eq!(classes("equal-sums.lp", Symmetry::Orbits), [vec![0], vec![1, 2]]);
    assert_eq!(classes("near-tie.lp", Symmetry::Equitable), [vec![0], vec![1]]);
}

/// Colour refinement by whole rounds, on coefficients in tenths. Returns the number of classes.
fn naive_classes(model: &Model) -> usize {
    let ((lower, upper), (row_lower, row_upper), n) = (model.column_bounds(), model.row_bounds(), model.columns());
    let columns = (0..n).map(|j| format!("{:?}", [model.costs()[j] + 0.0, lower[j], upper[j]]));
    let mut colours: Vec<String> =
        columns.chain((0..model.rows()).map(|i| format!("{:?}", [row_lower[i], row_upper[i]]))).collect();
    let mut count = 0;
    loop {
        let distinct: Vec<&String> = colours.iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        if std::mem::replace(&mut count, distinct.len()) == distinct.len() {
            return count;
        }
        let class = |v: usize| distinct.binary_search(&&colours[v]).unwrap();
        let mut sums = vec![vec![0_i128; count]; colours.len()];
        for (i, j, a) in model.entries() {
            sums[j][class(n + i)] += (a * 2_f64.powi(60)) as i128;
            sums[n + i][class(j)] += (a * 2_f64.powi(60)) as i128;
        }
        colours = sums.iter().enumerate().map(|(v, sums)| format!("{} {sums:?}", class(v))).collect();
    }
}

#[test]
fn the_worklist_finds_the_coarsest_partition() {
    for seed in 0..300 {
        let model = planted(seed, false);
        let fold = folded(&model, Symmetry::Equitable);
        assert_eq!(fold.model().rows() + fold.model().columns(), naive_classes(&model), "seed {seed}");
    }
}

#[test]
fn highs_solves_each_written_fold_to_the_optimum() {
    let folder = Folder::new();
    for (seed, model) in (0..150).map(|seed| (seed, planted(seed, seed % 3 == 0))) {
        let solution = solved(&model);
        let None = solution.proof() else { continue };
        let optimum = solution.objective().unwrap();
        for (name, symmetry) in [("fold.mps", Symmetry::Equitable), ("fold.lp", Symmetry::Orbits)] {
            folded(&model, symmetry).model().write(folder.path(name), ModelFormat::for_path(name)).unwrap();
            assert_close(oracle::solve_file(&folder.path(name)), optimum, (seed, name));
        }
    }
}

#[test]
fn classes_and_permutations_become_partitions() {
    let ring = model("Minimize\n a + b + c\nSubject To\n a + b >= 1\n b + c >= 1\n c + a >= 1\nEnd");
    let mirror = Partition::from_permutations(&ring, &[(vec![0, 2, 1], vec![2, 1, 0])]).unwrap();
    assert_eq!(mirror, Partition::from_classes(&ring, &[vec![2, 1]], &[vec![0, 2]]).unwrap());
    assert_eq!(folded(&ring, Symmetry::Given(mirror.clone())).partition(), &mirror);
    assert!(Partition::from_permutations(&ring, &[(vec![0, 0, 1], vec![0, 1, 2])]).is_err());
    assert!(Partition::from_classes(&ring, &[vec![0, 1], vec![1]], &[]).is_err());
    assert!(Partition::from_classes(&ring, &[], &[vec![3]]).is_err());
    assert!(fold(&fixture("shop.lp"), &Settings::default().symmetry(Symmetry::Given(mirror))).is_err());
}

#[test]
fn a_partition_file_is_refined_with_a_reason_or_refused() {
    let folder = Folder::new();
    let run = |model: &str, classes: &str| {
        folder.write("classes.txt", classes);
        folder.shell(&format!("orbx solve {model} --partition classes.txt --json"))
    };
    let given =
        run("rook.lp", "# by hand\r\nx1 x2 x3 x6\r\n\r\nx4, x5, x7, x8\r\nc1 c2 c3 c6\r\nrows: c4 c5 c7 c8\r\n")
            .exits(0);
    assert_eq!((given.stderr.as_str(), given.json()["column_classes"].as_u64()), ("", Some(3)));
    run("shop.lp", "chairs tables")
        .exits(0)
        .says("column 'chairs' and column 'tables' share a class, but their costs are 3 and 5");
    run("rook.lp", "x0 x4").exits(0).says("column 'x0' and column 'x4'").says("row 'c0' add up to 1 and 0");
    run("rook.lp", "x0 x1\nx9").exits(2).says("classes.txt:2").says("'x9'");
    run("rook.lp", "x0 x1\nx2 x1").exits(2).says("'x1' is repeated");
    run("rook.lp", "x0 c1").exits(2).says("a line each");
}

#[test]
fn fold_reports_the_largest_classes_and_writes_its_files() {
    let folder = Folder::new();
    folder
        .shell("orbx fold rook.lp --symmetry orbits --output small.lp --write-partition p.txt")
        .exits(0)
        .says("9 columns: x0, x1")
        .says("order 72");
    assert_eq!(folder.read("p.txt"), "x0 x1 x2 x3 x4 x5 x6 x7 x8\nc0 c1 c2 c3 c4 c5 c6 c7 c8\nc9\n");
    assert_close(oracle::solve_file(&folder.path("small.lp")), 2.0, "rook");
    folder.shell("orbx fold shop.lp").exits(0).says("not worth folding");
}
