//! Storage whose length is fixed when it is made, and which needs no heap while it is short.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec};
use core::ops::{Deref, DerefMut};

/// `len` items: inline if there are at most `N`, and otherwise all on the heap.
#[derive(Clone)]
pub(super) struct Buffer<T, const N: usize> {
    len: usize,
    inline: [T; N],
    #[cfg(feature = "alloc")]
    heap: Box<[T]>,
}

impl<T: Copy + Default, const N: usize> Buffer<T, N> {
    #[inline]
    pub(super) fn zeroed(len: usize) -> Self {
        // Generated code that would exceed this does not compile without `alloc`.
        #[cfg(not(feature = "alloc"))]
        assert!(len <= N, "this many groups or patterns need rekiln's `alloc` feature");
        Buffer {
            len,
            inline: [T::default(); N],
            #[cfg(feature = "alloc")]
            heap: if len <= N { Box::default() } else { vec![T::default(); len].into_boxed_slice() },
        }
    }
}

impl<T, const N: usize> Deref for Buffer<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        #[cfg(feature = "alloc")]
        if self.len > N {
            return &self.heap;
        }
        &self.inline[..self.len]
    }
}

impl<T, const N: usize> DerefMut for Buffer<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        #[cfg(feature = "alloc")]
        if self.len > N {
            return &mut self.heap;
        }
        &mut self.inline[..self.len]
    }
}
