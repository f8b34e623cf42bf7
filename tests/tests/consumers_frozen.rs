//! Modules generated in formats 1 and 2 still compile, and still give the regex crate's answers.
//!
//! If a change to the runtime breaks this test, it breaks users' committed modules too: mend the runtime.

#[path = "../frozen/format_1.rs"]
mod format_1;
#[path = "../frozen/format_1_strands.rs"]
mod format_1_strands;
#[path = "../frozen/format_1_sweeps.rs"]
mod format_1_sweeps;
#[path = "../frozen/format_2.rs"]
mod format_2;
#[path = "../frozen/format_2_functions.rs"]
mod format_2_functions;

use format_1::*;
use format_1_strands::*;
use format_1_sweeps::*;

/// Short texts, and all of them repeated into one that is long enough for the vector loops.
fn texts() -> Vec<String> {
    let short = [
        "",
        "2024-06 Holmes and WATSON were singing; j.h@baker.org replied in 35ms",
        "ababb bbab; GAAGTAA ATAG 01562378 deadbeef0042 αβγ7 naïve",
        "key=value\nempty=\n",
        "acbcd",
        "Quizzeds Qat Qatsx",
        "20240601-00c0ffee",
        "abbabababbbabaabababbabababab",
        "a long line of nothing but small letters and the spaces that stand between all of them",
    ];
    short.iter().map(|&text| text.to_owned()).chain([short.join("\n").repeat(40)]).collect()
}

fn byte_texts() -> Vec<Vec<u8>> {
    texts().into_iter().flat_map(|text| [[b"\xFF\xD8", text.as_bytes(), b"\xFE"].concat(), text.into()]).collect()
}

/// The span of each group of each match.
macro_rules! groups {
    ($regex:expr, $text:expr) => {
        Vec::from_iter(
            $regex.captures_iter($text).map(|all| Vec::from_iter(all.iter().map(|one| one.map(|one| one.range())))),
        )
    };
}

macro_rules! regexes_agree {
    ($oracle:ty, $texts:expr, $($name:ident)*) => {$(
        let (oracle, texts) = (<$oracle>::new($name.as_str()).unwrap(), $texts);
        assert!(texts.iter().any(|text| oracle.is_match(text)), "no text matches {}", stringify!($name));
        for text in &texts {
            let case = format!("{} in {text:?}", stringify!($name));
            assert_eq!(groups!($name, text), groups!(oracle, text), "{case}");
            let spans = Vec::from_iter(oracle.find_iter(text).map(|found| found.range()));
            assert_eq!(Vec::from_iter($name.find_iter(text).map(|found| found.range())), spans, "{case}");
            assert_eq!([$name.is_match(text), $name.par_is_match(text)], [!spans.is_empty(); 2], "{case}");
            let ends = Vec::from_iter($name.match_ends(text));
            assert!(spans.iter().all(|span| ends.binary_search(&span.end).is_ok()), "{case}");
        }
    )*};
}

macro_rules! set_agrees {
    ($oracle:ty, $texts:expr, $name:ident) => {
        let oracle = <$oracle>::new($name.patterns()).unwrap();
        for text in &$texts {
            assert_eq!(Vec::from_iter($name.matches(text)), Vec::from_iter(oracle.matches(text)), "{text:?}");
            assert_eq!($name.is_match(text), oracle.is_match(text), "{text:?}");
            for (pattern, found) in $name.find_iter(text) {
                let own = $name.get(pattern).unwrap().find_at(text, found.start());
                assert_eq!(own.map(|own| own.range()), Some(found.range()), "{text:?}");
            }
        }
    };
}

#[test]
fn frozen_regexes_give_the_right_answers() {
    regexes_agree!(regex::Regex, texts(), DFA SHIFT_AND SHIFT_AND_WIDE BPD GLUSHKOV_BITS GLUSHKOV_TABLE SFA NFA);
    regexes_agree!(regex::Regex, texts(), PARALLEL LITERAL FINGERPRINT INNER_LITERAL RUNS LONG_RUN OWN_CLASSES);
    regexes_agree!(regex::Regex, texts(), FIXED_GROUPS ONE_PASS TAGGED EXPLODING LAZY BYTE_PAIRS WINDOW EMPTY);
    regexes_agree!(regex::Regex, texts(), SWEEPS COUNTED_GAP);
    regexes_agree!(regex::bytes::Regex, byte_texts(), RAW RAW_BOUNDARY WORDS_IN_BYTES);
}

#[test]
fn frozen_sets_give_the_right_answers() {
    set_agrees!(regex::RegexSet, texts(), SET);
    set_agrees!(regex::bytes::RegexSet, byte_texts(), RAW_SET);
    set_agrees!(regex::RegexSet, texts(), DOUBLE_STRANDS);
    set_agrees!(regex::bytes::RegexSet, byte_texts(), BYPASS_AND_PIECES);
}

mod of_format_2 {
    use super::{byte_texts, format_2::*, format_2_functions::*, texts};

    #[test]
    fn frozen_regexes_give_the_right_answers() {
        regexes_agree!(regex::Regex, texts(), DFA SHIFT_AND BPD GLUSHKOV_BITS GLUSHKOV_TABLE SFA NFA PARALLEL LITERAL);
        regexes_agree!(regex::Regex, texts(), FINGERPRINT INNER_LITERAL RUNS LONG_RUN OWN_CLASSES FIXED_GROUPS ONE_PASS);
        regexes_agree!(regex::Regex, texts(), TAGGED EXPLODING BYTE_PAIRS WINDOW EMPTY FROM_END ONE_BYTE SHORTEST);
        regexes_agree!(regex::Regex, texts(), TWO_FILTERS ANCHORED_GAP CAPITALS LOOSE WORDS TOKENS PAIR_SKIP);
        regexes_agree!(regex::Regex, texts(), MANY_WORDS SHORT_TEXT UNANCHORED RELAXED LAST_BYTES BY_CODE BY_TABLE);
        regexes_agree!(regex::Regex, texts(), FUNCTIONS);
        regexes_agree!(regex::bytes::Regex, byte_texts(), RAW RAW_BOUNDARY WORDS_IN_BYTES);
    }

    #[test]
    fn frozen_sets_give_the_right_answers() {
        set_agrees!(regex::RegexSet, texts(), SET);
        set_agrees!(regex::RegexSet, texts(), ANCHORED);
        set_agrees!(regex::RegexSet, texts(), STRANDS);
        set_agrees!(regex::RegexSet, texts(), OUTLINE);
        set_agrees!(regex::bytes::RegexSet, byte_texts(), RAW_SET);
    }

    #[test]
    fn frozen_look_around_gives_the_right_answers() {
        use rekiln_tests::{
            around::{Fancy, check_set},
            rng::Rng,
        };
        let fancy = |pattern: &str| Fancy::new(pattern).unwrap();
        let texts = Vec::from_iter(texts().into_iter().take(9).chain(["an urn at the kiln, as seen here".to_owned()]));
        for regex in [ONE_CHARACTER, MORE_CONTEXT, EXACT_NFA, SCOPES] {
            assert!(texts.iter().any(|text| regex.is_match(text)), "no text matches {regex}");
            let oracle = fancy(regex.as_str());
            texts.iter().for_each(|text| oracle.check(regex, text, &mut Rng(0)).unwrap());
        }
        let members = Vec::from_iter(LOOKING.patterns().iter().map(|pattern| fancy(pattern)));
        texts.iter().for_each(|text| check_set(&members, LOOKING, text, &mut Rng(0)).unwrap());
    }
}
