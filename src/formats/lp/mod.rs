//! The LP format of CPLEX, with the dialects of Gurobi, HiGHS, PuLP, Pyomo and JuMP.

mod arithmetic;
mod bounds;
mod lexer;
mod parser;
mod sections;
mod text;
mod writer;

pub(super) use parser::parse;
pub(super) use text::Text;
pub(super) use writer::write;
