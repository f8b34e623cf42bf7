//! For a pattern that is one repeated class, such as `\s+` or `\b\w{12,}\b`, but not `\w+?` or `\b\w+`.
//!
//! An automaton mispredicts a branch at both ends of each short run. Here the runs that are long enough are picked out
//! by shifts of bit masks of 64 bytes each, and only their ends are visited. It never gives way: it reads each byte once.

use super::search::{NO_MATCH, Strategy};
use crate::{
    filter::{
        byte_set::{ByteSet, Masks},
        two_byte_members,
    },
    floor::{
        cursor::{Cursor, FirstHits, horizon},
        tables::Floor,
    },
    span::Span,
    testing,
    text::utf8,
    vector::{Kernel, Vector, dispatch, select},
    words::ones,
};

/// The longest run that `is_match` first looks for byte by byte.
const FEW: u32 = 8;

/// A greedy repetition of one class.
#[derive(Debug)]
pub struct Runs {
    /// The members that are one byte long.
    pub bytes: ByteSet,
    /// The longer members, if there are any.
    pub wide: Option<WideRuns>,
    /// The fewest symbols; at least 1.
    pub least: u32,
    /// The most symbols; `u32::MAX` for no limit.
    pub most: u32,
    /// If only whole runs match: the assertions before and after one, which fail inside it.
    pub whole: Option<[u64; 2]>,
    /// Whether those assertions hold wherever a run meets a single byte or an end of the haystack.
    pub ends_always_hold: bool,
}

/// The members of a class that are longer than a byte.
#[derive(Debug)]
pub struct WideRuns {
    /// The label of the class in the NFA.
    pub label: u32,
    /// Their first bytes.
    pub leads: ByteSet,
    /// For each first byte from `0xC2` on that starts two: that byte, and the second bytes of members. Text in one
    /// script has few first bytes, so it is classified a block at a time.
    pub pairs: &'static [ByteSet],
}

impl Runs {
    /// Whether a match lies in the few bytes from `at`. That is quicker to see than to set up the masks.
    #[inline]
    fn has_run_near(&self, h: &[u8], at: usize) -> bool {
        let mut len = 0;
        h.iter().skip(at).take(FEW as usize + 2).any(|&byte| {
            len = if self.bytes.contains(byte) { len + 1 } else { 0 };
            len == self.least
        })
    }

    #[inline(always)]
    fn next_counting<const COUNTS: bool>(
        &self,
        floor: &Floor,
        h: &[u8],
        cursor: &mut Cursor,
        out: &mut [Span],
    ) -> usize {
        let (from, limit) = (cursor.place.at, cursor.place.limit);
        let found;
        (found, cursor.place.at) = dispatch(&mut Job::<COUNTS> { runs: self, floor, h, from, limit, out });
        testing::count(cursor.place.at - from);
        found
    }

    #[inline(always)]
    fn first_counting<const COUNTS: bool>(
        &self,
        floor: &Floor,
        h: &[u8],
        at: usize,
        hits: FirstHits,
        early: bool,
    ) -> Span {
        if early && self.least <= FEW && self.whole.is_none() && self.has_run_near(h, hits.first().unwrap_or(at)) {
            return (at, at);
        }
        let from =
            floor.filter.zip(hits.first()).map_or(at, |(filter, hit)| floor.start_before_hit(&filter, h, hit, at));
        let (limit, mut out) = ((h.len() + 1).saturating_sub(floor.min_len as usize), [NO_MATCH]);
        dispatch(&mut Job::<COUNTS> { runs: self, floor, h, from, limit, out: &mut out });
        out[0]
    }
}

impl Strategy for Runs {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        self.next_counting::<true>(floor, h, cursor, out)
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        self.first_counting::<true>(floor, h, at, hits, early)
    }
}

/// Runs of any length, such as those of `\w+`. They are the commonest kind, and get a shorter loop that counts nothing.
#[derive(Debug)]
pub struct UncountedRuns(pub Runs);

impl Strategy for UncountedRuns {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        self.0.next_counting::<false>(floor, h, cursor, out)
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        self.0.first_counting::<false>(floor, h, at, hits, early)
    }
}

/// A search for the matches that start in `from..limit`.
struct Job<'a, const COUNTS: bool> {
    runs: &'a Runs,
    floor: &'a Floor,
    h: &'a [u8],
    from: usize,
    limit: usize,
    out: &'a mut [Span],
}

impl<const COUNTS: bool> Kernel for &mut Job<'_, COUNTS> {
    /// The number of matches, and the offset from which to go on.
    type Output = (usize, usize);

    #[inline(always)]
    fn run<V: Vector>(self, v: V) -> (usize, usize) {
        search(v, self)
    }
}

