//! Reads tables and bit sets.
//!
//! Generated tables are byte strings with little-endian entries, so that they mean the same on every target.

/// `table[index]`. The checks that are inlined everywhere share one panic, since each of its own takes 70 bytes.
#[inline(always)]
pub(crate) fn item<T: Copy>(table: &[T], index: usize) -> T {
    match table.get(index) {
        Some(&item) => item,
        None => out_of_bounds(),
    }
}

#[cold]
#[inline(never)]
pub(crate) fn out_of_bounds() -> ! {
    panic!("an index is outside its table: if generated code was edited, generate it again")
}

/// A table as entries of `N` bytes. An index then takes one comparison to check.
#[inline(always)]
pub(crate) fn entries<const N: usize>(table: &[u8]) -> &[[u8; N]] {
    // SAFETY: an array of bytes needs no alignment, and this many of them lie within `table`.
    unsafe { core::slice::from_raw_parts(table.as_ptr().cast(), table.len() / N) }
}

#[inline(always)]
pub(crate) fn u16_at(table: &[u8], index: usize) -> usize {
    u16::from_le_bytes(item(entries(table), index)) as usize
}

#[inline(always)]
pub(crate) fn u32_at(table: &[u8], index: usize) -> usize {
    u32::from_le_bytes(item(entries(table), index)) as usize
}

#[inline(always)]
pub(crate) fn u64_at(table: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(item(entries(table), index))
}

/// The indices of the set bits of `word`, ascending.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The indices of the set bits of a bit set, ascending.
pub(crate) fn members(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
}

/// Adds `bit` to a bit set, and tells whether it is new.
#[inline]
pub(crate) fn insert(words: &mut [u64], bit: usize) -> bool {
    let (Some(word), mask) = (words.get_mut(bit / 64), 1 << (bit % 64)) else { out_of_bounds() };
    let new = *word & mask == 0;
    *word |= mask;
    new
}

/// The eight bytes from `at`, with zeros for those past the end. At the very end they may be any.
#[inline(always)]
pub(crate) fn word_at(h: &[u8], at: usize) -> u64 {
    match h.len().checked_sub(8) {
        Some(last) => u64_at(&h[at.min(last)..], 0) >> (8 * at.saturating_sub(last) % 64),
        None => h[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}
