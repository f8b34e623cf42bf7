//! The kernels without vector instructions, and the parts that both versions share.

use super::{
    by_target,
    byte_set::ByteSet,
    filter::{BUCKETS, Chars, FOLDED, Hits, PAIRS, Prefixes, Probe, pair_index, prefix_hash},
};
use crate::{
    Span,
    search::{
        Cursor,
        runs::{self, Pattern},
    },
    set::strands::{self, Reading, Strands},
    u64_at,
};

pub(crate) fn skip(set: &ByteSet, h: &[u8], at: usize) -> usize {
    (at..h.len()).find(|&i| !set.contains(h[i])).unwrap_or(h.len().max(at))
}

pub(crate) fn skip_back(set: &ByteSet, h: &[u8], floor: usize) -> usize {
    (floor..h.len()).rev().find(|&i| !set.contains(h[i])).map_or(floor, |i| i + 1)
}

/// The verdicts on up to 64 bytes, one bit each.
#[derive(Clone, Copy, Default)]
pub(crate) struct Masks {
    pub(crate) members: u64,
    /// Bytes outside ASCII.
    pub(crate) high: u64,
    /// UTF-8 continuation bytes.
    pub(crate) tails: u64,
}

pub(crate) fn masks(set: &ByteSet, h: &[u8], at: usize) -> Masks {
    let block = h.iter().skip(at).take(64).enumerate();
    block.fold(Masks::default(), |masks, (bit, &byte)| Masks {
        members: masks.members | u64::from(set.contains(byte)) << bit,
        high: masks.high | u64::from(byte >> 7) << bit,
        tails: masks.tails | u64::from(byte & 0xC0 == 0x80) << bit,
    })
}

pub(crate) fn search_runs(pattern: impl Pattern, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
    runs::search_with(pattern, h, cursor, out, |set, at| masks(set, h, at))
}

#[inline(never)]
pub(crate) fn search_strands<const WORDS: usize>(
    strands: &Strands,
    reading: &Reading<'_>,
    report: impl FnMut(usize) -> bool,
) -> bool {
    strands::search_with::<WORDS>(strands, reading, report)
}

pub(crate) fn find_chars(chars: &Chars, h: &[u8], from: usize) -> Hits {
    find_chars_with(chars, h, from, |set, at| masks(set, h, at))
}

/// Each block decides 63 offsets, whose second bytes lie within it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find_chars_with(
    chars: &Chars,
    h: &[u8],
    mut from: usize,
    masks: impl Fn(&ByteSet, usize) -> Masks,
) -> Hits {
    const DECIDED: u64 = u64::MAX >> 1;
    while from < h.len() {
        let block = masks(&chars.bytes, from);
        let mut mask = block.members & DECIDED;
        let mut leads = if block.high == 0 { 0 } else { masks(&chars.leads, from).members & DECIDED };
        while leads != 0 {
            let lead = h[from + leads.trailing_zeros() as usize];
            let block = masks(&chars.pairs[usize::from(lead).wrapping_sub(0xC2)], from);
            let firsts = block.members & !block.tails;
            mask |= firsts & (block.members & block.tails) >> 1;
            leads &= (leads - 1) & !firsts;
        }
        if mask != 0 {
            return Hits { base: from, next: from + 63, mask };
        }
        from += 63;
    }
    Hits::default()
}

fn single(at: usize) -> Hits {
    Hits { base: at, next: at + 1, mask: 1 }
}

by_target!({
    fn find_either(one: u8, other: u8, h: &[u8]) -> Option<usize> {
        use super::inline::{skip_pairs, tail};
        Some(skip_pairs(h, 0, false, [&[(one, one), (other, other)], &[], &[]], || tail(h))).filter(|&at| at < h.len())
    }
} else {
    // It is vectorised on more processors than we are.
    use memchr::memchr2 as find_either;
});

