#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ =
        orbital_crossover::Basis::read(&orbital_crossover_fuzz::SHOP, orbital_crossover::Source::stream(data, "input"));
    let _ = orbital_crossover::Basis::read_matching(
        &orbital_crossover_fuzz::SHOP,
        orbital_crossover::Source::stream(data, "input"),
    );
    let _ = orbital_crossover::Basis::read(
        &orbital_crossover_fuzz::RANGED,
        orbital_crossover::Source::stream(data, "input"),
    );
});
