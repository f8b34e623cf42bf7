//! Sixteen-byte tests that generated code inlines with constant ranges. They use the baseline back end and so need no
//! detection, which would cost more than the short runs they are for.

use super::byte_set::ByteSet;
use crate::{
    text::alphabet::Alphabet,
    vector::{BASELINE, Baseline, Mask, Narrow, Vector},
};

/// The bytes from the first to the second.
pub type Range = (u8, u8);

type Lanes = <Baseline as Vector>::Mask;

/// The end of the run of `set` that starts at `at`. `set` is `ranges` if `inside`, and their complement if not.
/// `tail` gives what the function of that name does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_run<const N: usize>(
    h: &[u8],
    mut at: usize,
    inside: bool,
    ranges: [Range; N],
    set: &ByteSet,
    tail: impl Fn() -> [u8; 16],
) -> usize {
    // A bound that the compiler cannot see through keeps it from unrolling the loop at every use.
    let near = &h[..h.len().min(at + 96)];
    while let Some(block) = near.get(at..).and_then(<[u8]>::first_chunk) {
        let taken = in_ranges(block, &ranges, inside);
        if !taken.starts_with_run(16) {
            return at + taken.run();
        }
        at += 16;
    }
    if near.len() < h.len() {
        return set.skip(h, at);
    }
    in_tail(h, at, in_ranges(&tail(), &ranges, inside))
}

/// As `skip_run`, for a loop that also takes any of `firsts` unless one of `seconds` follows. It may stop too early.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_pairs(
    h: &[u8],
    mut at: usize,
    inside: bool,
    [ranges, firsts, seconds]: [&[Range]; 3],
    tail: impl Fn() -> [u8; 16],
) -> usize {
    let taken = |block: &[u8; 16]| {
        let harmless = in_ranges(block, firsts, true).and(in_ranges(block, seconds, false).skip(1));
        in_ranges(block, ranges, inside).or(harmless)
    };
    while let Some(block) = h.get(at..).and_then(<[u8]>::first_chunk) {
        let taken = taken(block);
        if !taken.starts_with_run(16) {
            return at + taken.run();
        }
        at += 16;
    }
    in_tail(h, at, taken(&tail()))
}

/// As [`Alphabet::skip_classes`], in valid UTF-8. `whole` has the bytes of those characters whose first byte shows them to be
/// of `classes`, as that of a Cyrillic letter does for `\w`. A run of them needs no decoding.
#[inline(never)]
pub fn skip_chars(h: &[u8], mut at: usize, alphabet: &Alphabet, classes: u64, whole: &ByteSet) -> usize {
    if h.get(at).is_some_and(|&byte| whole.contains(byte)) {
        at = whole.skip(h, at);
    }
    if h.get(at).is_some_and(|byte| !byte.is_ascii()) { alphabet.skip_classes(h, at, classes) } else { at }
}

/// The bytes of `block` that are in some of `ranges` if `inside`, and in none if not.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_ranges(block: &[u8; 16], ranges: &[Range], inside: bool) -> Lanes {
    let v = BASELINE;
    let (bytes, mut any) = (v.load(block, 0), v.splat(0));
    for &(low, high) in ranges {
        any = v.or(any, v.within(bytes, v.splat(low), v.splat(high.wrapping_sub(low))));
    }
    if inside { v.mask(any) } else { v.mask(any).not() }
}

/// The end of the run from `at`, given which of the last 16 bytes it takes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_tail(h: &[u8], at: usize, taken: Lanes) -> usize {
    at + taken.skip((at + 16 - h.len()).min(16)).run()
}

/// The last 16 bytes of `h`. If it has fewer, the first ones mean nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn tail(h: &[u8]) -> [u8; 16] {
    /// In line, it would be most of the code of each run.
    #[inline(never)]
    fn apart(h: &[u8]) -> u128 {
        u128::from_le_bytes(short_tail(h))
    }
    match h.last_chunk() {
        Some(&block) => block,
        None => apart(h).to_le_bytes(),
    }
}

/// As `tail`, with no branch on lengths from 4 up, for haystacks that are often short.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn short_tail(h: &[u8]) -> [u8; 16] {
    let word = |back: usize| {
        let at = h.len().saturating_sub(back);
        let bytes = h.get(at..).and_then(<[u8]>::first_chunk).copied().unwrap_or_default();
        u128::from(u32::from_le_bytes(bytes).wrapping_shl(8 * (back + at - h.len()) as u32))
    };
    let words = match *h {
        [] => 0,
        [first, ..] if h.len() < 4 => {
            u128::from(u32::from_le_bytes([0, first, h[h.len().saturating_sub(2)], h[h.len() - 1]])) << 96
        }
        _ => word(16) | word(12) << 32 | word(8) << 64 | word(4) << 96,
    };
    words.to_le_bytes()
}

/// Asks for the memory that a loop through a long `h` will need a while after `at`. The processor's own guess stops at each page.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fetch_ahead(h: &[u8], at: usize) {
    if let Some(byte) = h.get(at.wrapping_add(4096)) {
        BASELINE.prefetch(byte);
    }
}

/// For each of 16 places, one range that its byte may be in: all the lowest bytes, then all the widths.
pub type Bounds = [u8; 32];

/// Whether each of the first `N` bytes of `h`, 8 or 16, is within some of `bounds` for its place.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fits<const N: usize>(h: &[u8], bounds: &[Bounds]) -> bool {
    let (v, mut block) = (BASELINE, [0; 16]);
    block[..N].copy_from_slice(&h[..N]);
    let (bytes, mut any) = (v.load(&block, 0), v.splat(0));
    for bounds in bounds {
        any = v.or(any, v.within(bytes, v.load(bounds, 0), v.load(bounds, 16)));
    }
    v.mask(any).starts_with_run(N)
}
