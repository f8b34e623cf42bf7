//! Assertions, as the sets of contexts in which they hold.

use std::ops::{BitAnd, BitOr};

use regex_syntax::hir;

/// What an assertion can know about a neighbouring symbol. The numbers are those of the runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The start or end of the haystack.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    CarriageReturn,
    /// A word character in ASCII.
    AsciiWord,
    /// Any other word character.
    WideWord,
    /// Any other character.
    Other,
    /// Bytes that are not UTF-8.
    Invalid,
}

impl Kind {
    /// Every kind, in order.
    pub const ALL: [Kind; 7] =
        [Kind::Edge, Kind::LineFeed, Kind::CarriageReturn, Kind::AsciiWord, Kind::WideWord, Kind::Other, Kind::Invalid];

    /// The kind of a byte taken alone.
    pub fn of_byte(byte: u8) -> Kind {
        match byte {
            b'\n' => Kind::LineFeed,
            b'\r' => Kind::CarriageReturn,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Kind::AsciiWord,
            _ => Kind::Other,
        }
    }
}

/// A bit for each pair of kinds, behind and ahead, between which an assertion holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Look(pub u64);

impl Look {
    /// Holds nowhere.
    pub const NEVER: Look = Look(0);
    /// Holds at the start of the haystack.
    pub const START: Look = Look(0x7F);
    /// Holds everywhere.
    pub const ALWAYS: Look = Look(0x007F_7F7F_7F7F_7F7F);

    /// Whether it holds between these kinds.
    pub fn holds(self, behind: Kind, ahead: Kind) -> bool {
        self.0 >> (behind as u8 * 8 + ahead as u8) & 1 != 0
    }

    /// Whether it holds only at the start of the haystack.
    pub fn is_start(self) -> bool {
        self.0 >> 8 == 0
    }

    /// Whether it holds only at the end of the haystack.
    pub fn is_end(self) -> bool {
        self.0 & !0x0101_0101_0101_0101 == 0
    }

    /// Whether it is the same for the two kinds, on either side.
    pub fn confuses(self, one: Kind, other: Kind) -> bool {
        let (one, other) = (one as u8, other as u8);
        (self.0 >> (8 * one) ^ self.0 >> (8 * other)) & 0xFF == 0
            && (self.0 >> one ^ self.0 >> other) & 0x0101_0101_0101_0101 == 0
    }

    /// The same assertion for text that is read backward.
    #[must_use]
    pub fn mirrored(self) -> Look {
        Look((0..56).fold(0, |mask, bit| mask | (self.0 >> bit & 1) << (bit % 8 * 8 + bit / 8)))
    }

    /// Whether it needs characters outside ASCII to be decoded.
    pub fn is_unicode(self) -> bool {
        !self.confuses(Kind::WideWord, Kind::Other)
    }

    pub(super) fn new(look: hir::Look) -> Look {
        Look::between(|behind, ahead| holds(look, behind, ahead))
    }

    /// The assertion that holds between the kinds, behind and ahead, that pass `test`.
    pub fn between(test: impl Fn(Kind, Kind) -> bool) -> Look {
        let mut mask = 0;
        for behind in Kind::ALL {
            for ahead in Kind::ALL {
                mask |= u64::from(test(behind, ahead)) << (behind as u8 * 8 + ahead as u8);
            }
        }
        Look(mask)
    }
}

fn holds(look: hir::Look, behind: Kind, ahead: Kind) -> bool {
    use Kind::{AsciiWord, CarriageReturn, Edge, Invalid, LineFeed, WideWord};
    let ascii = (behind == AsciiWord, ahead == AsciiWord);
    let word = (matches!(behind, AsciiWord | WideWord), matches!(ahead, AsciiWord | WideWord));
    match look {
        hir::Look::Start => behind == Edge,
        hir::Look::End => ahead == Edge,
        hir::Look::StartLF => matches!(behind, Edge | LineFeed),
        hir::Look::EndLF => matches!(ahead, Edge | LineFeed),
        hir::Look::StartCRLF => matches!(behind, Edge | LineFeed) || behind == CarriageReturn && ahead != LineFeed,
        hir::Look::EndCRLF => matches!(ahead, Edge | CarriageReturn) || ahead == LineFeed && behind != CarriageReturn,
        hir::Look::WordAscii => ascii.0 != ascii.1,
        hir::Look::WordAsciiNegate => ascii.0 == ascii.1,
        hir::Look::WordStartAscii => ascii == (false, true),
        hir::Look::WordEndAscii => ascii == (true, false),
        hir::Look::WordStartHalfAscii => !ascii.0,
        hir::Look::WordEndHalfAscii => !ascii.1,
        hir::Look::WordUnicode => word.0 != word.1,
        hir::Look::WordUnicodeNegate => word.0 == word.1 && behind != Invalid && ahead != Invalid,
        hir::Look::WordStartUnicode => word == (false, true),
        hir::Look::WordEndUnicode => word == (true, false),
        hir::Look::WordStartHalfUnicode => !word.0 && behind != Invalid,
        hir::Look::WordEndHalfUnicode => !word.1 && ahead != Invalid,
    }
}

impl BitAnd for Look {
    type Output = Look;

    fn bitand(self, other: Look) -> Look {
        Look(self.0 & other.0)
    }
}

impl BitOr for Look {
    type Output = Look;

    fn bitor(self, other: Look) -> Look {
        Look(self.0 | other.0)
    }
}
