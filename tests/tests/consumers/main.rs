//! Builds real crates that depend on rekiln.
//!
//! Each test has a workspace under the target folder. They share one build of the dependencies, at the versions of this
//! repository's lock file.

mod lints;
mod revisions;
mod ways_in;
mod workspace;
