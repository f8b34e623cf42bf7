//! What the macros' expansions and `rekiln-datafusion` name. Those are always of this very release, so any of it may change.

#[cfg(feature = "dynamic")]
pub use std::sync::OnceLock;

pub use super::from_regex::parse_field;
#[cfg(feature = "alloc")]
pub use super::template::{Piece, first_piece};
#[cfg(all(feature = "macros", not(feature = "std")))]
pub use rekiln_macros::{expand_captures, expand_regex, expand_regex_set};
#[cfg(all(feature = "macros", feature = "std"))]
pub use rekiln_macros::{
    expand_captures_with_std as expand_captures, expand_regex_set_with_std as expand_regex_set,
    expand_regex_with_std as expand_regex,
};

/// `left == right`, in a constant.
pub const fn same_text(left: &str, right: &str) -> bool {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
        if *first != *second {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}
