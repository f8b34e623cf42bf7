//! The filter of one pattern, as its searches call it.

use super::{
    Filter, Hits, Test, chars::FindChars, hits::low_bits, pairs::FindPairs, probes::tables::ROUGH, run::FindRun,
};
use crate::vector;

/// A filter with the function that runs its test. That is chosen while compiling, so that a program links only the
/// loops that it uses.
#[derive(Clone, Copy, Debug)]
pub struct Prefilter {
    filter: &'static Filter,
    find: fn(&Filter, &[u8], usize) -> Hits,
}

impl core::ops::Deref for Prefilter {
    type Target = Filter;

    #[inline(always)]
    fn deref(&self) -> &Filter {
        self.filter
    }
}

/// A function that runs one kind of test.
macro_rules! runner {
    (|$filter:ident, $h:ident, $from:ident| $test:pat => $hits:expr) => {
        |$filter, $h, $from| if let $test = &$filter.test { $hits } else { Hits::default() }
    };
}

impl Prefilter {
    /// Chooses the function for `filter`.
    #[inline]
    pub const fn new(filter: &'static Filter) -> Prefilter {
        let find: fn(&Filter, &[u8], usize) -> Hits = match filter.test {
            Test::Probes(_) => |_, _, _| Hits::default(),
            Test::Prefixes(_) => runner!(|filter, h, from| Test::Prefixes(test) => test.find(h, from)),
            Test::Chars(_) => {
                runner!(|filter, h, from| Test::Chars(chars) => vector::call::<FindChars>(chars, h, from, 0))
            }
            Test::Pairs(_) => {
                runner!(|filter, h, from| Test::Pairs(table) => vector::call::<FindPairs>(table, h, from, 1))
            }
            Test::Run(_) => runner!(|filter, h, from| Test::Run(set) => {
                vector::call::<FindRun>(set, h, from, usize::from(filter.reach).max(1))
            }),
        };
        Prefilter { filter, find }
    }

    /// The first hit from `from` on, or `limit` if there is none before it. `hits` saves work between ascending calls.
    #[inline(always)]
    pub(crate) fn find(&self, h: &[u8], from: usize, limit: usize, hits: &mut Hits) -> usize {
        if from < hits.next {
            hits.mask &= u64::MAX << from.saturating_sub(hits.base);
        } else {
            hits.mask = 0;
        }
        if hits.mask == 0 {
            let from = from.max(hits.next);
            if from >= limit {
                return limit;
            }
            let (h, reach) = (&h[..h.len().min(limit + usize::from(self.reach))], usize::from(self.reach).max(1));
            *hits = match &self.filter.test {
                Test::Probes(test) => test.find_again(h, from, reach),
                _ => (self.find)(self.filter, h, from),
            };
            if hits.mask == 0 {
                return limit;
            }
            // Verdicts past the limit were reached on cut text.
            if hits.base + 64 > limit {
                hits.next = hits.next.min(limit);
                hits.mask &= low_bits(limit.saturating_sub(hits.base));
            }
        }
        // With no hit left, the last case makes this the limit.
        limit.min(hits.base + hits.mask.trailing_zeros() as usize)
    }

    /// The first verdicts from `from` on that have a hit, if there is one.
    #[inline(always)]
    pub(crate) fn first_hits(&self, h: &[u8], from: usize) -> Hits {
        self.first_hits_or_more(h, from, false)
    }

    /// The same, but if `is_rough` it may save time by giving a hit that it could have ruled out.
    #[inline(always)]
    pub(crate) fn first_hits_or_more(&self, h: &[u8], from: usize, is_rough: bool) -> Hits {
        match &self.filter.test {
            // Probes are the usual test, and make their own choice.
            Test::Probes(test) => test.find(h, from, usize::from(self.reach).max(1) + if is_rough { ROUGH } else { 0 }),
            _ => (self.find)(self.filter, h, from),
        }
    }
}
