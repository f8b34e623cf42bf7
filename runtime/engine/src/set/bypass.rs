//! Chooses between a set's filter, which is faster while it has few hits, and strands for all its rules.
//!
//! Only the text can tell which. A long haystack starts on the filter, and changes over if hits are dense. A line is over
//! too soon for that, so the set remembers which way was faster on the lines before. The answers are the same either way.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::strands::Strands;

/// The longest haystack that counts as a line.
const LINE: usize = 2048;
/// The number of lines in a row that turn a set from one way to the other.
const VOTES: u8 = 4;

/// Strands for all the rules of a set. Costs are in sixteenths of a nanosecond.
#[derive(Debug)]
pub struct Bypass {
    pub(super) strands: &'static [Strands],
    head_start: u16,
    dearer: u16,
    /// From `VOTES` on, the strands have lately been faster.
    leaning: AtomicU8,
}

impl Bypass {
    /// The strands cost `head_start` less for each haystack, and `dearer` more for each byte, than the other ways do if the
    /// filter has no hits. `at_first` is whether they search lines until something is known of the text.
    #[inline]
    pub const fn new(head_start: u16, dearer: u16, at_first: bool, strands: &'static [Strands]) -> Bypass {
        Bypass { strands, head_start, dearer, leaning: AtomicU8::new(if at_first { VOTES } else { VOTES - 1 }) }
    }

    /// What hits may cost on `len` bytes before the strands would have been faster.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn allowance(&self, len: usize) -> usize {
        len.saturating_mul(self.dearer.into()).saturating_sub(self.head_start.into())
    }

    /// Whether the strands are to search `text`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn takes(&self, text: &[u8]) -> bool {
        if self.leaning.load(Relaxed) >= VOTES {
            text.len() <= LINE && !is_sample(text) || self.allowance(text.len()) == 0
        } else {
            self.allowance(text.len()) == 0
        }
    }

    /// Whether they are to start over on `len` bytes, after hits that cost `spent` in the first `read`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn takes_over(&self, spent: usize, read: usize, len: usize) -> bool {
        // The rest is expected to be like this, if less so: one burst of hits must not decide.
        let allowance = self.allowance(read + len / 8);
        len > LINE && spent > allowance && spent / (len / len.saturating_sub(read).max(1)) > allowance
    }

    /// Notes that the hits in all of `text` cost `spent`. While lines agree nothing is written, so threads do not contend.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn learn(&self, text: &[u8], spent: usize) {
        let old = self.leaning.load(Relaxed);
        let new = if spent > self.allowance(text.len()) { (old + 1).min(2 * VOTES - 1) } else { old.saturating_sub(1) };
        if new != old && text.len() <= LINE && is_sample(text) {
            self.leaning.store(new, Relaxed);
        }
    }
}

/// True of about one line in 64. Those always go through the filter, to see how it does.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_sample(text: &[u8]) -> bool {
    let middle = text.get(text.len() / 2).copied().unwrap_or_default();
    let mixed = (text.as_ptr().addr() as u32).wrapping_add(text.len() as u32) ^ u32::from(middle) << 12;
    mixed.wrapping_mul(0x9E37_79B1) >> 26 == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of 4,000 lines that the strands take, if the filter's hits cost `spent` on each of the others.
    fn share(bypass: &Bypass, spent: usize) -> f64 {
        static TEXT: [u8; 5000] = [0; 5000];
        let lines = (0..4000).map(|start| &TEXT[start..start + 100 + start % 37]);
        let taken = lines.filter(|line| {
            let taken = bypass.takes(line);
            if !taken {
                bypass.learn(line, spent);
            }
            taken
        });
        taken.count() as f64 / 4000.0
    }

    #[test]
    fn lines_go_the_way_that_has_been_cheaper() {
        let bypass = Bypass::new(0, 8, false, &[]);
        assert_eq!(share(&bypass, 100), 0.0);
        assert!(share(&bypass, 5000) > 0.7);
        assert!((0.95..1.0).contains(&share(&bypass, 5000)), "some lines still try the filter");
        assert!(share(&bypass, 100) < 0.3);
        assert_eq!(share(&bypass, 100), 0.0);
    }

    #[test]
    fn a_long_haystack_changes_over_only_if_that_pays() {
        let bypass = Bypass::new(160, 8, true, &[]);
        assert!(bypass.takes(&[0; 20]) && !bypass.takes(&[0; LINE + 1]));
        assert!(bypass.takes_over(40 * 10_000, 10_000, 100_000), "hits cost five times what the strands would");
        assert!(!bypass.takes_over(40 * 1000, 1000, 100_000), "it may be a burst");
        assert!(!bypass.takes_over(40 * 95_000, 95_000, 100_000), "little is left");
    }
}
