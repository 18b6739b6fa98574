//! The files that each release wrote keep opening. `tests/released` has a folder for each release, with a model
//! `source.lp` and the files that were written for it. The Python package's tests open the pickles.

use std::path::PathBuf;

use orbital_crossover::BasisStatus::{Basic, Lower, Upper};
use orbital_crossover::{Basis, Dialect, Model, Partition, Point, Settings, Source, check, generate};

use crate::support::{assert_close, input, solved};

/// The optimum of the first release's `source.lp`.
const OPTIMUM: f64 = 17.199375;

fn first(name: &str) -> PathBuf {
    input("../released/ee39d0d").join(name)
}

fn second(name: &str) -> PathBuf {
    input("../released/cab4c07").join(name)
}

#[test]
fn bases_and_solutions() {
    let model = Model::read(first("source.lp")).unwrap();
    for name in ["basis.bas", "basis.txt", "solution.sol"] {
        let basis = Basis::read(&model, first(name)).unwrap();
        assert_eq!(basis.columns(), [Basic, Basic, Basic, Basic, Upper, Lower, Basic], "{name}");
        assert_eq!(basis.rows(), [Upper, Upper, Upper, Lower, Basic, Upper], "{name}");
        assert!(check(&model, &basis, &Settings::default()).unwrap().is_optimal(), "{name}");
    }
    let point = Point::read(&model, first("solution.sol")).unwrap();
    assert_eq!(point.values(), [0.5, 0.5, 0.5, -2.0, 2.5, 1.5, 3.49875]);
    assert_eq!(point.duals().unwrap(), [1.5, 1.5, 1.5, -0.1, 0.0, 0.25]);
    let incumbent = Point::read(&model, first("incumbent.sol")).unwrap();
    assert_eq!((incumbent.values(), incumbent.duals()), (&[0.5, 0.5, 0.5, -2.0, 2.5, 1.5, 3.0][..], None));
}

#[test]
fn partitions() {
    let model = Model::read(first("source.lp")).unwrap();
    let expected = Partition::from_classes(&model, &[vec![0, 1, 2]], &[vec![0, 1, 2]]).unwrap();
    assert_eq!(Partition::read(&model, first("partition.txt")).unwrap(), expected);
}

#[test]
fn models() {
    for name in ["folded.lp", "folded.mps"] {
        let model = Model::read(first(name)).unwrap();
        assert_eq!((model.rows(), model.columns(), model.nonzeros(), model.constant()), (4, 5, 8, 7.25), "{name}");
        assert_close(solved(&model).objective().unwrap(), OPTIMUM, name);
    }
    for name in ["generated.lp", "generated.mps.gz"] {
        assert_eq!(Model::read(first(name)).unwrap(), generate("cov-5-3-2+cut").unwrap(), "{name}");
    }
}

#[test]
fn tables_and_exact_solutions() {
    let model = Model::read(second("source.lp")).unwrap();
    for name in ["table.csv", "exact.sol"] {
        let point = Point::read(&model, second(name)).unwrap();
        assert_eq!(point.values(), [8.0, 5.0 / 7.0, 0.0], "{name}");
        assert_eq!(point.duals().unwrap(), [5.0 / 7.0, 0.0], "{name}");
    }
    let basis = Basis::read(&model, second("exact.sol")).unwrap();
    assert!(check(&model, &basis, &Settings::default().exact(true)).unwrap().is_optimal());
}

#[test]
fn snapshots_open_and_are_still_written_byte_for_byte() {
    let sources =
        [Source::from(second("source.lp")).dialect(Some(Dialect::Cplex)), input("dialects/ranged.mps").into()];
    for (source, name) in sources.into_iter().zip(["source.snapshot", "ranged.snapshot"]) {
        let (model, bytes) = (Model::read(source).unwrap(), std::fs::read(second(name)).unwrap());
        let opened = Model::from_bytes(&bytes).unwrap();
        assert_eq!(opened, model, "{name}");
        assert!(opened.to_bytes() == bytes && model.to_bytes() == bytes, "{name}");
        assert!((0..bytes.len()).all(|length| Model::from_bytes(&bytes[..length]).is_err()), "{name}");
    }
}
