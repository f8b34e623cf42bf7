//! The table of the filter that hashes the first bytes at each offset, which stays selective for thousands of strings.

use super::test::{Candidate, Test};
use crate::{analysis::factors::Column, list::Listed, order, plan::cost, syntax::bytes::ByteSet};

/// The most prefixes, with their classes written out.
const MOST: usize = 1 << 16;
/// The bit in which ASCII letters differ from their capitals.
const CASE: u8 = 0x20;

/// The filter on as many of the first `shortest` bytes as there is room for.
pub(super) fn candidate(strings: &[Vec<Column>], shortest: usize) -> Option<Candidate> {
    let has_both_cases =
        |column: &Column| column.bytes.len() == 2 && column.bytes.iter().fold(0, |both, byte| both ^ byte) == CASE;
    let kept = if strings.iter().flatten().any(has_both_cases) { !CASE } else { u8::MAX };
    let most = MOST.min(32 * strings.len());
    // Each prefix, and the chance that text has it.
    let (mut prefixes, mut len) = ((0..strings.len()).map(|string| (0u64, string, 1.0)).listed(), 0);
    while len < shortest.min(8)
        && prefixes.iter().map(|prefix| strings[prefix.1][len].bytes.len()).sum::<usize>() <= most
    {
        let longer = |(prefix, string, chance): (u64, usize, f64)| {
            let bytes = strings[string][len].bytes;
            let each = strings[string][len].chance * if len == 0 { 1.0 } else { cost::LIKELIER };
            let masked = ByteSet::from_iter(bytes.iter().map(|byte| byte & kept));
            masked.iter().map(move |byte| {
                (prefix | u64::from(byte) << (8 * len), string, chance * each.min(1.0) / masked.len() as f64)
            })
        };
        prefixes = prefixes.into_iter().flat_map(longer).listed();
        len += 1;
    }
    order::sort_by(&mut prefixes, &|one, other| one.0.cmp(&other.0));
    prefixes.dedup_by_key(|prefix| prefix.0);
    let bits = (prefixes.len() * 128).next_power_of_two().ilog2().clamp(12, 19);
    let mut table = vec![0u8; 1 << (bits - 3)];
    for (prefix, ..) in &prefixes {
        let hash = (prefix.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - bits)) as usize;
        table[hash / 8] |= 1 << (hash % 8);
    }
    let hits = prefixes.iter().map(|prefix| prefix.2).sum::<f64>() + prefixes.len() as f64 / f64::from(1 << bits);
    let mask = (0..len).fold(0, |mask, _| mask << 8 | u64::from(kept));
    (len > 0).then_some(Candidate {
        test: Test::Prefixes { mask, table },
        reach: len,
        cost: cost::PREFIX_FILTER,
        hits: hits.min(1.0),
    })
}
