//! Probes of any kind and number, on any haystack.

use super::{Found, NOTHING, Probe, Probes, SETS, any, bits, end, later};
use crate::{
    filter::low_bits,
    vector::{self, BLOCK, Block, Routine, Vector},
};

#[inline(never)]
pub(super) fn find(probes: &Probes, h: &[u8], from: usize, reach: usize) -> Found {
    vector::call::<General>(probes, h, from, reach)
}

/// Judges the offsets that leave as many bytes as the extra argument.
pub(in crate::filter) struct General;

impl Routine for General {
    type Table = Probes;
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(v: V, probes: &Probes, h: &[u8], mut from: usize, reach: usize) -> Found {
        let end = end(h, reach);
        'blocks: while from < end && probes.eager <= probes.probes.len() {
            let (mut alive, mut kind) = ([v.splat(0xFF); 4], probes.kind);
            for (index, probe) in probes.probes.iter().enumerate() {
                if index == probes.eager {
                    kind = later(kind);
                }
                apply(v, kind, probe, &mut alive, h, from + usize::from(probe.offset));
                if index + 1 == probes.eager && !any(v, SETS, &alive[..V::PARTS]) {
                    from += BLOCK;
                    continue 'blocks;
                }
            }
            let mask = bits(v, &alive) & low_bits(end - from);
            if mask != 0 {
                return (from, mask);
            }
            from += BLOCK;
        }
        NOTHING
    }
}

/// Clears the lanes of `alive` in which the block at `at` fails `probe`.
#[inline(always)]
fn apply<V: Vector>(v: V, kind: u8, probe: &Probe, alive: &mut Block<V>, h: &[u8], at: usize) {
    let bytes = v.load_block(h, at);
    for part in 0..V::PARTS {
        alive[part] = v.and(alive[part], probe.test(v, kind, bytes[part]));
    }
}
