//! Numbers lists of numbers. Unoptimised, it is several times faster than a `HashMap` of vectors.

use crate::{list::Listed, order::Map};

/// The keys of a map that numbers them from zero, in that order.
pub fn by_number<K: Ord, N: Copy + Into<u32>>(numbers: Map<K, N>) -> Vec<K> {
    let mut entries = numbers.into_entries();
    for place in 0..entries.len() {
        while entries[place].1.into() as usize != place {
            let number = entries[place].1.into();
            entries.swap(place, number as usize);
        }
    }
    entries.into_iter().map(|(key, _)| key).listed()
}

/// Adds `word` to a hash. The result is the same on every machine.
#[inline(always)]
pub fn mix(hash: u64, word: u32) -> u64 {
    ((hash ^ hash >> 29) ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// Gives each distinct list the next number.
#[derive(Clone, Debug)]
pub struct Interner {
    words: Vec<u32>,
    /// Where each list starts, then where the last ends.
    offsets: Vec<usize>,
    hashes: Vec<u64>,
    /// Open addressing; `u32::MAX` is free.
    slots: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Interner {
        Interner { words: Vec::new(), offsets: vec![0], hashes: Vec::new(), slots: vec![u32::MAX; 64] }
    }
}

impl Interner {
    /// The number of lists.
    pub fn count(&self) -> usize {
        self.hashes.len()
    }

    /// The list with this number.
    pub fn get(&self, id: u32) -> &[u32] {
        let offsets: &[usize] = &self.offsets;
        &self.words[offsets[id as usize]..offsets[id as usize + 1]]
    }

    /// The number of `list`.
    pub fn intern(&mut self, list: &[u32]) -> u32 {
        let (mut hash, mut index) = (1, 0);
        while index < list.len() {
            hash = mix(hash, list[index]);
            index += 1;
        }
        let (slots, hashes): (&[u32], &[u64]) = (&self.slots, &self.hashes);
        let mut slot = (hash >> 32) as usize % slots.len();
        while slots[slot] != u32::MAX {
            if hashes[slots[slot] as usize] == hash && self.get(slots[slot]) == list {
                return slots[slot];
            }
            slot = (slot + 1) % slots.len();
        }
        let id = self.count() as u32;
        self.slots[slot] = id;
        self.hashes.push(hash);
        self.words.extend_from_slice(list);
        self.offsets.push(self.words.len());
        if 2 * self.count() > self.slots.len() {
            self.grow();
        }
        id
    }

    fn grow(&mut self) {
        self.slots = vec![u32::MAX; 4 * self.slots.len()];
        for (id, hash) in self.hashes.iter().enumerate() {
            let mut slot = (hash >> 32) as usize % self.slots.len();
            while self.slots[slot] != u32::MAX {
                slot = (slot + 1) % self.slots.len();
            }
            self.slots[slot] = id as u32;
        }
    }
}
