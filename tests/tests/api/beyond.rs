//! The methods that the `regex` crate lacks reach the right engine calls. The engines' own tests go deeper.

use rekiln::{bytes, regex, regex_set};

#[test]
fn streams_give_the_match_ends() {
    let (re, text) = (regex!(r"é+\b"), "éé éa é");
    assert_eq!(Vec::from_iter(re.match_ends(text)), [4, 11]);
    for size in 1..=text.len() {
        let (mut stream, mut ends) = (re.stream(), Vec::new());
        text.as_bytes().chunks(size).for_each(|chunk| stream.feed(chunk, |end| ends.push(end)));
        assert_eq!(stream.offset(), 11);
        stream.finish(|end| ends.push(end));
        assert_eq!(ends, [4, 11], "chunks of {size}");
    }
}

#[test]
fn a_set_stream_names_each_pattern() {
    let (mut stream, mut ends) = (regex_set!(["ab", "b+$", "x"]).stream(), Vec::new());
    stream.feed(b"aba", |index, end| ends.push((end, index)));
    stream.feed(b"b", |index, end| ends.push((end, index)));
    assert_eq!(stream.offset(), 4);
    stream.finish(|index, end| ends.push((end, index)));
    ends.sort_unstable();
    assert_eq!(ends, [(2, 0), (4, 0), (4, 1)]);
}

#[test]
fn summaries_travel_as_bytes() {
    let re = bytes::regex!("^a+b$");
    let sent = re.summarize(b"aa").to_bytes();
    let received = re.summary_from_bytes(&sent).unwrap();
    assert!(received.then(&re.summarize(b"ab")).is_match());
    assert!(!re.summarize(b"ab").then(&received).is_match());
    assert!(bytes::regex!("^a+c$").summary_from_bytes(&sent).is_err());
}

#[test]
fn parallel_methods_give_the_sequential_results() {
    let (re, text) = (regex!(r"\d+"), "cone 10, ".repeat(50_000));
    assert!(re.par_is_match(&text) && !re.par_is_match("cone"));
    assert_eq!(re.par_count_ends(&text), 100_000);
    let ranges = re.par_find_all(&text).into_iter().map(|m| m.range());
    assert!(ranges.eq(re.find_iter(&text).map(|m| m.range())));
}
