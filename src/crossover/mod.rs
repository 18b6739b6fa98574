//! From an optimal solution to an optimal basis: the ladder, its levels and their pushes, and the same from a point.

mod blocks;
mod chain;
mod cost_model;
mod face;
mod guess;
mod jump;
mod ladder;
mod leap;
mod level;
mod lift;
mod links;
mod observer;
mod point;
mod primal;
mod push;
mod repair;
mod run;
mod schedule;
mod stage;

pub(crate) use blocks::climb;
pub(crate) use lift::Level;
pub(crate) use observer::{Event, Observer};
pub(crate) use point::{Crossover, Pushed};
pub(crate) use push::{SparsePush, Step};
pub(crate) use repair::{cross_over, repair, repair_quickly};
pub(crate) use run::Run;
pub(crate) use schedule::Schedule;
