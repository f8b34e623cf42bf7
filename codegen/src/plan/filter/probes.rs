//! Fingerprints: which offsets of a factor to test, and which of its strings share a bucket.

use super::test::{Candidate, Probe, Probes, Test};
use crate::{
    analysis::{
        factors::{Column, Factor, WINDOW},
        frequency::Frequencies,
    },
    list::Listed,
    order,
    plan::cost,
    syntax::bytes::ByteSet,
};

const BUCKETS: usize = 8;
const MOST_PROBES: usize = 10;
/// More strings than this fill every bucket with every nibble.
const MOST_STRINGS: usize = 128;

/// The bytes with any of some low nibbles and any of some high ones: all that one bit of a probe can express.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rectangle {
    low: u16,
    high: u16,
}

impl Rectangle {
    fn around(bytes: ByteSet) -> Rectangle {
        if bytes == ByteSet::ALL {
            return Rectangle { low: u16::MAX, high: u16::MAX };
        }
        bytes.iter().fold(Rectangle::default(), |all, byte| {
            all.with(Rectangle { low: 1 << (byte & 15), high: 1 << (byte >> 4) })
        })
    }

    fn with(self, other: Rectangle) -> Rectangle {
        Rectangle { low: self.low | other.low, high: self.high | other.high }
    }

    fn chance(self, frequencies: &Frequencies) -> f64 {
        if self.low & self.high == u16::MAX {
            return 1.0;
        }
        let (mut sum, mut highs) = (0.0, self.high);
        while highs != 0 {
            let mut lows = self.low;
            while lows != 0 {
                sum += frequencies.of_byte((highs.trailing_zeros() * 16 + lows.trailing_zeros()) as u8);
                lows &= lows - 1;
            }
            highs &= highs - 1;
        }
        f64::min(sum, 1.0)
    }
}

fn probe(offset: usize, bytes: ByteSet, rectangles: impl Iterator<Item = Rectangle>) -> Probe {
    let first = bytes.iter().next().unwrap_or(0);
    let fold = bytes.iter().fold(0, |fold, byte| fold | (byte ^ first));
    let mut probe = Probe { offset, bytes, fold, byte: first | fold, low: [0; 16], high: [0; 16] };
    for (bit, rectangle) in rectangles.enumerate() {
        for nibble in 0..16 {
            probe.low[nibble] |= u8::from(rectangle.low >> nibble & 1 != 0) << (bit % BUCKETS);
            probe.high[nibble] |= u8::from(rectangle.high >> nibble & 1 != 0) << (bit % BUCKETS);
        }
    }
    probe
}

/// A set as rectangles: one for each pattern of low nibbles.
fn rectangles(bytes: ByteSet) -> impl Iterator<Item = Rectangle> {
    let mut rows = [0u16; 16];
    bytes.iter().for_each(|byte| rows[usize::from(byte >> 4)] |= 1 << (byte & 15));
    let is_new = move |&high: &usize| rows[high] != 0 && !rows[..high].contains(&rows[high]);
    (0..16).filter(is_new).map(move |first| Rectangle {
        low: rows[first],
        high: (0..16).fold(0, |high, row| high | u16::from(rows[row] == rows[first]) << row),
    })
}

impl Probes {
    /// Moves every probe one byte on, and adds one for `bytes` at the start, if it can.
    pub(super) fn test_previous(&mut self, bytes: ByteSet) -> bool {
        let shapes: Vec<Rectangle> =
            if self.bucketed { vec![Rectangle::around(bytes); BUCKETS] } else { rectangles(bytes).listed() };
        let is_useful = shapes.iter().any(|shape| shape.low & shape.high != u16::MAX);
        if is_useful {
            self.probes.iter_mut().for_each(|probe| probe.offset += 1);
            self.probes.push(probe(0, bytes, shapes.into_iter()));
        }
        is_useful
    }
}

/// Orders offsets greedily, given the chance that each bucket passes at each. Gives the chance of a hit after each.
fn order(chances: &[Vec<f64>]) -> Vec<(usize, f64)> {
    let (mut chosen, mut alive) = (Vec::<(usize, f64)>::new(), vec![1.0; chances.len()]);
    while chosen.len() < MOST_PROBES {
        // Bytes that are close together go together more often than chance would have them.
        let after = |offset: usize, bucket: usize| {
            let nearest = chosen.iter().map(|other| other.0.abs_diff(offset)).min();
            let chance = chances[bucket][offset];
            alive[bucket]
                * f64::min(
                    1.0,
                    chance + chance * (1.0 - chance) * nearest.map_or(0.0, |distance| 2.0 / distance as f64),
                )
        };
        let unused = (0..chances[0].len()).filter(|&offset| chosen.iter().all(|other| other.0 != offset));
        let totals = unused.map(|offset| (offset, (0..alive.len()).map(|bucket| after(offset, bucket)).sum::<f64>()));
        let Some(best) = totals.min_by(|one, other| one.1.total_cmp(&other.1)) else { break };
        if chosen.last().is_some_and(|last| best.1 > 0.9 * last.1 || last.1 < 1e-7 && chosen.len() >= 4) {
            break;
        }
        alive = (0..alive.len()).map(|bucket| after(best.0, bucket)).listed();
        chosen.push(best);
    }
    chosen
}

