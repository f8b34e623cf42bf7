//! A program's patterns, by name and by what they mean.

use std::{collections::BTreeMap, sync::Arc};

use datafusion::error::DataFusionError;
use regex_syntax::hir::Hir;

use super::compiled::{Compiled, Kind};

/// The compiled patterns and sets of a program, each under a name. Every process of a cluster needs the same ones.
///
/// ```
/// use rekiln::{regex, regex_set};
/// use rekiln_datafusion::Patterns;
///
/// let patterns = Patterns::new()
///     .with("request", regex!(r"^(?<method>[A-Z]+) (?<path>\S+)"))?
///     .with("probes", regex_set!([r"\.\./", r"(?i)union\s+select"]))?;
/// assert!(patterns.with("request", regex!("another")).is_err());
/// # Ok::<(), rekiln_datafusion::NameError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Patterns(Arc<BTreeMap<String, Entry>>);

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) kind: Kind,
    /// The name and the fingerprint, with an `@` between them. It is what stands for the pattern in a plan.
    pub(super) pinned: String,
    meaning: Option<Hir>,
}

impl Entry {
    pub(super) fn name(&self) -> &str {
        name_in(&self.pinned)
    }
}

/// A name without any fingerprint that follows it.
fn name_in(reference: &str) -> &str {
    reference.split_once('@').map_or(reference, |(name, _)| name)
}

/// Why a pattern cannot have a name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// It is empty or has an `@`, which in a plan stands before the fingerprint.
    #[error("`{0}` cannot name a pattern; choose a name that is not empty and has no `@`")]
    Invalid(String),
    /// Another pattern has it.
    #[error("two different patterns are named `{0}`; rename one of them")]
    Taken(String),
}

impl From<NameError> for DataFusionError {
    fn from(error: NameError) -> DataFusionError {
        DataFusionError::External(Box::new(error))
    }
}

impl Patterns {
    /// No patterns yet.
    #[must_use]
    pub fn new() -> Patterns {
        Patterns::default()
    }

    /// Adds a pattern or a set, as `regex!`, `regex_set!` or a generated module gives it.
    pub fn with(self, name: &str, compiled: impl Into<Compiled>) -> Result<Patterns, NameError> {
        if name.is_empty() || name.contains('@') {
            return Err(NameError::Invalid(name.to_owned()));
        }
        let Compiled(kind) = compiled.into();
        self.with_entry(Entry { kind, pinned: format!("{name}@{}", kind.fingerprint()), meaning: kind.meaning() })
    }

    fn with_entry(mut self, entry: Entry) -> Result<Patterns, NameError> {
        let name = entry.name().to_owned();
        if self.0.get(&name).is_some_and(|old| old.pinned != entry.pinned) {
            return Err(NameError::Taken(name));
        }
        Arc::make_mut(&mut self.0).insert(name, entry);
        Ok(self)
    }

    /// These patterns and `others`.
    pub(super) fn and(self, others: &Patterns) -> Result<Patterns, NameError> {
        others.0.values().cloned().try_fold(self, Patterns::with_entry)
    }

    /// Whether both have the same patterns under the same names.
    pub(super) fn is_same(&self, other: &Patterns) -> bool {
        self.0.values().map(|entry| &entry.pinned).eq(other.0.values().map(|entry| &entry.pinned))
    }

    /// The pattern that a query names, with a fingerprint or without. The error is for the user.
    pub(super) fn named(&self, reference: &str) -> Result<&Entry, String> {
        let name = name_in(reference);
        match self.0.get(name) {
            Some(entry) if reference == name || reference == entry.pinned => Ok(entry),
            Some(entry) => Err(format!(
                "the pattern `{name}` differs between processes: the query was planned with {reference}, and this one has {}; \
                 build the client, the scheduler and every executor with the same patterns",
                entry.pinned
            )),
            None => Err(format!(
                "this process has no pattern named `{name}` (it has {}); \
                 add it with `Patterns::with`, in the client, the scheduler and every executor",
                self.names()
            )),
        }
    }

    fn names(&self) -> String {
        const SHOWN: usize = 8;
        let shown: Vec<String> = self.0.keys().take(SHOWN).map(|name| format!("`{name}`")).collect();
        match self.0.len() {
            0 => "none".to_owned(),
            1..=SHOWN => shown.join(", "),
            all => format!("{} and {} more", shown.join(", "), all - SHOWN),
        }
    }

    /// The pattern that has this meaning, however it is spelt.
    pub(super) fn meaning(&self, meaning: &Hir) -> Option<&Entry> {
        self.0.values().find(|entry| entry.meaning.as_ref() == Some(meaning))
    }
}
