//! UTF-8 decoding that tolerates invalid input.

#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of the sequence that `lead` starts in valid UTF-8.
#[inline]
pub fn width(lead: u8) -> usize {
    1 + usize::from(lead >= 0xC0) + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0)
}

/// The code point at `at` and its length, if a valid one starts there.
#[inline]
pub(crate) fn decode(h: &[u8], at: usize) -> Option<(u32, usize)> {
    if let Some(&[lead, second, third]) = h.get(at..).and_then(<[u8]>::first_chunk) {
        // Nearly all text, with one test for each length.
        let (bytes, tail) = (u32::from_le_bytes([lead, second, third, 0]), u32::from(second & 0x3F));
        if bytes & 0xC0E0 == 0x80C0 && lead >= 0xC2 {
            return Some((u32::from(lead & 0x1F) << 6 | tail, 2));
        } else if bytes & 0xC0_C0F0 == 0x80_80E0 && lead != 0xE0 && lead != 0xED {
            return Some((u32::from(lead & 0x0F) << 12 | tail << 6 | u32::from(third & 0x3F), 3));
        }
    }
    decode_any(h, at)
}

#[inline(never)]
fn decode_any(h: &[u8], at: usize) -> Option<(u32, usize)> {
    let lead = u32::from(*h.get(at)?);
    let tail = |k: usize| h.get(at + k).filter(|&&byte| is_continuation(byte)).map(|&byte| u32::from(byte & 0x3F));
    match lead {
        0xC2..=0xDF => Some(((lead & 0x1F) << 6 | tail(1)?, 2)),
        0xE0..=0xEF => {
            let point = (lead & 0x0F) << 12 | tail(1)? << 6 | tail(2)?;
            (point >= 0x800 && point & 0xF800 != 0xD800).then_some((point, 3))
        }
        0xF0..=0xF4 => {
            let point = (lead & 0x07) << 18 | tail(1)? << 12 | tail(2)? << 6 | tail(3)?;
            (0x1_0000..=0x10_FFFF).contains(&point).then_some((point, 4))
        }
        0..=0x7F => Some((lead, 1)),
        _ => None,
    }
}

/// Where the last sequence before `end` starts: at the nearest byte, of four, that is no continuation.
#[inline]
pub(crate) fn last_start(h: &[u8], end: usize) -> usize {
    let floor = end.saturating_sub(4);
    (floor..end).rev().find(|&at| !is_continuation(h[at])).unwrap_or(floor)
}

/// The code point behind `end`. Like the regex crate, it sees through stray continuation bytes to the one before them.
#[inline]
pub(crate) fn decode_last(h: &[u8], end: usize) -> Option<u32> {
    decode(&h[..end], last_start(h, end)).map(|(point, _)| point)
}

/// Whether the last sequence before `end` has just as many bytes as its first announces.
#[inline]
pub(crate) fn ends_whole(h: &[u8], end: usize) -> bool {
    let start = last_start(h, end);
    start + width(h[start]) == end
}

/// The length of `h` without a sequence that its end cuts short.
pub(crate) fn whole_len(h: &[u8]) -> usize {
    let start = last_start(h, h.len());
    if h.get(start).is_some_and(|&lead| start + width(lead) > h.len()) { start } else { h.len() }
}

/// The first offset from `at` on that is not inside a valid sequence.
#[inline]
pub(crate) fn ceil_boundary(h: &[u8], at: usize) -> usize {
    if h.get(at).is_some_and(|&byte| is_continuation(byte)) { end_of_sequence(h, at) } else { at }
}

#[inline(never)]
fn end_of_sequence(h: &[u8], at: usize) -> usize {
    let start = last_start(h, at);
    decode(h, start).map_or(at, |(_, len)| if start < at { at.max(start + len) } else { at })
}

/// Whether `at` is inside a valid sequence. A stray continuation byte, which a stream may hold, is in none.
#[inline]
pub(crate) fn is_inside(h: &[u8], at: usize) -> bool {
    h.get(at).is_some_and(|&byte| is_continuation(byte)) && ceil_boundary(h, at) > at
}

/// The offset `count` characters after `at`, in valid UTF-8.
#[inline]
pub(crate) fn advance(h: &[u8], at: usize, count: usize) -> usize {
    (0..count).fold(at, |at, _| at + width(h[at]))
}

/// The offset `count` characters before `end`, but not below `floor`.
#[inline]
pub(crate) fn retreat(h: &[u8], mut end: usize, mut count: usize, floor: usize) -> usize {
    while count > 0 && end > floor {
        let from = floor.max(end.saturating_sub(count));
        count -= h[from..end].iter().filter(|&&byte| !is_continuation(byte)).count();
        end = from;
    }
    end
}
