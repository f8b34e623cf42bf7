//! The benchmark programs, and what they share.
//!
//! Patterns are compiled ahead of time, so a program runs in two stages: see [`stage`].

pub mod broad;
pub mod build_cost;
pub mod compare;
pub mod corpus;
pub mod engines;
pub mod model;
pub mod papers;
pub mod parallel;
mod patterns;
mod race;
mod searchers;
mod simulation;
pub mod stage;
pub mod streams;
mod svg;
mod table;
pub mod task;
mod texts;
mod workloads;
