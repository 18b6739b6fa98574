#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = orbital_crossover::Partition::read(
        &orbital_crossover_fuzz::SHOP,
        orbital_crossover::Source::stream(data, "input"),
    );
});
