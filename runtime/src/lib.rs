//! Regular expressions compiled to Rust at build time.
