//! The models that fuzzed bases, points and partitions belong to.

use std::sync::LazyLock;

use orbital_crossover::{Model, Source};

pub static SHOP: LazyLock<Model> = LazyLock::new(|| {
    Model::read(Source::stream(&include_bytes!("../tests/inputs/shop.mps")[..], "shop.mps"))
        .expect("the fixture is valid")
});
pub static DEPOT: LazyLock<Model> = LazyLock::new(|| {
    Model::read(Source::stream(&include_bytes!("../tests/inputs/dialects/depot.mps")[..], "depot.mps"))
        .expect("the fixture is valid")
});

pub static RANGED: LazyLock<Model> = LazyLock::new(|| {
    Model::read(Source::stream(&include_bytes!("../tests/inputs/dialects/ranged.mps")[..], "ranged.mps"))
        .expect("the fixture is valid")
});
