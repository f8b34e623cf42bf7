//! A program with no `std` and no allocator, which links only if nothing in it asks for one.
#![cfg(target_os = "linux")]

use std::{fmt::Write, fs, path::Path, process::Command};

use rekiln_tests::{oracle::Oracle, subject::Search, texts::Texts};

const PROGRAM: &str = r#"
#![no_std]
#![no_main]

use core::{ffi::c_int, panic::PanicInfo};

use rekiln::{Regex, captures, regex, regex_set};

#[link(name = "c")]
extern "C" {
    fn write(file: c_int, bytes: *const u8, len: usize) -> isize;
    fn exit(code: c_int) -> !;
}

struct Stderr;

impl core::fmt::Write for Stderr {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        unsafe { write(2, text.as_ptr(), text.len()) };
        Ok(())
    }
}

#[panic_handler]
fn panic(panic: &PanicInfo) -> ! {
    let _ = core::fmt::write(&mut Stderr, format_args!("{}\n", panic));
    unsafe { exit(1) }
}

#[no_mangle]
extern "C" fn rust_eh_personality() {}

#[no_mangle]
extern "C" fn _Unwind_Resume() {}

/// `groups` has those of each match in turn.
fn check(regex: &Regex, text: &str, groups: &[Option<(usize, usize)>], ends: &[usize]) {
    let found = regex.captures_iter(text).flat_map(|all| (0..all.len()).map(move |group| all.get(group)));
    assert!(found.map(|m| m.map(|m| (m.start(), m.end()))).eq(groups.iter().copied()), "groups of {}", regex);
    let spans = groups.iter().copied().step_by(regex.captures_len());
    assert!(regex.find_iter(text).map(|m| Some((m.start(), m.end()))).eq(spans), "matches of {}", regex);
    assert_eq!(regex.is_match(text), !ends.is_empty(), "{}", regex);
    let (mut stream, mut ends) = (regex.stream(), ends.iter().map(|&end| end as u64));
    text.as_bytes().chunks(7).for_each(|chunk| stream.feed(chunk, |end| assert_eq!(Some(end), ends.next())));
    stream.finish(|end| assert_eq!(Some(end), ends.next()));
    assert_eq!(ends.next(), None);
}

#[no_mangle]
extern "C" fn main() -> c_int {
    assert_eq!(captures!(r"(\w+) (\d+)?", "cône 6"), Some(("cône", Some("6"))));
    assert_eq!(captures!(r"(?<!\w)(\d{1,2}+)(?=°)", "a1° 123° 45°", possessive = true), Some(("45",)));
    let set = regex_set!([r"^\d+", "glaze", r"\w+ing\b"]);
    assert!(set.matches("2 firings, glazing").into_iter().eq([0, 2].iter().copied()));
    assert!(set.find_iter("2 glazes").map(|(index, m)| (index, m.end())).eq([(0, 1), (1, 7)].iter().copied()));
    CHECKS
    42
}
"#;

/// Patterns that run the NFA, some of them close to the most that fits, and one text for each besides random ones.
const CASES: &[(&str, &str, &str)] = &[
    (r"(\w+)@(\w+)\.org", "", "ab@"),
    (".*[^A-Z]|[A-Z]", "", "A"),
    ("(?:a{11})*b|a", "", "a"),
    (".*[^A-Z]|[A-Z]", "nfa", "A"),
    (r"(?:[ab]*a[ab]{14}\b ?){1,3}c", "", "ab"),
    ("<([a-z]*)([a-y]?)>", "shift_and", "<a"),
    ("((?:ab|c)+)(d?)", "bpd", "abc"),
    ("(a[ab]{900})c?", "glushkov", "a"),
    ("(?:(a?)(b?)){120}c", "nfa", "ab"),
    ("(?:a??){490}b", "nfa", "a"),
    ("(?:(a)|(b)|(c)){90}", "nfa", "abc"),
    ("(?:ab)*c", "sfa", "ab"),
];

fn checks() -> String {
    let mut checks = String::new();
    for &(pattern, engine, part) in CASES {
        let (mut texts, oracle) = (Texts::new(&[pattern], false, 0), Oracle::new(&[pattern], false));
        let option = if engine.is_empty() { String::new() } else { format!(", engine = {engine}") };
        _ = writeln!(checks, "let regex = regex!({pattern:?}{option});");
        for h in [
            texts.short(),
            texts.long(400),
            format!("{}bc", part.repeat(950 / part.len())).into_bytes(),
            part.repeat(400).into_bytes(),
        ] {
            let (groups, ends) = (oracle.captures_all(&h).concat(), oracle.ends(&h, 0).into_iter().map(|end| end.0));
            _ = writeln!(
                checks,
                "check(regex, {:?}, &{groups:?}, &{:?});",
                std::str::from_utf8(&h).unwrap(),
                Vec::from_iter(ends)
            );
        }
    }
    checks
}

#[test]
fn searches_run_without_an_allocator_or_say_that_they_need_one() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("no heap");
    fs::create_dir_all(package.join("src")).unwrap();
    fs::copy(repository.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "package = {{ name = 'bare', edition = '2021' }}\nworkspace = {{}}\n\
         profile.dev = {{ debug = false, panic = 'abort' }}\n\
         [dependencies.rekiln]\npath = {:?}\ndefault-features = false\nfeatures = ['macros']\n",
        repository.join("runtime")
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    let run = |checks: &str| {
        fs::write(package.join("src/main.rs"), PROGRAM.replace("CHECKS", checks)).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        let output =
            cargo.arg("run").current_dir(&package).env("CARGO_TARGET_DIR", package.join("target")).output().unwrap();
        (output.status.code(), String::from_utf8_lossy(&output.stderr).into_owned())
    };

    let (code, errors) = run(&checks());
    assert_eq!(code, Some(42), "{errors}");

    let (_, errors) = run(r#"regex!("a{2000}b+", engine = nfa);"#);
    assert!(errors.contains("this pattern needs a heap") && errors.contains("`alloc` feature"), "{errors}");
}
