//! Probes on a long text.
//!
//! The eager probes are chosen on a model of English, and pass far more often in DNA or a log. Each time that they pass
//! in vain costs a mispredicted branch. So when that happens too often, one more probe is tried on all the text.

use super::{FOLDED, Found, NOTHING, Probe, Probes, any, bits, end, general, later};
use crate::vector::{BLOCK, Routine, Vector};

/// One more probe is added after this many false alarms, if they came within `CROWDED` registers.
const ALARMS: usize = 4;
const CROWDED: usize = 160;

/// How far ahead memory is asked for, which keeps it busy while a hit is dealt with.
const AHEAD: usize = 1024;

/// Judges the offsets that leave as many bytes as the extra argument.
pub(super) struct Text<const EAGER: usize, const KIND: u8>;

impl<const EAGER: usize, const KIND: u8> Routine for Text<EAGER, KIND> {
    type Table = Probes;
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], mut from: usize, reach: usize) -> Found {
        // Comparisons are so cheap that the loop's own cost counts, so they take more registers at a time.
        let parts = if KIND <= FOLDED { 4 } else { V::PARTS };
        let (stride, end) = (parts * V::LANES, end(h, reach));
        let (Some((eager, rest)), true) =
            (probes.probes.split_first_chunk::<EAGER>(), end.saturating_sub(from) >= stride && probes.span <= reach)
        else {
            return general::find(probes, h, from, reach);
        };
        let mut alive = [v.splat(0); 4];
        let alive = &mut alive[..parts];
        let (mut added, mut alarms, mut since) = (0, 0, from);
        // The first stride ends early, so that the loads of one probe are aligned from then on.
        let mut step = stride - (h.as_ptr().addr() + usize::from(eager[0].offset)).wrapping_add(from) % V::LANES;
        let last = end - stride;
        loop {
            // The last stride is moved back to end within the haystack. The offsets that it repeats have no hit.
            let at = from.min(last);
            let text = h.as_ptr().wrapping_add(at);
            for block in 0..stride / BLOCK {
                v.prefetch(text.wrapping_add(AHEAD + block * BLOCK));
            }
            alive.fill(v.splat(0xFF));
            // SAFETY: `at + stride <= end`, and each probe has an offset below `span`, which is at most `reach`.
            let passed = unsafe {
                apply(v, KIND, eager, alive, text);
                if added == 0 {
                    any(v, KIND, alive)
                } else {
                    apply(v, later(KIND), &rest[..added], alive, text);
                    any(v, later(KIND), alive)
                }
            };
            if passed {
                // SAFETY: as above.
                unsafe { apply(v, later(KIND), &rest[added..], alive, text) };
                for block in 0..stride / BLOCK {
                    let mask = bits(v, &alive[block * V::PARTS..]);
                    if mask != 0 {
                        return (at + block * BLOCK, mask);
                    }
                }
                alarms += 1;
                if alarms == ALARMS {
                    added += usize::from(from - since < CROWDED * V::LANES && added < rest.len());
                    (alarms, since) = (0, from);
                }
            }
            if at == last {
                return NOTHING;
            }
            (from, step) = (from + step, stride);
        }
    }
}

/// Clears the lanes of `alive` that fail any of `probes`.
///
/// # Safety
///
/// As many bytes as `alive` has lanes must be readable from each probe's offset in `text`.
#[inline(always)]
unsafe fn apply<V: Vector>(v: V, kind: u8, probes: &[Probe], alive: &mut [V::Bytes], text: *const u8) {
    for probe in probes {
        for (part, alive) in alive.iter_mut().enumerate() {
            // SAFETY: the caller vouches for these bytes.
            let bytes = unsafe { v.read(text.add(usize::from(probe.offset) + part * V::LANES)) };
            *alive = v.and(*alive, probe.test(v, kind, bytes));
        }
    }
}
