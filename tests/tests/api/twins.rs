//! Runs the same tokens against rekiln and against the `regex` crate.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Haystacks with empty matches, characters of every width, optional groups, and characters that `Debug` escapes.
pub const TEXTS: &[&str] =
    &["", "a", "ab ab", ",a,,b,", "k=1, é=22 x=", "añb€𝄞", "aab\nb\r\n", "\0\x01\t\x19\x1a\x7f\"'\\\u{301}"];

/// [`TEXTS`], and haystacks that are not UTF-8.
pub fn byte_texts() -> Vec<&'static [u8]> {
    let invalid: [&[u8]; 3] = [b"\xFF", b"a\xE2\x82b=\x80,", b"\xF0\x9D\x84 \xED\xA0\x80\xC0\xAF"];
    TEXTS.iter().map(|text| text.as_bytes()).chain(invalid).collect()
}

/// What `run` gives, or the message it panics with.
pub fn outcome(run: impl FnOnce() -> String) -> Result<String, String> {
    catch_unwind(AssertUnwindSafe(run)).map_err(|panic| match panic.downcast::<String>() {
        Ok(message) => *message,
        Err(panic) => panic.downcast_ref::<&str>().expect("a panic carries text").to_string(),
    })
}

/// Pairs of our regex and theirs, from the module given, for the patterns that most tests use.
macro_rules! twins {
    ($($module:ident)?) => {
        twins!([$($module)?] "", "a", ",", "a*", r"\b", "(?s).+", "(a)|(b)", r"(?<key>\w+)=(?<n>\d+)?", "(?m)^(?<é.x>.)(.)")
    };
    ($module:tt $($pattern:literal),*) => { [$(twins!(@pair $module $pattern)),*] };
    (@pair [$($module:ident)?] $pattern:literal) => {
        (rekiln$(::$module)?::regex!($pattern), regex$(::$module)?::Regex::new($pattern).unwrap())
    };
}

/// Asserts that `$value` prints the same, plain and pretty, with `$re` as each of a pair and `api` as its module.
macro_rules! same {
    ($($module:ident)?, $pair:expr, $context:expr, |$re:ident| $value:expr) => {{
        let ours = same!(@run rekiln$(::$module)?, $re = $pair.0, $value);
        let theirs = same!(@run regex$(::$module)?, $re = &$pair.1, $value);
        assert_eq!(ours, theirs, "{} with {:?} on {:?}", stringify!($value), $pair.1, $context);
    }};
    (@run $api:path, $re:ident = $side:expr, $value:expr) => {
        crate::twins::outcome(|| {
            #[allow(unused_imports)]
            use $api as api;
            let $re = $side;
            format!("{0:?} {0:#?}", $value)
        })
    };
}

/// Runs `$body` on every pair and haystack, for `str` and for bytes. Inside it, `check!(|re| value)` compares.
macro_rules! for_both {
    (|$h:ident| $body:block) => {
        for_both!(twins!(), twins!(bytes), |$h| $body)
    };
    ($text:expr, $bytes:expr, |$h:ident| $body:block) => {
        for_both!(@one [] $text, crate::twins::TEXTS.iter().copied(), $h, $body);
        for_both!(@one [bytes] $bytes, crate::twins::byte_texts(), $h, $body);
    };
    (@one [$($module:ident)?] $pairs:expr, $texts:expr, $h:ident, $body:block) => {
        for pair in $pairs {
            for $h in $texts {
                macro_rules! check {
                    (|$re:ident| $value:expr) => { same!($($module)?, pair, $h, |$re| $value) };
                }
                $body
            }
        }
    };
}
