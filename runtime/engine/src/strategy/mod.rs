//! The fast ways to search. The compiler picks one for each pattern, and each gives way to the floor where it loses.
//!
//! | Strategy | Suits |
//! |---|---|
//! | `anchored` | `^\d{4}-\d\d`: a match starts at the start |
//! | `from_end` | `\.[a-z]+$`: a match ends at the end |
//! | `literal` | `error`: one short string |
//! | `runs` | `\s+`: one repeated class |
//! | `tokens` | `\w+\|\s+\|.`: short matches that cover all the text |
//! | `unanchored` | `\S\s`, for `is_match`: nothing is rare, and a match is soon found |
//! | `attempts` | `\w+@\w+`: anything else, tried at each likely start |
//! | `search::FloorOnly` | A pattern for which an engine was asked |

pub(crate) mod anchored;
pub(crate) mod attempts;
pub(crate) mod from_end;
pub(crate) mod literal;
pub(crate) mod runs;
pub(crate) mod search;
pub(crate) mod tokens;
pub(crate) mod unanchored;
pub(crate) mod verifier;
