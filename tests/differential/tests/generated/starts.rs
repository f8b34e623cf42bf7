//! A filter that tests only later bytes can hit inside a character, where no match starts.

use rekiln::{Regex, regex, regex_set};

const TEXTS: [&str; 8] = ["☃ ", "éa", "\nb\néaca", "☃1", "😀a", "xé ☃a", "a☃☃ ", "bé1 a😀1"];

#[test]
fn no_match_starts_inside_a_character() {
    let regexes: [&Regex; 5] = [
        regex!(r"..(?:(1)|\s|(?i:a))"),
        regex!(r"[^b].(?:1|\s|a)"),
        regex!(r".{2}(\s|1)+"),
        regex!(r"(?-u:\B).(?:(1)|\s|(?i:a))"),
        regex!(r"..+(?:(1)|\s|(?i:a))(.{0,30})"),
    ];
    for (ours, h) in regexes.into_iter().flat_map(|ours| TEXTS.map(|h| (ours, h))) {
        let theirs = regex::Regex::new(ours.as_str()).unwrap();
        let wanted = Vec::from_iter(theirs.find_iter(h).map(|found| found.range()));
        assert_eq!(Vec::from_iter(ours.find_iter(h).map(|found| found.range())), wanted, "{ours} in {h:?}");
        assert_eq!(Vec::from_iter(ours.captures_iter(h).map(|all| all.get(0).unwrap().range())), wanted);
        assert_eq!(
            (ours.is_match(h), ours.find(h).map(|it| it.range())),
            (!wanted.is_empty(), wanted.first().cloned())
        );
    }
}

#[test]
fn nor_does_one_of_a_rule() {
    let ours = regex_set!([r"..[ 1]kiln", r"[^b].(?:raku|shino)", r"(?-u:\B).glaze"]);
    let theirs = regex::RegexSet::new(ours.patterns()).unwrap();
    for h in ["☃ kiln", "😀raku", "ééraku", "aéglaze", "☃☃1kiln"] {
        assert_eq!(Vec::from_iter(ours.matches(h)), Vec::from_iter(theirs.matches(h)), "{h}");
    }
}

#[test]
fn nor_one_that_looks_behind() {
    let all = regex!(r"(?<![^a]).(?:(1)|\s|(?i:A))(?<!Ж)").captures_at("\nb\néaca", 1).unwrap();
    assert_eq!(all.get(0).unwrap().range(), 6..8);
}
