//! The table of the shift-or filter over pairs of bytes, which stays selective for hundreds of strings.

use super::{
    cost,
    filter::{Candidate, Test},
};
use crate::{analysis::factors::Column, syntax::bytes::ByteSet};

const OFFSETS: usize = 8;
const ENTRIES: usize = 4096;

/// The chance that a string passes at each offset. Pairs that occur in patterns are the common ones, hence the factor.
fn chances(string: &[Column]) -> [f64; OFFSETS] {
    std::array::from_fn(|offset| match string.get(offset..).unwrap_or_default() {
        [first, second, ..] => 2.5 * first.chance * second.chance,
        [last] => last.chance,
        [] => 1.0,
    })
}

fn passing(bucket: &[f64; OFFSETS], string: &[f64; OFFSETS]) -> f64 {
    let (mut product, mut offset) = (1.0, 0);
    while offset < OFFSETS {
        let sum = bucket[offset] + string[offset];
        product *= if sum < 1.0 { sum } else { 1.0 };
        offset += 1;
    }
    product
}

pub(super) fn candidate(strings: &[Vec<Column>]) -> Candidate {
    let key =
        |string: &Vec<Column>| string.iter().take(OFFSETS + 1).map(|column| column.bytes).collect::<Vec<ByteSet>>();
    let mut strings: Vec<(Vec<ByteSet>, [f64; OFFSETS])> =
        strings.iter().map(|string| (key(string), chances(string))).collect();
    // Short strings pass everything at the offsets that they lack, so they are placed first, and together.
    strings.sort_by(|one, other| (one.0.len(), &one.0).cmp(&(other.0.len(), &other.0)));
    strings.dedup_by(|one, other| one.0 == other.0);
    let share = strings.len().div_ceil(8);
    let mut assigned: Vec<usize> = (0..strings.len()).map(|index| index / share).collect();
    let mut buckets = [[0.0; OFFSETS]; 8];
    let weigh = |bucket: &mut [f64; OFFSETS], string: &[f64; OFFSETS], sign: f64| {
        (0..OFFSETS).for_each(|at| bucket[at] += sign * string[at])
    };
    strings.iter().zip(&assigned).for_each(|(string, &bucket)| weigh(&mut buckets[bucket], &string.1, 1.0));
    for _ in 0..if strings.len() > 1000 { 0 } else { 3 } {
        for ((_, string), bucket) in strings.iter().zip(&mut assigned) {
            weigh(&mut buckets[*bucket], string, -1.0);
            let added = buckets.map(|bucket| passing(&bucket, string) - passing(&bucket, &[0.0; OFFSETS]));
            *bucket = (0..8).min_by(|&one, &other| added[one].total_cmp(&added[other])).unwrap_or(0);
            weigh(&mut buckets[*bucket], string, 1.0);
        }
    }

    let (mut table, mut anything) = (vec![u64::MAX; ENTRIES], 0);
    for ((string, _), bucket) in strings.iter().zip(assigned) {
        for offset in 0..OFFSETS {
            let bit = 1 << (8 * (OFFSETS - 1 - offset) + bucket);
            let Some(firsts) = string.get(offset) else {
                anything |= bit;
                continue;
            };
            let firsts: Vec<usize> = firsts.iter().map(|byte| usize::from(byte & 0x7F)).collect();
            let seconds = string
                .get(offset + 1)
                .filter(|seconds| seconds.len() < 128)
                .copied()
                .unwrap_or(ByteSet::range(0, 0x3F));
            for second in seconds.iter() {
                firsts.iter().for_each(|first| table[first ^ usize::from(second & 0x3F) << 6] &= !bit);
            }
        }
    }
    table.iter_mut().for_each(|entry| *entry &= !anything);
    let hits: f64 = buckets.iter().map(|bucket| passing(bucket, &[0.0; OFFSETS])).sum();
    Candidate { test: Test::Pairs(table), reach: OFFSETS + 1, cost: cost::PAIR_FILTER + hits.min(1.0) * cost::HIT }
}