/// Leads with a search for one or two bytes, where the first probe allows it. Probes may lie past `reach`.
pub(crate) fn probe<const EAGER: usize, const KIND: u8>(
    probes: &[Probe],
    reach: usize,
    h: &[u8],
    mut from: usize,
) -> Hits {
    let end = (h.len() + 1).saturating_sub(reach);
    let leads = |first: &&Probe| KIND <= FOLDED && first.fold.count_ones() <= 1 && usize::from(first.offset) < reach;
    let lead = probes.first().filter(leads);
    while from < end {
        if let Some(first) = lead {
            let offset = usize::from(first.offset);
            let Some(skipped) = find_either(first.byte, first.byte & !first.fold, &h[from + offset..end + offset])
            else {
                break;
            };
            from += skipped;
        } else {
            from = skip_failing::<KIND>(probes, h, from);
        }
        let passed = probes.iter().try_fold(u8::MAX, |alive, probe| {
            let byte = h.get(from + usize::from(probe.offset)).copied().unwrap_or_default();
            Some(alive & passing::<KIND>(probe, byte)).filter(|&alive| alive != 0)
        });
        if passed.is_some() && from < end {
            return single(from);
        }
        from += 1;
    }
    Hits::default()
}

/// The bits that pass `probe`, or, unless it is bucketed, the lowest if any does.
#[cfg_attr(not(debug_assertions), inline(always))]
fn passing<const KIND: u8>(probe: &Probe, byte: u8) -> u8 {
    let bits = probe.low[usize::from(byte & 15)] & probe.high[usize::from(byte >> 4)];
    if KIND == BUCKETS { bits } else { u8::from(bits != 0) }
}

/// Passes the offsets that fail the first three probes. A branch after each of those would often be mispredicted.
#[cfg_attr(not(debug_assertions), inline(always))]
fn skip_failing<const KIND: u8>(probes: &[Probe], h: &[u8], from: usize) -> usize {
    let [a, b, c, ..] = probes else { return from };
    let [xs, ys, zs] = [a, b, c].map(|probe| h.get(from + usize::from(probe.offset)..).unwrap_or_default());
    let fails = |&((&x, &y), &z): &((&u8, &u8), &u8)| {
        passing::<KIND>(a, x) & passing::<KIND>(b, y) & passing::<KIND>(c, z) == 0
    };
    from + xs.iter().zip(ys).zip(zs).take_while(fails).count()
}

/// Needs no vectors: its time goes into loads from the table.
pub(crate) fn find_prefixes(test: &Prefixes, h: &[u8], mut from: usize) -> Hits {
    let Some(bits) = (8 * test.table.len()).checked_ilog2() else { return Hits::default() };
    let passes = |bytes: [u8; 8]| {
        let hash = prefix_hash(u64::from_le_bytes(bytes) & test.mask, bits);
        u64::from(test.table[hash / 8] >> (hash % 8) & 1)
    };
    while from < h.len() {
        let mut padded = [0; 71];
        let block = h[from..].first_chunk::<71>().unwrap_or_else(|| {
            padded[..h.len() - from].copy_from_slice(&h[from..]);
            &padded
        });
        let len = (h.len() - from).min(64);
        let mask = block.array_windows().take(len).rev().fold(0, |mask, &bytes| 2 * mask + passes(bytes));
        if mask != 0 {
            return Hits { base: from, next: from + len, mask };
        }
        from += len;
    }
    Hits::default()
}

/// Tests each window from its far end, so that one outsider rules out the whole window.
pub(crate) fn find_run(set: &ByteSet, len: usize, h: &[u8], mut from: usize) -> Hits {
    while from + len <= h.len() {
        match skip_back(set, &h[..from + len], from) {
            start if start == from => return single(from),
            start => from = start,
        }
    }
    Hits::default()
}

pub(crate) fn find_pairs(table: &[u8; 8 * PAIRS], least: usize, h: &[u8], from: usize) -> Hits {
    let byte = |at: usize| h.get(at).copied().unwrap_or(0);
    let mut ruled_out = u64::MAX;
    for at in from..(h.len() + 8).saturating_sub(least.max(1)) {
        ruled_out = ruled_out >> 8 | u64_at(table, pair_index(byte(at), byte(at + 1)));
        if ruled_out & 0xFF != 0xFF {
            return single(at - 7);
        }
    }
    Hits::default()
}
