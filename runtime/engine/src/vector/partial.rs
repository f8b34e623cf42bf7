//! Loads of 16 bytes near the end of a haystack, which read nothing outside it.

/// From any offset up to 16, the indices of a shuffle that moves bytes down by that many lanes and fills with zeros.
static SLIDE: [u8; 32] = *b"\0\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F\
    \x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80";

/// The bytes of `h` from `at`, with zeros for those past its end, little-endian.
#[inline]
pub(super) fn integer(h: &[u8], at: usize) -> u128 {
    let rest = h.get(at..).unwrap_or_default();
    let len = rest.len();
    // The two loads of each arm overlap, and agree where they do.
    if let Some(&all) = rest.first_chunk() {
        u128::from_le_bytes(all)
    } else if let (Some(&start), Some(&end)) = (rest.first_chunk(), rest.last_chunk()) {
        u128::from(u64::from_le_bytes(start)) | u128::from(u64::from_le_bytes(end) >> 8 >> (8 * (15 - len))) << 64
    } else if let (Some(&start), Some(&end)) = (rest.first_chunk(), rest.last_chunk()) {
        (u64::from(u32::from_le_bytes(start)) | u64::from(u32::from_le_bytes(end)) << (8 * (len - 4))).into()
    } else {
        rest.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)).into()
    }
}

/// As `integer`, with no branch on `at`: it loads 16 bytes that are there, and shuffles them into place.
#[allow(dead_code, reason = "the scalar back end has no shuffle")]
#[inline(always)]
pub(super) fn slide<V: super::Vector>(v: V, h: &[u8], at: usize) -> V::Bytes {
    #[inline(never)]
    fn short(h: &[u8]) -> u128 {
        integer(h, 0)
    }
    let Some(last) = h.len().checked_sub(16) else {
        return v.lookup(&short(h).to_le_bytes(), v.load(&SLIDE, at.min(16)));
    };
    let start = at.min(last);
    // SAFETY: `start + 16 <= h.len()`.
    let bytes = unsafe { &*h.as_ptr().add(start).cast() };
    v.lookup(bytes, v.load(&SLIDE, (at - start).min(16)))
}

/// `h`, with zeros after it if it has fewer than 16 bytes. Several padded loads from that need only this one branch.
#[inline(always)]
pub(crate) fn pad_to_16<'a>(h: &'a [u8], spare: &'a mut [u8; 16]) -> &'a [u8] {
    let padded = if h.len() >= 16 {
        h
    } else {
        *spare = integer(h, 0).to_le_bytes();
        spare
    };
    // Lets the compiler drop the test from each load.
    assert!(padded.len() >= 16);
    padded
}
