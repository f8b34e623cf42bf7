//! Tests of rekiln as its users see it. They are in `tests/`; what they share is here.

pub mod around;
pub mod around_patterns;
pub mod bounds;
pub mod compare;
pub mod oracle;
pub mod patterns;
pub mod rng;
pub mod subject;
pub mod texts;

/// The examples in the manual run as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../docs/api.md")]
    struct Api;

    #[doc = include_str!("../../docs/dynamic.md")]
    struct Dynamic;

    #[doc = include_str!("../../docs/look-around.md")]
    struct LookAround;

    #[doc = include_str!("../../docs/macros.md")]
    struct Macros;

    #[doc = include_str!("../../docs/migrating.md")]
    struct Migrating;

    #[doc = include_str!("../../docs/recipes.md")]
    struct Recipes;
}
