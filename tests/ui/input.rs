use rekiln::{bytes, regex};

const PATTERN: &str = "a";
const TABLE: [&str; 2] = ["a", "b"];

fn main() {
    let _ = regex!();
    let _ = regex!(PATTERN);
    let _ = regex!('a');
    let _ = bytes::regex!(b"a");
    let _ = regex!(format!("{PATTERN}"));
    let _ = regex!(concat!("a", PATTERN));
    let _ = regex!("a" "b");
    let _ = regex!(include_str!("uri.re"));
    let _ = regex!(["a", "b"]);
    let _ = regex!(TABLE[0]);
    let _ = TABLE.map(|pattern| regex!(pattern));
    let _ = regex!(file = PATTERN);
}
