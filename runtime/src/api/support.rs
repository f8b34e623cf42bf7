//! What the macros' expansions name, through the hidden module.

pub use super::from_regex::parse_field;
#[cfg(feature = "macros")]
pub use rekiln_macros::{expand_captures, expand_regex, expand_regex_set};
