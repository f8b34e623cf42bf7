//! The patterns of `patterns.toml`, through the build script.

include!(concat!(env!("OUT_DIR"), "/patterns.rs"));
