//! What an assertion can know about the symbol on each side of it.
//!
//! An assertion, or any conjunction of them, is a 64-bit mask with one bit for each [`Context`] in which it holds.

/// The kinds of neighbour. The numbers are part of the format of generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kind(pub(crate) u8);

impl Kind {
    /// The start or end of the haystack.
    pub(crate) const EDGE: Kind = Kind(0);
    const LINE_FEED: Kind = Kind(1);
    const CARRIAGE_RETURN: Kind = Kind(2);
    pub(crate) const ASCII_WORD: Kind = Kind(3);
    pub(crate) const WIDE_WORD: Kind = Kind(4);
    pub(crate) const OTHER: Kind = Kind(5);
    /// Bytes that are not UTF-8.
    pub(crate) const INVALID: Kind = Kind(6);

    /// The kind of a byte taken alone.
    #[inline]
    pub(crate) fn of_byte(byte: u8) -> Kind {
        const KINDS: [Kind; 256] = {
            let mut kinds = [Kind::OTHER; 256];
            let mut byte = 0u8;
            while byte < 0x80 {
                kinds[byte as usize] = match byte {
                    b'\n' => Kind::LINE_FEED,
                    b'\r' => Kind::CARRIAGE_RETURN,
                    b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Kind::ASCII_WORD,
                    _ => Kind::OTHER,
                };
                byte += 1;
            }
            kinds
        };
        KINDS[usize::from(byte)]
    }

    /// An index into a table of eight.
    #[inline]
    pub(crate) fn index(self) -> usize {
        usize::from(self.0 & 7)
    }
}

/// The kinds behind and ahead of an offset.
#[derive(Clone, Copy, Debug)]
pub struct Context(u8);

impl Context {
    #[inline]
    pub(crate) fn new(behind: Kind, ahead: Kind) -> Context {
        Context((behind.index() * 8 + ahead.index()) as u8)
    }

    /// Whether the assertion `mask` holds here.
    #[inline]
    pub fn holds(self, mask: u64) -> bool {
        mask >> self.0 & 1 != 0
    }
}

/// Whether the assertion `mask` can be decided without the symbol ahead.
pub(crate) fn looks_only_behind(mask: u64) -> bool {
    mask.to_le_bytes().iter().all(|&row| row & 0x7F == 0 || row & 0x7F == 0x7F)
}
