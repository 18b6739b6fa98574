//! The tests of the public interface, a file for each behaviour. They are one program, so HiGHS is linked once.

mod blocks;
mod crossed_bounds;
mod exact;
mod explain;
mod faces;
mod families;
mod fractions;
mod hard_numbers;
mod hidden;
mod large_costs;
mod layout;
mod long_models;
mod ranges;
mod ranges_in_fractions;
mod released;
mod rough_points;
mod saved_points;
mod solved_form_examples;
mod solved_form_judged;
mod solved_form_large;
mod solved_form_units;
mod spellings;
mod support;
mod warm;
mod without_highs;

// These need the default features: the binary, HiGHS as the judge, or nauty.
#[cfg(all(feature = "cli", feature = "orbits"))]
mod adapter;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod certificate;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod command_line;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod compare;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod conflicts;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod diagnosis;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod dialects;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod hand_over;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod inputs;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod limits;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod methods;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod mip;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod mip_both;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod mip_patterns;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod mip_restated;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod mip_symmetry;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod mutations;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod outputs;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod partitions;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod planted;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod points;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod prices;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod public_models;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod round_trips;
#[cfg(all(feature = "cli", feature = "orbits"))]
mod solved_form_random;
