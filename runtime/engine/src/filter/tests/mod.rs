//! Each filter on each back end that this processor has, against a plain loop, between guard pages.

/// A test whose body runs once for each back end.
macro_rules! sweep {
    ($name:ident, |$v:ident| $body:expr) => {
        #[test]
        fn $name() {
            #[derive(Clone, Copy)]
            struct Sweep;
            impl Kernel for Sweep {
                type Output = ();
                fn run<V: Vector>(self, $v: V) {
                    std::println!("on {}", core::any::type_name::<V>());
                    $body
                }
            }
            on_each_back_end(Sweep);
        }
    };
}

mod probes;
mod texts;

use std::vec::Vec;

use self::texts::{Dice, on_every_length};
use super::{
    Chars, Hits, Prefixes,
    byte_set::{ByteSet, Classify, Skip, SkipBack},
    chars::FindChars,
    inline::{fits, short_tail, skip_pairs, skip_run, tail},
    pairs::{FindPairs, PAIRS},
    prefixes::prefix_hash,
    run::FindRun,
};
use crate::vector::{Kernel, Vector, on_each_back_end};

/// All the offsets before `end` that `find` reports, when called again and again.
fn offsets(from: usize, end: usize, find: impl Fn(usize) -> Hits) -> Vec<usize> {
    let calls = core::iter::successors(Some(find(from)), |hits| Some(find(hits.next)));
    let found = calls.take_while(|hits| hits.mask != 0 && hits.base < end);
    found
        .flat_map(|hits| crate::words::ones(hits.mask).map(move |bit| hits.base + bit))
        .filter(|&at| at < end)
        .collect()
}

sweep!(padded_loads_give_zeros_past_the_end, |v| {
    on_every_length(|h, from, dice| {
        let at = from + dice.below(2) * dice.below(80);
        let wanted = Vec::from_iter((at..at + V::LANES).map(|at| h.get(at).copied().unwrap_or(0)));
        let mut got = [0; 64];
        v.store(v.load_padded(h, at), &mut got);
        assert_eq!(got[..V::LANES], wanted, "{h:?} at {at}");
        let rest = &h[from..];
        if let Some((window, width)) = v.window(h, rest.len()).filter(|_| !rest.is_empty()) {
            assert!(width <= rest.len() && (width == V::LANES || 2 * width >= rest.len()));
            let last = &rest[rest.len() - width..];
            // SAFETY: the window's lanes are the end of `h`.
            v.store(v.clip(window, unsafe { v.read_window(window, last.as_ptr()) }), &mut got);
            assert!(got[..width] == *last && got[width..].iter().all(|&byte| byte == 0), "{h:?} from {from}");
        }
    });
});

sweep!(runs_are_skipped_both_ways, |v| {
    on_every_length(|h, from, dice| {
        let (members, set) = dice.set();
        let ahead = h[from..].iter().take_while(|byte| members.contains(byte)).count();
        let got = [v.call::<Skip>(&set, h, from, 0), set.skip_in(v, h, from)];
        assert_eq!(got, [from + ahead; 2], "{h:?} from {from}");
        let behind = h[from..].iter().rev().take_while(|byte| members.contains(byte)).count();
        let got = [v.call::<SkipBack>(&set, h, from, 0), set.skip_back_in(v, h, from)];
        assert_eq!(got, [h.len() - behind; 2], "{h:?} to {from}");
    });
});

sweep!(masks_have_a_bit_for_each_byte, |v| {
    on_every_length(|h, from, dice| {
        let (members, set) = dice.set();
        let mask = |test: &dyn Fn(u8) -> bool| {
            h[from..].iter().take(64).rev().fold(0, |mask, &byte| mask << 1 | u64::from(test(byte)))
        };
        let wanted = [mask(&|byte| members.contains(&byte)), mask(&|byte| byte >= 0x80), mask(&|byte| byte >> 6 == 2)];
        let got = [v.call::<Classify>(&set, h, from, 0), set.masks_in(v, h, from)];
        assert_eq!(got.map(|got| [got.members, got.high, got.tails]), [wanted; 2], "{h:?} from {from}");
    });
});

