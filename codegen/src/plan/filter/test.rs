//! The ways in which a filter can test an offset.

use crate::syntax::bytes::ByteSet;

/// The kinds of filter.
#[derive(Clone, Debug)]
pub enum Test {
    /// Bytes at a few offsets.
    Probes(Probes),
    /// A run of bytes from one set.
    Run(ByteSet),
    /// One character of a large class.
    Chars {
        /// The bytes that pass whatever follows.
        bytes: ByteSet,
        /// For each first byte of two, from `0xC2` on: that byte, and the second bytes that pass.
        pairs: Vec<ByteSet>,
    },
    /// A hash of the first bytes.
    Prefixes {
        /// The bits of eight bytes that count.
        mask: u64,
        /// A bit for each hash.
        table: Vec<u8>,
    },
    /// Shift-or over pairs of bytes, with this table.
    Pairs(Vec<u64>),
}

/// A test, with what the planner knows of it.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) test: Test,
    pub(super) reach: usize,
    /// For each byte of text, hits left out.
    pub(super) cost: f64,
    /// The chance of a hit at an offset.
    pub(super) hits: f64,
}

/// The contents of the runtime's `Probes`.
#[derive(Clone, Debug)]
pub struct Probes {
    /// The most telling first.
    pub probes: Vec<Probe>,
    /// How many are tried on all the text.
    pub eager: usize,
    /// Whether those compare bytes rather than look up nibbles.
    pub exact: bool,
    /// Whether one bit must pass all the probes.
    pub bucketed: bool,
}

/// A test of one byte.
#[derive(Clone, Debug)]
pub struct Probe {
    /// From the start of the factor.
    pub offset: usize,
    /// The bytes that should pass.
    pub bytes: ByteSet,
    /// The bits that an exact probe ignores.
    pub fold: u8,
    /// The byte with those bits set.
    pub byte: u8,
    /// Bits by low nibble.
    pub low: [u8; 16],
    /// Bits by high nibble.
    pub high: [u8; 16],
}
