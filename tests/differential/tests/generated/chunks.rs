//! Streams and summaries on input that is not what they expect.

use rekiln::SummaryError;
use rekiln_differential::{FIXED, RANDOM, SMALL, fixed};
use rekiln_tests::{
    compare::{chunked, reseal, shrinking, streamed},
    oracle::Oracle,
    texts::Texts,
};

#[test]
fn text_patterns_on_bytes_that_are_not_utf8() {
    for case in [SMALL, RANDOM, FIXED].concat().into_iter().filter(|case| !case.source().1) {
        let pattern = case.source().0;
        let (mut texts, oracle) = (Texts::new(&[pattern], true, 0), Oracle::new(&[pattern], false));
        for h in [texts.short(), texts.short(), texts.short(), texts.long(100)] {
            let outcome = shrinking(&h, true, |h, rng| {
                let ends = oracle.ends(h, 0).into_iter().map(|(end, _)| end).collect();
                let each = |build: &rekiln_differential::Build| {
                    chunked(build.built, h, &ends, rng).map_err(|error| format!("{}: {error}", build.mode))
                };
                case.builds.iter().try_for_each(each)
            });
            outcome.unwrap_or_else(|error| panic!("{pattern:.300}\n  {error}"));
        }
    }
}

#[test]
fn a_stray_continuation_byte_hides_no_end() {
    let regex = fixed("[а-я]*")[0].built;
    assert_eq!(streamed(regex, &[b"\xD1\x8F\x80"]), [0, 2, 3]);
    assert_eq!(streamed(regex, &[b"\xD1", b"\x8F", b"\x80"]), [0, 2, 3]);
}

#[test]
fn damaged_and_foreign_summaries_are_refused() {
    let other = fixed("(?i)Sherlock")[0].built;
    for build in fixed(r"\b\w+ing\b") {
        for chunk in ["", "firin", "g the kiln, then waiting for it to cool; glazin"] {
            let bytes = build.built.summarize(chunk.as_bytes()).to_bytes();
            let refusal = |bytes: &[u8]| build.built.summary_from_bytes(bytes).err();
            assert_eq!(refusal(&bytes), None);
            assert_eq!(other.summary_from_bytes(&bytes).err(), Some(SummaryError::OtherPattern));
            assert_eq!(refusal(&[&bytes[..], &[0]].concat()), Some(SummaryError::Damaged));
            for at in 0..bytes.len() {
                assert_eq!(refusal(&bytes[..at]), Some(SummaryError::Damaged));
                let mut changed = bytes.clone();
                changed[at] ^= 1 << (at % 8);
                assert_eq!(refusal(&changed), Some(SummaryError::Damaged));
                // With a right checksum the change may pass, but then the summary is one that can be used.
                reseal(&mut changed);
                if let Ok(read) = build.built.summary_from_bytes(&changed) {
                    let joined = read.then(&read).then(&build.built.summarize(b" ailing "));
                    assert!(joined.is_match(), "{} with byte {at} changed", build.mode);
                }
            }
        }
    }
}

#[test]
fn a_summary_does_not_grow_with_its_chunk() {
    for build in fixed("a[ab]{9}c") {
        let size = |repeats| build.built.summarize("abbab".repeat(repeats).as_bytes()).to_bytes().len();
        assert_eq!(size(20), size(4000), "{}", build.mode);
    }
}

#[test]
#[ignore = "feeds 5 GB; use --release"]
#[cfg(target_os = "linux")]
fn five_gigabytes_in_ten_megabytes() {
    let block = format!("{}firing ", " kiln".repeat(20_000));
    let (blocks, mut seen) = (5_000_000_000_u64.div_ceil(block.len() as u64), 0);
    let mut on_end = |end| {
        seen += 1;
        assert_eq!(end, seen * block.len() as u64 - 1);
    };
    let mut stream = fixed(r"\b\w+ing\b")[0].built.stream();
    for index in 0..blocks {
        let (first, second) = block.as_bytes().split_at(block.len() - index as usize % 9);
        stream.feed(first, &mut on_end);
        stream.feed(second, &mut on_end);
    }
    stream.finish(&mut on_end);
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak: u64 = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap();
    println!("{seen} ends in {} bytes, with at most {peak} kB resident", blocks * block.len() as u64);
    assert!(seen == blocks && peak < 10_000);
}
