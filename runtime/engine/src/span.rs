//! Offsets in a haystack.

/// The offset of a group that took no part, or of a match that was not found.
pub const UNSET: usize = usize::MAX;

/// The start and end of a match.
pub type Span = (usize, usize);
