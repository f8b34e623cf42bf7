//! Replacing matches.

use alloc::borrow::Cow;
use core::ops::Range;

use super::{Captures, Haystack, Owned, Regex, append, raw};
use crate::{api::template::first_piece, engine::Spans};

/// Replacing. Each method borrows the haystack if nothing matches.
impl Regex {
    /// Replaces the first match. `rep` is a template for [`Captures::expand`], a closure, or another [`Replacer`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Haystack, rep: R) -> Cow<'h, Haystack> {
        self.replacen(haystack, 1, rep)
    }

    /// Replaces every match.
    #[doc = example!(r#"
let size = rekiln::regex!(r"(\d+)x(\d+)");
assert_eq!(size.replace_all("2x3, 4x5", "${2}x$1"), "3x2, 5x4");
assert_eq!(size.replace_all("2x3", |found: &rekiln::Captures| found[1].repeat(3)), "222");
"#)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h Haystack, rep: R) -> Cow<'h, Haystack> {
        self.replacen(haystack, 0, rep)
    }

    /// Replaces the first `limit` matches, or all of them if `limit` is 0.
    // Inlined, a call on a static has its filter as a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replacen<'h, R: Replacer>(&self, haystack: &'h Haystack, limit: usize, mut rep: R) -> Cow<'h, Haystack> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        if let Some(text) = rep.no_expansion() {
            let Some(first) = self.program.find(raw(haystack), 0) else { return Cow::Borrowed(haystack) };
            return Cow::Owned(self.replace_from(haystack, first, limit, &text));
        }
        self.replace_with_groups(haystack, limit, rep)
    }

    #[inline]
    fn replace_with_groups<'h>(
        &self,
        haystack: &'h Haystack,
        limit: usize,
        mut rep: impl Replacer,
    ) -> Cow<'h, Haystack> {
        let mut edited = Edited::new(haystack);
        let (mut matches, mut found) = (self.captures_iter(haystack), Captures::blank(&self.program, haystack));
        for _ in 0..limit {
            if !matches.advance(&mut found) {
                break;
            }
            rep.replace_append(&found, edited.cut(found.get_match().range()));
        }
        edited.finish()
    }

    /// Replaces `limit` matches with `text`, from the `first` on. Most haystacks have none, and never get here.
    #[inline(never)]
    fn replace_from(&self, haystack: &Haystack, (start, end): (usize, usize), limit: usize, text: &Haystack) -> Owned {
        let mut output = Owned::with_capacity(haystack.len() + text.len());
        append(&mut output, &haystack[..start]);
        append(&mut output, text);
        let mut copied = end;
        if limit > 1 && !self.program.matches_once() {
            let mut rest = Spans::after((start, end));
            for _ in 1..limit {
                let Some((start, end)) = rest.next(&self.program, raw(haystack)) else { break };
                append(&mut output, &haystack[copied..start]);
                append(&mut output, text);
                copied = end;
            }
        }
        append(&mut output, &haystack[copied..]);
        output
    }
}

/// A copy of a haystack that is made from left to right, and only once there is something to change.
pub(in crate::api) struct Edited<'h> {
    haystack: &'h Haystack,
    copied: usize,
    output: Option<Owned>,
}

impl<'h> Edited<'h> {
    #[inline]
    pub(in crate::api) fn new(haystack: &'h Haystack) -> Edited<'h> {
        Edited { haystack, copied: 0, output: None }
    }

    /// Copies what comes before `range`, passes over it, and gives the output for its replacement.
    #[inline]
    pub(in crate::api) fn cut(&mut self, range: Range<usize>) -> &mut Owned {
        let output = self.output.get_or_insert_with(|| Owned::with_capacity(self.haystack.len()));
        append(output, &self.haystack[self.copied..range.start]);
        self.copied = range.end;
        output
    }

    #[inline]
    pub(in crate::api) fn finish(self) -> Cow<'h, Haystack> {
        let Some(mut output) = self.output else { return Cow::Borrowed(self.haystack) };
        append(&mut output, &self.haystack[self.copied..]);
        Cow::Owned(output)
    }
}

impl Captures<'_> {
    /// Appends `replacement` to `dst`, with each reference to a group replaced by that group's text.
    ///
    /// A reference is `$2` or `$name`, and takes as many letters, digits and underscores as follow, so write `${2}nd`
    /// for group 2 and then `nd`. A group that took no part or does not exist gives nothing. `$$` is one `$`.
    pub fn expand(&self, replacement: &Haystack, dst: &mut Owned) {
        let mut rest = replacement;
        while !rest.is_empty() {
            let piece = first_piece(raw(rest));
            append(dst, &rest[..piece.literal]);
            let index = piece.group.and_then(|group| group.parse().ok().or_else(|| self.groups.index_of(group)));
            if let Some(group) = index.and_then(|index| self.get(index)) {
                append(dst, group.text());
            }
            rest = &rest[piece.end..];
        }
    }
}

/// What a match is replaced with: a template for [`Captures::expand`], a closure on the [`Captures`], a [`NoExpand`],
/// or a type of your own.
pub trait Replacer {
    /// Appends the replacement for one match to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned);

    /// The replacement, if it is the same for every match. The search can then skip finding the groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        None
    }

    /// Lends this replacer to one call, so that it can be used again afterwards.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

/// Makes each `[generics] Type` a replacer that expands itself as a template.
macro_rules! template_replacer {
    ($([$($generics:tt)*] $template:ty),*) => {$(
        impl<$($generics)*> Replacer for $template {
            #[inline]
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
                caps.expand(&self[..], dst);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, Haystack>> {
                if raw(&self[..]).contains(&b'$') { None } else { Some(self[..].into()) }
            }
        }
    )*};
}

template_replacer!([] &Haystack, [] Owned, [] &Owned, [] Cow<'_, Haystack>, [] &Cow<'_, Haystack>);

impl<F, T> Replacer for F
where
    F: FnMut(&Captures<'_>) -> T,
    T: AsRef<Haystack>,
{
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(caps).as_ref());
    }
}

/// A borrowed replacer. Made by [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        self.0.replace_append(caps, dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        self.0.no_expansion()
    }
}

/// A replacement in which `$` means nothing.
#[doc = example!(r#"
assert_eq!(rekiln::regex!("PRICE").replace("PRICE each", rekiln::NoExpand("$5")), "$5 each");
"#)]
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Haystack);

impl Replacer for NoExpand<'_> {
    #[inline]
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Owned) {
        append(dst, self.0);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        Some(Cow::Borrowed(self.0))
    }
}
