//! Sets and `SetMatches`.

use rekiln::{dynamic, regex_set};

use crate::twins::Twins;

macro_rules! set_twins {
    ($($module:ident)?) => {
        [
            set_twins!(@pair [$($module)?]),
            set_twins!(@pair [$($module)?] "", "a", "a"),
            set_twins!(@pair [$($module)?] r"^\w", r"\d$", "é", r"\bb", "\"\n"),
        ]
    };
    (@pair [$($module:ident)?] $($pattern:literal),*) => {
        Twins::new(
            rekiln$(::$module)?::regex_set!([$($pattern),*]),
            regex$(::$module)?::RegexSet::new::<_, &str>([$($pattern),*]).unwrap(),
            dynamic$(::$module)?::RegexSet::new::<_, &str>([$($pattern),*]).unwrap(),
        )
    };
}

#[test]
fn sets_agree() {
    for_both!(set_twins!(), set_twins!(bytes), |h| {
        check!(|set| (set, set.len(), set.is_empty(), set.patterns(), set.is_match(h), set.matches(h)));
        for at in 0..h.len() + 3 {
            check!(|set| set.is_match_at(h, at));
            check!(|set| {
                let found = set.matches_at(h, at);
                let each = [0, 1, 2, 4, 5, 64, 999].map(|index| found.matched(index));
                (found.matched_any(), found.matched_all(), found.len(), each, Vec::from_iter(&found))
            });
        }
    });
}

#[test]
fn the_empty_set_finds_nothing() {
    static EMPTY: rekiln::RegexSet = rekiln::RegexSet::empty();
    for set in [regex_set!([]), &EMPTY, Box::leak(Box::default())] {
        let twins = Twins::new(set, regex::RegexSet::empty(), dynamic::RegexSet::default());
        for &h in crate::twins::TEXTS {
            same!(, twins, h, |set| (set, set.is_match(h), set.matches(h)));
            assert_eq!(set.find_iter(h).count(), 0);
            let mut stream = set.stream();
            stream.feed(h.as_bytes(), |index, end| panic!("pattern {index} ended at {end}"));
            assert_eq!(stream.offset(), h.len() as u64);
            stream.finish(|index, end| panic!("pattern {index} ended at {end}"));
        }
    }
}

/// The patterns `<00>` to `<259>`: more than are stored inline.
macro_rules! numbered {
    ($($tens:literal)*) => {
        regex_set!([$(
            concat!("<", $tens, "0>"), concat!("<", $tens, "1>"), concat!("<", $tens, "2>"), concat!("<", $tens, "3>"),
            concat!("<", $tens, "4>"), concat!("<", $tens, "5>"), concat!("<", $tens, "6>"), concat!("<", $tens, "7>"),
            concat!("<", $tens, "8>"), concat!("<", $tens, "9>"),
        )*])
    };
}

#[test]
fn indices_come_from_both_ends_across_words() {
    let set = numbered!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25);
    let run_time = dynamic::RegexSet::new(set.patterns()).unwrap();
    for wanted in [vec![], vec![259], vec![0, 63, 64, 65, 192, 255, 256], (0..260).collect()] {
        let text: String = wanted.iter().map(|index| format!("<{index:02}>")).collect();
        let found = set.matches(&text);
        assert_eq!(Vec::from_iter(run_time.matches(&text)), wanted);
        assert_eq!((found.len(), found.matched_all()), (260, wanted.len() == 260));
        assert!(found.clone().into_iter().eq(wanted.iter().copied()));
        assert!(found.clone().into_iter().rev().eq(wanted.iter().copied().rev()));
        for from_back in 0..4 {
            let (mut ours, mut model) = (found.iter(), wanted.iter().copied());
            for step in 0..wanted.len() + 2 {
                if step % 4 < from_back {
                    assert_eq!(ours.next_back(), model.next_back());
                } else {
                    assert_eq!(ours.next(), model.next());
                }
            }
        }
    }
}

#[test]
fn a_set_is_a_lexer_whose_members_have_groups() {
    let lexer = regex_set!([r"if\b", r"[a-z]+", r"(\d+)\.(\d+)", r"\d+"]);
    let tokens: Vec<_> = lexer.find_iter("if iffy 1.5 27").map(|(index, m)| (index, m.as_str())).collect();
    assert_eq!(tokens, [(0, "if"), (1, "iffy"), (2, "1.5"), (3, "27")]);
    assert_eq!(&lexer.get(2).unwrap().captures("1.5").unwrap()[2], "5");
    assert!(lexer.get(4).is_none());
}

#[test]
fn a_set_can_come_from_a_file() {
    let set = regex_set!(file = concat!("tests/api/", "rules.txt"),);
    assert_eq!(set.patterns(), [r"^GET\b", "# \"quoted\""]);
    assert_eq!(Vec::from_iter(set.matches("POST # \"quoted\"")), [1]);
    assert!(rekiln::bytes::regex_set!(file = "tests/api/rules.txt").matches(b"GET \xFF").matched(0));
}
