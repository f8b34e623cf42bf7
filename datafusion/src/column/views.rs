//! Columns of views. A value of up to twelve bytes is in its view, and a longer one in some buffer.

use std::{ops::Range, sync::Arc};

use datafusion::arrow::{
    array::{Array, ArrayRef, ByteView, GenericByteViewArray, make_view},
    buffer::{Buffer, NullBuffer},
    datatypes::ByteViewType,
    error::ArrowError,
};

use super::layout::{Builder, Column, check_nulls, too_long};

/// The longest value that is kept in its view.
const INLINE: usize = 12;
/// The format's offsets and lengths are signed numbers of 32 bits.
const LONGEST: usize = i32::MAX as usize;
/// A buffer of new values is closed once it is this long, so that it is not copied as it grows.
const BLOCK: usize = 1 << 20;

/// The number of the buffer that a view points into, and the bytes of it, unless the value is inline.
#[inline]
fn target(view: u128) -> Option<(u32, Range<usize>)> {
    let ByteView { length, buffer_index, offset, .. } = view.into();
    (length as usize > INLINE).then(|| (buffer_index, offset as usize..offset as usize + length as usize))
}

impl<T: ByteViewType> Column for GenericByteViewArray<T> {
    type Text = T::Native;

    #[inline]
    fn text(&self, row: usize) -> &T::Native {
        self.value(row)
    }

    #[inline]
    fn home(&self, row: usize) -> Option<(&[u8], Range<usize>)> {
        target(self.views()[row]).map(|(buffer, bytes)| (self.data_buffers()[buffer as usize].as_slice(), bytes))
    }

    #[inline]
    fn first_outside(&self, row: usize, clear: Range<usize>) -> usize {
        let views = &self.views()[row..];
        let home = ByteView::from(views[0]).buffer_index;
        let is_inside = |(buffer, bytes): (u32, Range<usize>)| {
            buffer == home && clear.start <= bytes.start && bytes.end <= clear.end
        };
        row + views.iter().take_while(|&&view| target(view).is_some_and(is_inside)).count()
    }

    fn builder(&self) -> impl Builder<T::Native> {
        let buffers = self.data_buffers().to_vec();
        Views { source: self, views: Vec::with_capacity(self.len()), buffers, block: Vec::new(), longest: 0 }
    }
}

struct Views<'a, T: ByteViewType> {
    source: &'a GenericByteViewArray<T>,
    views: Vec<u128>,
    /// Those of the source, then the blocks that have been closed.
    buffers: Vec<Buffer>,
    /// The latest values that are no part of the source.
    block: Vec<u8>,
    /// The greatest length that a block has had.
    longest: usize,
}

impl<T: ByteViewType> Views<'_, T> {
    /// A view of `piece` that needs no copy of it, if it is short or a part of `row`.
    #[inline]
    fn view_of(&self, row: usize, piece: &[u8]) -> Option<u128> {
        if piece.len() <= INLINE {
            return Some(make_view(piece, 0, 0));
        }
        let (buffer, bytes) = target(self.source.views()[row])?;
        let start = piece.as_ptr().addr().checked_sub(self.buffers[buffer as usize].as_ptr().addr())?;
        (bytes.start <= start && start + piece.len() <= bytes.end).then(|| make_view(piece, buffer, start as u32))
    }

    fn view_of_copy(&mut self, pieces: &[&T::Native]) -> u128 {
        if self.block.len() >= BLOCK {
            self.buffers.push(std::mem::replace(&mut self.block, Vec::with_capacity(BLOCK + BLOCK / 8)).into());
        }
        let start = self.block.len();
        pieces.iter().for_each(|&piece| self.block.extend_from_slice(piece.as_ref()));
        self.longest = self.longest.max(self.block.len());
        let view = make_view(&self.block[start..], self.buffers.len() as u32, start as u32);
        if self.block.len() - start <= INLINE {
            self.block.truncate(start);
        }
        view
    }
}

impl<T: ByteViewType> Builder<T::Native> for Views<'_, T> {
    #[inline]
    fn written(&self) -> usize {
        self.views.len()
    }

    #[inline]
    fn push(&mut self, row: usize, pieces: &[&T::Native]) {
        let shared = if let &[piece] = pieces { self.view_of(row, piece.as_ref()) } else { None };
        let view = shared.unwrap_or_else(|| self.view_of_copy(pieces));
        self.views.push(view);
    }

    #[inline]
    fn keep(&mut self, rows: Range<usize>) {
        if !rows.is_empty() {
            self.views.extend_from_slice(&self.source.views()[rows]);
        }
    }

    #[inline]
    fn pad(&mut self, len: usize) {
        if len > self.written() {
            self.views.resize(len, 0);
        }
    }

    fn finish(mut self, nulls: Option<NullBuffer>) -> Result<ArrayRef, ArrowError> {
        if self.longest > LONGEST {
            return Err(too_long(self.longest));
        }
        check_nulls(nulls.as_ref(), self.written());
        if !self.block.is_empty() {
            self.buffers.push(self.block.into());
        }
        // SAFETY: a view is empty, or one of the source's, whose buffers keep their numbers, or made by `make_view` from
        // whole values of `T::Native` at the place that it names, which was just checked to fit in 32 bits. So was the
        // number of validity bits.
        Ok(Arc::new(unsafe { GenericByteViewArray::<T>::new_unchecked(self.views.into(), self.buffers, nulls) }))
    }
}
