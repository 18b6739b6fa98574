//! What we write, we read back.

use orbital_crossover::{
    Basis, BasisFormat, Model, ModelBuilder, ModelFormat, Partition, Point, Sense, Settings, Solution, Source, Status,
    check, fold, solve,
};

use crate::support::planted::planted;
use crate::support::{Folder, assert_close, fixture, model, solved};

#[test]
fn models() {
    let folder = Folder::new();
    for (seed, model) in (0..200).map(|seed| (seed, planted(seed, seed % 2 == 0))) {
        for name in ["m.mps", "m.lp", "m.mps.gz", "m.lp.bz2"] {
            model.write(folder.path(name), ModelFormat::for_path(name)).unwrap();
            let back = Model::read(folder.path(name)).unwrap();
            assert_eq!((back.costs(), back.sense(), back.constant()), (model.costs(), model.sense(), model.constant()));
            assert_eq!((back.column_bounds(), back.integrality()), (model.column_bounds(), model.integrality()));
            if back.rows() == model.rows() {
                assert!(back.entries().eq(model.entries()), "seed {seed}");
                assert_eq!(back.row_bounds(), model.row_bounds(), "seed {seed}");
            } else {
                assert_eq!(ModelFormat::for_path(name), ModelFormat::Lp);
                let [found, expected] = [&back, &model].map(solved);
                assert_eq!((found.status(), found.failure()), (expected.status(), None), "seed {seed}");
                found.objective().inspect(|&found| assert_close(found, expected.objective().unwrap(), seed));
            }
        }
    }
}

/// A model with a free column, and a row of that column alone for each of these bounds.
fn ranged(bounds: &[[f64; 2]]) -> Model {
    let mut builder = ModelBuilder::default();
    let x = builder.add_column(1.0, ..);
    bounds.iter().for_each(|&[lower, upper]| _ = builder.add_row(lower..=upper, &[(x, 1.0)]));
    builder.build().unwrap()
}

#[test]
fn ranged_rows_keep_their_bounds_to_the_last_digit() {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(0));
    let mut bounds = vec![
        [-6e19, 6e19],
        [-5e19, 5e19],
        [-2e4, 9.999999999999998e19],
        [-16384.1, 9.999999999999998e19],
        [-9.9e19, 1e18],
        [-1e18, 9.9e19],
        [0.1, 1e15],
        [-0.1, 0.1 + 0.2],
    ];
    for k in 0..3000 {
        let mut number = || match k % 3 {
            0 => f64::from(rng.i32(-10_000..10_000)) / 100.0,
            1 => 200.0 * rng.f64() - 100.0,
            _ => (rng.f64() - 0.5) * 10_f64.powi(rng.i32(-40..=20)),
        };
        let (a, b) = (number(), number());
        bounds.extend((a != b).then_some([a.min(b), a.max(b)]));
    }
    let back = |model: &Model, name: &str| {
        model.write(folder.path(name), ModelFormat::for_path(name)).unwrap();
        Model::read(folder.path(name)).unwrap()
    };
    let all = ranged(&bounds);
    let same = back(&all, "m.mps");
    let (lower, upper) = same.row_bounds();
    bounds.iter().enumerate().for_each(|(i, &pair)| assert_eq!([lower[i], upper[i]], pair));
    assert!(folder.read("m.mps").split_whitespace().all(|field| field.len() <= 25), "CPLEX cuts a longer number");
    let split = back(&all, "m.lp");
    let (lower, upper) = split.row_bounds();
    bounds.iter().enumerate().for_each(|(i, &pair)| assert_eq!([lower[2 * i], upper[2 * i + 1]], pair));

    let ends = |mut model: Model| {
        [Sense::Minimize, Sense::Maximize].map(|sense| {
            model.set_sense(sense);
            solve(&model, &Settings::default().exact(true)).unwrap().exact_objective().unwrap()
        })
    };
    for pair in bounds.iter().take(60).filter(|pair| (0.01..=100.0).contains(&(pair[0] / pair[1]).abs())) {
        let row = ranged(&[*pair]);
        ["m.mps", "m.lp"].iter().for_each(|name| assert_eq!(ends(back(&row, name)), ends(row.clone()), "{pair:?}"));
    }
}

