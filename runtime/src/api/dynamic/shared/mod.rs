//! The run-time API, for either type of haystack. The parent module names that type, the matching half of rekiln
//! (`compiled`) and the matching half of the `regex` crate (`run_time`).

mod builders;
mod convert;
mod iter;
mod locations;
mod regex;
mod replace;
mod set;

pub use self::{
    builders::{RegexBuilder, RegexSetBuilder},
    iter::{CaptureMatches, CaptureNames, Matches, Split, SplitN},
    locations::{CaptureLocations, Locations},
    regex::Regex,
    set::RegexSet,
};
#[doc(no_inline)]
pub use super::compiled::{
    Captures, Match, NoExpand, Replacer, ReplacerRef, SetMatches, SetMatchesIntoIter, SetMatchesIter, SubCaptureMatches,
};
use super::{Haystack, compiled, run_time};
