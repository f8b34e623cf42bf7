use rekiln::{RegexSet, regex_set};

static RULES: &RegexSet = regex_set!(["fine", "(open", "fine too", r"(a)\1"]);

fn main() {
    let _ = RULES.matches("a").iter().map(|index| index + 1);
    let _ = regex_set!("a", "b");
    let _ = regex_set!(["a", 7]);
    let _ = regex_set!(["a"], engine = dfa);
    let _ = regex_set!(file = rules.txt);
}
