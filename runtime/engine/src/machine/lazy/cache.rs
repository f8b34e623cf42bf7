//! The states that a lazy DFA has built: their rows, and a hash table from sets of NFA nodes to them.

use alloc::{boxed::Box, vec, vec::Vec};

use super::{classes::Classes, halves::Savings, lead::Lead, reverse::Sources};
use crate::{
    machine::dfa::{MATCHED, Note, SPECIAL},
    text::{alphabet::Alphabet, kind::Kind},
};

/// The most 32-bit words of rows and keys in one cache.
const CAPACITY: usize = 2 << 20;

/// Stands for a state that has yet to be built. Its row leads only to itself.
pub(super) const UNKNOWN: u32 = SPECIAL as u32;

/// The third flag of a state. See [`Lead`].
pub(super) const FRESH: usize = 4;
/// Rows start at a multiple of this, plus their flags.
const ALIGNMENT: usize = 8;

/// What tells one state from another.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key<'k> {
    /// The kind of the symbol that led to it.
    pub(super) kind: Kind,
    /// The patterns that matched before that symbol.
    pub(super) matched: &'k [u32],
    pub(super) nodes: &'k [u32],
    pub(super) lead: Lead,
}

impl Key<'_> {
    /// All but the lists, in one word.
    fn head(&self) -> u32 {
        self.lead.0 << 3 | u32::from(self.kind.0 & 7)
    }

    fn hash(&self) -> usize {
        let mix = |hash: u32, &word: &u32| (hash.rotate_left(5) ^ word).wrapping_mul(0x9E37_79B1);
        let hash = self.nodes.iter().fold(self.matched.iter().fold(self.head(), mix), mix);
        (hash ^ hash >> 15) as usize
    }
}

/// One copy of this is enough for code that runs so seldom.
#[inline(never)]
fn append(words: &mut Vec<u32>, more: &[u32]) {
    words.extend_from_slice(more);
}

pub(super) struct Cache {
    pub(super) classes: Classes,
    /// For each state: the next for each class, `UNKNOWN` for [`Classes::escape`], its note, and where its key is.
    pub(super) rows: Vec<u32>,
    /// For each state: its head, the lengths of its two lists, and the lists.
    keys: Vec<u32>,
    /// The states by the hashes of their keys, with linear probing. Free places are `UNKNOWN`.
    places: Vec<u32>,
    states: usize,
    /// The first state, by kind.
    pub(super) starts: [u32; 8],
    /// How many states it has ever built, and for how many bytes of text.
    pub(super) built: usize,
    pub(super) passed: usize,
    pub(super) sources: Sources,
    pub(super) savings: Savings,
}

impl Cache {
    #[cold]
    pub(super) fn new(alphabet: &Alphabet) -> Box<Cache> {
        Box::new(Cache {
            classes: Classes::new(alphabet),
            rows: vec![UNKNOWN; alphabet.kinds.len() + ALIGNMENT],
            keys: Vec::new(),
            places: vec![UNKNOWN; 32],
            states: 0,
            starts: [UNKNOWN; 8],
            built: 0,
            passed: 0,
            sources: Sources::default(),
            savings: Savings::default(),
        })
    }

    #[inline]
    pub(super) fn note(&self, state: usize) -> Note {
        let word = self.rows[state + self.classes.escape() + 1];
        Note { pattern: word as u16, is_led: word >> 16 != 0 }
    }

    #[inline(never)]
    pub(super) fn key(&self, state: usize) -> Key<'_> {
        let key = &self.keys[self.rows[state + self.classes.escape() + 2] as usize..];
        let (matched, rest) = key[3..].split_at(key[1] as usize);
        Key { kind: Kind(key[0] as u8 & 7), matched, nodes: &rest[..key[2] as usize], lead: Lead(key[0] >> 3) }
    }

    /// Whether one more first state could make it full.
    pub(super) fn is_nearly_full(&self) -> bool {
        self.rows.len() + self.keys.len() + self.classes.escape() + 2 * ALIGNMENT > CAPACITY
    }

    /// Forgets every state if there is no room for more, and tells whether it did. A state is paid for by `ration` bytes.
    pub(super) fn clear_if_full(&mut self, ration: usize) -> bool {
        let is_full = self.rows.len() + self.keys.len() > CAPACITY;
        if is_full {
            self.rows.truncate(self.classes.escape() + ALIGNMENT);
            self.keys.clear();
            self.places.fill(UNKNOWN);
            // Text that was passed long ago does not pay for states that will be needed again. A debt stands, or a DFA
            // whose first, free states fill the cache would never give up.
            let owed = self.passed.checked_div(ration).map_or(0, |paid| self.built.saturating_sub(paid));
            (self.states, self.starts, self.built, self.passed) = (0, [UNKNOWN; 8], owed, 0);
        }
        is_full
    }

    /// The place of the state with this key, or else the free one where it belongs.
    fn place(&self, key: Key<'_>) -> usize {
        let mut place = key.hash();
        loop {
            place &= self.places.len() - 1;
            if self.places[place] == UNKNOWN || self.key(self.places[place] as usize) == key {
                return place;
            }
            place += 1;
        }
    }

    /// The state with this key, which is added if it is new.
    pub(super) fn intern(&mut self, key: Key<'_>, is_dead: bool) -> usize {
        let place = self.place(key);
        if self.places[place] != UNKNOWN {
            return self.places[place] as usize;
        }
        let flags = if key.matched.is_empty() { 0 } else { MATCHED } | if is_dead { SPECIAL } else { 0 };
        let state = self.rows.len().next_multiple_of(ALIGNMENT) + flags + if key.lead.is_fresh() { FRESH } else { 0 };
        self.rows.resize(state + self.classes.escape() + 1, UNKNOWN);
        let note = key.matched.first().map_or(0, |&pattern| pattern & 0xFFFF) | u32::from(key.lead.has_matched()) << 16;
        append(&mut self.rows, &[note, self.keys.len() as u32]);
        for part in [&[key.head(), key.matched.len() as u32, key.nodes.len() as u32], key.matched, key.nodes] {
            append(&mut self.keys, part);
        }
        (self.places[place], self.states, self.built) = (state as u32, self.states + 1, self.built + 1);
        if 2 * self.states > self.places.len() {
            let more = vec![UNKNOWN; 4 * self.places.len()];
            for old in core::mem::replace(&mut self.places, more).into_iter().filter(|&old| old != UNKNOWN) {
                let place = self.place(self.key(old as usize));
                self.places[place] = old;
            }
        }
        state
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::alphabet::Wide;

    #[test]
    fn a_debt_outlives_the_states_and_a_surplus_does_not() {
        for (passed, owed) in [(80, 290), (1 << 20, 0)] {
            let mut cache = Cache::new(&Alphabet { bytes: &[0; 256], narrow: 0xFF, wide: Wide::Bytes, kinds: &[0, 0] });
            cache.keys.resize(CAPACITY, 0);
            (cache.built, cache.passed) = (300, passed);
            assert!(cache.clear_if_full(8));
            assert_eq!((cache.built, cache.passed), (owed, 0));
        }
    }
}
