//! Runs SQL on one column.

use datafusion::{
    arrow::{
        array::{Array, ArrayRef, RecordBatch},
        compute::concat_batches,
        util::pretty::pretty_format_batches,
    },
    error::Result,
    prelude::{SessionConfig, SessionContext},
};
use rekiln_datafusion::Patterns;

/// A context with one partition, so that rows keep their order, whose table `t` has `column` as `s`.
pub fn context(column: &ArrayRef, patterns: Option<&Patterns>) -> SessionContext {
    let context = SessionContext::new_with_config(SessionConfig::new().with_target_partitions(1));
    context.register_batch("t", RecordBatch::try_from_iter([("s", column.clone())]).unwrap()).unwrap();
    patterns.inspect(|patterns| patterns.register(&context).unwrap());
    context
}

/// All the rows of a query, which have been checked to be well formed.
pub async fn query(context: &SessionContext, sql: &str) -> Result<RecordBatch> {
    let frame = context.sql(sql).await?;
    let schema = frame.schema().inner().clone();
    let batches = frame.collect().await?;
    for column in batches.iter().flat_map(RecordBatch::columns) {
        column.to_data().validate_full()?;
    }
    Ok(concat_batches(&batches.first().map_or(schema, RecordBatch::schema), &batches)?)
}

/// The rows of a query, as a table in text.
pub async fn shown(context: &SessionContext, sql: &str) -> String {
    pretty_format_batches(&[query(context, sql).await.unwrap()]).unwrap().to_string()
}

/// How many times the physical plan of a query calls a `rekiln_` function.
pub async fn compiled_calls(context: &SessionContext, sql: &str) -> usize {
    let plans = shown(context, &format!("EXPLAIN {sql}")).await;
    plans.split_once("physical_plan").unwrap().1.matches("rekiln_").count()
}
