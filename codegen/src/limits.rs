//! The sizes past which input is refused.

/// The longest pattern, in bytes.
pub const PATTERN_BYTES: usize = 1 << 20;
/// The most patterns in one set.
pub const SET_PATTERNS: usize = 10_000;
/// The largest pattern file, in bytes.
pub const FILE_BYTES: usize = 16 << 20;
