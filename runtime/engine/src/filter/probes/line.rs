//! Probes on a line: straight code, since a loop's last branch is often mispredicted and lines differ in length.
//!
//! A fixed number of registers covers the line. Each is moved back as far as it must be to end within the haystack, so
//! some repeat the offsets of others.

use super::{
    general,
    registers::Registers,
    tables::{BUCKETS, FOLDED, Found, NOTHING, Probes, end},
    text::Text,
};
use crate::{
    filter::hits::low_bits,
    vector::{BLOCK, Mask, Routine, Vector, pad_to_16, select},
    words::ones,
};

/// Judges the offsets that leave as many bytes as the extra argument.
pub(in crate::filter) struct Line<const EAGER: usize, const KIND: u8>;

impl<const EAGER: usize, const KIND: u8> Routine for Line<EAGER, KIND> {
    type Table = Probes;
    type Output = Found;
    const WIDE: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
        let Some(eager) = probes.probes.first_chunk::<EAGER>().filter(|_| probes.span <= reach) else {
            return general::find(probes, h, from, reach);
        };
        // Each probe has an offset below `span`, which is at most `reach`. So it reads within `h` at each of
        // these offsets.
        let Some(last) = h.len().checked_sub(from).and_then(|left| left.checked_sub(reach)) else { return NOTHING };
        let offsets = last + 1;
        let stride = Registers::<V, KIND, true>::STRIDE;
        let (base, mask) = if offsets <= stride {
            // SAFETY: see above.
            let Some(mut registers) = (unsafe { Registers::<V, KIND, true>::clamped(v, h, from, offsets) }) else {
                return v.call::<Short<EAGER, KIND>>(probes, h, from, reach);
            };
            registers.test(KIND, eager);
            if !registers.any(KIND) {
                return NOTHING;
            }
            registers.first_block(KIND, from)
        } else if KIND <= FOLDED && offsets <= 2 * stride {
            let later = from + offsets - stride;
            // SAFETY: one stride starts with the offsets and the other ends with them.
            let (mut front, mut back) =
                unsafe { (Registers::<V, KIND, true>::in_a_row(v, h, from), Registers::in_a_row(v, h, later)) };
            front.test(KIND, eager);
            back.test(KIND, eager);
            if !front.any_with(&back, KIND) {
                return NOTHING;
            }
            let front = front.first_block(KIND, from);
            select(front.1 != 0, front, back.first_block(KIND, later))
        } else {
            return v.call::<Text<EAGER, KIND>>(probes, h, from, reach);
        };
        if probes.probes.len() == EAGER { (base, mask) } else { confirm(probes, h, base, mask, reach) }
    }
}

/// As `Line`, for fewer offsets than a register has lanes, where the back end has no window for them.
struct Short<const EAGER: usize, const KIND: u8>;

impl<const EAGER: usize, const KIND: u8> Routine for Short<EAGER, KIND> {
    type Table = Probes;
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
        let (mut alive, mut spare) = (v.splat(0xFF), [0; 16]);
        let padded = pad_to_16(h, &mut spare);
        for probe in probes.probes.first_chunk::<EAGER>().into_iter().flatten() {
            alive = probe.test(v, KIND, v.load_padded(padded, from.saturating_add(probe.offset.into())), alive);
        }
        match v.mask(v.zeros(alive)).not().bits() & low_bits(end(h, reach).saturating_sub(from)) {
            0 => NOTHING,
            mask => confirm(probes, h, from, mask, reach),
        }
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
    let left = &probes.probes[if bucketed { 0 } else { probes.eager }..];
    for bit in ones(mask) {
        let (mut buckets, mut each) = (u8::MAX, true);
        for probe in left {
            let bits = probe.buckets(&h[base + bit..]);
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
