#![no_main]

use std::io::Read;

// The first line settles the format.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for dialect in [None, Some(orbital_crossover::Dialect::Gurobi)] {
        let _ = orbital_crossover::Model::read(
            orbital_crossover::Source::stream(b"\\\n".chain(data), "input").dialect(dialect),
        );
    }
});
