//! Code that ignores upper counts must hand over wherever one could matter.

use rekiln::{Regex, regex};

fn assert_agrees(ours: &Regex, line: impl Fn(usize) -> String) {
    let theirs = regex::Regex::new(ours.as_str()).unwrap();
    for h in (0..70).map(line) {
        let wanted = Vec::from_iter(theirs.find_iter(&h).map(|found| found.range()));
        assert_eq!(Vec::from_iter(ours.find_iter(&h).map(|found| found.range())), wanted, "{ours} in {h}");
        assert_eq!(ours.is_match(&h), !wanted.is_empty(), "{ours} in {h}");
    }
}

#[test]
fn runs_on_either_side_of_a_count() {
    for letter in ["a", "я"] {
        let run = |len: usize| letter.repeat(len);
        assert_agrees(regex!(r"^\w{1,63}\.\w{2,20}$"), |len| format!("{}.{}", run(len), run(2)));
        assert_agrees(regex!(r"^\w{1,63}\.\w{2,20}$"), |len| format!("x.{}", run(len)));
        assert_agrees(regex!(r"<\w{0,40}>"), |len| format!("<{}> <{}>", run(len), run(69 - len)));
        assert_agrees(regex!(r"=\w{3,30}"), |len| format!("={}", run(len)));
        assert_agrees(regex!(r"\w{2,30}?\s\w{1,20}\b"), |len| format!("{} {}", run(69 - len), run(len)));
        assert_agrees(regex!(r"^(?:[aя]{1,15},){1,14}$"), |len| format!("{},", run(1 + len % 18)).repeat(len / 4));
    }
}
