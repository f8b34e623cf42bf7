//! Many rules as SHIFT-AND automata, side by side in one or two vectors.
//!
//! A strand is a row of states. A symbol moves a state to the next, keeps it where it is, or both. The first and the last
//! state keep every symbol. Such an automaton runs backward on the same tables, so the haystack is read from both ends at
//! once, which hides the latency of a step. A strand matches if the two readings meet in one of its states.
//!
//! No branch depends on the text, so this costs the same however nearly the rules match.

use crate::{
    text::alphabet::Alphabet,
    vector::{Kernel, Vector, dispatch},
    words::{u16_at, u64_at},
};

// The rows that follow those of the 256 bytes.
const KINDS_BEHIND: usize = 256;
const END: usize = KINDS_BEHIND + 8;
const NO_SYMBOL: usize = END + 1;
const EXTREMES: usize = NO_SYMBOL + 1;
const CLASSES: usize = EXTREMES + 1;

/// A table that starts a cache line.
#[derive(Debug)]
#[repr(align(64))]
pub struct Aligned<T: ?Sized>(pub T);

/// Up to 512 states. No strand crosses from one 64-bit word to the next.
#[derive(Debug)]
pub struct Strands {
    /// Whether a set of states has eight words, not four.
    pub double: bool,
    /// Two sets of states in each row: those into which a symbol moves, and those that keep it.
    ///
    /// There is a row for each byte, empty for those that the alphabet has to decode; for each of eight kinds of symbol
    /// behind the start; for the end; and for no symbol. The next has the first states, then the last ones. If the
    /// alphabet decodes, a row for each class follows.
    pub rows: &'static Aligned<[u8]>,
    /// For each last state, in 16-bit entries, the rule of its strand; plus the number of rules, if the strand
    /// matches more than the rule does.
    pub outputs: &'static [u8],
}

/// What one search of strands is given.
pub(crate) struct Reading<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) h: &'a [u8],
    pub(crate) from: usize,
    /// How many bytes are read from each end between reports.
    pub(crate) stride: usize,
}

impl Strands {
    /// Reports each strand that matches, once, and tells whether `report` ended the search.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn search(&self, reading: &Reading<'_>, report: impl FnMut(usize) -> bool) -> bool {
        if self.double {
            dispatch(Search::<_, 8> { strands: self, reading, report })
        } else {
            dispatch(Search::<_, 4> { strands: self, reading, report })
        }
    }
}

struct Search<'a, F, const WORDS: usize> {
    strands: &'a Strands,
    reading: &'a Reading<'a>,
    report: F,
}

impl<F: FnMut(usize) -> bool, const WORDS: usize> Kernel for Search<'_, F, WORDS> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self, _: V) -> bool {
        search_with::<WORDS>(self.strands, self.reading, self.report)
    }
}

/// A set of states. The compiler turns these loops over words into the vector instructions that it may use.
#[derive(Clone, Copy)]
struct States<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> States<WORDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each(word: impl Fn(usize) -> u64) -> Self {
        let mut words = [0; WORDS];
        for (index, slot) in words.iter_mut().enumerate() {
            *slot = word(index);
        }
        States(words)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn row(rows: &[u8], index: usize) -> [Self; 2] {
        let row = &rows[16 * WORDS * index..][..16 * WORDS];
        [Self::each(|word| u64_at(row, word)), Self::each(|word| u64_at(row, WORDS + word))]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn forward(self, [moves, keeps]: [Self; 2]) -> Self {
        Self::each(|word| self.0[word] << 1 & moves.0[word] | self.0[word] & keeps.0[word])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn backward(self, [moves, keeps]: [Self; 2]) -> Self {
        Self::each(|word| (self.0[word] & moves.0[word]) >> 1 | self.0[word] & keeps.0[word])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// Visits the states in one loop, which is mispredicted once, and not once for each word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(mut self, mut test: impl FnMut(usize) -> bool) -> bool {
        let mut occupied = self.0.iter().rev().fold(0, |occupied, &word| 2 * occupied + u32::from(word != 0));
        while occupied != 0 {
            let index = occupied.trailing_zeros() as usize % WORDS;
            let word = self.0[index];
            self.0[index] = word & word.wrapping_sub(1);
            occupied &= occupied - u32::from(self.0[index] == 0);
            if test(64 * index + word.trailing_zeros() as usize) {
                return true;
            }
        }
        false
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn search_with<const WORDS: usize>(
    strands: &Strands,
    &Reading { alphabet, h, mut from, stride }: &Reading<'_>,
    mut report: impl FnMut(usize) -> bool,
) -> bool {
    let fixed = &strands.rows.0[..16 * WORDS * CLASSES];
    let row = |index: usize| States::<WORDS>::row(fixed, index);
    let [firsts, lasts] = row(EXTREMES);
    let mut front = firsts.forward(row(KINDS_BEHIND + alphabet.before(h, from).index()));
    let (mut back, mut to, mut reported) = (lasts.backward(row(END)), h.len(), States([0; WORDS]));
    loop {
        let text = &h[from..to];
        let steps = stride.min(text.len() / 2);
        let is_odd = text.len() == 2 * steps + 1;
        // A byte that has to be decoded leaves no state at all, and that end is then read again, by symbols.
        let (mut new_front, mut new_back) = (States([0; WORDS]), States([0; WORDS]));
        if text.first() <= Some(&alphabet.narrow) {
            (new_front, new_back) = (front, back);
            let (head, tail) = (&text[..steps], &text[text.len() - steps..][..steps]);
            for step in 0..steps {
                new_front = new_front.forward(row(head[step].into()));
                new_back = new_back.backward(row(tail[steps - 1 - step].into()));
            }
            let middle = text.get(steps).map_or(NO_SYMBOL, |&byte| byte.into());
            new_front = new_front.forward(row(crate::vector::select(is_odd, middle, NO_SYMBOL)));
        }
        let (limit, floor) = (from + 2 * stride, to - steps);
        if !new_back.is_empty() {
            (back, to) = (new_back, floor);
        }
        if new_front.is_empty() {
            while from < limit.min(to) {
                for &byte in h[from..limit.min(to)].iter().take_while(|&&byte| byte <= alphabet.narrow) {
                    (front, from) = (front.forward(row(byte.into())), from + 1);
                }
                while from < limit.min(to) && h[from] > alphabet.narrow {
                    let (class, len) = alphabet.wide_inline(h, from);
                    (front, from) = (front.forward(States::row(&strands.rows.0, CLASSES + class)), from + len);
                }
            }
        } else {
            (front, from) = (new_front, from + steps + usize::from(is_odd));
            while to > floor {
                let (class, len) = alphabet.symbol_before(h, to);
                (back, to) = (back.backward(States::row(&strands.rows.0, CLASSES + class)), to - len);
            }
        }

        let anywhere = if from >= to { u64::MAX } else { 0 };
        let matched = States::<WORDS>::each(|word| {
            let (first, last) = (firsts.0[word], lasts.0[word]);
            let met = front.0[word] & back.0[word] & (first | last | anywhere);
            // The sum carries any state of a strand into its last.
            ((met & !last).wrapping_add(!last) | met) & last & !reported.0[word]
        });
        if !matched.is_empty() {
            reported = States::each(|word| reported.0[word] | matched.0[word]);
            if matched.any(|state| report(u16_at(strands.outputs, state))) {
                return true;
            }
        }
        if from >= to {
            return false;
        }
    }
}
