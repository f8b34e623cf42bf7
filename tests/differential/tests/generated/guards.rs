//! No search reads outside its haystack, whatever its length and whatever is in the tables.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rekiln::__v1 as rt;
use rekiln_differential::{FIXED, SETS};
use rekiln_tests::{compare::streamed, rng::Rng, subject::Subject, texts::Texts};

/// At least a page on every system.
const PAGE: usize = 1 << 16;

/// Memory between two pages that cannot be read. It is never freed.
struct Fenced(&'static mut [u8]);

impl Fenced {
    fn new() -> Fenced {
        // SAFETY: the mapping is new, and the slice is the part of it that was made readable and writable.
        unsafe {
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            let all = libc::mmap(std::ptr::null_mut(), 3 * PAGE, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(all, libc::MAP_FAILED);
            assert_eq!(libc::mprotect(all.add(PAGE), PAGE, libc::PROT_READ | libc::PROT_WRITE), 0);
            Fenced(std::slice::from_raw_parts_mut(all.add(PAGE).cast(), PAGE))
        }
    }

    /// What `search` gives on `text` against the lower page, and against the upper.
    fn both<T>(&mut self, text: &[u8], search: impl Fn(&[u8]) -> T) -> [T; 2] {
        [0, PAGE - text.len()].map(|start| {
            let h = &mut self.0[start..start + text.len()];
            h.copy_from_slice(text);
            search(h)
        })
    }

    /// Searches a text of each length from 0 to 130. The copy on the heap is for valgrind.
    fn every_length<T: PartialEq>(&mut self, patterns: &[&str], bytes: bool, search: impl Fn(&[u8]) -> T) {
        let long = Texts::new(patterns, bytes, 0).long(400);
        for len in 0..=130 {
            let mut text: Box<[u8]> = long[len..2 * len].into();
            while let (false, Err(error)) = (bytes, std::str::from_utf8(&text)) {
                text[error.valid_up_to()] = b'a';
            }
            let wanted = search(&text);
            assert!(self.both(&text, &search).iter().all(|got| *got == wanted), "{patterns:?} on {len} bytes");
        }
    }
}

#[test]
fn haystacks_of_every_length_between_guard_pages() {
    let mut fenced = Fenced::new();
    for regex in FIXED.iter().map(|case| case.builds[0].built) {
        let search =
            |h: &[u8]| (regex.is_match_at(h, 0), regex.find_all(h), regex.captures_at(h, 0), streamed(regex, &[h]));
        fenced.every_length(&[regex.pattern()], regex.takes_bytes(), search);
    }
    for set in SETS[..14].iter().map(|build| build.built) {
        fenced.every_length(set.patterns(), set.takes_bytes(), |h| set.which_at(h, 0));
    }
}

fn noise<const N: usize>(rng: &mut Rng) -> [u8; N] {
    let sparse = rng.one_in(2);
    std::array::from_fn(|_| if sparse && !rng.one_in(8) { 0 } else { rng.word() as u8 })
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn bad_filter(rng: &mut Rng) -> rt::Filter {
    let probe = |rng: &mut Rng| {
        let [fold, byte] = noise(rng);
        rt::Probe { offset: rng.skewed(255) as u8, fold, byte, low: noise(rng), high: noise(rng) }
    };
    let test = match rng.upto(7) {
        0 => rt::Test::Run(rt::ByteSet(noise(rng))),
        1 => rt::Test::Pairs(leak(noise(rng))),
        2 => rt::Test::Prefixes(rt::Prefixes { mask: rng.word(), table: &leak(noise::<40>(rng))[..rng.upto(40)] }),
        _ => {
            let probes = Vec::from_iter((0..rng.upto(6)).map(|_| probe(rng))).leak();
            rt::Test::Probes(rt::Probes::new(rng.upto(6) as u8, rng.one_in(2), rng.one_in(2), probes))
        }
    };
    let before = [rt::Stretch { bytes: Some(rt::ByteSet(noise(rng))), most: rng.skewed(500) as u32 }];
    rt::Filter { test, reach: rng.skewed(255) as u8, least_before: rng.skewed(200) as u32, before: leak(before) }
}

/// The NFA of these programs matches nothing, so a search that ends without a panic has found nothing.
#[test]
fn bad_filters_read_nothing_outside_the_haystack() {
    let (mut fenced, rng, mut answered) = (Fenced::new(), &mut Rng(0), 0);
    for _ in 0..300 {
        let regex =
            rt::BytesRegex::__new(leak(rt::Program { filter: Some(leak(bad_filter(rng))), ..rt::Program::EMPTY }));
        for len in [rng.upto(40), rng.upto(130), rng.upto(400)] {
            let search = |h: &[u8]| catch_unwind(AssertUnwindSafe(|| regex.ends(h))).ok();
            for ends in fenced.both(&noise::<400>(rng)[..len], search).into_iter().flatten() {
                assert_eq!(ends, []);
                answered += 1;
            }
        }
    }
    assert!(answered > 900, "most of the searches reach the kernels");
}

#[test]
fn bad_spans_and_offsets_panic() {
    static SPLITS: rt::Program = rt::Program {
        utf8: true,
        whole: Some(|h, _, _| rt::Attempt { end: h.len() % 3 * 2 + 1, reach: 0 }),
        ..rt::Program::EMPTY
    };
    for text in ["☃", "é"] {
        assert!(catch_unwind(|| rt::Regex::__new(&SPLITS).find(text).map(|found| found.as_str())).is_err(), "{text}");
    }
    let (mut fenced, all) = (Fenced::new(), rt::ByteSet([0xFF; 32]));
    assert!(fenced.both(&[0; 15], |h| catch_unwind(|| rt::fits::<16>(h, &[[0; 32]]))).iter().all(Result::is_err));
    for (len, at) in [(0, 1), (15, 16), (16, 17), (100, 200), (100, usize::MAX)] {
        let skipped = fenced.both(&vec![0; len], |h| {
            catch_unwind(|| rt::skip_run(h, at, true, [(0, 255)], &all, || rt::short_tail(h))).ok()
        });
        assert!(skipped.into_iter().flatten().all(|end| end == at), "from {at} in {len} bytes");
    }
}
