//! What each `rekiln_` function takes and gives, and the kernel that it runs.

use std::{ops::RangeInclusive, sync::Arc};

use datafusion::{
    arrow::{
        array::{Array, ArrayRef},
        datatypes::DataType,
    },
    common::{ScalarValue, exec_err, plan_err},
    error::Result,
};

use super::{catalog::Entry, compiled::Kind};
use crate::{
    column::text::Text,
    kernel::{self, Pattern, Rules},
};

/// A function. Each takes the text, then the name of a pattern, and some a third argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Like,
    Count,
    Match,
    Replace,
    ReplaceAll,
    Extract,
    Rules,
}

impl Operation {
    pub(super) const ALL: [Operation; 7] = [
        Operation::Like,
        Operation::Count,
        Operation::Match,
        Operation::Replace,
        Operation::ReplaceAll,
        Operation::Extract,
        Operation::Rules,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Operation::Like => "rekiln_like",
            Operation::Count => "rekiln_count",
            Operation::Match => "rekiln_match",
            Operation::Replace => "rekiln_replace",
            Operation::ReplaceAll => "rekiln_replace_all",
            Operation::Extract => "rekiln_extract",
            Operation::Rules => "rekiln_rules",
        }
    }

    /// How it is called, for an error message.
    pub(super) fn usage(self) -> String {
        let third = match self {
            Operation::Count => "[, start]",
            Operation::Replace | Operation::ReplaceAll => ", 'template'",
            _ => "",
        };
        format!("call it as {}(text, 'name'{third}), with literals after the text", self.name())
    }

    /// How many arguments it takes, and the type of the third.
    pub(super) fn arguments(self) -> (RangeInclusive<usize>, DataType) {
        match self {
            Operation::Count => (2..=3, DataType::Int64),
            Operation::Replace | Operation::ReplaceAll => (3..=3, DataType::Utf8),
            _ => (2..=2, DataType::Null),
        }
    }

    /// The type of its result for text of the type `column`. It fails if the function, the pattern and the text do not fit.
    pub(super) fn result_type(self, entry: &Entry, column: &DataType) -> Result<DataType> {
        let text = match entry.kind {
            Kind::Regex(_) | Kind::Set(_) => str::read_as(column)?,
            Kind::BytesRegex(_) | Kind::BytesSet(_) => <[u8]>::read_as(column)?,
        };
        Ok(match (self, entry.kind) {
            (Operation::Like, _) => DataType::Boolean,
            (Operation::Rules, Kind::Set(_) | Kind::BytesSet(_)) => DataType::new_list(DataType::UInt32, true),
            (Operation::Rules, _) | (_, Kind::Set(_) | Kind::BytesSet(_)) => return self.wrong_kind(entry),
            (Operation::Count, _) => DataType::Int64,
            (Operation::Match, _) => DataType::new_list(text, true),
            (Operation::Replace | Operation::ReplaceAll, _) => text,
            (Operation::Extract, Kind::Regex(regex)) => DataType::Struct(kernel::groups::fields(regex, &text)),
            (Operation::Extract, Kind::BytesRegex(regex)) => DataType::Struct(kernel::groups::fields(regex, &text)),
        })
    }

    fn wrong_kind<T>(self, entry: &Entry) -> Result<T> {
        let (name, function) = (entry.name(), self.name());
        match self {
            Operation::Rules => plan_err!("{function} takes a set, and `{name}` is one pattern; use rekiln_like"),
            _ => plan_err!("{function} takes one pattern, and `{name}` is a set; use rekiln_rules or rekiln_like"),
        }
    }

    /// Runs its kernel. `third` is not null.
    pub(super) fn run(self, entry: &Entry, column: &dyn Array, third: Option<&ScalarValue>) -> Result<ArrayRef> {
        let template = third.and_then(ScalarValue::try_as_str).flatten().unwrap_or_default();
        let start = if let Some(&ScalarValue::Int64(Some(start))) = third { start } else { 1 };
        let result = match entry.kind {
            Kind::Regex(regex) => self.run_pattern(regex, column, template, start),
            Kind::BytesRegex(regex) => self.run_pattern(regex, column, template.as_bytes(), start),
            Kind::Set(set) => self.run_set(set, column),
            Kind::BytesSet(set) => self.run_set(set, column),
        };
        result?.map_or_else(|| self.wrong_kind(entry), Ok)
    }

    fn run_pattern<P: Pattern>(
        self,
        pattern: &P,
        column: &dyn Array,
        template: &P::Text,
        start: i64,
    ) -> Result<Option<ArrayRef>> {
        Ok(Some(match self {
            Operation::Like => Arc::new(kernel::is_match(pattern, column)?),
            Operation::Count if start < 1 => {
                return exec_err!("rekiln_count counts characters from 1, but its start is {start}");
            }
            Operation::Count => Arc::new(kernel::search::count_after(
                pattern,
                column,
                usize::try_from(start - 1).unwrap_or(usize::MAX),
            )?),
            Operation::Match => Arc::new(kernel::match_list(pattern, column)?),
            Operation::Replace => kernel::replace(pattern, column, template)?,
            Operation::ReplaceAll => kernel::replace_all(pattern, column, template)?,
            Operation::Extract => Arc::new(kernel::extract(pattern, column)?),
            Operation::Rules => return Ok(None),
        }))
    }

    fn run_set(self, set: &impl Rules, column: &dyn Array) -> Result<Option<ArrayRef>> {
        Ok(match self {
            Operation::Like => Some(Arc::new(kernel::is_match(set, column)?)),
            Operation::Rules => Some(Arc::new(kernel::matching_rules(set, column)?)),
            _ => None,
        })
    }
}
