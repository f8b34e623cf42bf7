//! Steps eight stretches of text in one loop. A table walk waits on each load, so eight walks cost little more than one.

use crate::engine::u16_at;

pub(super) const LANES: usize = 8;

/// The length of a lane where finding its first state is dear. It is no multiple of 4096, so that lanes do not share
/// cache sets.
pub(super) const LONG: usize = 16 * 1024 + 64;

/// Steps each of `states` over its eighth of `block`, which has `LANES * LEN` one-byte symbols. Gives all the states
/// that were entered, or-ed together.
#[inline(never)]
pub(super) fn step<const LEN: usize, const SHIFTED: bool>(
    rows: &[u8],
    shift: u8,
    classes: &[u8; 256],
    block: &[u8],
    states: &mut [usize; LANES],
) -> usize {
    let block = &block[..LANES * LEN];
    let (mut now, mut seen) = (*states, 0);
    for at in 0..LEN {
        for (lane, state) in now.iter_mut().enumerate() {
            let class = usize::from(classes[usize::from(block[lane * LEN + at])]);
            *state = u16_at(rows, if SHIFTED { *state << shift } else { *state } + class);
            seen |= *state;
        }
    }
    *states = now;
    seen
}
