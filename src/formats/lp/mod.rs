//! The LP format of CPLEX, with the dialects of Gurobi, HiGHS, PuLP, Pyomo and JuMP.

mod lexer;
mod parser;
mod sections;
mod writer;

pub(super) use lexer::Text;
pub(super) use parser::parse;
pub(super) use writer::write;
