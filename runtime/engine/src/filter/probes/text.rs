//! Probes on a long text.
//!
//! The eager probes are chosen on a model of English, and pass far more often in DNA or a log. Each time that they pass
//! in vain costs a mispredicted branch. So when that happens too often, a probe that would have prevented it is tried
//! on all the text too.

use core::num::NonZero;

use super::{
    general,
    registers::Registers,
    tables::{FOLDED, Found, NOTHING, Probe, Probes, SETS, end},
};
use crate::vector::{BLOCK, Routine, Vector};

/// One more probe is added after this many false alarms, if they came within `CROWDED` strides.
const ALARMS: usize = 4;
const CROWDED: usize = 40;

/// How far ahead memory is asked for, which keeps it busy while a hit is dealt with.
const AHEAD: usize = 4096;

/// Judges the offsets that leave as many bytes as the extra argument.
pub(super) struct Text<const EAGER: usize, const KIND: u8>;

impl<const EAGER: usize, const KIND: u8> Routine for Text<EAGER, KIND> {
    type Table = Probes;
    type Output = Found;
    /// One comparison alone waits for memory, whatever its width.
    const WIDE: bool = KIND > FOLDED || EAGER > 1;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], mut from: usize, reach: usize) -> Found {
        let (stride, end) = (Registers::<V, KIND, false>::STRIDE, end(h, reach));
        let suits = end.saturating_sub(from) >= stride && probes.span <= reach;
        let Some((eager, rest)) = probes.probes.split_first_chunk::<EAGER>().filter(|_| suits) else {
            return general::find(probes, h, from, reach);
        };
        let (last, first_read) = (end - stride, h.as_ptr().addr() + usize::from(eager[0].offset));
        // Loads are the limit for comparisons, so those of one probe are aligned from the second stride on.
        let mut step = stride - if KIND <= FOLDED { (first_read + from) % V::LANES } else { 0 };
        let (mut added, mut alarms, mut since) = (Added(0), 0, from);
        loop {
            let mut registers = 'passed: {
                // Most text is passed here, with nothing else in the loop.
                while added.0 == 0 && from < last {
                    // SAFETY: `from + stride <= end`, and each probe has an offset below `span`, at most `reach`.
                    let mut registers = unsafe { start::<V, KIND>(v, h, from) };
                    registers.test(KIND, eager);
                    match registers.any(KIND) {
                        // AVX-512 compares into mask registers. Keeping the verdicts would move each out of those.
                        true if KIND <= FOLDED && V::LANES == BLOCK => break,
                        true => break 'passed registers,
                        false => {}
                    }
                    from += core::mem::replace(&mut step, stride);
                }
                loop {
                    // The last stride is moved back to end within the haystack. The offsets that it repeats have no hit.
                    from = from.min(last);
                    // SAFETY: as above.
                    let mut registers = unsafe { start::<V, KIND>(v, h, from) };
                    registers.test(KIND, eager);
                    registers.test_later(probes.later, added.of(rest));
                    if registers.any(SETS) {
                        break 'passed registers;
                    } else if from == last {
                        return NOTHING;
                    }
                    from += core::mem::replace(&mut step, stride);
                }
            };
            let alarm = registers;
            if !rest.is_empty() {
                // Otherwise the compiler would prepare this loop at the start of every call.
                registers.test_later(probes.later, core::hint::black_box(rest));
            }
            if registers.any(SETS) {
                return registers.first_block(SETS, from);
            } else if from == last {
                return NOTHING;
            }
            alarms += 1;
            if alarms == ALARMS {
                if from - since < CROWDED * stride {
                    let (base, mask) = alarm.first_block(SETS, from);
                    added = added.with_one_of(rest, &h[base + mask.trailing_zeros() as usize..]);
                }
                (alarms, since) = (0, from);
            }
            from += core::mem::replace(&mut step, stride);
        }
    }
}

/// Which of the later probes are tried on all the text: a bit for each.
#[derive(Clone, Copy)]
struct Added(u32);

impl Added {
    const MOST: u32 = 6;

    #[inline(always)]
    fn of(self, later: &[Probe]) -> impl Iterator<Item = &Probe> {
        let mut bits = self.0;
        core::iter::from_fn(move || {
            let probe = later.get(NonZero::new(bits)?.trailing_zeros() as usize);
            bits &= bits - 1;
            probe
        })
    }

    /// Adds the first of `later` that rules out the false alarm at the start of `text`. Where only several together
    /// do, as buckets may, it adds the first that is new.
    #[inline(never)]
    fn with_one_of(self, later: &[Probe], text: &[u8]) -> Added {
        let new = (0..u32::BITS).zip(later).filter(|(index, _)| self.0 >> index & 1 == 0);
        match new.min_by_key(|(_, probe)| probe.buckets(text) != 0) {
            Some((index, _)) if self.0.count_ones() < Added::MOST => Added(self.0 | 1 << index),
            _ => self,
        }
    }
}

/// # Safety
///
/// As for [`Registers::in_a_row`].
#[inline(always)]
unsafe fn start<V: Vector, const KIND: u8>(v: V, h: &[u8], at: usize) -> Registers<V, KIND, false> {
    let text = h.as_ptr().wrapping_add(at);
    for block in 0..Registers::<V, KIND, false>::STRIDE / BLOCK {
        v.prefetch(text.wrapping_add(AHEAD + block * BLOCK));
    }
    // SAFETY: the caller vouches for the bytes.
    unsafe { Registers::in_a_row(v, h, at) }
}
