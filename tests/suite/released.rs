//! The files that each release wrote keep opening. `tests/released/v1` holds those of format version 1, from `ee39d0d`.
//! The pickle among them is from the first Python package, whose tests open it.

use std::path::PathBuf;

use orbital_crossover::BasisStatus::{Basic, Lower, Upper};
use orbital_crossover::{Basis, Model, Partition, Point, Settings, check, generate};

use crate::support::{assert_close, input, solved};

/// The optimum of `source.lp`, for which the other files were written.
const OPTIMUM: f64 = 17.199375;

fn v1(name: &str) -> PathBuf {
    input("../released/v1").join(name)
}

#[test]
fn bases_and_solutions() {
    let model = Model::read(v1("source.lp")).unwrap();
    for name in ["basis.bas", "basis.txt", "solution.sol"] {
        let basis = Basis::read(&model, v1(name)).unwrap();
        assert_eq!(basis.columns(), [Basic, Basic, Basic, Basic, Upper, Lower, Basic], "{name}");
        assert_eq!(basis.rows(), [Upper, Upper, Upper, Lower, Basic, Upper], "{name}");
        assert!(check(&model, &basis, &Settings::default()).unwrap().is_optimal(), "{name}");
    }
    let point = Point::read(&model, v1("solution.sol")).unwrap();
    assert_eq!(point.values(), [0.5, 0.5, 0.5, -2.0, 2.5, 1.5, 3.49875]);
    assert_eq!(point.duals().unwrap(), [1.5, 1.5, 1.5, -0.1, 0.0, 0.25]);
    let incumbent = Point::read(&model, v1("incumbent.sol")).unwrap();
    assert_eq!((incumbent.values(), incumbent.duals()), (&[0.5, 0.5, 0.5, -2.0, 2.5, 1.5, 3.0][..], None));
}

#[test]
fn partitions() {
    let model = Model::read(v1("source.lp")).unwrap();
    let expected = Partition::from_classes(&model, &[vec![0, 1, 2]], &[vec![0, 1, 2]]).unwrap();
    assert_eq!(Partition::read(&model, v1("partition.txt")).unwrap(), expected);
}

#[test]
fn models() {
    for name in ["folded.lp", "folded.mps"] {
        let model = Model::read(v1(name)).unwrap();
        assert_eq!((model.rows(), model.columns(), model.nonzeros(), model.constant()), (4, 5, 8, 7.25), "{name}");
        assert_close(solved(&model).objective().unwrap(), OPTIMUM, name);
    }
    for name in ["generated.lp", "generated.mps.gz"] {
        assert_eq!(Model::read(v1(name)).unwrap(), generate("cov-5-3-2+cut").unwrap(), "{name}");
    }
}
