//! What only some texts bring out in a set: a change of way, the false ends of parts of a haystack, and long runs of tokens.

use rekiln::{RegexSet, regex_set};
use rekiln_differential::SETS;
use rekiln_tests::{compare::SetReference, oracle::Oracle, patterns, rng::Rng, subject::SetSubject};

fn assert_agrees(ours: &RegexSet, haystacks: impl IntoIterator<Item = impl AsRef<str>>) {
    let theirs = regex::RegexSet::new(ours.patterns()).unwrap();
    for h in haystacks {
        let (h, wanted) = (h.as_ref(), Vec::from_iter(theirs.matches(h.as_ref())));
        assert_eq!((ours.is_match(h), Vec::from_iter(ours.matches(h))), (!wanted.is_empty(), wanted), "{h:.200}");
    }
}

fn assert_lexes(ours: &RegexSet, h: &str) {
    let wanted = Oracle::new(ours.patterns(), false).tokens(h.as_bytes());
    assert!(wanted.len() > 50);
    assert_eq!(ours.find_all(h.as_bytes()), wanted);
}

#[test]
fn a_lexer_backs_up_skips_and_passes_long_tokens() {
    let lexer = regex_set!([r"\bif\b", r"\pL\w*", r"\d+(?:\.\d+)?", r#""[^"\n]*""#, r"\.\.\.|\.", "<=?", "#.*"]);
    let (long, blank) = (format!("#{}\n", "é".repeat(200)), " ".repeat(300));
    let parts =
        ["if", "iffy", "жук", " ", " ", "1.5", "1.", "..", "<=", "<", "\"a b\"", "\"", "\n", "☃", "7", &long, &blank];
    let rng = &mut Rng(1);
    for kinds in [5, 10, 15, parts.len()] {
        assert_lexes(lexer, &String::from_iter((0..1500).map(|_| *rng.pick(&parts[..kinds]))));
    }
}

/// The DFAs of this set are built at run time, and most attempts on the text fail, which hands the search to the floor.
#[test]
fn the_floor_finds_the_leftmost_match_and_its_pattern() {
    let rules = regex_set!([r"\bab.*é\b", r"(?m:^)c.{12}$", "[ab]*a[ab]{13}c", r"b+ \B", "bb.*cc", "abc"]);
    let rng = &mut Rng(2);
    for letters in ["aaaabbb c\n", "aaaaaaaaaaaaaaaaaaabbbbbbbbcé \n"] {
        assert_lexes(rules, &patterns::word(rng, letters, 30_000));
    }
}

/// Hits are so dense that lines go to the DFA of the rules' outline, which does not count.
#[test]
fn a_count_holds_on_lines_that_an_outline_searches() {
    let set =
        SETS.iter().find(|set| set.reached.contains(&"set outline") && set.built.patterns()[0].contains("{0,20}"));
    let (set, rng) = (set.unwrap().built, &mut Rng(3));
    let reference = SetReference::new(set.patterns(), false).unwrap();
    for gap in (0..26).cycle().take(78) {
        let words = [(); 3].map(|()| rng.pick(&set.patterns()[..4]).split('.').next().unwrap());
        let line = format!("{}{}x1", words[..=gap % 3].concat(), rng.choose("- é").repeat(gap));
        reference.check(set, line.as_bytes(), rng).unwrap();
    }
}

/// It has a filter, a loose rule and a bypass.
const KILNS: &RegexSet = regex_set!([r"cone \d+\b", "glaze.*dry$", r"\bkiln\b", r"^\w+:"]);

#[test]
fn answers_stay_as_lines_turn_dense_and_sparse() {
    let line = |number: usize| {
        let filler = if number % 3000 < 1500 { "cone x kilns glaze é " } else { "nothing to see, move on " };
        filler.repeat(2 + number % 5) + ["", "cone 6", "kiln", "glaze dry", "é"][number % 7 % 5]
    };
    assert_agrees(KILNS, (0..4500).map(line));
}

#[test]
fn a_long_haystack_keeps_what_was_found_before_it_turned_dense() {
    let dense = "cone x kilns glaze ".repeat(1000);
    assert_agrees(
        KILNS,
        ["", "log: ", "cone 6 "].map(|start| ["", "kiln", "dry"].map(|end| [start, &dense, end].concat())).concat(),
    );
}

#[test]
fn is_match_is_not_misled_where_a_part_ends() {
    for (end, rest) in [("kiln", "s"), ("kiln", "é"), ("glaze dry", "!"), ("cone 6", "х"), ("cone 6", " ")] {
        let text = |len: usize| [&"-".repeat(len), end, rest, &"-".repeat(4200)].concat();
        assert_agrees(KILNS, (240..260).map(text));
    }
}

#[test]
fn a_rule_that_cannot_match_hides_no_other() {
    for set in [regex_set!(["[a&&b]", "ez"]), regex_set!(["[a&&b]|ez"]), regex_set!([r"[^\s\S]", "☃(?m:$)", "ez"])] {
        assert!(set.is_match("ez") && set.is_match("-ez"));
        assert_agrees(set, ["ez", "-ez", "ez-", "☃", "e", ""]);
    }
}

#[test]
fn no_empty_match_splits_a_character() {
    let in_strands = regex_set!([r"(?-u:\B)", "e+ ", "[et] [a-e]"]);
    let in_groups = regex_set!([
        r"(?-u:\B)",
        r"\w(?:[a-z]+ )+[a-z]",
        r"[a-z](?:[a-z]+e)+\w",
        r"\w(?:\w+ )+[e-t]",
        r"[a-z](?:\w+t)+[a-z]"
    ]);
    for set in [in_strands, in_groups] {
        assert!(!set.is_match("aéa"));
        assert_agrees(set, ["aéa", "a☃b😀c", "aé", "ab", ""]);
    }
}
