//! The filter for one or a few strings: tests of the bytes at a few offsets, made for many offsets at once.
//!
//! For `Sherlock`, the *eager* probes might ask for `S` at offset 0 and `k` at 7. They see all the text, and the other
//! probes see only what passes them. Three loops do this, and each hands on what it is not made for:
//!
//! | Loop | Takes |
//! |---|---|
//! | `line` | A haystack of a few registers, with no branch on its length |
//! | `text` | A longer one |
//! | `general` | Anything, on any processor. It alone is not compiled for each kind and number of eager probes. |

pub(super) mod general;
pub(super) mod line;
mod registers;
pub(super) mod tables;
mod text;

pub use self::tables::{Probe, Probes};
use self::{
    line::Line,
    tables::{BUCKETS, BYTES, FOLDED, Loops, SETS},
    text::Text,
};
use crate::vector::Entry;

impl Probes {
    /// The first `eager` of `probes`, from 1 to 4, are tried on all the text, and the rest where those pass.
    ///
    /// If `exact`, the eager probes use `fold` and `byte`, which is cheaper. If `bucketed`, one bit must pass all the
    /// probes, as in Teddy; if not, each probe passes on any bit.
    #[inline]
    pub const fn new(eager: u8, exact: bool, bucketed: bool, probes: &'static [Probe]) -> Probes {
        const fn of<const EAGER: usize, const KIND: u8>() -> Loops {
            Loops {
                line: Entry::of::<Line<EAGER, KIND>>(general::find),
                text: Entry::of::<Text<EAGER, KIND>>(general::find),
            }
        }
        const fn loops<const KIND: u8>(eager: usize) -> &'static Loops {
            match eager {
                0 | 1 => const { &of::<1, KIND>() },
                2 => const { &of::<2, KIND>() },
                3 => const { &of::<3, KIND>() },
                _ => const { &of::<4, KIND>() },
            }
        }
        let eager = match eager {
            0 => 1,
            1..=4 => eager as usize,
            _ => 4,
        };
        let (mut folds, mut compares, mut span, mut index) = (false, exact, 1, 0);
        while index < probes.len() {
            folds |= index < eager && probes[index].fold != 0;
            compares = compares && (index < eager || probes[index].only_compares());
            if probes[index].offset as usize >= span {
                span = probes[index].offset as usize + 1;
            }
            index += 1;
        }
        let (kind, loops) = match (exact, folds, bucketed) {
            (true, false, _) => (BYTES, loops::<BYTES>(eager)),
            (true, true, _) => (FOLDED, loops::<FOLDED>(eager)),
            (false, _, false) => (SETS, loops::<SETS>(eager)),
            (false, _, true) => (BUCKETS, loops::<BUCKETS>(eager)),
        };
        let later = match (compares, kind) {
            (true, _) => FOLDED,
            (false, BUCKETS) => BUCKETS,
            (false, _) => SETS,
        };
        Probes { loops, probes, eager, kind, later, span }
    }
}
