//! Summaries read from bytes: whatever is accepted can be joined, asked and written without a panic.
//!
//! An input is a byte for the regex, the length of a text, the text, and edits to the bytes of the text's summary.
//! The checksum is made right again, so that the edits reach the reader.
#![no_main]

use libfuzzer_sys::fuzz_target;
use rekiln::{bytes, regex};
use rekiln_tests::{compare::reseal, subject::Subject};

static REGEXES: &[&dyn Subject] = &[
    regex!(r"\bя\w+ b$"),
    regex!("^(?:ab)*$", engine = sfa),
    regex!("^(?:[aé]{3}b)*$", engine = dfa),
    regex!(r"a\w{70}b", engine = shift_and),
    regex!("(?:ab|c☃)+d", engine = bpd),
    regex!(r"a\b.{3}c", engine = glushkov),
    regex!("a[ab]{300}c", engine = glushkov),
    regex!(r"(?m)^a.*\Bb", engine = nfa),
    regex!(r"a(?:\B|c)[ab]{2100}c"),
    bytes::regex!(r"(?-u:\xFF)\b.b"),
    bytes::regex!(r"\w*"),
    bytes::regex!("needle"),
];

fuzz_target!(|input: &[u8]| {
    let [which, len, rest @ ..] = input else { return };
    let regex = REGEXES[usize::from(*which) % REGEXES.len()];
    let (text, edits) = rest.split_at(rest.len().min(usize::from(*len)));
    let honest = regex.summarize(text);
    let mut bytes = honest.to_bytes();
    assert_eq!(regex.summary_from_bytes(&bytes).unwrap().is_match(), honest.is_match());
    _ = regex.summary_from_bytes(rest);
    for &[kind, place, byte] in edits.as_chunks().0 {
        let at = (usize::from(kind / 4) << 8 | usize::from(place)) % bytes.len();
        match kind % 4 {
            0 => bytes.insert(at, byte),
            1 if bytes.len() > 9 => _ = bytes.remove(at),
            _ => bytes[at] = byte,
        }
    }
    reseal(&mut bytes);
    let Ok(read) = regex.summary_from_bytes(&bytes) else { return };
    let short = regex.summarize(&text[..text.len().min(3)]);
    for joined in [read.then(&read), read.then(&honest), honest.then(&read), read.then(&short), short.then(&read), read]
    {
        let again = regex.summary_from_bytes(&joined.to_bytes()).expect("what was written can be read");
        assert_eq!(again.is_match(), joined.is_match());
    }
});
