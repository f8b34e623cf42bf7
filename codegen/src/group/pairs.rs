//! Numbers the pairs of states that a walk over two automata reaches.

/// Gives each distinct pair the next number.
pub struct Pairs {
    /// The pairs, by number.
    pub list: Vec<(u32, u32)>,
    /// Open addressing: each pair as one word, and its number plus one. The length is a power of two.
    slots: Vec<(u64, u32)>,
}

#[inline(always)]
fn probe(slots: &[(u64, u32)], key: u64) -> usize {
    let mut slot = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 36) as usize & (slots.len() - 1);
    while slots[slot].1 != 0 && slots[slot].0 != key {
        slot = (slot + 1) & (slots.len() - 1);
    }
    slot
}

#[inline(always)]
fn key(left: u32, right: u32) -> u64 {
    (left as u64) << 24 ^ right as u64
}

impl Pairs {
    /// No pairs. States must be numbered below 2^24.
    pub fn new() -> Pairs {
        Pairs { list: Vec::new(), slots: vec![(0, 0); 64] }
    }

    /// The number of a pair, if it has one.
    #[inline(always)]
    pub fn find(&self, left: u32, right: u32) -> Option<usize> {
        let slots: &[_] = &self.slots;
        match slots[probe(slots, key(left, right))].1 {
            0 => None,
            number => Some(number as usize - 1),
        }
    }

    /// The number of a pair, which is added if it is new.
    #[inline(always)]
    pub fn number(&mut self, left: u32, right: u32) -> u32 {
        let (slots, key): (&mut [_], _) = (&mut self.slots, key(left, right));
        let slot = probe(slots, key);
        if slots[slot].1 != 0 {
            return slots[slot].1 - 1;
        }
        self.list.push((left, right));
        let count = self.list.len();
        slots[slot] = (key, count as u32);
        if 2 * count > slots.len() {
            let mut larger = vec![(0, 0); 4 * slots.len()];
            for &entry in slots.iter().filter(|entry| entry.1 != 0) {
                let slot = probe(&larger, entry.0);
                larger[slot] = entry;
            }
            self.slots = larger;
        }
        count as u32 - 1
    }
}
