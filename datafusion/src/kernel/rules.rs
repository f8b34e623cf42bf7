//! Which rules of a set match each value.

use std::sync::Arc;

use datafusion::arrow::{
    array::{Array, ArrayRef, AsArray, ListArray, UInt32Array},
    error::ArrowError,
};

use super::{lists::Lists, pattern::Rules};
use crate::column::{
    candidates::for_each_candidate,
    layout::Column,
    text::{self, Kernel},
};

/// For each value, the indices of the rules that match it: a list of `UInt32`, counted from 0, in ascending order.
pub fn matching_rules<R: Rules>(rules: &R, column: &dyn Array) -> Result<ListArray, ArrowError> {
    Ok(text::run(&MatchingRules(rules), column)?.as_list().clone())
}

struct MatchingRules<'a, R>(&'a R);

impl<R: Rules> Kernel<R::Text> for MatchingRules<'_, R> {
    fn run<C: Column<Text = R::Text>>(&self, column: &C) -> Result<ArrayRef, ArrowError> {
        let (mut indices, mut lists) = (Vec::new(), Lists::new(column.len()));
        for_each_candidate(column, self.0.filter(), |row, text| {
            lists.start(row, indices.len());
            indices.extend(self.0.matching(text).map(|rule| rule as u32));
        });
        lists.finish(Arc::new(UInt32Array::from(indices)), column.nulls().cloned())
    }
}
