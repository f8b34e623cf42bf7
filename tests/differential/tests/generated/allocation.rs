//! Everyday patterns search and capture without a heap.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use rekiln::{Regex, captures, regex, regex_set};
use rekiln_tests::{patterns, rng::Rng};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });
thread_local!(static BYTES: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        BYTES.set(BYTES.get() + layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

static EVERYDAY: &[(&Regex, &str)] = &[
    (regex!(r"^(?<hour>\d\d):(?<minute>\d\d)(?::(\d\d))?$"), "06:45:10"),
    (regex!(r"(?i)^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$"), "0F8FAD5B-d9cb-469f-a165-70867728950e"),
    (regex!(r"([\w.%+]+)@(\w[\w-]*(?:\.\w+)+)"), "write to töpfer.x@kiln.example today"),
    (regex!(r"\b(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})\b"), "from 192.0.2.17 to 192.0.2.200"),
    (regex!(r"^(\d+)\.(\d+)(?:\.(\d+))?(?:-([\w.]+))?$"), "10.4.2-rc.1"),
    (regex!(r"^([a-z]+)://([^/?#]*)([^?#]*)(?:\?([^#]*))?(?:#(.*))?"), "https://kiln.example/a/b?cone=6#top"),
    (regex!(r#"^(\S+) \S+ \S+ \[(.*?)\] "([A-Z]+) (.*?)" (\d+) (\d+)"#), r#"h - - [9/Mar] "GET / HTTP/1.1" 200 51"#),
    (regex!(r"^ *([\w.]+) *[:=] *(.*?) *(?:;.*)?$"), " peak.heat = 1240 C ; at noon"),
    (regex!(r"^[_\p{XID_Start}]\p{XID_Continue}*$"), "温度_1"),
    (regex!(r"[-+]?(\d*\.)?\d+([eE][-+]?\d+)?"), "x = -1.5e3, y = .25"),
    (regex!(r"\s+"), "a  b\u{2003}c"),
    (regex!(r"\b(\p{Lu}\w*) (\p{Lu}\w*)"), "река Белая Холуница"),
];

#[test]
fn everyday_patterns_never_allocate() {
    assert_eq!(allocations(|| drop(std::hint::black_box(Box::new(1)))), 1, "the counter counts");
    for &(regex, text) in EVERYDAY {
        let long = format!("{text} ").repeat(200);
        let count = allocations(|| {
            assert!(regex.is_match(text) && regex.shortest_match(text).is_some());
            assert_eq!(regex.captures(text).unwrap().get(0), regex.find(text));
            assert!(regex.captures_read(&mut regex.capture_locations(), text).is_some());
            assert_eq!(regex.captures_iter(&long).count(), regex.find_iter(&long).count());
            assert_eq!(regex.split(&long).count(), regex.find_iter(&long).count() + 1);
            let (mut stream, mut ends) = (regex.stream(), 0);
            long.as_bytes().chunks(100).for_each(|chunk| stream.feed(chunk, |_| ends += 1));
            stream.finish(|_| ends += 1);
            assert_eq!(regex.match_ends(&long).count(), ends);
        });
        assert_eq!(count, 0, "{regex}");
    }
}

#[test]
fn sets_and_typed_captures_never_allocate() {
    let count = allocations(|| {
        let set = regex_set!([r"^GET\b", r"\d+", r"(?i)error"]);
        assert_eq!((set.matches("GET 5").iter().count(), set.find_iter("Error 7").count()), (2, 2));
        assert_eq!(captures!(r"(\w+)=(\d+)?", "cone=6"), Some(("cone", Some("6"))));
    });
    assert_eq!(count, 0);
}

/// Unchecked, the lazy DFAs of these patterns would build a state for nearly every byte.
#[test]
fn lazy_dfas_give_up_when_they_take_too_many_states() {
    let h = patterns::word(&mut Rng(1), &("ab".repeat(200) + "cz"), 200_000);
    for ours in [regex!("a[ab]{20}c|x.*y|z|w"), regex!("[ab]*a[ab]{20}c|x.*y|z|w")] {
        let wanted = Vec::from_iter(regex::Regex::new(ours.as_str()).unwrap().find_iter(&h).map(|found| found.range()));
        let before = BYTES.get();
        assert!(ours.find_iter(&h).map(|found| found.range()).eq(wanted));
        // A state takes about 100 bytes, and growing a vector allocates twice what it holds.
        let bytes = BYTES.get() - before;
        assert!((10_000..40 * h.len()).contains(&bytes), "{bytes}");
    }
}
