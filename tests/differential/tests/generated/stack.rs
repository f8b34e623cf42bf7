//! The stack that a search needs does not grow with the haystack, even in a debug build.

use rekiln_differential::fixed;

fn one_long_match(len: usize) {
    let builds = fixed("<([a-z]*)([a-y]?)>");
    assert_eq!(builds.len(), 9, "every engine takes the pattern");
    for build in builds {
        let search = move || {
            let h = format!("<{}>", "a".repeat(len - 2)).into_bytes();
            let groups = [(0, len), (1, len - 1), (len - 1, len - 1)].map(Some).to_vec();
            assert_eq!(build.built.captures_at(&h, 0), Some(groups));
            assert!(build.built.is_match_at(&h, 0));
        };
        std::thread::Builder::new()
            .name(build.mode.into())
            .stack_size(256 << 10)
            .spawn(search)
            .unwrap()
            .join()
            .unwrap();
    }
}

/// A frame for each byte would need many times the stack, and so would one for every eight.
#[test]
fn a_long_match_on_a_small_stack() {
    one_long_match(300_000);
}

/// Each round of the loop is a call, until the interpreter takes over.
#[test]
fn a_loop_of_functions_on_a_small_stack() {
    let search = || {
        for build in fixed(r"^(\w{1,30}) (.*)=((?:\w+,)*)") {
            for rounds in (0..300).chain([100_000]) {
                let h = format!("k v={}", "a,".repeat(rounds)).into_bytes();
                let groups = [(0, h.len()), (0, 1), (2, 3), (4, h.len())].map(Some).to_vec();
                assert_eq!(build.built.captures_at(&h, 0), Some(groups));
            }
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(search).unwrap().join().unwrap();
}

#[test]
#[ignore = "takes minutes in a debug build"]
fn a_match_of_ten_megabytes_on_a_small_stack() {
    one_long_match(10_000_000);
}
