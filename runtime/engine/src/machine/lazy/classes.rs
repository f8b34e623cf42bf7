//! The classes of bytes and of two-byte characters, in the tables that are quickest to read.
//!
//! They would be too large to generate for every pattern and script, so a cache makes those that its text needs.

use alloc::{vec, vec::Vec};

use crate::text::alphabet::{Alphabet, Wide};

/// Where the row of a first byte is until it has one of its own.
const NO_ROW: u16 = 256;

pub(super) struct Classes {
    /// For each byte, four times its class or `escape`, and never more.
    columns: [u32; 256],
    /// The class of each byte. Then `NO_ROW`, then rows with the class of a character for each second byte.
    entries: Vec<u16>,
    /// For a byte of ASCII, that byte. For another, where its row is.
    rows: [u16; 256],
    escape: u16,
}

impl Classes {
    pub(super) fn new(alphabet: &Alphabet) -> Classes {
        let escape = u16::try_from(alphabet.kinds.len()).unwrap_or(u16::MAX);
        let (mut entries, mut rows) = (vec![escape; 512], [NO_ROW; 256]);
        for byte in 0..=alphabet.narrow {
            entries[usize::from(byte)] = escape.min(alphabet.bytes[usize::from(byte)].into());
        }
        (0..0x80).for_each(|byte| rows[usize::from(byte)] = byte);
        Classes { columns: core::array::from_fn(|byte| 4 * u32::from(entries[byte])), entries, rows, escape }
    }

    /// The number after the last class. It stands for whatever these tables do not know.
    #[inline(always)]
    pub(super) fn escape(&self) -> usize {
        self.escape.into()
    }

    /// For each byte, how many bytes into a row of the DFA its entry is.
    #[inline(always)]
    pub(super) fn columns(&self) -> &[u32; 256] {
        &self.columns
    }

    /// The class of the character of one or two bytes that starts with these, or `escape`.
    #[inline(always)]
    pub(super) fn of_pair(&self, [first, second]: [u8; 2]) -> usize {
        let place = second & (first as i8 >> 7) as u8;
        self.entries[usize::from(self.rows[usize::from(first)]) + usize::from(place)].into()
    }

    /// Makes sure that the characters of two bytes that start with `lead` are known.
    #[inline(always)]
    pub(super) fn expect(&mut self, alphabet: &Alphabet, lead: u8) {
        if self.rows[usize::from(lead)] == NO_ROW && (0xC2..0xE0).contains(&lead) {
            self.add(alphabet, lead);
        }
    }

    /// Greek, Cyrillic, Hebrew and Arabic each have an even first byte and the odd one after it.
    #[cold]
    fn add(&mut self, alphabet: &Alphabet, lead: u8) {
        for first in [lead & !1, lead | 1] {
            let (row, is_decoded) = (self.entries.len(), matches!(alphabet.wide, Wide::Chars { .. }));
            self.entries.resize(row + 256, self.escape);
            for second in (0x80..0xC0).filter(|_| is_decoded) {
                let class = alphabet.wide(&[first, second], 0).0;
                self.entries[row + usize::from(second)] = class.min(self.escape()) as u16;
            }
            self.rows[usize::from(first)] = row as u16;
        }
    }
}
