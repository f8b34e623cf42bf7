//! What only `rekiln::dynamic` has: errors, builders and conversions. The other files compare its searches.

use rekiln::dynamic;

use crate::twins::outcome;

/// Asserts that `$value` prints the same, or panics alike, with `api` as the `regex` crate and as `rekiln::dynamic`.
macro_rules! alike {
    ($value:expr) => {
        assert_eq!(alike!(@in dynamic, $value), alike!(@in regex, $value), "{}", stringify!($value))
    };
    (@in $api:ident, $value:expr) => {
        outcome(|| {
            use $api as api;
            format!("{:?}", $value)
        })
    };
}

#[test]
fn patterns_are_made_and_refused_alike() {
    for pattern in ["a+", "(", r"(?-u)\xFF", r"\w{1000}{1000}"] {
        alike!(api::Regex::new(pattern).map_err(|error: api::Error| error.to_string()));
        alike!(api::bytes::Regex::new(pattern));
    }
    for pattern in ["a+", "("] {
        alike!((
            pattern.parse::<api::Regex>(),
            api::Regex::try_from(pattern),
            api::Regex::try_from(pattern.to_owned())
        ));
        alike!((api::RegexSet::new(["b", pattern]), api::bytes::RegexSet::new(&[pattern.to_owned()])));
        alike!(api::escape(pattern));
    }
}

#[test]
#[allow(clippy::invalid_regex, reason = "the panic is under test")]
fn the_macro_compiles_once_at_first_use() {
    alike!((api::regex!("b+").find("abb"), api::bytes::regex!(r"(?-u)\xFF").find(b"a\xFF")));
    alike!(api::regex!("("));
    let [first, second] = [(); 2].map(|()| -> &'static dynamic::Regex { dynamic::regex!("a") });
    assert!(std::ptr::eq(first, second));
}

#[test]
#[allow(clippy::invalid_regex, reason = "an octal escape is invalid until its option is on")]
fn every_option_reaches_both_builders() {
    macro_rules! changes {
        ($($option:ident($value:expr), $pattern:expr, $text:expr;)*) => {$(
            let plain = dynamic::Regex::new($pattern).map(|re| re.find($text));
            assert_ne!(dynamic::RegexBuilder::new($pattern).$option($value).build().map(|re| re.find($text)), plain);
            alike!(api::RegexBuilder::new($pattern).$option($value).build().map(|re| re.find($text)));
            alike!(api::bytes::RegexSetBuilder::new([$pattern]).$option($value).build().map(|set| set.matches($text.as_bytes())));
        )*};
    }
    changes! {
        unicode(false), r"\w", "é";
        case_insensitive(true), "a", "A";
        multi_line(true), "^b", "a\nb";
        dot_matches_new_line(true), ".", "\n";
        crlf(true), ".", "\r";
        line_terminator(b';'), ".", ";";
        swap_greed(true), "a+", "aa";
        ignore_whitespace(true), "a b", "ab";
        octal(true), r"\101", "A";
        size_limit(10), r"\w", "a";
        nest_limit(1), "((a))", "a";
    }
    assert!(format!("{:?}", dynamic::RegexBuilder::new("a").dfa_size_limit(12_345)).contains("12345"));
}

#[test]
fn the_hidden_old_names_work() {
    alike!({
        let (re, set) = (api::Regex::new("(b)").unwrap(), api::RegexSet::new(["a", "b", "c"]).unwrap());
        let (mut locations, mut flags): (api::Locations, _) = (re.locations(), [false, false, true]);
        let found = (re.read_captures_at(&mut locations, "bab", 1), set.read_matches_at(&mut flags, "ab", 1));
        (found, locations.pos(1), flags, set.matches_read_at(&mut flags, "ab", 2))
    });
}

#[test]
fn one_helper_serves_every_kind_and_groups_outlive_their_pattern() {
    fn year(date: &rekiln::Captures) -> String {
        date["year"].to_owned()
    }
    let compiled = rekiln::regex!(r"(?<year>\d{4})-\d\d");
    let found = dynamic::Regex::new(compiled.as_str()).unwrap().captures("in 2024-03").unwrap();
    assert_eq!(year(&found), "2024");
    assert_eq!(found.get(0), compiled.find("in 2024-03"));
    for re in [compiled.into(), dynamic::Regex::new(compiled.as_str()).unwrap()] {
        assert_eq!(re.replace("in 2024-03", year), compiled.replace("in 2024-03", year));
    }
}

#[test]
fn locations_may_come_from_the_other_kind() {
    let (compiled, run_time) = (dynamic::Regex::from(rekiln::regex!("(a)")), dynamic::Regex::new("a(b)(c)").unwrap());
    let mut locations = compiled.capture_locations();
    assert_eq!(run_time.captures_read(&mut locations, "abc").unwrap().range(), 0..3);
    assert_eq!((locations.len(), locations.get(2)), (3, Some((2, 3))));
    assert_eq!(compiled.captures_read(&mut locations, "abc").unwrap().range(), 0..1);
    assert_eq!((locations.len(), locations.get(1)), (2, Some((0, 1))));
}

#[test]
fn patterns_convert_to_and_from_the_regex_crate_with_their_options() {
    let built = dynamic::RegexBuilder::new("kiln").case_insensitive(true).build().unwrap();
    let theirs = regex::Regex::try_from(&built).unwrap();
    assert!(theirs.is_match("KILN") && dynamic::Regex::from(theirs).is_match("KILN"));
    let theirs: regex::Regex = dynamic::Regex::from(rekiln::regex!("(?i)k(iln)")).try_into().unwrap();
    assert_eq!(&theirs.captures("KILN").unwrap()[1], "ILN");
    assert!(regex::bytes::Regex::try_from(rekiln::bytes::regex!(r"(?-u)\xFF")).unwrap().is_match(b"\xFF"));

    let built = dynamic::RegexSetBuilder::new(["x", "kiln"]).case_insensitive(true).build().unwrap();
    let theirs = regex::RegexSet::try_from(built).unwrap();
    assert_eq!(Vec::from_iter(dynamic::RegexSet::from(theirs).matches("KILN")), [1]);
    let theirs = regex::RegexSet::try_from(&dynamic::RegexSet::from(rekiln::regex_set!(["a", "b"]))).unwrap();
    assert_eq!(Vec::from_iter(theirs.matches("b")), [1]);
}

#[test]
fn what_the_regex_crate_would_read_otherwise_does_not_convert() {
    assert!(regex::Regex::try_from(rekiln::regex!("a++a")).is_ok());
    let error = regex::Regex::try_from(rekiln::regex!("a++a", possessive = true)).unwrap_err();
    assert!(error.to_string().contains("possessive"), "{error}");
    assert!(regex::RegexSet::try_from(rekiln::regex_set!(["b", "a++a"], possessive = true)).is_err());
    assert!(regex::Regex::try_from(rekiln::regex!("a(?=b)")).is_err());
}

#[test]
fn types_cross_threads_and_panics() {
    use std::panic::{RefUnwindSafe, UnwindSafe};

    fn portable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + std::fmt::Debug>() {}
    portable::<(dynamic::Regex, dynamic::RegexSet, dynamic::bytes::Regex, dynamic::bytes::RegexSet)>();
    portable::<(dynamic::Matches, dynamic::CaptureMatches, dynamic::SplitN, dynamic::CaptureLocations)>();
}
