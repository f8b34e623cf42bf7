//! The table of the shift-or filter over pairs of bytes, which stays selective for hundreds of strings.

use super::test::{Candidate, Test};
use crate::{
    analysis::{factors::Column, frequency::Frequencies},
    list::Listed,
    order,
    plan::cost,
    syntax::bytes::ByteSet,
};

const OFFSETS: usize = 8;
const ENTRIES: usize = 4096;

/// The chance that a string passes at each offset.
fn chances(string: &[Column]) -> [f64; OFFSETS] {
    std::array::from_fn(|offset| match string.get(offset..).unwrap_or_default() {
        [first, second, ..] => cost::LIKELIER * first.chance * second.chance,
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

pub(super) fn candidate(strings: &[Vec<Column>], frequencies: &Frequencies) -> Candidate {
    let key = |string: &Vec<Column>| string.iter().take(OFFSETS + 1).map(|column| column.bytes).listed();
    let mut strings: Vec<(Vec<ByteSet>, [f64; OFFSETS])> =
        strings.iter().map(|string| (key(string), chances(string))).listed();
    // Short strings pass everything at the offsets that they lack, so they are placed first, and together.
    order::sort_by(&mut strings, &|one, other| (one.0.len(), &one.0).cmp(&(other.0.len(), &other.0)));
    strings.dedup_by(|one, other| one.0 == other.0);
    let share = strings.len().div_ceil(8);
    let mut assigned: Vec<usize> = (0..strings.len()).map(|index| index / share).listed();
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

    let (mut table, mut hits) = (vec![u64::MAX; ENTRIES], 0.0);
    for bucket in 0..8 {
        let members: Vec<&Vec<ByteSet>> =
            strings.iter().zip(&assigned).filter(|(_, other)| **other == bucket).map(|(string, _)| &string.0).listed();
        // The chance of text that passes so far, by its last byte.
        let mut passed: Vec<f64> =
            (0..=255).map(|byte| if members.is_empty() { 0.0 } else { frequencies.of_byte(byte) }).listed();
        for offset in 0..OFFSETS {
            let bit = 1 << (8 * (OFFSETS - 1 - offset) + bucket);
            if members.iter().any(|string| string.len() <= offset) {
                table.iter_mut().for_each(|entry| *entry &= !bit);
                continue;
            }
            let (mut firsts, mut lasts) = (vec![ByteSet::EMPTY; 256], ByteSet::EMPTY);
            for string in &members {
                match string.get(offset + 1) {
                    Some(seconds) => seconds.iter().for_each(|second| firsts[usize::from(second)] |= string[offset]),
                    None => lasts |= string[offset],
                }
            }
            for second in 0..0x40 {
                let all = (second..256).step_by(0x40).fold(lasts, |all, byte| all | firsts[byte]);
                all.iter().for_each(|first| table[usize::from(first & 0x7F) ^ second << 6] &= !bit);
            }
            let mass = |bytes: ByteSet| bytes.iter().map(|byte| passed[usize::from(byte)]).sum::<f64>();
            let (before, any) = (passed.iter().sum::<f64>(), mass(lasts));
            let after = |second: u8| {
                frequencies.of_byte(second)
                    * before.min(cost::LIKELIER * (any + mass(firsts[usize::from(second)] & !lasts)))
            };
            passed = (0..=255).map(after).listed();
        }
        hits += passed.iter().sum::<f64>();
    }
    Candidate { test: Test::Pairs(table), reach: OFFSETS + 1, cost: cost::PAIR_FILTER, hits: f64::min(hits, 1.0) }
}
