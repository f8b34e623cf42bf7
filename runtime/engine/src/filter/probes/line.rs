//! Probes on a line: straight code, since a branch on the length of a line is often mispredicted.
//!
//! The first register is padded with zeros. Each other one is moved back as far as it must be to end within the
//! haystack, and so may repeat offsets.

use super::{BUCKETS, FOLDED, Found, NOTHING, Probes, any, end, general, text::Text};
use crate::{
    filter::low_bits,
    ones,
    vector::{BLOCK, Mask, Routine, Vector, select},
};

/// How many registers a line may fill.
pub(super) const REGISTERS: usize = 4;

/// What the other registers are loaded from if the first holds the whole line. It has room for any offset of a probe.
static BLANK: [u8; 256 + BLOCK] = [0; 256 + BLOCK];

/// Judges the offsets that leave as many bytes as the extra argument.
pub(in crate::filter) struct Line<const EAGER: usize, const KIND: u8>;

impl<const EAGER: usize, const KIND: u8> Routine for Line<EAGER, KIND> {
    type Table = Probes;
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
        let offsets = end(h, reach).saturating_sub(from);
        if offsets > REGISTERS * V::LANES {
            return v.call::<Text<EAGER, KIND>>(probes, h, from, reach);
        }
        let Some(eager) = probes.probes.first_chunk::<EAGER>().filter(|_| probes.span <= reach && v.pads_quickly(h))
        else {
            return general::find(probes, h, from, reach);
        };
        let start = select(offsets < V::LANES, BLANK.as_ptr(), h.as_ptr().wrapping_add(from));
        let last = offsets.saturating_sub(V::LANES);
        let mut alive = [v.splat(0xFF); REGISTERS];
        for probe in eager {
            let offset = usize::from(probe.offset);
            for (part, alive) in alive.iter_mut().enumerate() {
                let bytes = if part == 0 {
                    // SAFETY: `pads_quickly` was checked above.
                    unsafe { v.read_padded(h, from + offset) }
                } else {
                    // SAFETY: in `h`, the read ends at most `offsets + offset` after `from`, which is within `h` because
                    // `offset < span <= reach`. In `BLANK`, `last` is zero and `offset` is below 256.
                    unsafe { v.read(start.add(last.min(part * V::LANES) + offset)) }
                };
                *alive = v.and(*alive, probe.test(v, KIND, bytes));
            }
        }
        if !any(v, KIND, &alive) {
            return NOTHING;
        }

        let mut masks = [0; REGISTERS];
        for (part, &alive) in alive.iter().enumerate() {
            let passed = if KIND <= FOLDED { v.mask(alive) } else { v.mask(v.zeros(alive)).not() };
            // Drops the offsets that are repeated. A register that repeats them all stands for offsets past the end.
            let place = part * V::LANES;
            masks[place / BLOCK] |= passed.bits().wrapping_shr(place.saturating_sub(last) as u32) << (place % BLOCK);
        }
        let mut found = NOTHING;
        for block in (0..REGISTERS * V::LANES / BLOCK).rev() {
            let mask = masks[block] & low_bits(offsets.saturating_sub(block * BLOCK));
            found = select(mask != 0, (from.wrapping_add(block * BLOCK), mask), found);
        }
        if probes.probes.len() == EAGER || found.1 == 0 { found } else { confirm(probes, h, found.0, found.1, reach) }
    }
}

/// Tries all the probes on the offsets in `mask`, which have passed the eager ones, and goes on if none is left.
#[inline(never)]
fn confirm(probes: &Probes, h: &[u8], base: usize, mut mask: u64, reach: usize) -> Found {
    // Up to three offsets are quicker one by one.
    if (0..3).fold(mask, |mask, _| mask & mask.wrapping_sub(1)) != 0 {
        return general::find(probes, h, base, reach);
    }
    // Which buckets the eager probes left is not known, so those are tried again.
    let bucketed = probes.kind == BUCKETS;
    let probes_left = &probes.probes[if bucketed { 0 } else { probes.eager }..];
    for bit in ones(mask) {
        let (mut buckets, mut each) = (u8::MAX, true);
        for probe in probes_left {
            let byte = usize::from(h[base + bit + usize::from(probe.offset)]);
            let bits = probe.low[byte % 16] & probe.high[byte / 16];
            (buckets, each) = (buckets & bits, each & (bits != 0));
        }
        mask ^= u64::from(if bucketed { buckets == 0 } else { !each }) << bit;
    }
    if mask != 0 || base + BLOCK >= end(h, reach) {
        (base, mask)
    } else {
        probes.find.call(probes, h, base + BLOCK, reach)
    }
}
