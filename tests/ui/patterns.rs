use rekiln::{Regex, bytes, captures, regex};

static UNCLOSED: &Regex = regex!(r"(\d+");
const BACKWARDS: &bytes::Regex = bytes::regex!("é[z-a]");

macro_rules! anchored {
    ($pattern:literal) => {
        regex!(concat!("^", $pattern))
    };
}

macro_rules! forwarded {
    ($pattern:expr) => {
        regex!($pattern)
    };
}

// The uses of a refused pattern cause no further errors.
fn main() {
    let _ = UNCLOSED.captures("1").map(|groups| groups[1].len());
    let _ = BACKWARDS.is_match(b"z");
    let _ = regex!(r"\p{Klingon}").find("a").map(|found| found.end());
    let _ = regex!("*a");
    let _ = regex!("a{3,2}");
    let _ = regex!(r"\y");
    let _ = regex!("(?<n>a)(?<n>b)");
    let _ = regex!(r"(?-u)\xFF");
    let _ = regex!("(?x) a # first line\n b) # second line");
    let _ = anchored!("[a");
    let _ = forwarded!("(?z)");
    let (_a, _b) = captures!("(a)(b", "ab").unwrap();
}
