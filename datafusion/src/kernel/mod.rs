//! Searches every value of an Arrow column with a compiled pattern.
//!
//! ```
//! use datafusion::arrow::array::{Array, AsArray, StringArray};
//! use rekiln_datafusion::kernel;
//!
//! let lines = StringArray::from(vec![Some("cone=6"), None, Some("idle")]);
//! let pairs = kernel::extract(rekiln::regex!(r"(?<key>\w+)=(?<value>\d+)"), &lines).unwrap();
//! assert_eq!(pairs["value"].as_string::<i32>().value(0), "6");
//! assert_eq!(pairs.null_count(), 2);
//! ```
//!
//! | A pattern from | Searches | And gives text as |
//! |---|---|---|
//! | `rekiln` | `Utf8`, `LargeUtf8`, `Utf8View` | The same type |
//! | `rekiln::bytes` | Those, `Binary`, `LargeBinary`, `BinaryView`, `FixedSizeBinary` | The binary type of the same layout |
//!
//! A dictionary of such values is searched once for each of its values, and gives a plain column. A null gives a null.
//! In a column of views, a result that is a part of its row is a view into the same buffer.
//!
//! # Errors
//!
//! Each kernel fails on a column of any other type, and where its result is too long for the offsets of its type.

pub(crate) mod groups;
mod lists;
mod pattern;
mod replace;
mod rules;
pub(crate) mod search;

pub use groups::{extract, match_list};
pub use pattern::{Matcher, Pattern, Rules};
pub use replace::{replace, replace_all};
pub use rules::matching_rules;
pub use search::{count, is_match};
