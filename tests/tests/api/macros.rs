//! What the macros take as input, and where they may be used.

use rekiln::{Regex, RegexSet, regex, regex_set};

macro_rules! reads_as_rust_does {
    ($($pattern:expr),*) => { $(assert_eq!(regex!($pattern).as_str(), $pattern);)* };
}

#[test]
fn patterns_have_the_value_rust_gives_them() {
    reads_as_rust_does!(
        "\\d\t\x41\u{e9}\"\
            continued",
        r##""#\d"##,
        "two\nlines */ \u{202e}",
        concat!("a{", 0x10, ',', 1_7u8, '}', '\'', -1.50, true,),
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
