//! Decides what to run. A plan is plain data: `emit` writes it out, and `report` describes it.

pub mod around;
pub mod budget;
pub mod captures;
pub mod code;
pub mod cost;
pub mod filter;
pub mod flow;
mod form;
pub mod functions;
pub mod program;
mod relaxed;
pub mod report;
pub mod scanner;
pub mod search;
pub mod set;
pub mod strategy;
