//! Named patterns and sets, each tied to the place where it was written, so that a fault can be shown there.

pub(crate) mod boundary;
mod diagnostic;
mod fragments;
mod item;
mod pattern_file;
mod quoted;
mod references;
mod render;
mod text;
mod warnings;

pub use diagnostic::Diagnostics;
pub use item::read_members;
pub(crate) use item::{Document, Item, Patterns, name_fault};
pub use text::{Text, escape};
