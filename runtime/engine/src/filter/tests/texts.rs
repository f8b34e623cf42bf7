//! Texts of every length, placed where a read outside them faults.

use std::{boxed::Box, vec::Vec};

use crate::filter::byte_set::ByteSet;

/// What the texts are made of. Few bytes, so that tests often pass, from both halves of the table.
const BYTES: [u8; 8] = [b'a', b'A', b'b', b' ', 0, 0x80, 0xC3, 0xFF];

pub(super) struct Dice(pub(super) u64);

impl Dice {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    pub(super) fn byte(&mut self) -> u8 {
        BYTES[self.below(BYTES.len())]
    }

    /// Some of `BYTES`, as a list and as a set.
    pub(super) fn set(&mut self) -> (Vec<u8>, ByteSet) {
        let members = Vec::from_iter((0..1 + self.below(12)).map(|_| self.byte()));
        let set = set_of(&members);
        (members, set)
    }
}

pub(super) fn set_of(members: &[u8]) -> ByteSet {
    let mut set = [0; 32];
    for &byte in members {
        set[usize::from(byte >> 7) * 16 + usize::from(byte & 15)] |= 1 << (byte >> 4 & 7);
    }
    ByteSet(set)
}

/// Memory between two pages that cannot be read. It is never freed.
#[cfg(unix)]
fn fenced() -> &'static mut [u8] {
    /// At least a page on every system.
    const PAGE: usize = 1 << 16;
    // SAFETY: the mapping is new, and the slice is the part of it that was made readable and writable.
    unsafe {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let all = libc::mmap(core::ptr::null_mut(), 3 * PAGE, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(all, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(all.add(PAGE), PAGE, libc::PROT_READ | libc::PROT_WRITE), 0);
        core::slice::from_raw_parts_mut(all.add(PAGE).cast(), PAGE)
    }
}

#[cfg(not(unix))]
fn fenced() -> &'static mut [u8] {
    std::vec![0; 4096].leak()
}

/// Runs `check` on texts of every length from 0 to 300, from even mixtures to long runs of one byte, and a start in each.
///
/// Each text lies after a guard page, then up to 40 bytes before one, then right before it, and then in a block of the
/// heap, where valgrind sees a read past either end. An empty one also has an address in no page.
pub(super) fn on_every_length(mut check: impl FnMut(&[u8], usize, &mut Dice)) {
    let (dice, fenced) = (&mut Dice(1), fenced());
    for _ in 0..40 {
        check(&Vec::new(), 0, dice);
    }
    for len in (0..=300).chain([400, 700, 1500, 3000]) {
        for rarity in [1, 2, 4, 30, 100, 1000] {
            let usual = dice.byte();
            let h: Box<[u8]> = (0..len).map(|_| if dice.below(rarity) == 0 { dice.byte() } else { usual }).collect();
            let from = |dice: &mut Dice| [0, dice.below(len + 1), len - dice.below(len.min(33) + 1)][dice.below(3)];
            for start in [0, fenced.len() - len - 1 - dice.below(40), fenced.len() - len] {
                let placed = &mut fenced[start..start + len];
                placed.copy_from_slice(&h);
                check(placed, from(dice), dice);
            }
            check(&h, from(dice), dice);
        }
    }
}
