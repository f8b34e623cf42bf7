//! The patterns under test: at least one for each kind of filter and strategy, and for each way to see past a row.

use rekiln::{Regex, RegexSet, bytes, regex, regex_set};

macro_rules! both {
    ($($pattern:literal),* $(,)?) => {
        [$((regex!($pattern), bytes::regex!($pattern))),*]
    };
}

/// Each pattern for text and for bytes.
pub static PATTERNS: [(&Regex, &bytes::Regex); 18] = both![
    "timeout",
    "refused|reset|timeout",
    r"timeout after (?<ms>\d+) ?(ms)?",
    r"(?i)KÖLN|straße",
    r"(\w+)@(\w+)\.example",
    r"^https?://(?:www\.)?([^/]+)/.*$",
    r"^GET",
    r"(\d+)$",
    r"(?m)^(?<key>\w+)=(.*)$",
    r"\breset\b",
    r"(?s)refused.{0,30}timeout",
    r"[0-9a-f]{12}",
    r"\p{Lu}\p{Ll}+",
    r"(a)|(b)|(é)",
    r"\d*",
    r"^$",
    "",
    r"\s+",
];

pub static RULES: &RegexSet = regex_set!(["timeout", r"^GET", r"\d$", r"(?i)köln", r"refused.*reset", "^$"]);
pub static BYTES_RULES: &bytes::RegexSet =
    bytes::regex_set!(["timeout", r"^GET", r"\d$", r"(?i)köln", r"refused.*reset", "^$"]);
/// These share a filter, which those above cannot.
pub static RARE_RULES: &RegexSet = regex_set!([r"timeout after \d", r"\brefused", r"reset$"]);
