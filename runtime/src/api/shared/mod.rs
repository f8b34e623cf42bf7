//! The API that depends on the type of the haystack. The parent module says what that type is, and how to view it as
//! bytes, append to it and print it.

mod captures;
mod matches;
mod regex;
#[cfg(feature = "alloc")]
#[macro_use]
mod replace;
mod scale;
mod set;
mod split;
mod typed;

#[cfg(feature = "dynamic")]
pub(in crate::api) use self::replace::Edited;
#[cfg(feature = "alloc")]
pub use self::replace::{NoExpand, Replacer, ReplacerRef};
pub use self::{
    captures::{CaptureMatches, Captures, SubCaptureMatches},
    matches::{Match, Matches},
    regex::Regex,
    set::{RegexSet, SetFindIter},
    split::{Split, SplitN},
};
use super::{Haystack, TEXT_FIELD, debug, raw};
#[cfg(feature = "alloc")]
use super::{Owned, append};
pub use crate::api::{
    ends::{MatchEnds, SetStream, Stream},
    groups::{CaptureLocations, CaptureNames},
    set_matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter},
};
