//! The names and offsets of a pattern's groups, apart from any haystack.

use core::{fmt, iter::FusedIterator, slice};

use super::{names::Names, printer::printer};
use crate::engine::{Buffer, Program, UNSET};

/// How many groups, the whole match among them, are stored without a heap.
const INLINE_GROUPS: usize = if cfg!(feature = "alloc") { 16 } else { 64 };

/// A group's two slots as its offsets, if it took part in the match.
#[inline]
pub(super) fn span(&[start, end]: &[usize; 2]) -> Option<(usize, usize)> {
    if start == UNSET { None } else { Some((start, end)) }
}

/// Room for the offsets of every group. It does not point to the `Program`, so that the linker can drop unused engines.
#[derive(Clone)]
pub(super) struct Groups {
    pub(super) names: Names,
    pub(super) slots: Buffer<[usize; 2], INLINE_GROUPS>,
}

impl Groups {
    #[inline]
    pub(super) fn new(names: &'static [Option<&'static str>]) -> Groups {
        Groups { names: Names::Compiled(names), slots: Buffer::filled(names.len(), [0; 2]) }
    }

    /// With no slots yet. Filling them once it is in place spares a copy of all the room.
    #[inline]
    pub(super) fn blank(names: &'static [Option<&'static str>]) -> Groups {
        Groups { names: Names::Compiled(names), slots: Buffer::new() }
    }

    /// The groups of a match that something else found. `span_of` gives the offsets of a group that took part.
    #[cfg(feature = "dynamic")]
    pub(super) fn found(names: Names, span_of: impl Fn(usize) -> Option<[usize; 2]>) -> Groups {
        let mut slots = Buffer::filled(names.len(), [0; 2]);
        for (index, slot) in slots.iter_mut().enumerate() {
            *slot = span_of(index).unwrap_or([UNSET; 2]);
        }
        Groups { names, slots }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<(usize, usize)> {
        span(self.slots.get(index)?)
    }

    #[inline]
    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        self.names.index_of(name)
    }

    /// Prints as a map from each group to its offsets, followed by whatever `more` adds.
    pub(super) fn debug(&self, more: impl Fn(usize, usize, &mut fmt::Formatter<'_>) -> fmt::Result) -> impl fmt::Debug {
        printer(move |f| {
            let mut map = f.debug_map();
            for index in 0..self.names.len() {
                map.key(&printer(|f| match self.names.get(index) {
                    Some(name) => write!(f, "{index}/{name:?}"),
                    None => write!(f, "{index}"),
                }));
                map.value(&printer(|f| match self.get(index) {
                    Some((start, end)) => write!(f, "{start}..{end}").and_then(|()| more(start, end, f)),
                    None => f.write_str("None"),
                }));
            }
            map.finish()
        })
    }
}

/// The offsets of each group in one match, in storage that can be used again for the next.
///
/// ```
/// let pair = rekiln::regex!(r"(\w+)=(\d+)?");
/// let mut groups = pair.capture_locations();
/// pair.captures_read(&mut groups, "cone=").unwrap();
/// assert_eq!((groups.get(1), groups.get(2)), (Some((0, 4)), None));
/// ```
#[derive(Clone)]
pub struct CaptureLocations {
    groups: Groups,
    /// A search that fails leaves the slots in any state.
    matched: bool,
}

impl CaptureLocations {
    #[inline]
    pub(super) fn new(names: &'static [Option<&'static str>]) -> CaptureLocations {
        CaptureLocations { groups: Groups::new(names), matched: false }
    }

    /// Searches, keeps the offsets of the groups, and gives those of the whole match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&mut self, program: &Program, haystack: &[u8], at: usize) -> Option<(usize, usize)> {
        if self.len() != program.names.len() {
            self.refit(program.names);
        }
        let slots = self.groups.slots.as_flattened_mut();
        self.matched = program.glance(haystack, at).is_some_and(|hits| program.captures(haystack, at, hits, slots));
        if self.matched { Some((slots[0], slots[1])) } else { None }
    }

    /// Adapts locations that another regex made.
    #[cold]
    fn refit(&mut self, names: &'static [Option<&'static str>]) {
        *self = CaptureLocations::new(names);
    }

    /// The start and end of group `i`. `None` if the last search failed, or the group took no part or does not exist.
    #[inline]
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        if self.matched { self.groups.get(i) } else { None }
    }

    /// The number of groups in the pattern, counting the whole match.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.groups.slots.len()
    }
}

/// Prints what the `regex` crate prints, so that snapshots survive a move.
impl fmt::Debug for CaptureLocations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pattern = printer(|f| f.debug_tuple("PatternID").field(&0).finish());
        let inner = printer(|f| {
            let mut fields = f.debug_struct("Captures");
            fields.field("pid", &self.matched.then_some(&pattern));
            if self.matched {
                fields.field("spans", &self.groups.debug(|_, _, _| Ok(())));
            }
            fields.finish()
        });
        f.debug_tuple("CaptureLocations").field(&inner).finish()
    }
}

/// The name of each group of a pattern, in order; `None` for a group without one, such as group 0.
#[derive(Clone, Debug)]
pub struct CaptureNames<'r>(pub(super) slice::Iter<'r, Option<&'r str>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Option<&'r str>> {
        self.0.next().copied()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}
