//! Probes on a line: straight code, since a loop's last branch is often mispredicted and lines differ in length.
//!
//! A fixed number of registers covers the line. Each is moved back as far as it must be to end within the haystack, so
//! some repeat the offsets of others.

use super::{
    general,
    registers::Registers,
    tables::{FOLDED, Found, NOTHING, Probes, SETS, end},
    text::Text,
};
use crate::{
    filter::hits::low_bits,
    vector::{BLOCK, Mask, Routine, Vector, pad_to_16},
};

/// Judges the offsets that leave as many bytes as the extra argument.
pub(in crate::filter) struct Line<const EAGER: usize, const KIND: u8>;

impl<const EAGER: usize, const KIND: u8> Routine for Line<EAGER, KIND> {
    type Table = Probes;
    type Output = Found;
    const WIDE: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
        let Some((eager, rest)) = probes.probes.split_first_chunk::<EAGER>().filter(|_| probes.span <= reach) else {
            return general::find(probes, h, from, reach);
        };
        // Each probe has an offset below `span`, which is at most `reach`. So it reads within `h` at each of
        // these offsets.
        let Some(last) = h.len().checked_sub(from).and_then(|left| left.checked_sub(reach)) else { return NOTHING };
        let (offsets, stride) = (last + 1, Registers::<V, KIND, true>::STRIDE);
        if offsets <= stride {
            // SAFETY: see above.
            let Some(mut registers) = (unsafe { Registers::<V, KIND, true>::clamped(v, h, from, offsets) }) else {
                return v.call::<Short<EAGER, KIND>>(probes, h, from, reach);
            };
            registers.test(KIND, eager);
            if !registers.any(KIND) {
                return NOTHING;
            }
            registers.test_later(probes.later, rest);
            registers.first_block(SETS, from)
        } else if KIND <= FOLDED || V::LANES == BLOCK {
            let later = from + stride.min(offsets - stride);
            // SAFETY: one stride starts with the offsets, and the other ends with them or sooner.
            let (mut front, mut back) =
                unsafe { (Registers::<V, KIND, true>::in_a_row(v, h, from), Registers::in_a_row(v, h, later)) };
            front.test(KIND, eager);
            back.test(KIND, eager);
            if front.any_with(&back, KIND) {
                let (mut registers, mut start) = if front.any(KIND) { (front, from) } else { (back, later) };
                loop {
                    registers.test_later(probes.later, rest);
                    if registers.any(SETS) {
                        return registers.first_block(SETS, start);
                    } else if start == later {
                        break;
                    }
                    (registers, start) = (back, later);
                }
            }
            // In a long text too, the next hit is often near the last.
            if offsets <= 2 * stride {
                NOTHING
            } else {
                v.call::<Text<EAGER, KIND>>(probes, h, (later + stride).min(from + offsets - stride), reach)
            }
        } else {
            v.call::<Text<EAGER, KIND>>(probes, h, from, reach)
        }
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
            mask if probes.probes.len() == EAGER => (from, mask),
            _ => general::find(probes, h, from, reach),
        }
    }
}
