#![no_main]

use std::io::Read;

// The first line settles the format.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = orbital_crossover::Model::read(orbital_crossover::Source::stream(b"NAME\n".chain(data), "input"));
});
