//! Expressions that test bytes for membership of sets.

use super::{
    source::{Source, byte, byte_string, line, list},
    tables,
};
use crate::{list::Listed, plan::code::Skip, syntax::bytes::ByteSet};

/// The sets that one function looks up in tables, eight to a table, and those that it skips over.
#[derive(Default)]
pub(super) struct ByteTests {
    looked_up: Vec<ByteSet>,
    skipped: Vec<ByteSet>,
}

fn number(sets: &mut Vec<ByteSet>, set: ByteSet) -> usize {
    let number = sets.iter().position(|&other| other == set).unwrap_or(sets.len());
    sets.extend((number == sets.len()).then_some(set));
    number
}

impl ByteTests {
    /// Whether `value` is in `set`, without a branch.
    pub(super) fn test(&mut self, value: &str, set: ByteSet) -> String {
        match (&set.ranges()[..], &(!set).ranges()[..]) {
            ([], _) => "false".to_owned(),
            (_, []) => "true".to_owned(),
            (&[(low, high)], _) if low == high => format!("{value} == {}", byte(low)),
            (_, &[(low, high)]) if low == high => format!("{value} != {}", byte(low)),
            (&[(low, high)], _) => format!("{value}.wrapping_sub({}) <= {}", byte(low), high - low),
            (_, &[(low, high)]) => format!("{value}.wrapping_sub({}) > {}", byte(low), high - low),
            _ => {
                let number = number(&mut self.looked_up, set);
                format!("SETS_{}[{value} as usize] & {} != 0", number / 8, 1 << (number % 8))
            }
        }
    }

    /// The end of a skip that starts at `i`, found sixteen bytes at a time. `tail` gives the last sixteen.
    pub(super) fn skip(&mut self, skip: &Skip, tail: &str) -> String {
        let ranges = |set: ByteSet| {
            format!("[{}]", list(set.ranges(), |(low, high)| format!("({}, {})", byte(low), byte(high))))
        };
        let inside = skip.bytes.ranges().len() < (!skip.bytes).ranges().len();
        let tested = ranges(if inside { skip.bytes } else { !skip.bytes });
        match skip.pairs.map(|sets| sets.map(ranges)) {
            Some([firsts, seconds]) => {
                format!("rt::skip_pairs(h, i, {inside}, [&{tested}, &{firsts}, &{seconds}], || {tail})")
            }
            None => format!("rt::skip_run(h, i, {inside}, {tested}, {}, || {tail})", self.run(skip.bytes)),
        }
    }

    /// A reference to `set`, for a skip.
    pub(super) fn run(&mut self, set: ByteSet) -> String {
        format!("&RUN_{}", number(&mut self.skipped, set))
    }

    /// Whether each byte of the slice `w` is in its set. If any byte will do, it does not name `w`.
    pub(super) fn window(&mut self, sets: &[ByteSet]) -> String {
        if sets.iter().all(|&set| set == ByteSet::ALL) {
            return "true".to_owned();
        } else if sets.iter().all(|set| set.len() == 1) {
            return format!("w == {}", byte_string(&sets.iter().flat_map(|set| set.iter()).listed()));
        }
        let counts: Vec<usize> = sets.iter().map(|set| set.ranges().len()).listed();
        let width = if sets.len() >= 16 { 16 } else { 8 };
        let mut tests = Vec::new();
        for start in (0..sets.len()).step_by(width) {
            let from = start.min(sets.len().saturating_sub(width));
            match counts.get(from..from + width).filter(|counts| counts.iter().all(|count| (1..=4).contains(count))) {
                Some(counts) => {
                    let bounds = tables::bounds(&sets[from..from + width], counts.iter().copied().max().unwrap_or(1));
                    tests.push(format!("rt::fits::<{width}>(&w[{from}..], &{bounds})"));
                }
                None => tests
                    .extend((start..sets.len().min(start + width)).map(|at| self.test(&format!("w[{at}]"), sets[at]))),
            }
        }
        tests.join(" && ")
    }

    pub(super) fn write_tables(&self, out: &mut Source) {
        for (number, sets) in self.looked_up.chunks(8).enumerate() {
            let mut table = [0; 256];
            for (bit, set) in sets.iter().enumerate() {
                set.iter().for_each(|byte| table[usize::from(byte)] |= 1 << bit);
            }
            out.bytes(&format!("const SETS_{number}: &[u8; 256] = "), &table, ";");
        }
        for (number, &set) in self.skipped.iter().enumerate() {
            line!(out, "static RUN_{number}: rt::ByteSet = {};", tables::byte_set(set));
        }
    }
}
