use rekiln::FromRegex;

#[derive(FromRegex)]
#[regex(r"(?<host>\w+)(:(?<port>\d+))?")]
struct Mismatched<'a> {
    hots: &'a str,
    port: u16,
}

#[derive(FromRegex)]
#[regex(r"(?<n>\d")]
struct BadPattern {
    n: u8,
}

#[derive(FromRegex)]
struct NoPattern {}

#[derive(FromRegex)]
#[regex("a")]
#[regex("b")]
struct TwoPatterns {}

#[derive(FromRegex)]
#[regex = "a"]
struct NoParentheses {}

#[derive(FromRegex)]
#[regex("a", krate = rekiln)]
struct BadOption {}

#[derive(FromRegex)]
#[regex("a", crate = "rekiln")]
struct QuotedCrate {}

#[derive(FromRegex)]
#[regex("(?<n>a)")]
struct OnField {
    #[regex("a")]
    n: char,
}

#[derive(FromRegex)]
#[regex("(a)")]
struct Tuple<T>(T)
where
    T: Copy;

#[derive(FromRegex)]
#[regex("a")]
enum Choice {
    A,
}

// The trait is implemented all the same, so its uses cause no further errors.
fn main() {
    let _ = Mismatched::from_regex("a").map(|found| found.port);
    let _ = (BadPattern::from_regex("1"), Tuple::<u8>::from_regex("a"), Choice::from_regex("a"));
}
