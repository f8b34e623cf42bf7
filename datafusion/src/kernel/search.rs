//! Whether each value has a match, and how many.

use std::sync::Arc;

use datafusion::arrow::{
    array::{Array, ArrayRef, AsArray, BooleanArray, BooleanBufferBuilder, Int64Array},
    error::ArrowError,
};

use super::pattern::{Matcher, Pattern, Sealed};
use crate::column::{
    candidates::for_each_candidate,
    layout::Column,
    text::{self, Kernel, Text},
};

/// Whether each value has a match of the pattern, or of any rule of the set.
pub fn is_match<M: Matcher>(matcher: &M, column: &dyn Array) -> Result<BooleanArray, ArrowError> {
    Ok(text::run(&IsMatch(matcher), column)?.as_boolean().clone())
}

/// The number of matches in each value, as `find_iter` gives them.
pub fn count<P: Pattern>(pattern: &P, column: &dyn Array) -> Result<Int64Array, ArrowError> {
    count_after(pattern, column, 0)
}

/// The same in what follows the first `skipped` characters of a string, or bytes of a binary value.
pub(crate) fn count_after<P: Pattern>(
    pattern: &P,
    column: &dyn Array,
    skipped: usize,
) -> Result<Int64Array, ArrowError> {
    Ok(text::run(&Count { pattern, skipped }, column)?.as_primitive().clone())
}

/// A bit for each of `len` rows, none of them set.
pub(super) fn unset_bits(len: usize) -> BooleanBufferBuilder {
    let mut bits = BooleanBufferBuilder::new(len);
    bits.append_n(len, false);
    bits
}

struct IsMatch<'a, M>(&'a M);

impl<M: Matcher> Kernel<M::Text> for IsMatch<'_, M> {
    fn run<C: Column<Text = M::Text>>(&self, column: &C) -> Result<ArrayRef, ArrowError> {
        let mut found = unset_bits(column.len());
        let bytes = found.as_slice_mut();
        for_each_candidate(column, self.0.filter(), |row, text| {
            bytes[row / 8] |= u8::from(self.0.has_match(text, Sealed)) << (row % 8);
        });
        Ok(Arc::new(BooleanArray::new(found.finish(), column.nulls().cloned())))
    }
}

struct Count<'a, P> {
    pattern: &'a P,
    skipped: usize,
}

impl<P: Pattern> Kernel<P::Text> for Count<'_, P> {
    fn run<C: Column<Text = P::Text>>(&self, column: &C) -> Result<ArrayRef, ArrowError> {
        let mut counts = vec![0; column.len()];
        for_each_candidate(column, self.pattern.filter(), |row, text| {
            counts[row] = text.after(self.skipped).map_or(0, |rest| self.pattern.spans(rest).count() as i64);
        });
        Ok(Arc::new(Int64Array::new(counts.into(), column.nulls().cloned())))
    }
}
