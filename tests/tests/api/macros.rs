//! What the macros take as input, and where they may be used.

use rekiln::{Regex, RegexSet, regex, regex_set};

macro_rules! reads_as_rust_does {
    ($($pattern:expr),*) => { $(assert_eq!(regex!($pattern).as_str(), $pattern);)* };
}

#[test]
#[allow(clippy::zero_prefixed_literal, reason = "it is under test")]
fn patterns_have_the_value_rust_gives_them() {
    reads_as_rust_does!(
        "\\d\t\x41\u{e9}\"\
            continued",
        r##""#\d"##,
        "two\nlines */ \u{202e}",
        concat!("a{", 0x10, ',', 1_7u8, '}', '\'', -1.50, true,),
        concat!(0, 007, 1_000, 0xfe, 0x1f32, 0o17, 0b11u8, 3usize, -4i8, 1_0.0E3f64, 2f32, 1e+2, -0.5),
        core::concat!["a", ::std::concat! { "b", concat!(r"\.", 1) }]
    );
}

#[test]
fn input_may_pass_through_other_macros() {
    macro_rules! word {
        ($word:literal, $times:expr, $engine:ident, $option:ident = $flag:expr) => {
            regex!(concat!(r"\b", $word, "{", $times, "}"), engine = $engine, $option = $flag,)
        };
    }
    macro_rules! set {
        ($list:expr) => {
            regex_set!($list)
        };
    }
    assert_eq!(word!('a', 2, nfa, parallel = false).find("baa aaa").unwrap().range(), 4..6);
    assert_eq!(set!(["a", "b",]).patterns(), ["a", "b"]);
    assert_eq!(set!(&["a"]).len(), 1);
    assert!(regex!("a", engine = "nfa").is_match("a"));
}

#[test]
fn the_value_is_a_constant() {
    static TABLE: [&Regex; 2] = [regex!("a"), regex!("b",)];
    const SET: &RegexSet = regex_set!(["a"]);
    trait Named {
        const NAME: &'static Regex = regex!("^[a-z]+$");
    }
    impl Named for () {}
    fn generic<T: Named>(text: impl AsRef<str>) -> bool {
        T::NAME.is_match(text.as_ref()) && regex!("k").is_match(text.as_ref())
    }
    assert_eq!(TABLE.map(|re| re.is_match("b")), [false, true]);
    assert!(SET.is_match("a") && generic::<()>("kiln") && !generic::<()>(String::from("Kiln")));
}

#[test]
fn a_pattern_can_come_from_a_file() {
    #[derive(rekiln::FromRegex)]
    #[regex(file = "tests/api/firing.re", engine = nfa)]
    struct Firing {
        cone: u8,
    }
    static FIRING: &Regex = regex!(file = "tests/api/firing.re");
    assert_eq!(FIRING.as_str(), include_str!("firing.re").trim_end());
    assert_eq!(FIRING.find("to cone 10, then").unwrap().range(), 3..10);
    assert!(rekiln::bytes::regex!(file = concat!("tests/api/", "firing.re"), engine = nfa,).is_match(b"\xFFcone 6"));
    assert_eq!(rekiln::captures!(file = "tests/api/firing.re", "cone 6"), Some(("6",)));
    assert_eq!(<Firing as rekiln::FromRegex>::from_regex("cone 9").unwrap().cone, 9);
}

#[test]
fn a_set_keeps_the_patterns_whose_cfg_holds() {
    static SET: &RegexSet = regex_set!([
        "a",
        #[cfg(test)]
        concat!("b", 1),
        #[cfg(not(test))]
        "(never compiled",
        #[cfg(test)]
        #[cfg(not(test))]
        "c",
        #[cfg(test)]
        "d",
    ]);
    assert_eq!(SET.patterns(), ["a", "b1", "d"]);
    assert!(
        rekiln::bytes::regex_set!([
            #[cfg(not(test))]
            "a"
        ])
        .is_empty()
    );
}

/// `lazy_static!` uses two of the 128 levels of macro recursion for each entry, which leaves `regex!` two in the 62nd.
/// Here the block has 61 entries, because `long_block!` and `#[test]` each use a level too.
#[test]
fn a_call_fits_at_the_end_of_a_long_lazy_static_block() {
    macro_rules! long_block {
        ($($filler:ident)*) => {
            lazy_static::lazy_static! {
                $(static ref $filler: u8 = 0;)*
                static ref LAST: Regex = regex!(r"cone (\d+)").clone();
            }
        };
    }
    long_block! {
        A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
        D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
    }
    assert!(LAST.is_match("cone 6"));
}

/// Every name that an expansion might lean on means something else here.
#[allow(dead_code, non_camel_case_types, unused_macros)]
mod hostile {
    struct Option;
    struct Result;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Default;
    struct Iterator;
    struct Regex;
    struct str;
    struct bool;
    struct usize;
    struct u8;
    struct u16;
    struct u32;
    struct u64;
    mod core {}
    mod std {}
    mod rekiln {}
    mod rt {}
    macro_rules! include_bytes {
        () => {};
    }

    #[derive(::rekiln::FromRegex)]
    #[regex(r"(?<n>\d)(?<m>\d)?")]
    struct Digits {
        n: i8,
        m: ::core::option::Option<i8>,
    }

    #[test]
    fn shadowed_names_do_no_harm() {
        assert_eq!(&::rekiln::regex!(r"(?<w>\w+)@(\d*?)x").captures("é@1x").unwrap()["w"], "é");
        assert!(::rekiln::bytes::regex!("[ab]*a[ab]{20}").is_match(&[b'a'; 21]));
        assert!(::rekiln::regex!("a.{70}b?", engine = shift_and).is_match(&"a".repeat(71)));
        assert!(::rekiln::regex!("(ab|c)+d", engine = bpd).is_match("cd"));
        assert!(::rekiln::regex!("(ab|c)+d", engine = glushkov).is_match("cd"));
        assert!(::rekiln::regex!("^(ab)*$", engine = sfa).is_match("ab"));
        assert!(::rekiln::regex_set!(file = "tests/api/rules.txt").is_match("GET"));
        assert_eq!(::rekiln::captures!("(a)(b)?", "a").unwrap().0, "a");
        assert_eq!(<Digits as ::rekiln::FromRegex>::from_regex("12").unwrap().m.unwrap(), 2);
    }
}
