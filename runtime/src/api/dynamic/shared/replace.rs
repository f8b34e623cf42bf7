//! Replacing the matches of a pattern of either kind, with rekiln's own `Replacer`.

use alloc::borrow::Cow;

use super::{
    Haystack, Regex, Replacer,
    compiled::{Edited, append},
};
use crate::api::dynamic::either::Either;

/// Replacing. Each method borrows the haystack if nothing matches.
impl Regex {
    /// Replaces the first match. `rep` is a template such as `"$2/$1"`, a closure, or another [`Replacer`].
    #[inline]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Haystack, rep: R) -> Cow<'h, Haystack> {
        self.replacen(haystack, 1, rep)
    }

    /// Replaces every match.
    #[inline]
    pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h Haystack, rep: R) -> Cow<'h, Haystack> {
        self.replacen(haystack, 0, rep)
    }

    /// Replaces the first `limit` matches, or all of them if `limit` is 0.
    #[inline]
    pub fn replacen<'h, R: Replacer>(&self, haystack: &'h Haystack, limit: usize, mut rep: R) -> Cow<'h, Haystack> {
        let regex = match &self.inner {
            Either::Compiled(regex) => return regex.replacen(haystack, limit, rep),
            Either::RunTime(regex) => regex,
        };
        let limit = if limit == 0 { usize::MAX } else { limit };
        let mut edited = Edited::new(haystack);
        if let Some(text) = rep.no_expansion() {
            regex.find_iter(haystack).take(limit).for_each(|found| append(edited.cut(found.range()), &text));
            return edited.finish();
        }
        for found in self.captures_iter(haystack).take(limit) {
            rep.replace_append(&found, edited.cut(found.get_match().range()));
        }
        edited.finish()
    }
}
