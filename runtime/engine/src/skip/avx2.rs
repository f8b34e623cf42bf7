//! The kernels for AVX2. Every read goes through a bounds-checked slice, except those of the probes.

use core::arch::x86_64::*;

use super::{
    byte_set::ByteSet,
    filter::{BUCKETS, BYTES, Chars, FOLDED, Hits, LINE, PAIRS, Probe},
    portable::{self, Masks},
};
use crate::{
    Span,
    search::{
        Cursor,
        runs::{self, Pattern},
    },
    set::strands::{self, Reading, Strands},
};

type Vector = __m256i;

/// From any offset, a shuffle that moves bytes down by that many places.
const SLIDE: [u8; 32] = *b"\0\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F\
    \x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80";

/// Gives functions the features that `has_avx2` checks.
macro_rules! with_features {
    ($($function:item)*) => { $(#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")] $function)* };
}

with_features! {
    #[inline]
    fn load(h: &[u8], at: usize) -> Vector {
        // SAFETY: the slice has the 32 bytes that are read.
        unsafe { _mm256_loadu_si256(h[at..at + 32].as_ptr().cast()) }
    }

    #[inline]
    fn load_half(h: &[u8], at: usize) -> __m128i {
        // SAFETY: the slice has the 16 bytes that are read.
        unsafe { _mm_loadu_si128(h[at..at + 16].as_ptr().cast()) }
    }

    /// Keeps memory busy while a hit is dealt with. A prefetch reads nothing, so it may point past the end.
    #[inline]
    fn fetch_ahead(h: &[u8], at: usize) {
        _mm_prefetch::<_MM_HINT_T0>(h.as_ptr().wrapping_add(at + 1024).cast());
    }

    /// Holds a slice of 1 to 32 bytes: its start in the low half, and its end in the high half. See [`join`].
    #[inline]
    fn load_short(h: &[u8]) -> Vector {
        let len = h.len();
        let (start, end) = match (h.first_chunk(), h.last_chunk(), h.first_chunk(), h.last_chunk()) {
            _ if len >= 16 => return _mm256_set_m128i(load_half(h, len - 16), load_half(h, 0)),
            (Some(&start), Some(&end), ..) => (i64::from_le_bytes(start), i64::from_le_bytes(end)),
            (.., Some(&start), Some(&end)) => (u32::from_le_bytes(start).into(), u32::from_le_bytes(end).into()),
            _ => (i64::from(h[0]) | i64::from(h[len / 2]) << 8, i64::from(h[len / 2]) | i64::from(h[len - 1]) << 8),
        };
        let end = if len == 2 { start } else { end };
        _mm256_set_epi64x(0, end, 0, start)
    }

    /// Turns a mask over a vector from [`load_short`] into one bit for each of the `len` bytes.
    #[inline]
    fn join(mask: u64, len: usize) -> u64 {
        let half = (1 << len.ilog2()).min(16);
        let kept = (1 << half) - 1;
        mask & kept | (mask >> 16 & kept) << (len - half)
    }

    #[inline]
    fn table(entries: &[u8], at: usize) -> Vector {
        _mm256_broadcastsi128_si256(load_half(entries, at))
    }

    #[inline]
    fn top_bits(vector: Vector) -> u64 {
        let mut bits = u64::from(_mm256_movemask_epi8(vector).cast_unsigned());
        // Hides where the bits came from. LLVM otherwise joins two masks a byte at a time, at twenty times the cost.
        // SAFETY: the assembly is a comment.
        unsafe { core::arch::asm!("/* {} */", inout(reg) bits, options(pure, nomem, nostack, preserves_flags)) };
        bits
    }

    #[inline]
    fn nonzero(vector: Vector) -> u64 {
        top_bits(_mm256_cmpeq_epi8(vector, _mm256_setzero_si256())) ^ 0xFFFF_FFFF
    }

    #[inline]
    fn high_nibbles(bytes: Vector) -> Vector {
        _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15))
    }

    /// A bit for each byte that is not in `set`. A shuffle gives zero where the index has its top bit set.
    #[inline]
    fn outsiders(set: &ByteSet, bytes: Vector) -> u64 {
        let low = _mm256_shuffle_epi8(table(&set.0, 0), bytes);
        let high = _mm256_shuffle_epi8(table(&set.0, 16), _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN)));
        let bit = _mm256_shuffle_epi8(_mm256_set1_epi64x(0x8040_2010_0804_0201_u64.cast_signed()), high_nibbles(bytes));
        nonzero(_mm256_and_si256(_mm256_or_si256(low, high), bit)) ^ 0xFFFF_FFFF
    }

    pub(crate) fn skip(set: &ByteSet, h: &[u8], mut at: usize) -> usize {
        while at + 64 <= h.len() {
            let stops = outsiders(set, load(h, at)) | outsiders(set, load(h, at + 32)) << 32;
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += 64;
        }
        at + masks(set, h, at).members.trailing_ones() as usize
    }

    pub(crate) fn skip_back(set: &ByteSet, h: &[u8], floor: usize) -> usize {
        let mut end = h.len();
        while end > floor {
            let len = end.min(32);
            let stops =
                if len == 32 { outsiders(set, load(h, end - 32)) } else { join(outsiders(set, load_short(&h[..end])), len) };
            if stops != 0 {
                return floor.max(end - len + stops.ilog2() as usize + 1);
            }
            end -= len;
        }
        floor
    }

    #[inline]
    fn masks_of(set: &ByteSet, bytes: Vector) -> [u64; 3] {
        [outsiders(set, bytes) ^ 0xFFFF_FFFF, top_bits(bytes), top_bits(_mm256_cmpgt_epi8(_mm256_set1_epi8(-64), bytes))]
    }

    /// The verdicts on the 64 bytes from `at`, or as many as there are.
    #[inline]
    pub(crate) fn masks(set: &ByteSet, h: &[u8], at: usize) -> Masks {
        let len = h.len().saturating_sub(at).min(64);
        if len < 32 {
            return short_masks(set, h.get(at..).unwrap_or_default());
        }
        let (first, last) = (masks_of(set, load(h, at)), masks_of(set, load(h, at + len - 32)));
        let both = |which: usize| first[which] | last[which] << (len - 32);
        Masks { members: both(0), high: both(1), tails: both(2) }
    }

    fn short_masks(set: &ByteSet, h: &[u8]) -> Masks {
        if h.is_empty() {
            return Masks::default();
        }
        let [members, high, tails] = masks_of(set, load_short(h));
        Masks { members: join(members, h.len()), high: join(high, h.len()), tails: join(tails, h.len()) }
    }

    pub(crate) fn search_runs(pattern: impl Pattern, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        runs::search_with(pattern, h, cursor, out, |set, at| masks(set, h, at))
    }

    pub(crate) fn search_strands<const WORDS: usize>(strands: &Strands, reading: &Reading<'_>, report: impl FnMut(usize) -> bool) -> bool {
        strands::search_with::<WORDS>(strands, reading, report)
    }

    pub(crate) fn find_chars(chars: &Chars, h: &[u8], from: usize) -> Hits {
        portable::find_chars_with(chars, h, from, |set, at| masks(set, h, at))
    }

    pub(crate) fn find_run(set: &ByteSet, len: usize, h: &[u8], mut from: usize) -> Hits {
        if len > 32 {
            return portable::find_run(set, len, h, from);
        }
        // Each block of 64 bytes decides the offsets whose run would end within it.
        let decided = 65 - len;
        let doubled = 1 << len.ilog2();
        while from + len <= h.len() {
            let mut mask = masks(set, h, from).members;
            for shift in [1, 2, 4, 8, 16] {
                mask &= mask >> (shift & (doubled - 1));
            }
            mask &= mask >> (len - doubled);
            if mask != 0 {
                return Hits { base: from, next: from + decided, mask };
            }
            from += decided;
        }
        Hits::default()
    }

    /// The bits that pass `probe`, or, unless it is bucketed, all bits where any does.
    #[inline]
    fn pass(probe: &Probe, bytes: Vector, bucketed: bool) -> Vector {
        let low = _mm256_shuffle_epi8(table(&probe.low, 0), _mm256_and_si256(bytes, _mm256_set1_epi8(15)));
        let bits = _mm256_and_si256(low, _mm256_shuffle_epi8(table(&probe.high, 0), high_nibbles(bytes)));
        if bucketed { bits } else { _mm256_min_epu8(bits, _mm256_set1_epi8(1)) }
    }

    /// As `pass`, for a probe that is exact.
    #[inline]
    fn equal<const FOLD: bool>(probe: &Probe, bytes: Vector) -> Vector {
        let folded = if FOLD { _mm256_or_si256(bytes, _mm256_set1_epi8(probe.fold.cast_signed())) } else { bytes };
        _mm256_cmpeq_epi8(folded, _mm256_set1_epi8(probe.byte.cast_signed()))
    }

    /// The bytes of `h`, of which there are at most 96, then others that mean nothing.
    #[inline]
    fn load_line(h: &[u8]) -> [Vector; 3] {
        const FOUR: [u8; 4] = [0; 4];
        let words = h.len() / 4;
        // The bytes after the last whole word. Selecting the slice, not the result, keeps this free of branches.
        let source = core::hint::select_unpredictable(words > 0, h, &FOUR);
        // SAFETY: either slice has at least four bytes.
        let last = unsafe { source.as_ptr_range().end.cast::<u32>().sub(1).read_unaligned() };
        let rest = _mm256_set1_epi32((last >> 8 >> (8 * (3 - h.len() % 4))).cast_signed());
        [0, 8, 16].map(|first| {
            let whole = _mm256_cmpgt_epi32(_mm256_set1_epi32(words as i32 - first), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
            // SAFETY: only the words selected by `whole` are read, and those lie within `h`.
            let bytes = unsafe { _mm256_maskload_epi32(h.as_ptr().cast::<i32>().wrapping_add(first as usize), whole) };
            _mm256_or_si256(bytes, _mm256_andnot_si256(whole, rest))
        })
    }

    /// Lines differ in length, so a branch on that is often mispredicted.
    #[inline]
    fn probe_line<const EAGER: usize, const KIND: u8>(probes: &[Probe], reach: usize, h: &[u8], from: usize) -> Hits {
        if reach < 4 && h.len() < 4 {
            return portable::probe::<EAGER, KIND>(probes, reach, h, from);
        }
        let (line, end) = (load_line(h), (h.len() + 1).saturating_sub(reach));
        let join = |[low, middle, high]: [u64; 3]| u128::from(low | middle << 32) | u128::from(high) << 64;
        let mut alive = ((1 << end.min(96)) - 1) & u128::MAX << from.min(96);
        let Some((eager, rest)) = probes.split_first_chunk::<EAGER>() else { return Hits::default() };
        if KIND == BUCKETS {
            // Buckets are bits of bytes, which only a load can move.
            // SAFETY: both types are 128 bytes with no invalid values.
            let text = unsafe { core::mem::transmute::<[Vector; 4], [u8; 128]>([line[0], line[1], line[2], line[2]]) };
            let mut buckets = [_mm256_set1_epi8(-1); 3];
            for probes in [&eager[..], rest] {
                for probe in probes {
                    for (part, buckets) in buckets.iter_mut().enumerate() {
                        *buckets = _mm256_and_si256(*buckets, pass(probe, load(&text, 32 * part + usize::from(probe.offset % 32)), true));
                    }
                }
                alive &= join(buckets.map(|buckets| nonzero(buckets)));
                if alive == 0 {
                    break;
                }
            }
        } else {
            let passing = |probe: &Probe| join(line.map(|bytes| nonzero(pass(probe, bytes, true)))) >> (probe.offset % 32);
            for probe in eager {
                alive &= if KIND <= FOLDED { join(line.map(|bytes| top_bits(equal::<true>(probe, bytes)))) >> (probe.offset % 32) } else { passing(probe) };
            }
            if alive != 0 {
                rest.iter().for_each(|probe| alive &= passing(probe));
            }
        }
        if alive == 0 {
            return Hits::default();
        }
        let base = alive.trailing_zeros() as usize;
        Hits { base, next: end.min(base + 64), mask: (alive >> base) as u64 }
    }

    pub(crate) fn probe<const EAGER: usize, const KIND: u8>(probes: &[Probe], reach: usize, h: &[u8], from: usize) -> Hits {
        if h.len() <= LINE { probe_line::<EAGER, KIND>(probes, reach, h, from) } else { probe_text::<EAGER, KIND>(probes, reach, h, from) }
    }

    /// The haystack must be longer than 31 bytes and `reach`, or no hit is found.
    #[inline(never)]
    fn probe_text<const EAGER: usize, const KIND: u8>(probes: &[Probe], reach: usize, h: &[u8], mut from: usize) -> Hits {
        let Some((eager, rest)) = probes.split_first_chunk::<EAGER>() else { return Hits::default() };
        // The last offset from which 32 can be tested.
        let Some(last) = h.len().checked_sub(31 + reach.max(1)) else { return Hits::default() };
        let bytes = |probe: &Probe, at: usize| {
            let offset = usize::from(probe.offset).min(reach.saturating_sub(1));
            // SAFETY: every caller keeps `at <= last`, so `at + offset + 32 <= h.len()`.
            unsafe { _mm256_loadu_si256(h.as_ptr().add(at + offset).cast()) }
        };
        let first = |at: usize| {
            eager.iter().fold(_mm256_set1_epi8(-1), |alive, probe| {
                let bits = match KIND {
                    BYTES => equal::<false>(probe, bytes(probe, at)),
                    FOLDED => equal::<true>(probe, bytes(probe, at)),
                    _ => pass(probe, bytes(probe, at), KIND == BUCKETS),
                };
                _mm256_and_si256(alive, bits)
            })
        };
        let any = |one: Vector, other: Vector| {
            let both = _mm256_or_si256(one, other);
            if KIND <= FOLDED { top_bits(both) != 0 } else { _mm256_testz_si256(both, both) == 0 }
        };
        let confirm = |at: [usize; 2], mut alive: [Vector; 2]| {
            for probe in rest {
                alive[0] = _mm256_and_si256(alive[0], pass(probe, bytes(probe, at[0]), KIND == BUCKETS));
                alive[1] = _mm256_and_si256(alive[1], pass(probe, bytes(probe, at[1]), KIND == BUCKETS));
            }
            nonzero(alive[0]) | nonzero(alive[1]) << (at[1] - at[0])
        };
        let start = from;
        while from < last.saturating_sub(32) {
            let alive = [first(from), first(from + 32)];
            fetch_ahead(h, from);
            if any(alive[0], alive[1]) {
                let mask = confirm([from, from + 32], alive);
                if mask != 0 {
                    return Hits { base: from, next: from + 64, mask };
                }
            }
            from += 64;
            if KIND == BYTES && from - start >= 256 {
                // Hits are rare here, and loads are the limit: align those of one probe, and test twice as much at once.
                from -= (h.as_ptr().addr() + from + usize::from(eager[0].offset)) % 32;
                let pair = |at: usize| _mm256_or_si256(first(at), first(at + 32));
                while from < last.saturating_sub(96) && !any(pair(from), pair(from + 64)) {
                    fetch_ahead(h, from);
                    fetch_ahead(h, from + 64);
                    from += 128;
                }
            }
        }
        let at = [from.min(last), last];
        let alive = [first(at[0]), first(at[1])];
        let mask = if any(alive[0], alive[1]) { confirm(at, alive).unbounded_shr((from - at[0]).min(64) as u32) } else { 0 };
        Hits { base: from, next: last + 32, mask }
    }

    /// Writes the indices of the 64 pairs from `at`, with zeros for bytes past the end.
    #[inline]
    fn pair_indices(h: &[u8], at: usize, out: &mut [[u16; 16]; 4]) {
        let indices = |first: __m128i, second: __m128i| {
            let low = _mm256_cvtepu8_epi16(_mm_and_si128(first, _mm_set1_epi8(0x7F)));
            let high = _mm256_cvtepu8_epi16(_mm_and_si128(second, _mm_set1_epi8(0x3F)));
            // SAFETY: both types are 32 bytes with no invalid values.
            unsafe { core::mem::transmute::<Vector, [u16; 16]>(_mm256_xor_si256(low, _mm256_slli_epi16::<6>(high))) }
        };
        let [a, b, c, d, e] = match h.get(at..at + 80) {
            Some(block) => [load_half(block, 0), load_half(block, 16), load_half(block, 32), load_half(block, 48), load_half(block, 64)],
            None => load_last(h, at),
        };
        let pairs = |bytes, next| indices(bytes, _mm_alignr_epi8::<1>(next, bytes));
        *out = [pairs(a, b), pairs(b, c), pairs(c, d), pairs(d, e)];
    }

    /// Shifts in the entries of 16 pairs from `pair_indices`. Gives the verdicts on the 16 offsets that start seven
    /// earlier, and leaves in `carry` what is known of the next seven.
    #[inline]
    fn shift_pairs(table: &[u8; 8 * PAIRS], indices: &[u16; 16], carry: &mut __m128i) -> u64 {
        // Loading each index from memory is cheaper than extracting it from the vector, as the compiler would.
        // SAFETY: the pointer is made from a reference.
        let index = |k: usize| usize::from(unsafe { core::ptr::read_volatile(&indices[k]) });
        // SAFETY: `pair_indices` makes indices of twelve bits, so eight bytes from one lie within the table.
        let entry = |k: usize| unsafe { _mm_loadl_epi64(table.as_ptr().add(8 * index(k)).cast()) };
        let eight = |k: usize| {
            let or = |a, b, c, d| _mm_or_si128(_mm_or_si128(a, b), _mm_or_si128(c, d));
            let (b, c, d) = (_mm_slli_si128::<1>(entry(k + 1)), _mm_slli_si128::<2>(entry(k + 2)), _mm_slli_si128::<3>(entry(k + 3)));
            let (f, g, h) = (_mm_slli_si128::<5>(entry(k + 5)), _mm_slli_si128::<6>(entry(k + 6)), _mm_slli_si128::<7>(entry(k + 7)));
            _mm_or_si128(or(entry(k), b, c, d), or(_mm_slli_si128::<4>(entry(k + 4)), f, g, h))
        };
        let later = eight(8);
        let ruled_out = _mm_or_si128(_mm_or_si128(eight(0), *carry), _mm_slli_si128::<8>(later));
        *carry = _mm_srli_si128::<8>(later);
        u64::from(_mm_movemask_epi8(_mm_cmpeq_epi8(ruled_out, _mm_set1_epi8(-1))).cast_unsigned()) ^ 0xFFFF
    }

    /// The 80 bytes from `at`, with zeros for those past the end.
    #[inline]
    fn load_last(h: &[u8], at: usize) -> [__m128i; 5] {
        if h.len() >= 16 {
            [slide(h, at), slide(h, at + 16), slide(h, at + 32), slide(h, at + 48), slide(h, at + 64)]
        } else {
            [load_padded(h, at), _mm_setzero_si128(), _mm_setzero_si128(), _mm_setzero_si128(), _mm_setzero_si128()]
        }
    }

    /// The 16 bytes from `at` of a slice that has at least 16, with zeros for those past the end.
    #[inline]
    fn slide(h: &[u8], at: usize) -> __m128i {
        let start = at.min(h.len() - 16);
        _mm_shuffle_epi8(load_half(h, start), load_half(&SLIDE, (at - start).min(16)))
    }

    /// The same for a slice that has fewer.
    #[inline]
    fn load_padded(h: &[u8], at: usize) -> __m128i {
        let (low, high) = match (h.first_chunk(), h.last_chunk()) {
            (Some(&low), Some(&high)) => (u64::from_le_bytes(low), u64::from_le_bytes(high) >> 8 >> (8 * (15 - h.len()))),
            _ => (h.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0),
        };
        _mm_shuffle_epi8(_mm_set_epi64x(high.cast_signed(), low.cast_signed()), load_half(&SLIDE, at.min(16)))
    }

    pub(crate) fn find_pairs(table: &[u8; 8 * PAIRS], least: usize, h: &[u8], from: usize) -> Hits {
        // The last verdict that is wanted comes with the pair just before this.
        let end = (h.len() + 8).saturating_sub(least.max(1));
        let mut carry = _mm_cvtsi64_si128(0x00FF_FFFF_FFFF_FFFF);
        // Indices are stored a block before they are loaded, so that the loads do not wait for the store.
        let (mut at, mut blocks) = (from, [[[0; 16]; 4]; 2]);
        let [now, next] = &mut blocks;
        let (mut now, mut next) = (now, next);
        pair_indices(h, at, now);
        while at < end {
            let (mut mask, mut done, left) = (0, 0, end - at);
            if left > 64 {
                pair_indices(h, at + 64, next);
            }
            for indices in now.iter().take(left.div_ceil(16)) {
                mask |= shift_pairs(table, indices, &mut carry) << done;
                done += 16;
            }
            (now, next) = (next, now);
            if mask != 0 {
                // The first seven verdicts of all are on offsets before `from`.
                let early = (from + 7).saturating_sub(at);
                return Hits { base: at + early - 7, next: at + done - 7, mask: mask >> early };
            }
            at += 64;
        }
        Hits::default()
    }
}
