//! Lower bounds on where a match starts, from an offset that it is known to reach.

use super::tables::Floor;
use crate::{
    filter::{Filter, byte_set::Stretch},
    testing,
    text::utf8,
};

/// The flag of a [`Stretch`] whose `most` counts characters, not bytes.
pub const IN_CHARS: u32 = 1 << 30;
/// A bound that is further off than this is worth a walk back with a DFA.
#[cfg(feature = "std")]
const FAR: usize = 48;

/// A lower bound, not below `floor`, on where `parts` start if they end at `end` or later. They are listed last first.
///
/// Taking each part as far back as it can go is monotone in `end`, which is why the bound covers later ends too.
#[inline]
fn reach_back(parts: &[Stretch], h: &[u8], from: usize, floor: usize) -> usize {
    let mut end = from.max(floor);
    for part in parts {
        let in_chars = part.most != u32::MAX && part.most & IN_CHARS != 0;
        let most = if part.most == u32::MAX { usize::MAX } else { (part.most & !IN_CHARS) as usize };
        let low = floor.max(end.saturating_sub(if in_chars { most.saturating_mul(4) } else { most }));
        let start = match &part.bytes {
            Some(bytes) if end > low && !bytes.contains(h[end - 1]) => end,
            Some(bytes) if end > low => bytes.skip_back(&h[..end], low),
            _ => low,
        };
        testing::count(if part.bytes.is_some() { end - start } else { 0 });
        end = if in_chars && end - start > most { utf8::retreat(h, end, most, start) } else { start };
    }
    end
}

impl Floor {
    /// A lower bound, not below `floor`, on the start of any match that ends at `end` or later.
    #[inline]
    pub(crate) fn start_before_end(&self, h: &[u8], end: usize, floor: usize) -> usize {
        self.start_before_parts(self.parts, h, end, floor)
    }

    /// The same for any match that has the factor of `filter` at `hit` or later.
    #[inline]
    pub(crate) fn start_before_hit(&self, filter: &Filter, h: &[u8], hit: usize, floor: usize) -> usize {
        if filter.before.is_empty() {
            return floor.max(hit.saturating_sub(filter.least_before as usize));
        }
        self.start_before_parts(filter.before, h, hit.min(h.len()), floor)
    }

    #[inline(never)]
    fn start_before_parts(&self, parts: &[Stretch], h: &[u8], end: usize, floor: usize) -> usize {
        self.tighten(h, end, reach_back(parts, h, end, floor))
    }

    /// Improves on `bound` for the start of any match that reaches `inside`.
    #[cfg(feature = "std")]
    #[inline]
    fn tighten(&self, h: &[u8], inside: usize, bound: usize) -> usize {
        let leaning = self.leaning().on(super::leaning::Choice::Bound);
        if !self.is_loose || inside <= bound + FAR || leaning.falls_back(inside - bound) {
            return bound;
        }
        let stretch = (self.alphabet().boundary(h, bound), self.alphabet().boundary(h, inside));
        let start = self.lazily(crate::machine::lazy::Mode::Prefix, |dfa| dfa.walk_back(h, stretch, false));
        let start = start.map_or(bound, |start| start.min(inside));
        // It has to spare the walk forward more than it has read itself.
        leaning.vote(inside - bound, 2 * start < inside + bound);
        start
    }

    #[cfg(not(feature = "std"))]
    #[inline]
    fn tighten(&self, _: &[u8], _: usize, bound: usize) -> usize {
        bound
    }

    /// The first offset from `at` on at which a search need begin.
    #[inline]
    pub(crate) fn first_start(&self, h: &[u8], mut at: usize) -> usize {
        if self.anchored_end && !self.anchored_start && at <= h.len() {
            at = self.start_before_end(h, h.len(), at);
        }
        self.char_start(h, at)
    }

    /// The first offset from `at` on at which a match can start. A machine that began inside a character would take its
    /// last byte for the symbol behind the next.
    #[inline]
    pub(crate) fn char_start(&self, h: &[u8], at: usize) -> usize {
        let is_inside = h.get(at).is_some_and(|&byte| utf8::is_continuation(byte));
        match is_inside && !self.ends_everywhere {
            true if self.utf8 => utf8::ceil_boundary(h, at),
            true => self.alphabet().boundary(h, at),
            false => at,
        }
    }
}
