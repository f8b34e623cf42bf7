//! Each kernel, in the best version that this processor runs and in the portable one, against a plain loop.

extern crate std;

use std::{boxed::Box, vec::Vec};

use super::{
    byte_set::ByteSet,
    filter::{
        BUCKETS, FOLDED, Filter, Hits, LINE, PAIRS, Prefixes, Probe, Probes, SETS, Test, pair_index, prefix_hash,
    },
    inline::{fits, short_tail, skip_pairs, skip_run, tail},
    kernel, portable,
};

/// What the texts are made of. Few bytes, so that tests often pass, from both halves of the table.
const BYTES: [u8; 8] = [b'a', b'A', b'b', b' ', 0, 0x80, 0xC3, 0xFF];

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn byte(&mut self) -> u8 {
        BYTES[self.below(BYTES.len())]
    }

    /// Some of `BYTES`, as a list and as a set.
    fn set(&mut self) -> (Vec<u8>, ByteSet) {
        let (members, mut set) = (Vec::from_iter((0..1 + self.below(12)).map(|_| self.byte())), [0; 32]);
        members
            .iter()
            .for_each(|&byte| set[usize::from(byte >> 7) * 16 + usize::from(byte & 15)] |= 1 << (byte >> 4 & 7));
        (members, ByteSet(set))
    }
}

/// Runs `check` on texts of every length from 0 to 130, from even mixtures to long runs of one byte. Each has a block
/// of the heap to itself, so that valgrind sees a read past either end.
fn on_every_length(mut check: impl FnMut(&[u8], usize, &mut Dice)) {
    let dice = &mut Dice(1);
    for len in (0..=130).chain([200, 300, 700, 1500]) {
        for rarity in [1, 1, 2, 4, 8, 30, 100, 1000] {
            let usual = dice.byte();
            let h: Box<[u8]> = (0..len).map(|_| if dice.below(rarity) == 0 { dice.byte() } else { usual }).collect();
            for from in [0, dice.below(len + 1), len - dice.below(len.min(33) + 1)] {
                check(&h, from, dice);
            }
        }
    }
}

/// The results of a kernel in both versions.
macro_rules! both {
    ($name:ident($($argument:expr),*)) => { [kernel!($name($($argument),*)), portable::$name($($argument),*)] };
}

/// All the offsets before `end` that each version reports, when called again and again.
fn offsets(from: usize, end: usize, find: impl Fn(usize) -> [Hits; 2]) -> [Vec<usize>; 2] {
    [0, 1].map(|version| {
        let calls = core::iter::successors(Some(find(from)[version]), |hits| Some(find(hits.next)[version]));
        let found = calls.take_while(|hits| hits.mask != 0 && hits.base < end);
        found.flat_map(|hits| crate::ones(hits.mask).map(move |bit| hits.base + bit)).filter(|&at| at < end).collect()
    })
}

#[test]
fn runs_are_skipped_both_ways() {
    on_every_length(|h, from, dice| {
        let (members, set) = dice.set();
        let ahead = h[from..].iter().take_while(|byte| members.contains(byte)).count();
        assert_eq!(both!(skip(&set, h, from)), [from + ahead; 2], "{h:?} from {from}");
        let behind = h[from..].iter().rev().take_while(|byte| members.contains(byte)).count();
        assert_eq!(both!(skip_back(&set, h, from)), [h.len() - behind; 2], "{h:?} to {from}");
    });
}

#[test]
fn masks_have_a_bit_for_each_byte() {
    on_every_length(|h, from, dice| {
        let (members, set) = dice.set();
        let mask = |test: &dyn Fn(u8) -> bool| {
            h[from..].iter().take(64).rev().fold(0, |mask, &byte| mask << 1 | u64::from(test(byte)))
        };
        let wanted = [mask(&|byte| members.contains(&byte)), mask(&|byte| byte >= 0x80), mask(&|byte| byte >> 6 == 2)];
        assert_eq!(
            both!(masks(&set, h, from)).map(|got| [got.members, got.high, got.tails]),
            [wanted; 2],
            "{h:?} from {from}"
        );
    });
}

