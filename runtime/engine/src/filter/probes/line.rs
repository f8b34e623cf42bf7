//! Probes on a line: straight code, since a loop's last branch is often mispredicted and lines differ in length.
//!
//! A fixed number of registers covers the line. Each is moved back as far as it must be to end within the haystack, so
//! some repeat the offsets of others.

use super::{
    general,
    registers::Registers,
    tables::{BUCKETS, FOLDED, Found, NOTHING, Probe, Probes, ROUGH, SETS, end},
    text::Text,
};
use crate::{
    filter::hits::low_bits,
    vector::{BLOCK, Mask, Routine, Vector, pad_to_16, select},
};

/// Judges the offsets that leave as many bytes as the extra argument, which may have the flag [`ROUGH`].
pub(in crate::filter) struct Line<const EAGER: usize, const KIND: u8>;

impl<const EAGER: usize, const KIND: u8> Routine for Line<EAGER, KIND> {
    type Table = Probes;
    type Output = Found;
    const WIDE: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], from: usize, extra: usize) -> Found {
        let reach = extra % ROUGH;
        let Some(eager) = probes.probes.first_chunk::<EAGER>().filter(|_| probes.span <= reach) else {
            return general::find(probes, h, from, reach);
        };
        // Each probe has an offset below `span`, which is at most `reach`. So it reads within `h` at each of
        // these offsets.
        let offsets = h.len().saturating_sub(from).saturating_sub(reach.wrapping_sub(1));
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
        } else if (KIND <= FOLDED || V::LANES == BLOCK) && offsets <= 2 * stride {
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
        if probes.probes.len() == EAGER || extra >= ROUGH && mask.is_power_of_two() {
            return (base, mask);
        }
        if mask.is_power_of_two() {
            return confirm_one(probes, h, (base, mask), reach);
        }
        v.call::<Confirm<KIND>>(probes, h, base, reach)
    }
}

/// Tries all the probes on the lone hit of a block, which is quicker without registers, and goes on after it if they fail.
#[inline(never)]
fn confirm_one(probes: &Probes, h: &[u8], (base, mask): Found, reach: usize) -> Found {
    let text = h.get(base + mask.trailing_zeros() as usize..).unwrap_or_default();
    // In buckets, one bit must pass all the probes. Otherwise each starts afresh, and the eager ones have passed.
    let (tried, fresh) = if probes.kind == BUCKETS { (0, 0) } else { (probes.eager, u8::MAX) };
    let mut alive = u8::MAX;
    let passes = |probe: &Probe| {
        alive = (alive | fresh) & probe.buckets(text);
        alive != 0
    };
    if probes.probes.get(tried..).unwrap_or_default().iter().all(passes) {
        (base, mask)
    } else if base + BLOCK < end(h, reach) {
        probes.loops.line.call(probes, h, base + BLOCK, reach)
    } else {
        NOTHING
    }
}

/// As `Line`, with all the probes, for a line that has passed the eager ones. Trying those again costs less than keeping their
/// verdicts would on every other line.
struct Confirm<const KIND: u8>;

impl<const KIND: u8> Routine for Confirm<KIND> {
    type Table = Probes;
    type Output = Found;
    const WIDE: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], mut from: usize, reach: usize) -> Found {
        let (end, stride) = (end(h, reach.max(probes.span)), Registers::<V, KIND, true>::STRIDE);
        loop {
            let offsets = end.saturating_sub(from).min(stride);
            // SAFETY: each probe has an offset below `span`, so it reads within `h` at each offset before `end`.
            let Some(mut registers) = (unsafe { Registers::<V, KIND, true>::clamped(v, h, from, offsets) }) else {
                return general::find(probes, h, from, reach);
            };
            for few in probes.probes.chunks(5) {
                registers.test_later(probes.later, few);
                if !registers.any(SETS) {
                    break;
                }
            }
            if from + offsets >= end || registers.any(SETS) {
                return registers.first_block(SETS, from);
            }
            // The last stride is moved back to end with the offsets. Those that it repeats have no hit.
            from = (from + stride).min(end - stride);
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
