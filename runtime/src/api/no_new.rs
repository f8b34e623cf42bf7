//! Turns `Regex::new(…)`, which a user of the `regex` crate tries first, into an error that says what to write.
//!
//! Without a `new`, the compiler would recommend the hidden constructor that generated code calls. So each type has one,
//! which asks for a trait that nothing implements. Its error type is left open, so an `unwrap` or a `?`
//! after the call adds no second error.

use crate::{Regex, RegexSet, bytes};

#[diagnostic::on_unimplemented(
    message = "rekiln's `Regex` has no `new`: its patterns are compiled while the program builds",
    label = "this would be compiled at run time",
    note = "for a fixed pattern, write `rekiln::regex!(r\"…\")`, or `rekiln::bytes::regex!` to search bytes",
    note = "for a pattern that is known only at run time, turn on rekiln's `dynamic` feature and use `rekiln::dynamic::Regex::new`"
)]
pub trait RunTimePattern {}

#[diagnostic::on_unimplemented(
    message = "rekiln's `RegexSet` has no `new`: its patterns are compiled while the program builds",
    label = "these would be compiled at run time",
    note = "for fixed patterns, write `rekiln::regex_set!([r\"…\", r\"…\"])`, or `rekiln::bytes::regex_set!` to search bytes",
    note = "for patterns that are known only at run time, turn on rekiln's `dynamic` feature and use `rekiln::dynamic::RegexSet::new`"
)]
pub trait RunTimePatterns {}

macro_rules! refuse_new {
    ($($name:ty: $input:ident),*) => {$(
        impl $name {
            #[doc(hidden)]
            pub fn new<E>(_: impl $input) -> Result<Self, E> {
                unreachable!("no type implements the trait")
            }
        }
    )*};
}

refuse_new!(Regex: RunTimePattern, bytes::Regex: RunTimePattern);
refuse_new!(RegexSet: RunTimePatterns, bytes::RegexSet: RunTimePatterns);