#[test]
fn runs_of_a_length_are_found() {
    on_every_length(|h, from, dice| {
        let ((members, set), len) = (dice.set(), 1 + dice.below(40));
        let is_run = |&at: &usize| h.get(at..at + len).is_some_and(|run| run.iter().all(|byte| members.contains(byte)));
        let wanted = Vec::from_iter((from..h.len()).filter(is_run));
        assert_eq!(
            offsets(from, usize::MAX, |at| both!(find_run(&set, len, h, at))),
            [&wanted[..]; 2],
            "{len} in {h:?}"
        );
    });
}

fn random_probe(dice: &mut Dice, reach: usize, exact: bool) -> Probe {
    let (offset, fold) = (dice.below(reach) as u8, [0, 0x20][dice.below(2)]);
    let mut probe = Probe { offset, fold, byte: dice.byte() | fold, low: [0; 16], high: [0; 16] };
    let passing: Vec<(u8, u8)> = match exact {
        true => [(probe.byte, 1), (probe.byte & !fold, 1)].into(),
        false => (0..8).map(|_| (dice.byte(), 1 << [0, 1, 7][dice.below(3)])).collect(),
    };
    for (byte, bit) in passing {
        probe.low[usize::from(byte & 15)] |= bit;
        probe.high[usize::from(byte >> 4)] |= bit;
    }
    probe
}

#[test]
fn probes_of_each_kind_find_what_passes_them() {
    let mut found = 0;
    on_every_length(|h, from, dice| {
        let ((exact, bucketed), reach) =
            ([(true, false), (false, false), (false, true)][dice.below(3)], 1 + dice.below(32));
        let eager = 1 + dice.below(4);
        let probes =
            Vec::from_iter((0..eager + dice.below(3)).map(|index| random_probe(dice, reach, exact && index < eager)));
        let test = Probes::new(eager as u8, exact, bucketed, probes.leak());
        let passes = |&at: &usize| {
            let mut bits = test.probes.iter().map(|probe| {
                let byte = usize::from(h[at + usize::from(probe.offset)]);
                probe.low[byte % 16] & probe.high[byte / 16]
            });
            if bucketed { bits.fold(0xFF, |all, bits| all & bits) != 0 } else { bits.all(|bits| bits != 0) }
        };
        let wanted = Vec::from_iter((from..(h.len() + 1).saturating_sub(reach)).filter(passes));
        let filter = Filter { test: Test::Probes(Probes { ..test }), reach: reach as u8, least_before: 0, before: &[] };
        let plain = match (exact, bucketed) {
            (true, _) => portable::probe::<1, FOLDED>,
            (_, false) => portable::probe::<1, SETS>,
            (_, true) => portable::probe::<1, BUCKETS>,
        };
        let find = |at| [filter.first_hits(h, at), plain(test.probes, reach, h, at)];
        assert_eq!(offsets(from, usize::MAX, find), [&wanted[..]; 2], "{test:?} on {h:?}");
        if h.len() <= LINE {
            let (least, judged) = (1 + dice.below(reach), (h.len() + 1).saturating_sub(reach));
            let find = |at| [filter.first_hits_leaving(least, h, at), plain(test.probes, least, h, at)];
            assert_eq!(offsets(from, judged, find), [&wanted[..]; 2], "{test:?} on {h:?} leaving {least}");
        }
        found += wanted.len();
    });
    assert!(found > 1000);
}

