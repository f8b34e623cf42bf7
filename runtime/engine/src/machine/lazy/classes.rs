//! The classes of bytes and of two-byte characters, in the tables that are quickest to read.
//!
//! They would be too large to generate for every pattern and script, so a cache makes those that its text needs.

use alloc::vec::Vec;

use crate::{
    text::{
        alphabet::{Alphabet, Wide},
        utf8::is_continuation,
    },
    words::item,
};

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
        let mut classes = Classes { columns: [0; 256], entries: Vec::new(), rows: [0; 256], escape };
        for (byte, &class) in (0..).zip(alphabet.bytes) {
            let class = if byte <= u16::from(alphabet.narrow) { escape.min(class.into()) } else { escape };
            classes.entries.push(class);
            classes.columns[usize::from(byte)] = 4 * u32::from(class);
            classes.rows[usize::from(byte)] = if byte < 0x80 { byte } else { NO_ROW };
        }
        (0..256).for_each(|_| classes.entries.push(escape));
        classes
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
        item(&self.entries, usize::from(self.rows[usize::from(first)]) + usize::from(place)).into()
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
        let is_decoded = matches!(alphabet.wide, Wide::Chars { .. });
        for pair in (0..512).map(|index| (u16::from(lead & !1) << 8 | index).to_be_bytes()) {
            if pair[1] == 0 {
                self.rows[usize::from(pair[0])] = self.entries.len() as u16;
            }
            let class = if is_decoded && is_continuation(pair[1]) { alphabet.wide(&pair, 0).0 } else { usize::MAX };
            self.entries.push(class.min(self.escape()) as u16);
        }
    }
}