sweep!(runs_of_a_length_are_found, |v| {
    on_every_length(|h, from, dice| {
        let ((members, set), len) = (dice.set(), 1 + dice.below(40));
        let is_run = |&at: &usize| h.get(at..at + len).is_some_and(|run| run.iter().all(|byte| members.contains(byte)));
        let wanted = Vec::from_iter((from..h.len()).filter(is_run));
        assert_eq!(offsets(from, usize::MAX, |at| v.call::<FindRun>(&set, h, at, len)), wanted, "{len} in {h:?}");
    });
});

sweep!(characters_of_two_bytes_are_found, |v| {
    let set = texts::set_of;
    // The class has `a` and `À`, which is C3 80, and no character that starts with C2.
    let chars =
        Chars { bytes: set(b"a"), leads: set(&[0xC3]), pairs: Vec::from([set(&[0xC2]), set(&[0xC3, 0x80])]).leak() };
    on_every_length(|h, from, _| {
        let wanted = Vec::from_iter((from..h.len()).filter(|&at| matches!(h[at..], [b'a', ..] | [0xC3, 0x80, ..])));
        assert_eq!(offsets(from, usize::MAX, |at| v.call::<FindChars>(&chars, h, at, 0)), wanted, "{h:?}");
    });
});

sweep!(pairs_find_what_no_bucket_rules_out, |v| {
    let (dice, mut found) = (&mut Dice(2), 0);
    let table: [u8; 8 * PAIRS] = core::array::from_fn(|_| (dice.below(256) & dice.below(256)) as u8);
    on_every_length(|h, from, _| {
        let byte = |at: usize| usize::from(h.get(at).copied().unwrap_or(0));
        let ruled_out = |at: usize, t: usize| table[8 * (byte(at + t) & 0x7F ^ (byte(at + t + 1) & 0x3F) << 6) + 7 - t];
        let wanted =
            Vec::from_iter((from..h.len()).filter(|&at| (0..8).fold(0, |all, t| all | ruled_out(at, t)) != 0xFF));
        assert_eq!(offsets(from, h.len(), |at| v.call::<FindPairs>(&table, h, at, 1)), wanted, "{h:?} from {from}");
        let least = dice.below(20);
        let hits = offsets(from, h.len(), |at| v.call::<FindPairs>(&table, h, at, least));
        let leaves_enough = |&&at: &&usize| at + least <= h.len();
        assert!(hits.iter().filter(leaves_enough).eq(wanted.iter().filter(leaves_enough)), "{h:?} leaving {least}");
        found += wanted.len();
    });
    assert!(found > 1000);
});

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
        assert_eq!(offsets(from, usize::MAX, |at| test.find(h, at)), wanted, "{h:?}");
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

/// Without this, a build for one back end could pass its tests on another.
#[test]
fn the_build_gets_its_back_end() {
    struct Name;
    impl Kernel for Name {
        type Output = &'static str;
        fn run<V: Vector>(self, _: V) -> &'static str {
            core::any::type_name::<V>()
        }
    }
    let wanted: &[&str] = match () {
        _ if cfg!(rekiln_portable) => &["Scalar"],
        _ if cfg!(all(target_arch = "x86_64", rekiln_narrow)) => &["Sse<true>"],
        _ if cfg!(target_arch = "x86_64") => &["Avx2", "Sse<false>"],
        _ if cfg!(target_arch = "aarch64") => &["Neon"],
        _ if cfg!(all(target_arch = "wasm32", target_feature = "simd128")) => &["Simd128"],
        _ => &["Scalar"],
    };
    let name = crate::vector::dispatch(Name);
    assert!(wanted.iter().any(|wanted| name.ends_with(wanted)), "{name}");
}
