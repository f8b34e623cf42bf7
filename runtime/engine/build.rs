//! Refuses a 16-bit target, and tells the crate whether the compiler has AVX-512, which is stable from Rust 1.89.

use std::{env, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // A `compile_error!` would be followed by an error for each constant that overflows there.
    if env::var("CARGO_CFG_TARGET_POINTER_WIDTH").is_ok_and(|bits| bits == "16") {
        println!("cargo::error=rekiln needs a target whose pointers have at least 32 bits");
    }
    if minor_version().is_some_and(|minor| minor >= 89) {
        println!("cargo::rustc-cfg=rekiln_has_avx512");
    }
}

/// The 95 of `rustc 1.95.0`. A nightly counts as the release before it, since it may lack what its own will have.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = String::from_utf8(output.stdout).ok()?;
    version.split('.').nth(1)?.parse::<u32>().ok()?.checked_sub(version.contains("nightly").into())
}