#[test]
fn pairs_find_what_no_bucket_rules_out() {
    let (dice, mut found) = (&mut Dice(2), 0);
    let table: [u8; 8 * PAIRS] = core::array::from_fn(|_| (dice.below(256) & dice.below(256)) as u8);
    on_every_length(|h, from, _| {
        let byte = |at: usize| h.get(at).copied().unwrap_or(0);
        let ruled_out = |at: usize, t: usize| table[8 * pair_index(byte(at + t), byte(at + t + 1)) + 7 - t];
        let wanted =
            Vec::from_iter((from..h.len()).filter(|&at| (0..8).fold(0, |all, t| all | ruled_out(at, t)) != 0xFF));
        assert_eq!(
            offsets(from, h.len(), |at| both!(find_pairs(&table, 1, h, at))),
            [&wanted[..]; 2],
            "{h:?} from {from}"
        );
        let least = dice.below(20);
        for hits in offsets(from, h.len(), |at| both!(find_pairs(&table, least, h, at))) {
            let leaves_enough = |&&at: &&usize| at + least <= h.len();
            assert!(hits.iter().filter(leaves_enough).eq(wanted.iter().filter(leaves_enough)), "{h:?} leaving {least}");
        }
        found += wanted.len();
    });
    assert!(found > 1000);
}

#[test]
fn prefixes_find_what_their_table_has() {
    let dice = &mut Dice(3);
    let test = Prefixes { mask: 0xFF_DFFF_FFFF, table: Vec::from_iter((0..64).map(|_| 1 << dice.below(8))).leak() };
    on_every_length(|h, from, _| {
        let hash = |at: usize| {
            let bytes = core::array::from_fn(|index| h.get(at + index).copied().unwrap_or(0));
            prefix_hash(u64::from_le_bytes(bytes) & test.mask, 9)
        };
        let wanted = Vec::from_iter((from..h.len()).filter(|&at| test.table[hash(at) / 8] == 1 << (hash(at) % 8)));
        assert_eq!(offsets(from, usize::MAX, |at| [portable::find_prefixes(&test, h, at); 2])[0], wanted, "{h:?}");
    });
}

#[test]
fn inline_tests_agree_with_their_ranges() {
    let ranges = [(b'a', b'b'), (0xC0, 0xFF)];
    let inside = |byte: u8| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte));
    // `a` and `b` are bit 6 of entries 1 and 2, and the bytes from 0xC0 are the top bits of the upper entries.
    let table: [u8; 32] =
        core::array::from_fn(|entry| [0, 0x40, 0x40].get(entry).map_or(0xF0 * (entry as u8 / 16), |&bits| bits));
    let bounds = ranges.map(|(low, high)| core::array::from_fn(|place| if place < 16 { low } else { high - low }));
    on_every_length(|h, from, _| {
        for (wanted, set) in [(true, ByteSet(table)), (false, ByteSet(table.map(|bits| !bits)))] {
            let run = h[from..].iter().take_while(|&&byte| inside(byte) == wanted).count();
            assert_eq!(skip_run(h, from, wanted, ranges, &set, || tail(h)), from + run, "{h:?} from {from}");
        }
        assert_eq!(short_tail(h)[16 - h.len().min(16)..], h[h.len().saturating_sub(16)..]);
        // A loop on all but `a` and blanks, which also takes an `a` that no `b` follows.
        let stop =
            skip_pairs(h, from, false, [&[(b'a', b'a'), (b' ', b' ')], &[(b'a', b'a')], &[(b'b', b'b')]], || tail(h));
        let must_stop = |at: usize| h[at] == b' ' || h[at] == b'a' && h.get(at + 1).is_none_or(|&next| next == b'b');
        assert!(
            !(from..stop).any(must_stop) && h.get(stop).is_none_or(|byte| b"a ".contains(byte)),
            "{h:?} from {from}"
        );
        if let Some(block) = h.get(from..from + 16) {
            let wanted = [8, 16].map(|len| block[..len].iter().all(|&byte| inside(byte)));
            assert_eq!([fits::<8>(&block[..8], &bounds), fits::<16>(block, &bounds)], wanted);
        }
    });
}
