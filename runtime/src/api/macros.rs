//! The macros that users call. Each hands `$crate` to a procedural macro, so the dependency may have any name.

/// Compiles a pattern at build time, to a `&'static` [`Regex`](crate::Regex).
///
/// The result is a constant expression, so it can be used in place, even in a loop, or be kept in a `static` or a
/// `const`. The pattern is a string literal, or `concat!` of literals. A bad pattern is a compile error.
///
/// ```
/// use rekiln::{Regex, regex};
///
/// static CONE: &Regex = regex!(concat!(r"cone \d{1,", 2, "}"));
/// assert!(CONE.is_match("fire to cone 10"));
/// assert!(regex!(r"(?i)[a-z]+ing", engine = nfa).is_match("GLAZING"));
/// ```
///
/// `regex!(file = "uri.re")` reads the pattern from a file, whose path is relative to the package's `Cargo.toml`. Blank
/// lines before and after the pattern are dropped, and editing the file rebuilds the package.
///
/// Options follow the pattern. They change speed, size and build time, and never a result.
///
/// | Option | Effect |
/// |---|---|
/// | `engine = dfa` | Forces an engine: `dfa`, `shift_and`, `bpd`, `glushkov`, `sfa` or `nfa`. The build fails, saying why, if it cannot take the pattern. |
/// | `parallel = true` | Spends build time on tables that speed up the `par_` methods, where they fit. |
/// | `possessive = true` | Reads `+` after a quantifier, as in `\d{1,3}+`, as possessive. The regex crate reads it as a second repetition, which is the default. A pattern that also has look-around or an atomic group must say which. |
#[macro_export]
macro_rules! regex {
    ($($input:tt)*) => {
        $crate::__private::expand_regex!($crate str $($input)*)
    };
}

/// Compiles many patterns at build time, to a `&'static` [`RegexSet`](crate::RegexSet).
///
/// ```
/// use rekiln::{RegexSet, regex_set};
///
/// static LEVELS: &RegexSet = regex_set!([r"(?i)\berror\b", r"(?i)\bwarn(ing)?\b"]);
/// assert!(LEVELS.matches("Warning: door open").matched(1));
/// ```
///
/// A pattern under `#[cfg(…)]` is left out where that does not hold, and those after it move up, as in an array.
///
/// `regex_set!(file = "rules.txt")` reads one pattern a line from a file, whose path is relative to the package's
/// `Cargo.toml`. Editing the file rebuilds the package.
#[macro_export]
macro_rules! regex_set {
    ($($input:tt)*) => {
        $crate::__private::expand_regex_set!($crate str $($input)*)
    };
}

/// Gives the groups of the first match as an `Option` of a tuple, without allocating.
///
/// The tuple has one item for each pair of capturing parentheses, and none for the whole match. An item is a `&str` if
/// its group takes part in every match, and an `Option<&str>` if it may not. The options of [`regex!`] may follow the
/// haystack. As in [`Regex::captures_len`](crate::Regex::captures_len), a group under `{0}` counts only if a later group is
/// not under one.
///
/// ```
/// let (name, value, unit) = rekiln::captures!(r"(\w+)=(\d+)([CF])?", "peak=1240C").unwrap();
/// assert_eq!((name, value, unit), ("peak", "1240", Some("C")));
/// ```
#[macro_export]
macro_rules! captures {
    ($pattern:expr, $haystack:expr $(, $($options:tt)*)?) => {
        $crate::__private::expand_captures!($crate str ($haystack) $pattern $(, $($options)*)?)
    };
}

/// Compiles a pattern at build time, to a `&'static` [`bytes::Regex`](crate::bytes::Regex).
///
/// It takes what [`regex!`](crate::regex) takes. The pattern is a `str` literal here too.
///
/// ```
/// assert!(rekiln::bytes::regex!(r"(?-u)^\x89PNG").is_match(b"\x89PNG\r\n"));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($input:tt)*) => {
        $crate::__private::expand_regex!($crate bytes $($input)*)
    };
}

/// Compiles many patterns at build time, to a `&'static` [`bytes::RegexSet`](crate::bytes::RegexSet).
///
/// It takes what [`regex_set!`](crate::regex_set) takes.
///
/// ```
/// let formats = rekiln::bytes::regex_set!([r"(?-u)^\x89PNG", "^GIF8[79]a"]);
/// assert!(formats.matches(b"GIF89a\xFF").matched(1));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($input:tt)*) => {
        $crate::__private::expand_regex_set!($crate bytes $($input)*)
    };
}

/// [`captures!`](crate::captures) for a `&[u8]`: the items are `&[u8]` and `Option<&[u8]>`.
///
/// ```
/// let (tag,) = rekiln::bytes::captures!(r"(?-u)\xFF(\w+)", b"\xFFid=").unwrap();
/// assert_eq!(tag, b"id");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_captures {
    ($pattern:expr, $haystack:expr $(, $($options:tt)*)?) => {
        $crate::__private::expand_captures!($crate bytes ($haystack) $pattern $(, $($options)*)?)
    };
}
