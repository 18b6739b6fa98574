//! The model that fuzzed bases, points and partitions belong to.

use std::sync::LazyLock;

use orbital_crossover::Model;

pub static SHOP: LazyLock<Model> = LazyLock::new(|| {
    Model::read_from(&include_bytes!("../tests/inputs/shop.mps")[..], "shop.mps").expect("the fixture is valid")
});
