//! Forbids every lint that a crate plausibly would. An `allow` in generated code would be an error here.
#![forbid(warnings, unused, future_incompatible, nonstandard_style, rust_2018_idioms, let_underscore)]
#![forbid(dead_code, unreachable_code, unused_imports, unused_must_use, non_upper_case_globals, unreachable_pub)]
#![forbid(missing_docs, missing_debug_implementations, unsafe_code, unused_import_braces, unused_qualifications)]
#![forbid(unused_results, trivial_casts, trivial_numeric_casts, unused_lifetimes, unnameable_types)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]
#![forbid(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable, clippy::allow_attributes)]
