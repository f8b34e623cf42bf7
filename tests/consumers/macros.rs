//! The patterns of `patterns.toml`, through the macros.

pub use self::upper_case::{AT as at, COMPILED as compiled, HOSTILE, IP, JPEG, LEVELS, RT as rt, RULES, VALUE, WORD};

mod upper_case {
    use rekiln::{Regex, RegexSet, bytes, regex, regex_set};

    pub static IP: &Regex = regex!(r"(?<first>(?:[0-9]{1,3}))(?:\.(?:[0-9]{1,3})){3}");
    pub static WORD: &Regex = regex!(r"\b\w+ing\b", engine = nfa);
    pub static JPEG: &bytes::Regex = bytes::regex!(r"(?-u)\xFF\xD8.");
    pub static HOSTILE: &Regex = regex!("[*/]*/|\"#|a\nb|\r|\u{202E}|\u{2028}|`{3}|\\\\");
    pub static VALUE: &Regex = regex!("(?i)value");
    pub static LEVELS: &RegexSet = regex_set!(["ERROR", "WARN(?:ING)?", "(?:[0-9]{1,3})%"]);
    pub static RULES: &bytes::RegexSet = bytes::regex_set!(file = "rules.txt");
    pub static AT: &Regex = regex!("a(t)?");
    pub static RT: &Regex = regex!("");
    pub static COMPILED: &Regex = regex!("c+");
}
