//! The sizes past which input is refused.

/// The longest pattern, in bytes.
pub const PATTERN_BYTES: usize = 1 << 20;
/// The most patterns in one set.
pub const SET_PATTERNS: usize = 10_000;
/// The largest pattern file, in bytes.
pub const FILE_BYTES: usize = 16 << 20;
/// The deepest nesting of groups, repetitions and classes; the same as the regex crate's.
pub const NESTING: u32 = 250;
/// The deepest nesting of atomic groups. The runtime counts them in seven bits.
pub const ATOMIC_NESTING: usize = 100;
/// The most NFA nodes in a pattern or a set, with repetitions written out.
pub const NODES: usize = 1 << 21;

/// The most NFA nodes that the runtime can run without a heap.
pub(crate) const HEAPLESS_NODES: usize = 1024;
/// The most groups, the whole match included, that it can report without a heap.
pub(crate) const HEAPLESS_GROUPS: usize = 64;
/// The most members of a set that it can report without a heap.
pub(crate) const HEAPLESS_MEMBERS: usize = 256;
