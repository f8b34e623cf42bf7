//! Runs the same tokens against the `regex` crate, against rekiln, and against `rekiln::dynamic` with a compiled pattern
//! and with a run-time one.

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

/// One pattern or set in each of its forms.
pub struct Twins<Ours: 'static, Theirs, Dynamic> {
    pub ours: &'static Ours,
    pub theirs: Theirs,
    /// `ours`, converted.
    pub compiled: Dynamic,
    pub run_time: Dynamic,
}

impl<Ours, Theirs, Dynamic: From<&'static Ours>> Twins<Ours, Theirs, Dynamic> {
    pub fn new(ours: &'static Ours, theirs: Theirs, run_time: Dynamic) -> Self {
        Twins { ours, theirs, compiled: ours.into(), run_time }
    }
}

/// [`Twins`] from the module given, for the patterns that most tests use.
macro_rules! twins {
    ($($module:ident)?) => {
        twins!([$($module)?] "", "a", ",", "a*", r"\b", "(?s).+", "(a)|(b)", r"(?<key>\w+)=(?<n>\d+)?", "(?m)^(?<é.x>.)(.)")
    };
    ($module:tt $($pattern:literal),*) => { [$(twins!(@pair $module $pattern)),*] };
    (@pair [$($module:ident)?] $pattern:literal) => {
        crate::twins::Twins::new(
            rekiln$(::$module)?::regex!($pattern),
            regex$(::$module)?::Regex::new($pattern).unwrap(),
            rekiln::dynamic$(::$module)?::Regex::new($pattern).unwrap(),
        )
    };
}

/// Asserts that `$value` prints the same, plain and pretty, with `$re` as each of the twins and `api` as its module.
macro_rules! same {
    ($($module:ident)?, $pair:expr, $context:expr, |$re:ident| $value:expr) => {{
        let theirs = same!(@run regex$(::$module)?, $re = &$pair.theirs, $value);
        let ours = same!(@run rekiln$(::$module)?, $re = $pair.ours, $value);
        let [compiled, run_time] = [&$pair.compiled, &$pair.run_time]
            .map(|dynamic| same!(@run rekiln::dynamic$(::$module)?, $re = dynamic, $value));
        for (form, got) in [("rekiln", ours), ("dynamic, compiled", compiled), ("dynamic, run-time", run_time)] {
            assert_eq!(got, theirs, "{form}: {} with {:?} on {:?}", stringify!($value), $pair.theirs, $context);
        }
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
