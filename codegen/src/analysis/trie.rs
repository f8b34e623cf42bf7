//! Lays out a map from code points to classes, or finds that the runtime's shared one will do.

use std::sync::OnceLock;

use crate::{list::Listed, order::Map};
use regex_syntax::hir::{Class, HirKind};

use crate::syntax::{bytes::ByteSet, node::Set};

/// The first code point of each range, ascending from `0x80`, with the value of the range.
pub type Ranges = Vec<(u32, u8)>;

/// The hash of the [`Perl::ranges`] from which the runtime's `PERL_16` was made.
const SHARED_HASH: u64 = 0x8AFD_6E3D_17A2_C150;

/// The classes `\s`, `\d` and `\w` outside ASCII.
pub struct Perl {
    /// The ranges of `\w`.
    pub word: Vec<(u32, u32)>,
    /// 1 for `\s`, 2 for `\d`, 3 for the rest of `\w`, and 0 for all else.
    pub ranges: Ranges,
    /// Whether the runtime has these. It does not if the parser has moved to a later version of Unicode.
    pub shared: bool,
}

/// The parser's Unicode data for the Perl classes.
pub fn perl() -> &'static Perl {
    static PERL: OnceLock<Perl> = OnceLock::new();
    PERL.get_or_init(|| {
        let chars = |pattern: &str| match regex_syntax::parse(pattern).map(|hir| hir.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => Set::of_class(&class).chars,
            _ => Vec::new(),
        };
        let mut values = Map::default();
        values.or_default(0x80);
        for (pattern, value) in [(r"\s", 1), (r"\d", 2), (r"[\w--\d]", 3)] {
            for (low, high) in chars(pattern) {
                *values.or_default(low) = value;
                values.or_default(high + 1);
            }
        }
        let ranges: Ranges = values.into_entries();
        Perl { word: chars(r"\w"), shared: hash(&ranges) == SHARED_HASH, ranges }
    })
}

fn hash(ranges: &Ranges) -> u64 {
    ranges.iter().fold(0, |hash, &(point, value)| crate::automata::intern::mix(hash, point << 8 | u32::from(value)))
}

/// The value in `ranges` of each value of the shared trie, if that trie tells apart all that they do.
pub fn through_shared(ranges: &Ranges) -> Option<[u8; 4]> {
    if ranges.len() == 1 || !perl().shared {
        return None;
    }
    let (mut values, mut own) = ([None; 4], 0);
    for &(point, shared) in &perl().ranges {
        if let Some(next) = ranges.get(own + 1).filter(|next| next.0 <= point) {
            (next.0 == point).then(|| own += 1)?;
        }
        (*values[usize::from(shared)].get_or_insert(ranges[own].1) == ranges[own].1).then_some(())?;
    }
    (own + 1 == ranges.len()).then(|| values.map(Option::unwrap_or_default))
}

/// The tables of the runtime's `Trie`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trie {
    /// The leaf of each block of 64 code points, in 16 bits.
    pub index: Vec<u8>,
    /// 64 entries for each leaf.
    pub leaves: Vec<u8>,
    /// Whether there are four entries to a byte.
    pub packed: bool,
    /// The value that each entry stands for, ascending.
    pub values: Vec<u8>,
    /// What the index does not cover.
    pub ranges: Vec<u8>,
}

impl Trie {
    /// Indexes the basic plane as far as values change in it.
    pub fn new(ranges: &Ranges) -> Trie {
        let distinct = ByteSet::from_iter(ranges.iter().map(|range| range.1)).iter().listed();
        let entry = |value: u8| distinct.partition_point(|&other| other < value) as u8;
        let ranges: Ranges = ranges.iter().map(|&(point, value)| (point, entry(value))).listed();
        let changes = ranges[1..].iter().map(|range| range.0 as usize).take_while(|&point| point < 0x1_0000);
        let covered = changes.last().map_or(0, |point| (point + 1).next_multiple_of(64));
        let mut values = vec![ranges[0].1; covered];
        for pair in ranges.windows(2).map(|pair| (pair[0], pair[1].0)).chain([(ranges[ranges.len() - 1], u32::MAX)]) {
            let ((from, value), until) = pair;
            values[covered.min(from as usize)..covered.min(until as usize)].fill(value);
        }
        let (mut trie, mut known) = (
            Trie {
                index: Vec::new(),
                leaves: Vec::new(),
                ranges: Vec::new(),
                packed: distinct.len() <= 4,
                values: distinct,
            },
            Map::default(),
        );
        for block in values.chunks(64) {
            let leaf = *known.or_insert_with(block, || {
                trie.leaves.extend_from_slice(block);
                (trie.leaves.len() / 64 - 1) as u16
            });
            trie.index.extend(leaf.to_le_bytes());
        }
        if trie.packed {
            trie.leaves =
                trie.leaves.chunks(4).map(|four| four[0] | four[1] << 2 | four[2] << 4 | four[3] << 6).listed();
        }
        let first = ranges.partition_point(|range| range.0 as usize <= covered).saturating_sub(1);
        for &(point, value) in &ranges[first..] {
            trie.ranges.extend((point << 8 | u32::from(value)).to_le_bytes());
        }
        trie
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, path::Path};

    use super::*;

    /// With a new version of Unicode this fails: add a table to the runtime, and keep the old one for old modules.
    #[test]
    fn the_runtime_holds_the_parsers_perl_classes() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/engine/src/text/perl16");
        let read = |name: &str| fs::read(folder.join(name)).unwrap();
        let stored = Trie {
            index: read("index.bin"),
            leaves: read("leaves.bin"),
            ranges: read("ranges.bin"),
            packed: true,
            values: vec![0, 1, 2, 3],
        };
        assert!(stored == Trie::new(&perl().ranges));
        assert_eq!(hash(&perl().ranges), SHARED_HASH);
    }
}
