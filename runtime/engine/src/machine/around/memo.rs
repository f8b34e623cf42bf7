//! One byte for each node at each offset, in pages that are made as they are first needed.

use crate::buffer::Buffer;

/// The offsets in a page.
const PAGE: usize = 256;
/// It is not worth forgetting fewer offsets than this.
const KEPT: usize = 16 * PAGE;

/// What is known of each node at each offset. Zero is nothing.
#[derive(Clone, Debug)]
pub struct Memo {
    nodes: usize,
    /// The offset from which blocks of `PAGE` offsets are numbered: even ones upward, odd ones downward.
    base: usize,
    /// The lowest and the highest offset that have been asked about.
    extent: (usize, usize),
    /// For each block and node, one more than the number of its page.
    pages: Buffer<u32, 0>,
    cells: Buffer<u8, 0>,
}

impl Memo {
    pub(crate) fn new(nodes: usize, at: usize) -> Memo {
        Memo { nodes, base: at, extent: (at, at), pages: Buffer::new(), cells: Buffer::new() }
    }

    /// Notes that the search has come to `at`, and forgets everything if that is more text than it may have to see again.
    /// So memory follows how far the pattern looks, and work stays linear.
    pub(crate) fn move_to(&mut self, at: usize) {
        if at.saturating_sub(self.base) > KEPT + self.extent.1.saturating_sub(at) + (self.base - self.extent.0) {
            (self.base, self.extent) = (at, (at, at));
            self.pages.clear();
            self.cells.clear();
        }
    }

    #[inline]
    pub(crate) fn cell(&mut self, node: u32, at: usize) -> &mut u8 {
        let distance = if at >= self.base { at - self.base } else { self.base - 1 - at };
        let entry = (distance / PAGE * 2 + usize::from(at < self.base)) * self.nodes + node as usize;
        self.extent = (self.extent.0.min(at), self.extent.1.max(at));
        if self.pages.get(entry).is_none_or(|&page| page == 0) {
            self.add_page(entry);
        }
        let page = self.pages[entry] as usize - 1;
        &mut self.cells[page * PAGE + distance % PAGE]
    }

    #[cold]
    fn add_page(&mut self, entry: usize) {
        self.pages.resize(self.pages.len().max(entry + 1), 0);
        self.cells.resize(self.cells.len() + PAGE, 0);
        self.pages[entry] = (self.cells.len() / PAGE) as u32;
    }
}
