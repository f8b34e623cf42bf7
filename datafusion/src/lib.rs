//! Runs the regular expressions of [Apache DataFusion](https://datafusion.apache.org) queries on patterns that
//! [`rekiln`] compiled while the program was built.
//!
//! ```
//! use datafusion::{arrow::util::pretty::pretty_format_batches, prelude::SessionContext};
//! use rekiln::regex;
//! use rekiln_datafusion::Patterns;
//!
//! # #[tokio::main]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let context = SessionContext::new();
//! Patterns::new().with("failure", regex!(r" 5\d\d "))?.register(&context)?;
//!
//! context.sql("CREATE TABLE log (line TEXT) AS VALUES ('GET / 200 12'), ('GET /shop 503 0')").await?.collect().await?;
//! let plan = context.sql(r"EXPLAIN SELECT line FROM log WHERE line ~ ' 5\d\d '").await?.collect().await?;
//! assert!(pretty_format_batches(&plan)?.to_string().contains("rekiln_like"));
//! # Ok(())
//! # }
//! ```
//!
//! | To | Use |
//! |---|---|
//! | speed up existing SQL, and add the `rekiln_` functions | [`Patterns::register`] |
//! | search an Arrow column directly | the [`kernel`] module |

/// The program in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/datafusion.md")]
struct Manual;

mod column;
pub mod kernel;
mod sql;

pub use sql::{
    catalog::{NameError, Patterns},
    compiled::Compiled,
};