/// The best number of eager probes, out of at most `most`.
fn candidate(
    probes: Vec<Probe>,
    order: &[(usize, f64)],
    most: usize,
    exact: bool,
    bucketed: bool,
) -> Option<Candidate> {
    // The bytes of a letter outside ASCII come together, so each rules out less than it seems to.
    let is_wide =
        probes.iter().filter(|probe| !(probe.bytes & ByteSet::range(0xC2, 0xDF)).is_empty() && probe.bytes.len() < 16);
    let hits = f64::min(1.0, order.last()?.1 * if is_wide.count() > 1 { 3.0 } else { 1.0 });
    let cost = |eager: usize| {
        let each = if exact { cost::EXACT_PROBE } else { cost::SET_PROBE };
        let rest = (order.len() - eager) as f64 * cost::LATER_PROBE;
        // The guess at frequencies can be far off, and too few probes cost more than too many.
        let passing = 64.0 * order[eager - 1].1 * 3.0;
        eager as f64 * each + passing.min(1.0) * rest + passing.min(0.5) * cost::CONFIRM / 64.0
    };
    let eager = (1..=most.min(order.len())).min_by(|&one, &other| cost(one).total_cmp(&cost(other)))?;
    let reach = order.iter().map(|probe| probe.0 + 1).max()?;
    Some(Candidate { test: Test::Probes(Probes { probes, eager, exact, bucketed }), reach, cost: cost(eager), hits })
}

/// The fingerprints worth comparing, within the first `len` bytes of the factor.
pub(super) fn candidates(factor: &Factor, len: usize, frequencies: &Frequencies) -> Vec<Candidate> {
    let shortest = factor.strings.iter().map(Vec::len).min().unwrap_or(0);
    let mut union = vec![ByteSet::ALL; len];
    union[..shortest.min(len)].fill(ByteSet::EMPTY);
    for string in &factor.strings {
        union.iter_mut().zip(string).for_each(|(all, column)| *all |= column.bytes);
    }
    let mut chosen = order(&[union.iter().take(WINDOW).map(|&bytes| frequencies.chance(bytes)).listed()]);
    // Text that nearly matches mostly goes wrong at the end, however rare the bytes before that are.
    let last = union.iter().rposition(|&bytes| frequencies.chance(bytes) < 0.9);
    // Or it has the first word, and something else after it.
    let gap = union.iter().take(WINDOW).position(|&bytes| bytes == ByteSet::single(b' '));
    // Or it has a literal, and something else where a class follows that. Or it has only the rarer of two words.
    let class =
        (1..union.len().min(WINDOW)).find(|&at| union[at - 1].len() <= 2 && (3..128).contains(&union[at].len()));
    let first = union.first().filter(|bytes| bytes.len() <= 2).map(|_| 0);
    for offset in [last, gap, class, first].into_iter().flatten() {
        if let Some(&(_, hits)) = chosen.last().filter(|_| chosen.iter().all(|probe| probe.0 != offset)) {
            chosen.push((offset, hits));
        }
    }
    let probes: Vec<Probe> =
        chosen.iter().map(|&(offset, _)| probe(offset, union[offset], rectangles(union[offset]))).listed();
    let exact = probes.iter().take_while(|probe| probe.bytes.len() == 1 << probe.fold.count_ones()).count();
    let mut candidates = Vec::from_iter(candidate(probes.clone(), &chosen, exact.min(3), true, false));
    candidates.extend(candidate(probes, &chosen, 3, false, false));
    if factor.strings.len() == 1 || factor.strings.len() > 8 * MOST_STRINGS {
        return candidates;
    }
    let around = |string: &Vec<Column>| {
        let column = |offset: usize| string.get(offset).map_or(ByteSet::ALL, |column| column.bytes);
        (0..len.min(16)).map(|offset| Rectangle::around(column(offset))).listed()
    };
    let strings: Vec<Vec<Rectangle>> = factor.strings.iter().map(around).listed();
    // Short windows merge strings that differ only later; long ones offer rarer bytes.
    let mut windows = [4, 7, 16].map(|window| len.min(window)).to_vec();
    windows.dedup();
    candidates.extend(windows.into_iter().filter_map(|window| bucketed(&strings, &union[..window], frequencies)));
    candidates
}

fn bucketed(strings: &[Vec<Rectangle>], union: &[ByteSet], frequencies: &Frequencies) -> Option<Candidate> {
    let strings = order::distinct(strings.iter().map(|string| &string[..union.len()]).listed());
    if strings.len() > MOST_STRINGS {
        return None;
    }
    // Only a few probes see all the text, so a bucket is judged by its rarest offsets.
    let chance = |bucket: &[Rectangle]| {
        let mut rarest = [1.0; 4];
        for rectangle in bucket {
            let mut chance = rectangle.chance(frequencies);
            for slot in &mut rarest {
                (*slot, chance) = (chance.min(*slot), chance.max(*slot));
            }
        }
        rarest.iter().product::<f64>()
    };
    let mut weighed: Vec<(f64, &[Rectangle])> = strings.into_iter().map(|string| (chance(string), string)).listed();
    order::sort_by(&mut weighed, &|one, other| other.0.total_cmp(&one.0));
    let mut buckets = vec![(0.0, vec![Rectangle::default(); union.len()]); BUCKETS.min(weighed.len())];
    for (_, string) in weighed {
        let grown = buckets.iter().enumerate().map(|(index, (before, bucket))| {
            let bucket: Vec<Rectangle> = bucket.iter().zip(string).map(|(all, &one)| all.with(one)).listed();
            let after = chance(&bucket);
            (after - before, index, (after, bucket))
        });
        let (_, index, bucket) = grown.min_by(|one, other| one.0.total_cmp(&other.0))?;
        buckets[index] = bucket;
    }
    let chances =
        |(_, bucket): &(f64, Vec<Rectangle>)| bucket.iter().map(|rectangle| rectangle.chance(frequencies)).listed();
    let chosen = order(&buckets.iter().map(chances).listed());
    let probes =
        chosen.iter().map(|&(offset, _)| probe(offset, union[offset], buckets.iter().map(|bucket| bucket.1[offset])));
    candidate(probes.listed(), &chosen, 4, false, true)
}
