//! What generated code calls: one module for each format, which only ever gains items.
//!
//! Format 2 names the engine's own types. Format 1 is older than them, and is adapted.

pub mod v1;
pub mod v2;
