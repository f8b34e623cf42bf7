//! DFAs as tables. Small ones are generated as code instead, and need nothing from here.

mod lanes;
pub(crate) mod scanner;
pub(crate) mod sfa;
pub(crate) mod table;
