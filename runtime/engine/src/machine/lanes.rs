//! Steps eight stretches of text in one loop. A table walk waits on each load, so eight walks cost little more than one.

use crate::words::u16_at;

pub(super) const LANES: usize = 8;

/// Steps each of `states` over its eighth of `block`, which has `LANES * LEN` one-byte symbols. Tells `enter` each
/// offset and the state after it.
#[inline(never)]
pub(super) fn step<const LEN: usize>(
    (rows, shift): (&[u8], u8),
    classes: &[u8; 256],
    block: &[u8],
    states: &mut [usize; LANES],
    mut enter: impl FnMut(usize, usize),
) {
    let block = &block[..LANES * LEN];
    let mut now = *states;
    for at in 0..LEN {
        for (lane, state) in now.iter_mut().enumerate() {
            let class = usize::from(classes[usize::from(block[lane * LEN + at])]);
            *state = u16_at(rows, (*state << (shift % 16)) + class);
            enter(lane * LEN + at, *state);
        }
    }
    *states = now;
}
