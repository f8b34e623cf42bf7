//! Structs filled from the groups of a match.

use core::{error::Error, fmt, ops::Range, str::FromStr};

use crate::Match;

/// A type that is read from text by a pattern. Derive it.
///
/// Each field is filled from the group of the same name. A `&str` field borrows the text, and any other type is parsed
/// by [`FromStr`]. A group that may take no part in a match needs an `Option` field. A field with no group, or a plain
/// field for such a group, is a compile error. Nothing is allocated, unless a field's own `FromStr` does so.
///
/// ```
/// use rekiln::{FromRegex, FromRegexError};
///
/// #[derive(FromRegex, Debug, PartialEq)]
/// #[regex(r"^(?<host>[a-z.]+)(?::(?<port>\d+))?$")]
/// struct Address<'a> {
///     host: &'a str,
///     port: Option<u16>,
/// }
///
/// assert_eq!(Address::from_regex("kiln.test:80"), Ok(Address { host: "kiln.test", port: Some(80) }));
/// assert_eq!(Address::from_regex("?"), Err(FromRegexError::NoMatch));
/// assert!(matches!(Address::from_regex("a:99999"), Err(FromRegexError::BadField { field: "port", .. })));
/// ```
///
/// After the pattern, the attribute takes the options of [`regex!`](crate::regex), and `crate = path` if the
/// dependency on rekiln has another name.
pub trait FromRegex<'h>: Sized {
    /// Reads the first match in `haystack`.
    ///
    /// # Errors
    ///
    /// If the pattern does not match, or the text of a group does not parse as its field's type.
    fn from_regex(haystack: &'h str) -> Result<Self, FromRegexError>;
}

/// Why [`FromRegex::from_regex`] failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FromRegexError {
    /// The pattern does not match the text.
    NoMatch,
    /// The pattern matches, but a field's type refused the text of its group.
    #[non_exhaustive]
    BadField {
        /// The name of the field.
        field: &'static str,
        /// The type that was parsed, as the struct spells it.
        expected: &'static str,
        /// Where the refused text is in the haystack.
        range: Range<usize>,
    },
}

impl fmt::Display for FromRegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FromRegexError::NoMatch => f.write_str("the text does not match the pattern"),
            FromRegexError::BadField { field, expected, range } => {
                write!(f, "`{field}`, at bytes {range:?}, is not a valid {expected}")
            }
        }
    }
}

impl Error for FromRegexError {}

/// Parses one group for a derived `from_regex`.
#[inline]
pub fn parse_field<T: FromStr>(
    group: Match<'_>,
    field: &'static str,
    expected: &'static str,
) -> Result<T, FromRegexError> {
    group.as_str().parse().map_err(|_| FromRegexError::BadField { field, expected, range: group.range() })
}
