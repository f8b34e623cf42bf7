//! Sets of bytes, and runs of their members.

use crate::vector::{self, BLOCK, Block, Mask, Routine, Vector};

/// A set of bytes, laid out for a vector shuffle: byte `b` is bit `b >> 4 & 7` of entry `(b >> 7) * 16 + (b & 15)`.
#[derive(Debug)]
#[repr(transparent)]
pub struct ByteSet(pub [u8; 32]);

/// The verdicts on up to 64 bytes, one bit each.
#[derive(Clone, Copy, Default)]
pub(crate) struct Masks {
    pub(crate) members: u64,
    /// Bytes outside ASCII.
    pub(crate) high: u64,
    /// UTF-8 continuation bytes.
    pub(crate) tails: u64,
}

/// For each high nibble, its bit in an entry of a set.
const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

impl ByteSet {
    /// A set that lies inside a larger table.
    #[inline(always)]
    pub(crate) fn from_bytes(bytes: &[u8; 32]) -> &ByteSet {
        // SAFETY: a set is a transparent wrapper of these bytes.
        unsafe { &*core::ptr::from_ref(bytes).cast() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 3 & 16 | byte & 15)] >> (byte >> 4 & 7) & 1 != 0
    }

    /// The end of the run of members that starts at `at`.
    #[inline(never)]
    pub(crate) fn skip(&self, h: &[u8], at: usize) -> usize {
        vector::call::<Skip>(self, h, at, 0)
    }

    /// The start of the run of members that ends at the end of `h`, but not before `floor`.
    #[inline(never)]
    pub(crate) fn skip_back(&self, h: &[u8], floor: usize) -> usize {
        vector::call::<SkipBack>(self, h, floor, 0)
    }

    /// As `skip`, inside a kernel, for runs that are mostly short.
    #[inline(always)]
    pub(crate) fn skip_in<V: Vector>(&self, v: V, h: &[u8], mut at: usize) -> usize {
        if !V::SHUFFLES {
            return self.skip(h, at);
        }
        let Some(last) = h.len().checked_sub(V::LANES) else {
            return (at + self.mask(v, v.load_padded(h, at)).run()).min(h.len().max(at));
        };
        while at < h.len() {
            // Near the end the load starts earlier, so the end of the register stops a run as an outsider would.
            let start = at.min(last);
            // SAFETY: `start + LANES <= h.len()`.
            let run = self.mask(v, unsafe { v.read(h.as_ptr().add(start)) }).skip(at - start).run();
            if run < V::LANES {
                return at + run;
            }
            at += V::LANES;
        }
        at
    }

    /// As `skip_back`, inside a kernel.
    #[inline(always)]
    pub(crate) fn skip_back_in<V: Vector>(&self, v: V, h: &[u8], floor: usize) -> usize {
        if !V::SHUFFLES {
            return self.skip_back(h, floor);
        }
        let mut end = h.len();
        while end > floor {
            let start = end.saturating_sub(V::LANES);
            let bytes = if h.len() < V::LANES { v.load_padded(h, 0) } else { v.load(h, start) };
            let run = self.mask(v, bytes).skip_back(start + V::LANES - end).run_back();
            if run < V::LANES {
                return floor.max(end - run);
            }
            end = start;
        }
        floor
    }

    /// The verdicts on the 64 bytes from `at`, or on as many as there are.
    #[inline(always)]
    pub(crate) fn masks_in<V: Vector>(&self, v: V, h: &[u8], at: usize) -> Masks {
        if !V::SHUFFLES {
            return vector::call::<Classify>(self, h, at, 0);
        }
        if let Some(block) = h.get(at..).and_then(<[u8]>::first_chunk::<BLOCK>) {
            return self.masks_of(v, v.load_block(block, 0));
        }
        v.call::<Classify>(self, h, at, 0)
    }

    /// Flags the members. A lookup gives zero for an index with its top bit set, so each half answers for its own bytes.
    #[inline(always)]
    fn flags<V: Vector>(&self, v: V, bytes: V::Bytes) -> V::Bytes {
        let (Some(ascii), Some(others)) = (self.0.first_chunk(), self.0.last_chunk()) else { unreachable!() };
        let index = v.and(bytes, v.splat(0x8F));
        let entries = v.or(v.lookup(ascii, index), v.lookup(others, v.xor(index, v.splat(0x80))));
        let bits = v.lookup(&BITS, v.high_nibbles(bytes));
        v.equal(v.and(entries, bits), bits)
    }

    #[inline(always)]
    fn mask<V: Vector>(&self, v: V, bytes: V::Bytes) -> V::Mask {
        v.mask(self.flags(v, bytes))
    }

    #[inline(always)]
    fn masks_of<V: Vector>(&self, v: V, bytes: Block<V>) -> Masks {
        let (mut members, mut high, mut tails, top) = (bytes, bytes, bytes, v.splat(0x80));
        for part in 0..V::PARTS {
            members[part] = self.flags(v, bytes[part]);
            high[part] = v.equal(v.and(bytes[part], top), top);
            tails[part] = v.equal(v.and(bytes[part], v.splat(0xC0)), top);
        }
        Masks { members: v.bits(members), high: v.bits(high), tails: v.bits(tails) }
    }
}

