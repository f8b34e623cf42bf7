//! Compares the kernels and the rewritten queries with DataFusion's own functions. One program, as each takes long to link.

mod columns;
mod kernels;
mod named;
mod patterns;
mod rewriting;
mod session;
