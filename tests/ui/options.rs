use rekiln::{captures, regex};

fn main() {
    let _ = regex!("a", engin = dfa);
    let _ = regex!("a", engine = pcre);
    let _ = regex!("a", engine = dfa, engine = nfa);
    let _ = regex!("a", engine);
    let _ = regex!("a", parallel = yes);
    let _ = regex!("a", "b");
    let _ = regex!("a"i);
    let _ = captures!("(a)", "a", crate = rekiln);
}
