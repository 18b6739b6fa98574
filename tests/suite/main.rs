//! The tests of the public interface, a file for each behaviour. They are one program, so HiGHS is linked once.

mod adapter;
mod certificate;
mod command_line;
mod compare;
mod explain;
mod families;
mod hand_over;
mod inputs;
mod limits;
mod mip;
mod mutations;
mod partitions;
mod planted;
mod points;
mod public_models;
mod round_trips;
mod solved_form_examples;
mod solved_form_random;
mod spellings;
mod support;
