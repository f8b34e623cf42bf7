use rekiln::{RegexSet, regex_set};

static RULES: &RegexSet = regex_set!(["fine", "(open", "fine too", r"(a)\1"]);

fn main() {
    let _ = RULES.matches("a").iter().map(|index| index + 1);
    let _ = regex_set!("a", "b");
    let _ = regex_set!(["a", 7]);
    let _ = regex_set!(["a"], engine = dfa);
    let _ = regex_set!(file = rules.txt);
    let _ = regex_set!(&TABLE);
    let _ = regex_set!(["a", PATTERN]);
    let _ = regex_set!(include_str!("rules.txt").lines());
    let _ = regex_set!(["a", #[allow(unused)] "b"]);
    let _ = regex_set!([#[cfg(any())] "(left out", #[cfg(all())] "(kept"]);
}
