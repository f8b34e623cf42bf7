//! What a kernel needs of a column, whatever its layout.

use std::ops::Range;

use datafusion::arrow::{
    array::{Array, ArrayRef},
    buffer::NullBuffer,
    error::ArrowError,
};

/// A column whose values are `str` or `[u8]`.
pub trait Column: Array {
    /// The type of a value.
    type Text: ?Sized;

    /// The value of a row. That of a null is valid but means nothing.
    fn text(&self, row: usize) -> &Self::Text;

    /// The buffer in which a row's value lies among others, and where, if there is one.
    fn home(&self, row: usize) -> Option<(&[u8], Range<usize>)>;

    /// The first row from `row` on that is not known to lie within the bytes `clear` of the buffer of `row`.
    fn first_outside(&self, row: usize, clear: Range<usize>) -> usize;

    /// Starts a column of the same type, whose values are made from those of this one.
    fn builder(&self) -> impl Builder<Self::Text>;
}

/// Writes a column, value by value.
pub trait Builder<Text: ?Sized> {
    /// The number of values so far.
    fn written(&self) -> usize;

    /// Adds the value that is `pieces` put together. They are mostly parts of `row` of the source.
    fn push(&mut self, row: usize, pieces: &[&Text]);

    /// Adds these rows of the source as they are.
    fn keep(&mut self, rows: Range<usize>);

    /// Adds empty values, until there are `len` values in all.
    fn pad(&mut self, len: usize);

    /// The column. It fails if the values are too long for its type.
    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef, ArrowError>;
}

/// The error for a result that outgrows the offsets of its type.
pub(crate) fn too_long(bytes: usize) -> ArrowError {
    ArrowError::ComputeError(format!(
        "a result of {bytes} bytes is too long for its column type; cast the input to LargeUtf8 or LargeBinary, or use smaller batches"
    ))
}

/// Checks that there is a validity bit for each of `len` values, if there are any such bits.
pub(super) fn check_nulls(nulls: Option<&NullBuffer>, len: usize) {
    assert!(nulls.is_none_or(|nulls| nulls.len() == len), "a kernel writes one value for each validity bit");
}
