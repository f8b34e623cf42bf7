
use rekiln::{FromRegex, bytes, captures, regex, regex_set};

#[derive(FromRegex)]
#[regex(r"(?<name>\w+)=(?<count>\d+)?")]
struct Setting<'a, T, const N: usize> {
    name: &'a str,
    count: Option<T>,
}

/// Uses every macro, on patterns that are compiled in different ways.
#[must_use]
pub fn hits(text: &str) -> [bool; 9] {
    [
        regex!("").is_match(text),
        regex!(concat!(r"\b\w+", "ing")).is_match(text),
        regex!("[ab]*a[ab]{20}").is_match(text),
        regex!("(ab|c)+d", engine = bpd).is_match(text),
        regex_set!(["ERROR", #[cfg(unix)] r"\d+%"]).is_match(text),
        bytes::regex_set!(file = "rules.txt").is_match(text.as_bytes()),
        captures!("a", text).is_some(),
        captures!(r"(\w+)@(\w*?)x(y)?", text).is_some(),
        Setting::<u8, 1>::from_regex(text).is_ok_and(|setting| setting.count.is_some() && setting.name.len() > 1),
    ]
}
