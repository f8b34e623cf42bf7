//! Working memory that lives on the stack until it outgrows it.

use core::{
    fmt,
    mem::MaybeUninit,
    ops::{Deref, DerefMut},
};

/// A vector of up to `N` items in place, and of any number with a heap. Making one writes nothing but its length.
#[derive(Clone)]
pub struct Buffer<T: Copy, const N: usize> {
    /// The first `len` items are initialised.
    inline: [MaybeUninit<T>; N],
    len: usize,
    /// Holds the items instead, from when they first outgrow `inline`.
    #[cfg(feature = "alloc")]
    heap: Option<alloc::vec::Vec<T>>,
}

impl<T: Copy, const N: usize> Buffer<T, N> {
    /// An empty one.
    #[inline]
    pub fn new() -> Self {
        Buffer {
            inline: [const { MaybeUninit::uninit() }; N],
            len: 0,
            #[cfg(feature = "alloc")]
            heap: None,
        }
    }

    /// `len` times `item`. Without a heap it panics if that is over `N`, which generated code rules out.
    #[inline]
    pub fn filled(len: usize, item: T) -> Self {
        let inline = [MaybeUninit::new(item); N];
        #[cfg(feature = "alloc")]
        if len > N {
            return Buffer { inline, len: 0, heap: Some(alloc::vec![item; len]) };
        }
        assert!(len <= N, "this many groups or patterns need rekiln's `alloc` feature");
        Buffer {
            inline,
            len,
            #[cfg(feature = "alloc")]
            heap: None,
        }
    }

    /// Whether a buffer can hold `len` items. Growing one further panics.
    #[inline]
    pub(crate) fn fits(&self, len: usize) -> bool {
        cfg!(feature = "alloc") || len <= N
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        #[cfg(feature = "alloc")]
        if self.len >= N || self.heap.is_some() {
            return self.push_on_heap(item);
        }
        self.inline[self.len].write(item);
        self.len += 1;
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        #[cfg(feature = "alloc")]
        if let Some(heap) = &mut self.heap {
            return heap.pop();
        }
        let item = *self.last()?;
        self.len -= 1;
        Some(item)
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        #[cfg(feature = "alloc")]
        if let Some(heap) = &mut self.heap {
            heap.truncate(len);
        }
        self.len = self.len.min(len);
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    /// Cuts it to `len`, or fills it up with `item`. Without a heap it panics if that is over `N`.
    #[inline]
    pub fn resize(&mut self, len: usize, item: T) {
        #[cfg(feature = "alloc")]
        if len > N || self.heap.is_some() {
            return self.resize_on_heap(len, item);
        }
        self.inline[self.len.min(len)..len].fill(MaybeUninit::new(item));
        self.len = len;
    }

    /// Replaces the items with as many of `items` as fit.
    #[inline(never)]
    pub(crate) fn assign(&mut self, items: &[T]) {
        self.clear();
        let kept = if self.fits(items.len()) { items } else { &items[..N] };
        kept.iter().for_each(|&item| self.push(item));
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn push_on_heap(&mut self, item: T) {
        self.spill().push(item);
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn resize_on_heap(&mut self, len: usize, item: T) {
        self.spill().resize(len, item);
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn spill(&mut self) -> &mut alloc::vec::Vec<T> {
        /// It is compiled once for all values of `N`.
        #[cold]
        #[inline(never)]
        fn on_heap<'h, T: Copy>(heap: &'h mut Option<alloc::vec::Vec<T>>, items: &[T]) -> &'h mut alloc::vec::Vec<T> {
            heap.insert(items.to_vec())
        }
        match self.heap {
            Some(ref mut heap) => heap,
            ref mut heap => {
                let len = core::mem::take(&mut self.len);
                // SAFETY: as in `deref`.
                on_heap(heap, unsafe { core::slice::from_raw_parts(self.inline.as_ptr().cast(), len) })
            }
        }
    }
}

impl<T: Copy, const N: usize> Default for Buffer<T, N> {
    #[inline]
    fn default() -> Self {
        Buffer::new()
    }
}

impl<T: Copy, const N: usize> Deref for Buffer<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        #[cfg(feature = "alloc")]
        if let Some(heap) = &self.heap {
            return heap;
        }
        // SAFETY: `len` only covers items that were written within `inline`.
        unsafe { core::slice::from_raw_parts(self.inline.as_ptr().cast(), self.len) }
    }
}

impl<T: Copy, const N: usize> DerefMut for Buffer<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        #[cfg(feature = "alloc")]
        if let Some(heap) = &mut self.heap {
            return heap;
        }
        // SAFETY: as in `deref`.
        unsafe { core::slice::from_raw_parts_mut(self.inline.as_mut_ptr().cast(), self.len) }
    }
}

impl<T: Copy + fmt::Debug, const N: usize> fmt::Debug for Buffer<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// A stack of up to `N` items that never uses the heap. Making one writes nothing but its length.
pub(crate) struct Stack<T: Copy, const N: usize> {
    /// The first `len` items are initialised.
    items: [MaybeUninit<T>; N],
    len: usize,
}

impl<T: Copy, const N: usize> Stack<T, N> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Stack { items: [const { MaybeUninit::uninit() }; N], len: 0 }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Tells whether there was room.
    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) -> bool {
        let Some(place) = self.items.get_mut(self.len) else { return false };
        place.write(item);
        self.len += 1;
        true
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let item = self.items.get(self.len.wrapping_sub(1))?;
        self.len -= 1;
        // SAFETY: the item was below `len`, so it has been written.
        Some(unsafe { item.assume_init() })
    }
}
