//! Columns whose values lie one after another in one buffer.

use std::{ops::Range, sync::Arc};

use datafusion::arrow::{
    array::{Array, ArrayRef, GenericByteArray},
    buffer::{NullBuffer, OffsetBuffer},
    datatypes::{ArrowNativeType, ByteArrayType},
    error::ArrowError,
};

use super::layout::{Builder, Column, check_nulls, too_long};

impl<T: ByteArrayType> Column for GenericByteArray<T> {
    type Text = T::Native;

    #[inline]
    fn text(&self, row: usize) -> &T::Native {
        self.value(row)
    }

    #[inline]
    fn home(&self, row: usize) -> Option<(&[u8], Range<usize>)> {
        let offsets = self.value_offsets();
        // A slice of a column shares the whole buffer.
        let used = &self.value_data()[..offsets[self.len()].as_usize()];
        Some((used, offsets[row].as_usize()..offsets[row + 1].as_usize()))
    }

    #[inline]
    fn first_outside(&self, row: usize, clear: Range<usize>) -> usize {
        let ends = &self.value_offsets()[row + 1..];
        let is_inside = |end: &T::Offset| end.as_usize() <= clear.end;
        let passed = 8 * ends.chunks_exact(8).take_while(|ends| is_inside(&ends[7])).count();
        row + passed + ends[passed..].iter().take(8).filter(|end| is_inside(end)).count()
    }

    fn builder(&self) -> impl Builder<T::Native> {
        let mut offsets = Vec::with_capacity(self.len() + 1);
        offsets.push(T::Offset::default());
        Copies { source: self, offsets, bytes: Vec::new() }
    }
}

struct Copies<'a, T: ByteArrayType> {
    source: &'a GenericByteArray<T>,
    /// These wrap around if `bytes` outgrows them, which `finish` notices.
    offsets: Vec<T::Offset>,
    bytes: Vec<u8>,
}

impl<T: ByteArrayType> Builder<T::Native> for Copies<'_, T> {
    #[inline]
    fn written(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    fn push(&mut self, _: usize, pieces: &[&T::Native]) {
        pieces.iter().for_each(|&piece| self.bytes.extend_from_slice(piece.as_ref()));
        self.offsets.push(T::Offset::usize_as(self.bytes.len()));
    }

    #[inline]
    fn keep(&mut self, rows: Range<usize>) {
        if rows.is_empty() {
            return;
        }
        let offsets = self.source.value_offsets();
        let (start, end, base) = (offsets[rows.start].as_usize(), offsets[rows.end].as_usize(), self.bytes.len());
        self.bytes.extend_from_slice(&self.source.value_data()[start..end]);
        let moved = |end: &T::Offset| T::Offset::usize_as(base + end.as_usize() - start);
        self.offsets.extend(offsets[rows.start + 1..=rows.end].iter().map(moved));
    }

    #[inline]
    fn pad(&mut self, len: usize) {
        if len > self.written() {
            self.offsets.resize(len + 1, T::Offset::usize_as(self.bytes.len()));
        }
    }

    fn finish(self, nulls: Option<NullBuffer>) -> Result<ArrayRef, ArrowError> {
        T::Offset::from_usize(self.bytes.len()).ok_or_else(|| too_long(self.bytes.len()))?;
        check_nulls(nulls.as_ref(), self.written());
        let offsets = OffsetBuffer::new(self.offsets.into());
        // SAFETY: each offset is a length that `bytes` once had, and none has wrapped around. Only whole values of
        // `T::Native` were added between them, so text is still UTF-8. The number of validity bits was just checked.
        Ok(Arc::new(unsafe { GenericByteArray::<T>::new_unchecked(offsets, self.bytes.into(), nulls) }))
    }
}
