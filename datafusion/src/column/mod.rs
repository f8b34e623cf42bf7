//! Reads and writes Arrow's columns of text, so that a kernel is written once for all their layouts.
//!
//! | Layout | Types | Values lie |
//! |---|---|---|
//! | `offsets` | `Utf8`, `LargeUtf8`, `Binary`, `LargeBinary` | One after another in one buffer |
//! | `views` | `Utf8View`, `BinaryView` | In the view if short, else anywhere in several buffers |
//!
//! `text` picks the layout for a column, and unpacks dictionaries. `candidates` finds the rows that are worth a search.

pub(crate) mod candidates;
pub(crate) mod layout;
mod offsets;
pub(crate) mod text;
mod views;
