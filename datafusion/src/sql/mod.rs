//! Compiled patterns in queries.
//!
//! A plan names a pattern in a literal: `rekiln_like(line, 'failure@1f0c…')`. So it needs no codec to travel to another
//! process, and the fingerprint after the `@` lets that process check that it has the same pattern under that name.
//!
//! | File | Job |
//! |---|---|
//! | `compiled` | A pattern of any kind, and its fingerprint |
//! | `catalog` | Patterns by name, and by what they mean |
//! | `operation` | What each `rekiln_` function takes and gives, and the kernel that it runs |
//! | `function` | Those functions, as DataFusion sees them |
//! | `builtin` | Reads a call of one of DataFusion's own functions |
//! | `rewrite` | Replaces such calls in a plan |
//! | `register` | Adds all that to a context |

mod builtin;
pub(crate) mod catalog;
pub(crate) mod compiled;
mod function;
mod operation;
mod register;
mod rewrite;
