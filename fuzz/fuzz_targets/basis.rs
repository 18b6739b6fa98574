#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = orbital_crossover::Basis::read_from(&orbital_crossover_fuzz::SHOP, data, "input");
    let _ = orbital_crossover::Basis::read_matching_from(&orbital_crossover_fuzz::SHOP, data, "input");
    let _ = orbital_crossover::Basis::read_from(&orbital_crossover_fuzz::RANGED, data, "input");
});
