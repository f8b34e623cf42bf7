use rekiln::{bytes, regex};

const PATTERN: &str = "a";

fn main() {
    let _ = regex!();
    let _ = regex!(PATTERN);
    let _ = regex!('a');
    let _ = bytes::regex!(b"a");
    let _ = regex!(format!("{PATTERN}"));
    let _ = regex!(concat!("a", PATTERN));
    let _ = regex!("a" "b");
}
