//! Writes the offsets of a column of lists, most of which may be empty.

use std::sync::Arc;

use datafusion::arrow::{
    array::{ArrayRef, ListArray},
    buffer::{NullBuffer, OffsetBuffer},
    datatypes::Field,
    error::ArrowError,
};

pub(super) struct Lists {
    /// These wrap around if there are too many items, which `finish` notices.
    starts: Vec<i32>,
    rows: usize,
}

impl Lists {
    pub(super) fn new(rows: usize) -> Lists {
        Lists { starts: Vec::with_capacity(rows + 1), rows }
    }

    /// Starts the list of `row`, after so many `items` in all. The rows that were passed over get empty lists.
    #[inline]
    pub(super) fn start(&mut self, row: usize, items: usize) {
        self.starts.resize(row + 1, items as i32);
    }

    pub(super) fn finish(mut self, items: ArrayRef, nulls: Option<NullBuffer>) -> Result<ArrayRef, ArrowError> {
        if i32::try_from(items.len()).is_err() {
            return Err(ArrowError::ComputeError(format!(
                "{} items are too many for a column of lists; use smaller batches",
                items.len()
            )));
        }
        self.start(self.rows, items.len());
        let field = Arc::new(Field::new_list_field(items.data_type().clone(), true));
        Ok(Arc::new(ListArray::try_new(field, OffsetBuffer::new(self.starts.into()), items, nulls)?))
    }
}
