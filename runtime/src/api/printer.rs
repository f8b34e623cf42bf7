//! A closure as a value that can be printed.

use core::fmt;

/// A value whose `Debug` calls `print`.
pub(super) fn printer(print: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> impl fmt::Debug {
    Printer(print)
}

struct Printer<F>(F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Debug for Printer<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}
