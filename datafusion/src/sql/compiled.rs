//! A compiled pattern of any kind.

use regex_syntax::hir::Hir;
use rekiln::{Regex, RegexSet, bytes};
use sha2::{Digest, Sha256};

/// A `Regex` or a `RegexSet`, of `rekiln` or of `rekiln::bytes`. Made from a reference to one with `From`.
#[derive(Clone, Copy, Debug)]
pub struct Compiled(pub(super) Kind);

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Regex(&'static Regex),
    BytesRegex(&'static bytes::Regex),
    Set(&'static RegexSet),
    BytesSet(&'static bytes::RegexSet),
}

macro_rules! from {
    ($($variant:ident: $type:ty),*) => {$(
        impl From<&'static $type> for Compiled {
            fn from(compiled: &'static $type) -> Compiled {
                Compiled(Kind::$variant(compiled))
            }
        }
    )*};
}

from!(Regex: Regex, BytesRegex: bytes::Regex, Set: RegexSet, BytesSet: bytes::RegexSet);

impl Kind {
    /// A hash of all that decides its answers. Processes of different releases compare it, so it must not change.
    pub(super) fn fingerprint(self) -> String {
        let text = |regex: &Regex| (regex.as_str(), regex.__is_possessive());
        let bytes = |regex: &bytes::Regex| (regex.as_str(), regex.__is_possessive());
        let (kind, sources): (u8, Vec<(&str, bool)>) = match self {
            Kind::Regex(regex) => (0, vec![text(regex)]),
            Kind::BytesRegex(regex) => (1, vec![bytes(regex)]),
            Kind::Set(set) => (2, (0..).map_while(|rule| set.get(rule)).map(text).collect()),
            Kind::BytesSet(set) => (3, (0..).map_while(|rule| set.get(rule)).map(bytes).collect()),
        };
        let mut hash = Sha256::new_with_prefix([kind]);
        for (source, is_possessive) in sources {
            hash.update((source.len() as u64).to_le_bytes());
            hash.update(source);
            hash.update([u8::from(is_possessive)]);
        }
        hash.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    }

    /// What the pattern means, if it can stand in for one that DataFusion's own functions take.
    pub(super) fn meaning(self) -> Option<Hir> {
        match self {
            Kind::Regex(regex) if !regex.__is_possessive() => regex_syntax::parse(regex.as_str()).ok(),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use rekiln::{bytes, regex, regex_set};

    use super::Compiled;

    fn fingerprint(compiled: impl Into<Compiled>) -> String {
        compiled.into().0.fingerprint()
    }

    #[test]
    fn whatever_changes_an_answer_changes_the_fingerprint() {
        let all = [
            fingerprint(regex!("a++b")),
            fingerprint(regex!("a++b", possessive = true)),
            fingerprint(bytes::regex!("a++b")),
            fingerprint(regex_set!(["a++b"])),
            fingerprint(regex_set!(["a++", "b"])),
            fingerprint(regex_set!(["b", "a++"])),
        ];
        assert_eq!(all.iter().collect::<std::collections::HashSet<_>>().len(), all.len());
        assert_eq!(fingerprint(regex!("a++b", engine = nfa)), all[0]);
    }

    #[test]
    fn a_fingerprint_is_the_same_in_every_release() {
        assert_eq!(fingerprint(regex!("kiln")), "fa8616f629fc5cff");
    }
}
