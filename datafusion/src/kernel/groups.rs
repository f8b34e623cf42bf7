//! The groups of the first match in each value.

use std::sync::Arc;

use datafusion::arrow::{
    array::{Array, ArrayRef, AsArray, ListArray, StructArray},
    buffer::NullBuffer,
    datatypes::{DataType, Field, Fields},
    error::ArrowError,
};

use super::{lists::Lists, pattern::Pattern, search::unset_bits};
use crate::column::{
    candidates::for_each_candidate,
    layout::{Builder, Column},
    text::{self, Kernel},
};

/// The groups of the first match in each value, as a struct with a field for each.
///
/// A field has the name of its group, or else its number. A pattern with no groups gives the whole match, as field `0`.
/// The struct is null where nothing matches, and a field is null there too, and where its group took no part.
pub fn extract<P: Pattern>(pattern: &P, column: &dyn Array) -> Result<StructArray, ArrowError> {
    Ok(text::run(&Extract(pattern), column)?.as_struct().clone())
}

/// The same groups as SQL's `regexp_match` gives them: a list of those that took part, or null where nothing matches.
pub fn match_list<P: Pattern>(pattern: &P, column: &dyn Array) -> Result<ListArray, ArrowError> {
    Ok(text::run(&MatchList(pattern), column)?.as_list().clone())
}

/// The number of the first group that is given: the whole match counts only if there is no other.
fn first_group(pattern: &impl Pattern) -> usize {
    usize::from(pattern.group_names().nth(1).is_some())
}

/// The fields of the struct that `extract` gives, if the text is of type `text`. No name of a group starts with a digit.
pub(crate) fn fields(pattern: &impl Pattern, text: &DataType) -> Fields {
    let field = |(number, name): (usize, Option<&str>)| {
        Field::new(name.map_or_else(|| number.to_string(), str::to_owned), text.clone(), true)
    };
    pattern.group_names().enumerate().skip(first_group(pattern)).map(field).collect()
}

struct Extract<'a, P>(&'a P);

impl<P: Pattern> Kernel<P::Text> for Extract<'_, P> {
    fn run<C: Column<Text = P::Text>>(&self, column: &C) -> Result<ArrayRef, ArrowError> {
        let (fields, first) = (fields(self.0, column.data_type()), first_group(self.0));
        let mut children: Vec<_> = fields.iter().map(|_| (column.builder(), unset_bits(column.len()))).collect();
        let (mut groups, mut matched) = (self.0.locations(), unset_bits(column.len()));
        for_each_candidate(column, self.0.filter(), |row, text| {
            if !self.0.read_groups(text, &mut groups) {
                return;
            }
            matched.set_bit(row, true);
            for (group, (values, valid)) in (first..).zip(&mut children) {
                if let Some((start, end)) = groups.get(group) {
                    values.pad(row);
                    values.push(row, &[&text[start..end]]);
                    valid.set_bit(row, true);
                }
            }
        });
        let children = children.into_iter().map(|(mut values, mut valid)| {
            values.pad(column.len());
            values.finish(Some(NullBuffer::new(valid.finish())))
        });
        let nulls = Some(NullBuffer::new(matched.finish()));
        Ok(Arc::new(StructArray::try_new(fields, children.collect::<Result<_, _>>()?, nulls)?))
    }
}

struct MatchList<'a, P>(&'a P);

impl<P: Pattern> Kernel<P::Text> for MatchList<'_, P> {
    fn run<C: Column<Text = P::Text>>(&self, column: &C) -> Result<ArrayRef, ArrowError> {
        let (mut values, mut lists) = (column.builder(), Lists::new(column.len()));
        let (mut groups, mut matched, first) = (self.0.locations(), unset_bits(column.len()), first_group(self.0));
        for_each_candidate(column, self.0.filter(), |row, text| {
            if self.0.read_groups(text, &mut groups) {
                matched.set_bit(row, true);
                lists.start(row, values.written());
                for (start, end) in (first..groups.len()).filter_map(|group| groups.get(group)) {
                    values.push(row, &[&text[start..end]]);
                }
            }
        });
        lists.finish(values.finish(None)?, Some(NullBuffer::new(matched.finish())))
    }
}
