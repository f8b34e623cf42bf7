//! Finds the matches of one repeated class, such as `\s+` or `\b\w{12,}\b`, from bit masks of 64 bytes each.
//!
//! An automaton mispredicts a branch at both ends of each short run. Here the runs that are long enough are picked out
//! by shifts, and only their ends are visited.

use super::{Cursor, attempts::HORIZON};
use crate::engine::{
    Program, Span, ones,
    skip::{byte_set::ByteSet, kernel, portable::Masks},
    text::utf8,
};

/// A greedy repetition of one class.
#[derive(Debug)]
pub struct Runs {
    /// The members that are one byte long.
    pub bytes: ByteSet,
    /// If the class has longer members: its label in the NFA, and their first bytes.
    pub wide: Option<(u32, ByteSet)>,
    /// The fewest symbols; at least 1.
    pub least: u32,
    /// The most symbols; `u32::MAX` for no limit.
    pub most: u32,
    /// If only whole runs match: the assertions before and after one, which fail inside it.
    pub whole: Option<[u64; 2]>,
    /// Whether those assertions hold wherever a run meets a single byte or an end of the haystack.
    pub ends_always_hold: bool,
}

impl Runs {
    /// Writes the next matches to `out` and gives their number, which may be zero although more follow.
    pub fn search(&self, program: &Program, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        kernel!(search_runs(self, program, h, cursor, out))
    }

    #[inline(always)]
    pub(crate) fn search_with(
        &self,
        program: &Program,
        h: &[u8],
        cursor: &mut Cursor,
        out: &mut [Span],
        masks: impl Fn(&ByteSet, usize) -> Masks,
    ) -> usize {
        let (first, limit, least) = (cursor.at, cursor.limit, self.least as usize);
        let most = if self.most == u32::MAX { usize::MAX } else { self.most as usize };
        let (mut base, mut found) = (first, 0);
        // `open` is where the run that reaches `base` starts; `spill` is the part of a character that crosses `base`.
        let (mut open, mut before, mut spill) = (first, Masks::default(), 0);
        'blocks: loop {
            let mut block = masks(&self.bytes, base);
            if let Some((label, leads)) = &self.wide
                && block.high != 0
            {
                block.members |= core::mem::take(&mut spill);
                for bit in ones(masks(leads, base).members) {
                    let (class, len) = program.alphabet.wide_inline(h, base + bit);
                    let bytes = u128::from(u8::from(program.nfa.takes(*label, class)) * ((1 << len) - 1)) << bit;
                    block.members |= bytes as u64;
                    spill |= (bytes >> 64) as u64;
                }
            }
            let ends = !block.members & preceded(before.members, block.members, least.min(32));
            for bit in ones(ends) {
                let gaps = !block.members & ((1 << bit) - 1);
                let (mut start, end) = (if gaps == 0 { open } else { base + gaps.ilog2() as usize + 1 }, base + bit);
                let mut count = end - start;
                if self.wide.is_some() && (least > 1 || most < count) {
                    let tails = u128::from(block.tails) << 64 | u128::from(before.tails);
                    count -= match count {
                        0..=64 => (tails << (64 - bit) >> (128 - count)).count_ones() as usize,
                        _ => h[start..end].iter().filter(|&&byte| utf8::is_continuation(byte)).count(),
                    };
                }
                if let Some([lead, trail]) = self.whole {
                    let holds = |at, look| program.alphabet.context(h, at).holds(look);
                    let is_narrow = |at: usize| h.get(at).is_none_or(|&byte| byte <= program.alphabet.narrow);
                    let plain = self.ends_always_hold && start > first && is_narrow(start - 1) && is_narrow(end);
                    if count > most || !(plain || holds(start, lead) && holds(end, trail)) {
                        continue;
                    }
                }
                while count >= least {
                    if start >= limit {
                        open = limit;
                        break 'blocks;
                    }
                    let cut = if count <= most { end } else { self.advance(h, start, most) };
                    out[found] = (start, cut);
                    found += 1;
                    if found == out.len() {
                        open = cut;
                        break 'blocks;
                    }
                    (start, count) = (cut, count.saturating_sub(most));
                }
            }
            if block.members != u64::MAX {
                open = base + 64 - block.members.leading_ones() as usize;
            }
            (base, before) = (base + 64, block);
            if base > h.len() || open >= limit {
                open = limit.max(open.min(h.len()));
                break;
            }
            if found > 0 && base > out[found - 1].1 + HORIZON {
                break;
            }
            if self.whole.is_none() && (base - open) / 4 > most {
                // The run holds a whole match already, and may be too long to read to its end for each one.
                while (base - open) / 4 > most && found < out.len() && open < limit {
                    out[found] = (open, self.advance(h, open, most));
                    (open, found) = (out[found].1, found + 1);
                }
                break;
            }
        }
        cursor.at = open;
        found
    }

    /// The offset `count` symbols after `at`, within a run.
    #[inline]
    fn advance(&self, h: &[u8], at: usize, count: usize) -> usize {
        if self.wide.is_some() { (0..count).fold(at, |at, _| at + utf8::width(h[at])) } else { at + count }
    }
}

/// The bits of a block that follow `len` members in a row, of it or of the block before. `len` is from 1 to 32.
#[inline(always)]
fn preceded(before: u64, members: u64, len: usize) -> u64 {
    let (mut run, mut covered) = ((u128::from(members) << 64 | u128::from(before)) << 1, 1);
    while covered < len {
        let more = covered.min(len - covered);
        run &= run << (more & 31);
        covered += more;
    }
    (run >> 64) as u64
}
