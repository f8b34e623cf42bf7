//! The verdicts so far on a few registers of offsets, which the loops for lines and for long text share.

use super::tables::{FOLDED, Found, NOTHING, Probe, SETS};
use crate::vector::{BLOCK, Mask, Vector, select};

/// Stands in for a haystack with no offset to judge, which may have no address either. No byte of it counts.
static BLANK: [u8; 256 + BLOCK] = [0; 256 + BLOCK];

/// `KIND` is that of the eager probes, and `LINE` tells whether the haystack is a line.
#[derive(Clone, Copy)]
pub(super) struct Registers<V: Vector, const KIND: u8, const LINE: bool> {
    v: V,
    /// The first offset.
    text: *const u8,
    /// How far after that each register starts.
    places: [usize; 4],
    /// The lanes that count, if the registers are clamped. If not, they are whole and in a row.
    window: Option<V::Window>,
    /// Nonzero in each lane that has passed all probes so far.
    alive: [V::Bytes; 4],
}

impl<V: Vector, const KIND: u8, const LINE: bool> Registers<V, KIND, LINE> {
    /// How many registers there are: four, but no more than two blocks. Lookups are so dear that on long text they
    /// gain nothing from more than one block.
    const COUNT: usize = match () {
        _ if KIND > FOLDED && !LINE => V::PARTS,
        _ if V::LANES == BLOCK => 2,
        _ => 4,
    };

    /// How many offsets they hold.
    pub(super) const STRIDE: usize = Self::COUNT * V::LANES;

    /// A stride of offsets from `at`, before any probe.
    ///
    /// # Safety
    ///
    /// Each probe that is tested must read within `h` at all their offsets.
    #[inline(always)]
    pub(super) unsafe fn in_a_row(v: V, h: &[u8], at: usize) -> Self {
        let places = [0, V::LANES, 2 * V::LANES, 3 * V::LANES];
        Registers { v, text: h.as_ptr().wrapping_add(at), places, window: None, alive: [v.splat(0xFF); 4] }
    }

    /// Up to a stride of `offsets` from `at`. Each register is moved back as far as it must
    /// be to end with those. Gives `None` if the back end has no window for so few.
    ///
    /// # Safety
    ///
    /// Each probe that is tested must read within `h` at those offsets.
    #[inline(always)]
    pub(super) unsafe fn clamped(v: V, h: &[u8], at: usize, offsets: usize) -> Option<Self> {
        let (window, width) = v.window(h, offsets)?;
        let (text, last) = (select(offsets == 0, BLANK.as_ptr(), h.as_ptr().wrapping_add(at)), offsets - width);
        let mut places = [0, last.min(V::LANES), last.min(2 * V::LANES), last];
        places[Self::COUNT - 1] = last;
        Some(Registers { v, text, places, window: Some(window), alive: [v.splat(0xFF); 4] })
    }

    /// Clears the lanes that fail any of `probes`.
    #[inline(always)]
    pub(super) fn test<'a>(&mut self, kind: u8, probes: impl IntoIterator<Item = &'a Probe>) {
        let Registers { v, text, places, window, .. } = *self;
        for probe in probes {
            for (part, alive) in self.alive[..Self::COUNT].iter_mut().enumerate() {
                let from = text.wrapping_add(probe.offset.into()).wrapping_add(places[part]);
                // SAFETY: whoever made `self` vouched for these bytes, and `BLANK` has a register after any offset.
                let bytes =
                    unsafe { if let Some(window) = window { v.read_window(window, from) } else { v.read(from) } };
                *alive = probe.test(v, kind, bytes, *alive);
            }
        }
    }

    /// As `test`, for probes of the kind `later`, which is not a constant.
    #[inline(always)]
    pub(super) fn test_later<'a>(&mut self, later: u8, probes: impl IntoIterator<Item = &'a Probe>) {
        if KIND <= FOLDED && later <= FOLDED { self.test(FOLDED, probes) } else { self.test(KIND.max(SETS), probes) }
    }

    /// Whether any lane is left. If `kind` only compares, so must all the probes that were tested.
    #[inline(always)]
    pub(super) fn any(&self, kind: u8) -> bool {
        self.any_with(self, kind)
    }

    /// As `any`, for the lanes of two that have the same window.
    #[inline(always)]
    pub(super) fn any_with(&self, other: &Self, kind: u8) -> bool {
        let (v, mut all) = (self.v, self.v.splat(0));
        for part in 0..Self::COUNT {
            all = v.or(all, v.or(self.alive[part], other.alive[part]));
        }
        if let Some(window) = self.window {
            all = v.clip(window, all);
        }
        if kind <= FOLDED { v.any_flag(all) } else { v.any(all) }
    }

    /// The first block that has a lane left, given the offset in the haystack of the first register. `kind` is as for `any`.
    #[inline(always)]
    pub(super) fn first_block(&self, kind: u8, start: usize) -> Found {
        let (v, mut flags, mut found) = (self.v, self.alive, NOTHING);
        for flags in &mut flags[..Self::COUNT] {
            if kind > FOLDED {
                *flags = v.xor(v.zeros(*flags), v.splat(0xFF));
            }
        }
        for first in (0..Self::COUNT / V::PARTS).rev().map(|block| block * V::PARTS) {
            let (mut block, mut mask) = (flags, 0);
            for part in 0..V::PARTS {
                block[part] = flags[first + part];
                if let Some(window) = self.window {
                    mask |=
                        v.mask(v.clip(window, block[part])).bits() << (self.places[first + part] - self.places[first]);
                }
            }
            if self.window.is_none() {
                mask = v.bits(block);
            }
            found = select(mask != 0, (start + self.places[first], mask), found);
        }
        found
    }
}
