//! Probes of any kind and number, on any haystack.

use super::{
    registers::Registers,
    tables::{FOLDED, Found, NOTHING, Probe, Probes, ROUGH, SETS, end},
};
use crate::{
    filter::hits::low_bits,
    vector::{self, BLOCK, Block, Routine, Vector},
};

#[inline(never)]
pub(super) fn find(probes: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
    vector::call::<General>(probes, h, from, reach % ROUGH)
}

/// Judges the offsets that leave as many bytes as the extra argument.
pub(in crate::filter) struct General;

impl Routine for General {
    type Table = Probes;
    type Output = Found;
    const SHUFFLES: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], mut from: usize, reach: usize) -> Found {
        let end = end(h, reach);
        let offsets = end.saturating_sub(from);
        if V::LANES > 16 && offsets <= Registers::<V, SETS, true>::STRIDE && probes.span <= reach {
            // The eager probes have passed much of a line, or this would not have been called.
            // SAFETY: each probe has an offset below `span`, so it reads within `h` at each offset before `end`.
            if let Some(mut registers) = unsafe { Registers::<V, SETS, true>::clamped(v, h, from, offsets) } {
                registers.test(probes.later.max(FOLDED), probes.probes);
                return registers.first_block(SETS, from);
            }
        }
        'blocks: while from < end && probes.eager <= probes.probes.len() {
            let (mut alive, mut kind) = ([v.splat(0xFF); 4], probes.kind.max(FOLDED));
            for (index, probe) in probes.probes.iter().enumerate() {
                if index == probes.eager {
                    kind = probes.later.max(FOLDED);
                }
                apply(v, kind, probe, &mut alive, h, from + usize::from(probe.offset));
                if index + 1 == probes.eager && !any(v, &alive) {
                    from += BLOCK;
                    continue 'blocks;
                }
            }
            for part in &mut alive[..V::PARTS] {
                *part = v.zeros(*part);
            }
            let mask = !v.bits(alive) & low_bits(end - from);
            if mask != 0 {
                return (from, mask);
            }
            from += BLOCK;
        }
        NOTHING
    }
}

#[inline(always)]
fn any<V: Vector>(v: V, alive: &Block<V>) -> bool {
    let mut all = alive[0];
    for &part in &alive[1..V::PARTS] {
        all = v.or(all, part);
    }
    v.any(all)
}

/// Clears the lanes of `alive` in which the block at `at` fails `probe`.
#[inline(always)]
fn apply<V: Vector>(v: V, kind: u8, probe: &Probe, alive: &mut Block<V>, h: &[u8], at: usize) {
    let bytes = v.load_block(h, at);
    for part in 0..V::PARTS {
        alive[part] = probe.test(v, kind, bytes[part], alive[part]);
    }
}