impl WideRuns {
    /// The bytes of the members that start in the block at `base`. Those of the last can be past its end.
    #[inline(always)]
    fn members<V: Vector>(&self, v: V, floor: &Floor, h: &[u8], base: usize) -> u128 {
        let (firsts, others) = two_byte_members(v, self.pairs, h, base, self.leads.masks_in(v, h, base).members);
        let mut members = u128::from(firsts | firsts << 1);
        for bit in ones(others) {
            let (class, len) = floor.alphabet().wide_inline(h, base + bit);
            members |= u128::from(u8::from(floor.automaton.nfa.takes(self.label, class)) * ((1 << len) - 1)) << bit;
        }
        members
    }
}

#[inline(always)]
fn search<V: Vector, const COUNTS: bool>(v: V, job: &mut Job<'_, COUNTS>) -> (usize, usize) {
    let &mut Job { runs, floor, h, from: first, limit, ref mut out } = job;
    let (alphabet, least) = (floor.alphabet(), if COUNTS { runs.least as usize } else { 1 });
    let most = if !COUNTS || runs.most == u32::MAX { usize::MAX } else { runs.most as usize };
    let advance = |at: usize, is_wide: bool| if is_wide { utf8::advance(h, at, most) } else { at + most };
    let shifts = [doublings(least), doublings(2 * least)];
    let (mut base, mut found) = (first, 0);
    // `open` is where the run that reaches `base` starts; `spill` is the part of a character that crosses `base`.
    let (mut open, mut before, mut spill) = (first, Masks::default(), 0);
    // Until a member of several bytes may have been seen, bytes can be counted for symbols.
    let mut is_wide = false;
    'blocks: loop {
        let mut block = runs.bytes.masks_in(v, h, base);
        if let Some(wide) = runs.wide.as_ref().filter(|_| block.high != 0) {
            is_wide = true;
            let members = wide.members(v, floor, h, base);
            block.members |= members as u64 | core::mem::replace(&mut spill, (members >> 64) as u64);
        }
        // Where all the text is two bytes to a character, a run needs twice the bytes.
        let all_wide = COUNTS && runs.wide.is_some() && block.members & !block.high == 0;
        let mut ends = !block.members & (block.members << 1 | before.members >> 63);
        if COUNTS {
            // The first gap ends the run that was open, whose length the block does not tell.
            let first_gap = !block.members & block.members.wrapping_add(1);
            let is_long = base + first_gap.trailing_zeros() as usize - open >= least;
            ends &= preceded(block.members, &shifts[usize::from(all_wide)]) | select(is_long, first_gap, 0);
        }
        for bit in ones(ends) {
            let gaps = !block.members & ((1 << bit) - 1);
            let (mut start, end) = (if gaps == 0 { open } else { base + gaps.ilog2() as usize + 1 }, base + bit);
            let mut count = end - start;
            if is_wide && (least > 1 || most < count) {
                let tails = u128::from(block.tails) << 64 | u128::from(before.tails);
                count -= match count {
                    0..=64 => (tails << (64 - bit) >> (128 - count)).count_ones() as usize,
                    _ => h[start..end].iter().filter(|&&byte| utf8::is_continuation(byte)).count(),
                };
            }
            if let Some([lead, trail]) = runs.whole {
                let holds = |at, look| alphabet.context_apart(h, at).holds(look);
                let is_narrow =
                    |at: usize| alphabet.narrow == u8::MAX || h.get(at).is_none_or(|&byte| byte <= alphabet.narrow);
                let plain = runs.ends_always_hold && start > first && is_narrow(start - 1) && is_narrow(end);
                if count > most || !(plain || holds(start, lead) && holds(end, trail)) {
                    continue;
                }
            }
            while count >= least {
                if start >= limit {
                    open = start;
                    break 'blocks;
                }
                let cut = if count <= most { end } else { advance(start, is_wide) };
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
        if found > 0 && base > horizon(out[0].1) {
            break;
        }
        let holds_a_match = |open: usize| (base - open) >> if is_wide { 2 } else { 0 } > most;
        if runs.whole.is_none() && holds_a_match(open) {
            // The run holds a whole match already, and may be too long to read to its end for each one.
            while holds_a_match(open) && found < out.len() && open < limit {
                out[found] = (open, advance(open, is_wide));
                (open, found) = (out[found].1, found + 1);
            }
            break;
        }
    }
    (found, open)
}

/// The shifts by which `preceded` finds `len` members in a row, or 32 if that is less.
#[inline(always)]
fn doublings(len: usize) -> [u8; 5] {
    [1, 2, 4, 8, 16].map(|covered: u8| covered.min((len.min(32) as u8).saturating_sub(covered)))
}

/// The bits of a block that follow as many members in a row as `shifts` were made for.
#[inline(always)]
fn preceded(members: u64, shifts: &[u8; 5]) -> u64 {
    shifts.iter().fold(members << 1, |run, &shift| run & run << (shift % 64))
}
