//! Sets of bytes.

use std::{
    fmt,
    ops::{BitAnd, BitOr, BitOrAssign, Not},
};

use crate::list::Listed;

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet(u128, u128);

impl ByteSet {
    /// No byte.
    pub const EMPTY: ByteSet = ByteSet(0, 0);
    /// The bytes below `0x80`.
    pub const ASCII: ByteSet = ByteSet(u128::MAX, 0);
    /// Every byte.
    pub const ALL: ByteSet = ByteSet(u128::MAX, u128::MAX);

    /// The set of one byte.
    pub fn single(byte: u8) -> ByteSet {
        if byte < 0x80 { ByteSet(1 << byte, 0) } else { ByteSet(0, 1 << (byte - 0x80)) }
    }

    /// The bytes from `low` to `high`.
    pub fn range(low: u8, high: u8) -> ByteSet {
        let half = |first: u32| u128::MAX.checked_shl(first).unwrap_or(0);
        let from = |first: u32| ByteSet(half(first), half(first.saturating_sub(128)));
        from(low.into()) & !from(u32::from(high) + 1)
    }

    /// Whether `byte` is a member.
    pub fn contains(self, byte: u8) -> bool {
        (if byte < 0x80 { self.0 } else { self.1 }) >> (byte & 0x7F) & 1 != 0
    }

    /// The number of members.
    pub fn len(self) -> usize {
        (self.0.count_ones() + self.1.count_ones()) as usize
    }

    /// Whether there is no member.
    pub fn is_empty(self) -> bool {
        self.0 | self.1 == 0
    }

    /// A bit for each byte, the lowest word first.
    pub fn words(self) -> [u64; 4] {
        [self.0 as u64, (self.0 >> 64) as u64, self.1 as u64, (self.1 >> 64) as u64]
    }

    /// The set as the runtime's `ByteSet` lays it out for a shuffle, in little-endian words.
    pub fn shuffle_words(self) -> [u64; 4] {
        // Spreads eight bits over the lowest bits of eight bytes.
        let spread = |bits: u8| {
            (((bits as u64 * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201) + 0x7F7F_7F7F_7F7F_7F7F) >> 7
                & 0x0101_0101_0101_0101
        };
        let (mut words, mut eighth) = ([0; 4], 0);
        while eighth < 32 {
            let bits = (if eighth < 16 { self.0 } else { self.1 } >> (8 * (eighth % 16))) as u8;
            words[eighth / 16 * 2 + eighth % 2] |= spread(bits) << (eighth / 2 % 8);
            eighth += 1;
        }
        words
    }

    /// The members, ascending.
    pub fn iter(self) -> Members {
        Members(self)
    }

    /// The members as ascending ranges.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let starts = self & !ByteSet(self.0 << 1, self.1 << 1 | self.0 >> 127);
        let ends = self & !ByteSet(self.0 >> 1 | self.1 << 127, self.1 >> 1);
        starts.iter().zip(ends.iter()).listed()
    }
}

/// The members of a [`ByteSet`].
pub struct Members(ByteSet);

impl Iterator for Members {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let (half, base) = if self.0.0 != 0 { (&mut self.0.0, 0) } else { (&mut self.0.1, 0x80) };
        if *half == 0 {
            return None;
        }
        let byte = base + half.trailing_zeros() as u8;
        *half &= *half - 1;
        Some(byte)
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> ByteSet {
        bytes.into_iter().fold(ByteSet::EMPTY, |set, byte| set | ByteSet::single(byte))
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;

    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet(self.0 | other.0, self.1 | other.1)
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: ByteSet) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = ByteSet;

    fn bitand(self, other: ByteSet) -> ByteSet {
        ByteSet(self.0 & other.0, self.1 & other.1)
    }
}

impl Not for ByteSet {
    type Output = ByteSet;

    fn not(self) -> ByteSet {
        ByteSet(!self.0, !self.1)
    }
}

/// Prints the set as a class, in ASCII.
impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, set) = if self.len() > 128 && *self != ByteSet::ALL { ("[^", !*self) } else { ("[", *self) };
        f.write_str(open)?;
        for (low, high) in set.ranges() {
            write!(f, "{}", low.escape_ascii())?;
            if high > low {
                write!(f, "{}{}", if high - low > 1 { "-" } else { "" }, high.escape_ascii())?;
            }
        }
        f.write_str("]")
    }
}
