//! What generated code needs from the runtime, as numbers.

/// Generated code of format N calls only the runtime's module `__vN`, which every later runtime keeps.
pub const FORMAT: u32 = 2;

/// A generated module states this number, and a runtime that does not know it asks to be updated. Raise it whenever
/// generated code starts to use something that the last release lacks, a new format included, and add it to the list in
/// the runtime's `declare.rs`.
#[cfg(feature = "builder")]
pub(crate) const REVISION: u32 = 1;