#[test]
fn bases_solutions_and_partitions() {
    let folder = Folder::new();
    let shared_names = model("ROWS\n N o\n G a\n G #b\nCOLUMNS\n a o 1 a 1\n #b o 1 #b 1\nRHS\n a 1 #b 1\nENDATA");
    for (index, model) in
        (0..200).map(|seed| planted(seed, false)).chain([fixture("fixed-spaces.mps"), shared_names]).enumerate()
    {
        let fold = fold(&model, &Settings::default()).unwrap().unwrap();
        fold.partition().write(&model, folder.path("p.txt")).unwrap();
        assert_eq!(&Partition::read(&model, folder.path("p.txt")).unwrap(), fold.partition(), "{index}");

        let solution = solved(&model);
        let None = solution.proof() else { continue };
        let basis = solution.basis().unwrap();
        for format in [BasisFormat::Highs, BasisFormat::Mps] {
            basis.write(&model, folder.path("b"), format).unwrap();
            assert_eq!(&Basis::read(&model, folder.path("b")).unwrap(), basis, "{index} {format:?}");
        }
        solution.write(&model, folder.path("s.sol")).unwrap();
        let point = Point::read(&model, folder.path("s.sol")).unwrap();
        assert_eq!((point.values(), point.duals()), (solution.values().unwrap(), solution.duals()), "{index}");
        assert!(
            check(&model, &Basis::read(&model, folder.path("s.sol")).unwrap(), &Settings::default())
                .unwrap()
                .is_optimal()
        );
    }
}

#[test]
fn other_solvers_basis_files() {
    let shop = fixture("shop.mps");
    let read = |text: &str| Basis::read(&shop, Source::stream(text.as_bytes(), "b")).map_err(|error| error.to_string());
    let expected = solved(&shop).basis().cloned().unwrap();
    for text in [
        "HiGHS v1\nValid\n# Columns 2\n2 1\n# Rows 2\n2 1\n",
        "\u{FEFF}highs_basis_file V2\r\n\r\nvalid\r\n# columns 2\r\ntables\t1\r\nchairs 2\r\n# rows 2\r\nwood 4\r\nlabour 1",
        "* from CLP\nNAME shop VALUES\n UL chairs _dummy_ 8.\n xl tables wood 3.\nENDATA\n",
    ] {
        assert_eq!(read(text).as_ref(), Ok(&expected));
    }
    for (text, cause) in [
        ("HiGHS_basis_file v2\nNone\n", "no basis"),
        ("HiGHS_basis_file v2\nValid\n# Columns 3\n", "b:3: wrong length"),
        ("HiGHS_basis_file v2\nValid\n# Columns 2\nchairs 2\n", "cut off"),
        ("HiGHS_basis_file v2\nValid\n# Columns 2\nchairs 7\n", "'7' is not a status"),
        ("NAME\n XU tables steel\nENDATA", "no row 'steel'"),
        ("NAME\n XU tables wood\n XU chairs wood\nENDATA", "repeated"),
        ("NAME\n XU tables wood\n", "ENDATA"),
        ("", "empty"),
    ] {
        assert!(read(text).is_err_and(|error| error.contains(cause)), "{text}");
    }
}

#[test]
fn snapshots() {
    for seed in 0..100 {
        let model = planted(seed, seed % 2 == 0);
        assert_eq!(Model::from_bytes(&model.to_bytes()).unwrap(), model, "seed {seed}");
    }
    let long = model("Minimize\n o: x\nSubject To\n 3 x >= 1.00000000000000000000001\nEnd");
    let bytes = long.to_bytes();
    let exact = solve(&Model::from_bytes(&bytes).unwrap(), &Settings::default().exact(true)).unwrap();
    assert_eq!(exact.exact_objective().unwrap().to_string(), "100000000000000000000001/300000000000000000000000");
    for place in 0..bytes.len() {
        assert!(Model::from_bytes(&bytes[..place]).is_err(), "{place}");
        for byte in [0, 1, 0x7f, 0xff] {
            let damaged = [&bytes[..place], &[byte], &bytes[place + 1..]].concat();
            let Ok(model) = Model::from_bytes(&damaged) else { continue };
            let solution = solve(&model, &Settings::default().exact(true));
            assert_eq!(solution.as_ref().ok().and_then(Solution::failure), None, "{place} {byte}");
        }
    }
}

#[test]
fn codes_and_points() {
    let (folder, shop) = (Folder::new(), fixture("shop.lp"));
    let basis = Basis::from_codes(&shop, &[2, 1], &[4, 1]).unwrap();
    assert_eq!(Some(&basis), solved(&shop).basis());
    assert_eq!(basis.rows().iter().map(|status| status.code()).collect::<Vec<_>>(), [2, 1]);
    assert!(Basis::from_codes(&shop, &[2, 5], &[2, 1]).unwrap_err().to_string().contains("tables"));
    assert!(Basis::from_codes(&shop, &[2, 1, 2], &[1]).is_err());

    Point::new(&[0.1, 2.0]).write(&shop, Status::Optimal, 10.3, folder.path("p.sol")).unwrap();
    assert_eq!(Point::read(&shop, folder.path("p.sol")).unwrap().values(), [0.1, 2.0]);
    assert!(Point::new(&[0.1]).write(&shop, Status::Optimal, 0.3, folder.path("p.sol")).is_err());
}
