//! Gives a kernel its column in the right layout, for a pattern that searches `str` or `[u8]`.

use std::ops::{Index, Range};

use datafusion::arrow::{
    array::{Array, ArrayRef, AsArray},
    compute::{cast, take},
    datatypes::DataType,
    error::ArrowError,
};

use super::layout::Column;

/// Makes one value from each value of a column.
pub trait Kernel<T: ?Sized> {
    /// The results, with a null for each null.
    fn run<C: Column<Text = T>>(&self, column: &C) -> Result<ArrayRef, ArrowError>;
}

/// What a pattern searches: `str` or `[u8]`.
pub trait Text: AsRef<[u8]> + Index<Range<usize>, Output = Self> + 'static {
    /// The type in which the values of such a column are read, and parts of them are given back.
    fn read_as(column: &DataType) -> Result<DataType, ArrowError>;

    /// Runs a kernel on a column whose type is one that `read_as` gives.
    fn run_plain(kernel: &impl Kernel<Self>, column: &dyn Array) -> Result<ArrayRef, ArrowError>;

    /// What follows the first `count` characters or bytes, if there are so many.
    fn after(&self, count: usize) -> Option<&Self>;

    /// The length in bytes.
    #[inline]
    fn byte_len(&self) -> usize {
        self.as_ref().len()
    }
}

/// Runs a kernel on a column of any supported type.
pub(crate) fn run<T: Text + ?Sized>(kernel: &impl Kernel<T>, column: &dyn Array) -> Result<ArrayRef, ArrowError> {
    match column.as_any_dictionary_opt() {
        // Batches often share a dictionary that is far longer than they are.
        Some(coded) if coded.values().len() > coded.len() => run(kernel, &take(coded.values(), coded.keys(), None)?),
        Some(coded) => take(&run(kernel, coded.values())?, coded.keys(), None),
        None => T::run_plain(kernel, &cast(column, &T::read_as(column.data_type())?)?),
    }
}

fn unsupported(column: &DataType, remedy: &str) -> ArrowError {
    ArrowError::InvalidArgumentError(format!("this pattern cannot search a column of type {column}; {remedy}"))
}

impl Text for str {
    fn read_as(column: &DataType) -> Result<DataType, ArrowError> {
        match column {
            DataType::Dictionary(_, values) => str::read_as(values),
            DataType::Null => Ok(DataType::Utf8),
            DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View => Ok(column.clone()),
            _ if <[u8]>::read_as(column).is_ok() => {
                Err(unsupported(column, "compile it with `rekiln::bytes`, or cast the column to a string"))
            }
            _ => Err(unsupported(column, "cast the column to a string")),
        }
    }

    fn run_plain(kernel: &impl Kernel<str>, column: &dyn Array) -> Result<ArrayRef, ArrowError> {
        match column.data_type() {
            DataType::Utf8 => kernel.run(column.as_string::<i32>()),
            DataType::LargeUtf8 => kernel.run(column.as_string::<i64>()),
            _ => kernel.run(column.as_string_view()),
        }
    }

    #[inline]
    fn after(&self, count: usize) -> Option<&str> {
        let mut chars = self.chars();
        (count == 0 || chars.nth(count - 1).is_some()).then_some(chars.as_str())
    }
}

impl Text for [u8] {
    fn read_as(column: &DataType) -> Result<DataType, ArrowError> {
        match column {
            DataType::Dictionary(_, values) => <[u8]>::read_as(values),
            DataType::Null | DataType::Utf8 | DataType::Binary | DataType::FixedSizeBinary(_) => Ok(DataType::Binary),
            DataType::LargeUtf8 | DataType::LargeBinary => Ok(DataType::LargeBinary),
            DataType::Utf8View | DataType::BinaryView => Ok(DataType::BinaryView),
            _ => Err(unsupported(column, "cast the column to a string or to binary")),
        }
    }

    fn run_plain(kernel: &impl Kernel<[u8]>, column: &dyn Array) -> Result<ArrayRef, ArrowError> {
        match column.data_type() {
            DataType::Binary => kernel.run(column.as_binary::<i32>()),
            DataType::LargeBinary => kernel.run(column.as_binary::<i64>()),
            _ => kernel.run(column.as_binary_view()),
        }
    }

    #[inline]
    fn after(&self, count: usize) -> Option<&[u8]> {
        self.get(count..)
    }
}