pub(super) struct Skip;

impl Routine for Skip {
    type Table = ByteSet;
    type Output = usize;
    const SHUFFLES: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, set: &ByteSet, h: &[u8], mut at: usize, _: usize) -> usize {
        if !V::SHUFFLES {
            return (at..h.len()).find(|&at| !set.contains(h[at])).unwrap_or(h.len().max(at));
        }
        while h.len().saturating_sub(at) >= BLOCK {
            let members = set.masks_in(v, h, at).members;
            if members != u64::MAX {
                return at + members.trailing_ones() as usize;
            }
            at += BLOCK;
        }
        set.skip_in(v, h, at)
    }
}

pub(super) struct SkipBack;

impl Routine for SkipBack {
    type Table = ByteSet;
    type Output = usize;
    const SHUFFLES: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, set: &ByteSet, h: &[u8], floor: usize, _: usize) -> usize {
        if !V::SHUFFLES {
            return (floor..h.len()).rev().find(|&at| !set.contains(h[at])).map_or(floor, |at| at + 1);
        }
        set.skip_back_in(v, h, floor)
    }
}

/// Gives the [`Masks`] of a block that the end of the haystack may cut short.
pub(super) struct Classify;

impl Routine for Classify {
    type Table = ByteSet;
    type Output = Masks;
    const SHUFFLES: bool = true;

    #[inline(always)]
    fn run<V: Vector>(v: V, set: &ByteSet, h: &[u8], at: usize, _: usize) -> Masks {
        let len = h.len().saturating_sub(at).min(BLOCK);
        if !V::SHUFFLES {
            return h.iter().skip(at).take(len).rev().fold(Masks::default(), |masks, &byte| Masks {
                members: masks.members << 1 | u64::from(set.contains(byte)),
                high: masks.high << 1 | u64::from(byte >> 7),
                tails: masks.tails << 1 | u64::from(byte & 0xC0 == 0x80),
            });
        }
        if len == 0 {
            return Masks::default();
        }
        // A whole block that starts earlier is cheaper than a padded one.
        let start = at.min(h.len().saturating_sub(BLOCK));
        let Masks { members, high, tails } = set.masks_of(v, v.load_block(h, start));
        let early = at - start;
        Masks { members: members >> early & super::hits::low_bits(len), high: high >> early, tails: tails >> early }
    }
}

/// A part of a pattern, as the bytes it can hold and the most of them.
#[derive(Debug)]
pub struct Stretch {
    /// The bytes, or `None` for any.
    pub bytes: Option<ByteSet>,
    /// The greatest length; `u32::MAX` for no limit. With bit 30 set, the rest counts characters and not bytes.
    pub most: u32,
}
