//! Times the same SQL on the same data in two contexts: one as DataFusion comes, and one with compiled patterns.
//!
//! `cargo bench` runs all of it, and `cargo bench -- WORD` the queries with that word in their names. It fails if two
//! results differ, if a query loses, or if the geometric mean of the ratios is under 3.

use std::{
    process::ExitCode,
    sync::Arc,
    time::{Duration, Instant},
};

use datafusion::{
    arrow::{
        array::{ArrayRef, RecordBatch, StringArray},
        compute::cast,
        datatypes::DataType,
        util::pretty::pretty_format_batches,
    },
    datasource::MemTable,
    error::Result,
    prelude::{SessionConfig, SessionContext},
};
use rekiln::{Regex, regex};
use rekiln_datafusion::Patterns;

/// DataFusion's usual number of rows in a batch.
const BATCH: usize = 8192;
const BATCHES: usize = 32;
const ROUNDS: usize = 7;
const LEAST_MEAN: f64 = 3.0;

/// A name, a pattern, and a query in which `PATTERN` stands for it.
static QUERIES: [(&str, &Regex, &str); 8] = [
    ("Filter, rare hits", regex!(r"timed out after \d+ ms"), "SELECT count(*) FROM log WHERE line ~ PATTERN"),
    ("Filter, many hits", regex!(r#"" [23]\d\d \d+ "https?://"#), "SELECT count(*) FROM log WHERE line ~ PATTERN"),
    (
        "Filter, ignoring case",
        regex!(r"(?i)union\+select|<script|\.\./"),
        "SELECT count(*) FROM log WHERE regexp_like(line, PATTERN)",
    ),
    (
        "Extraction from log lines",
        regex!(r#"^(\S+) \S+ \S+ \[([^\]]+)\] "(\S+) (\S+) [^"]*" (\d{3}) (\d+)"#),
        "SELECT count(regexp_match(line, PATTERN)) FROM log",
    ),
    ("Counting numbers", regex!(r"\d+"), "SELECT sum(regexp_count(line, PATTERN)) FROM log"),
    (
        "Masking addresses",
        regex!(r"\b(\d{1,3}\.\d{1,3})\.\d{1,3}\.\d{1,3}\b"),
        r"SELECT sum(length(regexp_replace(line, PATTERN, '\1.x.x', 'g'))) FROM log",
    ),
    ("ClickBench's host, alone", HOST, r"SELECT count(regexp_replace(referrer, PATTERN, '\1')) FROM log"),
    (
        "ClickBench's host, grouped",
        HOST,
        r"SELECT regexp_replace(referrer, PATTERN, '\1') AS host, avg(length(referrer)) AS len, count(*), min(referrer)
          FROM log WHERE referrer <> '' GROUP BY host HAVING count(*) > 100 ORDER BY len DESC, host LIMIT 25",
    ),
];
static HOST: &Regex = regex!(r"^https?://(?:www\.)?([^/]+)/.*$");

fn table(text: &DataType) -> Result<Arc<MemTable>> {
    let (mut lines, mut referrers) = (rekiln_samples::log_lines(1), rekiln_samples::referrers(2));
    let column = |values: &mut dyn Iterator<Item = String>| -> Result<ArrayRef> {
        Ok(cast(&StringArray::from_iter_values(values.take(BATCH).collect::<Vec<_>>()), text)?)
    };
    let batch =
        |_| Ok(RecordBatch::try_from_iter([("line", column(&mut lines)?), ("referrer", column(&mut referrers)?)])?);
    let batches: Vec<RecordBatch> = (0..BATCHES).map(batch).collect::<Result<_>>()?;
    Ok(Arc::new(MemTable::try_new(batches[0].schema(), vec![batches])?))
}

/// The time for a query, planning included, and its result.
async fn run(context: &SessionContext, sql: &str) -> Result<(Duration, String)> {
    let start = Instant::now();
    let batches = context.sql(sql).await?.collect().await?;
    Ok((start.elapsed(), pretty_format_batches(&batches)?.to_string()))
}

/// The best time of each context. They take turns, so that a busy moment does not fall on one alone.
async fn race([own, compiled]: &[SessionContext; 2], sql: &str) -> Result<[f64; 2]> {
    assert!(run(compiled, &format!("EXPLAIN {sql}")).await?.1.contains("rekiln_"), "not rewritten: {sql}");
    let mut best = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        let (expected, found) = (run(own, sql).await?, run(compiled, sql).await?);
        assert_eq!(found.1, expected.1, "{sql}");
        best = [best[0].min(expected.0), best[1].min(found.0)];
    }
    Ok(best.map(|time| time.as_secs_f64() * 1e3))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<ExitCode> {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let patterns = QUERIES.iter().try_fold(Patterns::new(), |all, &(name, regex, _)| all.with(name, regex))?;
    let mut ratios = Vec::new();
    println!("| Query | Column | DataFusion, ms | rekiln, ms | Ratio |\n|---|---|--:|--:|--:|");
    for text in [DataType::Utf8, DataType::Utf8View] {
        let table = table(&text)?;
        let contexts =
            [(); 2].map(|()| SessionContext::new_with_config(SessionConfig::new().with_target_partitions(1)));
        patterns.register(&contexts[1])?;
        for context in &contexts {
            context.register_table("log", table.clone())?;
        }
        for (name, regex, sql) in QUERIES.iter().filter(|query| query.0.contains(&word)) {
            let [own, compiled] = race(&contexts, &sql.replace("PATTERN", &format!("'{regex}'"))).await?;
            println!("| {name} | {text} | {own:.1} | {compiled:.1} | {:.1}x |", own / compiled);
            ratios.push(own / compiled);
        }
    }
    let Some(worst) = ratios.iter().copied().reduce(f64::min) else {
        eprintln!("no query has `{word}` in its name; run it with no word to see them all");
        return Ok(ExitCode::FAILURE);
    };
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("\n{} rows: geometric mean {mean:.2}x, worst {worst:.2}x", BATCH * BATCHES);
    Ok(if worst >= 1.0 && (mean >= LEAST_MEAN || !word.is_empty()) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
