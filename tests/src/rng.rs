//! Seeded random numbers that are the same on every target.

/// SplitMix64.
#[derive(Clone, Debug)]
pub struct Rng(pub u64);

impl Rng {
    /// A generator seeded by `text` and a number.
    pub fn of(text: &str, seed: u64) -> Rng {
        Rng(text.bytes().fold(seed, |seed, byte| Rng(seed ^ u64::from(byte)).word()))
    }

    /// 64 random bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let word = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        word ^ word >> 31
    }

    /// A number from 0 to `most`.
    pub fn upto(&mut self, most: usize) -> usize {
        (self.word() % (most as u64 + 1)) as usize
    }

    /// A number from 0 to `most`, with each order of magnitude about as likely.
    pub fn skewed(&mut self, most: usize) -> usize {
        let shift = self.upto(most.max(1).ilog2() as usize);
        self.upto(most >> shift)
    }

    /// True once in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.upto(times - 1) == 0
    }

    /// One of `items`.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.upto(items.len() - 1)]
    }

    /// One of the words of `list`, which blanks separate.
    pub fn choose<'a>(&mut self, list: &'a str) -> &'a str {
        self.pick::<&str>(&list.split(' ').collect::<Vec<_>>())
    }
}
