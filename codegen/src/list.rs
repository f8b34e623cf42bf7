//! Collects an iterator into a `Vec` with little code.
//!
//! The compiler is built unoptimised in every user's clean build. There, each use of the standard `collect` is compiled
//! anew as a dozen functions, which exist to help an optimiser.

pub(crate) trait Listed: Iterator + Sized {
    /// The items, in order.
    fn listed(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        for item in self {
            list.push(item);
        }
        list
    }
}

impl<I: Iterator> Listed for I {}
