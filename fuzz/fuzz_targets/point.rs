#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = orbital_crossover::Point::read_from(&orbital_crossover_fuzz::SHOP, data, "input");
    let _ = orbital_crossover::Point::read_from(&orbital_crossover_fuzz::DEPOT, data, "input");
});
