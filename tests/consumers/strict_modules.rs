
/// The patterns as part of a crate's API.
pub mod public {
    include!("patterns.rs");
}

// The same in a private module, where most are never used.
mod patterns;

/// Uses one pattern.
#[must_use]
pub fn has_address(text: &str) -> bool {
    patterns::IP.is_match(text)
}
