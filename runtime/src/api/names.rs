//! The names of a pattern's groups, as a `Captures` keeps them.

#[cfg(feature = "dynamic")]
use alloc::{string::String, sync::Arc, vec::Vec};

/// One entry for each group. Without the `dynamic` feature this is a plain slice.
#[derive(Clone)]
pub(super) enum Names {
    Compiled(&'static [Option<&'static str>]),
    /// A `Captures` may outlive its run-time pattern, so they share the names. The thin pointer keeps `Names` as small
    /// as a slice.
    #[cfg(feature = "dynamic")]
    RunTime(Arc<Vec<Option<String>>>),
}

impl Names {
    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Names::Compiled(names) => names.len(),
            #[cfg(feature = "dynamic")]
            Names::RunTime(names) => names.len(),
        }
    }

    /// The name of a group that exists.
    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&str> {
        match self {
            Names::Compiled(names) => names[index],
            #[cfg(feature = "dynamic")]
            Names::RunTime(names) => names[index].as_deref(),
        }
    }

    #[inline]
    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        match self {
            Names::Compiled(names) => names.iter().position(|&known| known == Some(name)),
            #[cfg(feature = "dynamic")]
            Names::RunTime(names) => names.iter().position(|known| known.as_deref() == Some(name)),
        }
    }
}
