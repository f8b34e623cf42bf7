//! What the scheduler, the executor and the client share: the patterns.

pub mod net;

use rekiln::{Regex, RegexSet, regex, regex_set};
use rekiln_datafusion::{NameError, Patterns};

/// A line of an access log.
pub static REQUEST: &Regex =
    regex!(r#"^\S+ \S+ \S+ \[[^\]]+\] "(?<method>[A-Z]+) \S+ [^"]*" (?<status>\d{3}) \d+ "(?<referrer>[^"]*)""#);
/// An address, with its host as the group.
pub static HOST: &Regex = regex!(r"^https?://(?:www\.)?([^/]+)/.*$");
/// A request that failed.
pub static FAILED: &Regex = regex!(r#"" [45]\d\d \d"#);
/// A run of digits.
pub static NUMBER: &Regex = regex!(r"\d+");
/// Signs that someone is looking for a way in.
pub static PROBES: &RegexSet = regex_set!([r"\.\./", r"(?i)union\+select", r"/wp-\w+\.php", r"(?i)%3Cscript"]);

/// Every pattern, under the name by which plans refer to it.
pub fn patterns() -> Result<Patterns, NameError> {
    Patterns::new()
        .with("request", REQUEST)?
        .with("host", HOST)?
        .with("failed", FAILED)?
        .with("number", NUMBER)?
        .with("probes", PROBES)
}
