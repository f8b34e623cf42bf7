//! Writes log files, and runs one query over them: on a cluster, or in this process with DataFusion's own functions.

use std::{
    fs::{self, File},
    io::{BufWriter, Write},
    net::SocketAddr,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use ballista::prelude::{SessionConfigExt, SessionContextExt};
use clap::Parser;
use datafusion::{
    arrow::datatypes::{DataType, Field, Schema},
    execution::SessionStateBuilder,
    prelude::{CsvReadOptions, SessionConfig, SessionContext},
};
use rekiln_cluster::{FAILED, HOST, NUMBER, PROBES, REQUEST};

/// As many as the tasks of the query's first stage.
const FILES: usize = 16;

/// Writes log files, and runs one query over them
#[derive(Parser)]
enum Command {
    /// Write the files into a folder
    Generate {
        logs: PathBuf,
        /// How many lines in all
        #[arg(long, default_value_t = 320_000)]
        lines: usize,
    },
    /// Run the query in this process, with DataFusion's own functions
    Alone { logs: String },
    /// Run the query on a cluster, with the compiled patterns
    Cluster {
        /// The folder, by a path that every process can read
        logs: String,
        /// Where the scheduler listens
        #[arg(long, default_value = "127.0.0.1:50050")]
        scheduler: SocketAddr,
        /// Show the plan instead
        #[arg(long)]
        explain: bool,
    },
}

/// Failed requests by the host that sent them. `method` and `probes` are expressions for those two columns of a line.
fn query(method: &str, probes: &str) -> String {
    format!(
        r"SELECT regexp_replace(regexp_match(line, '{REQUEST}')[3], '{HOST}', '\1') AS host, {method} AS method,
                 count(*) AS failures, sum(regexp_count(line, '{NUMBER}')) AS numbers, sum(CAST({probes} AS INT)) AS probes
          FROM log WHERE line ~ '{FAILED}' GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2"
    )
}

fn generate(folder: &Path, lines: usize) -> std::io::Result<()> {
    fs::create_dir_all(folder)?;
    for number in 0..FILES {
        // A query reads only whole files, by their extension.
        let partial = folder.join(format!("access-{number:02}.partial"));
        let mut file = BufWriter::new(File::create(&partial)?);
        rekiln_samples::log_lines(number as u64).take(lines / FILES).try_for_each(|line| writeln!(file, "{line}"))?;
        file.flush()?;
        fs::rename(&partial, partial.with_extension("log"))?;
    }
    Ok(())
}

async fn show(context: &SessionContext, logs: &str, sql: &str) -> Result<()> {
    anyhow::ensure!(Path::new(logs).is_dir(), "{logs} is no folder; make it with `client generate {logs}`");
    // A line of text is a row of CSV with a delimiter and a quote that never occur.
    let schema = Schema::new(vec![Field::new("line", DataType::Utf8, true)]);
    let format = CsvReadOptions::new().has_header(false).delimiter(1).quote(2).file_extension(".log").schema(&schema);
    context.register_csv("log", logs, format).await?;
    context.sql(sql).await?.show().await.context("the query failed")
}

#[tokio::main]
async fn main() -> Result<()> {
    match Command::parse() {
        Command::Generate { logs, lines } => {
            generate(&logs, lines).with_context(|| format!("cannot write to {}", logs.display()))
        }
        Command::Alone { logs } => {
            let each: Vec<String> =
                PROBES.patterns().iter().map(|rule| format!("CAST(line ~ '{rule}' AS INT)")).collect();
            show(
                &SessionContext::new(),
                &logs,
                &query(&format!("regexp_match(line, '{REQUEST}')[1]"), &each.join(" + ")),
            )
            .await
        }
        Command::Cluster { logs, scheduler, explain } => {
            let config = SessionConfig::new_with_ballista().with_target_partitions(FILES);
            let state = SessionStateBuilder::new().with_default_features().with_config(config).build();
            let context = SessionContext::remote_with_state(&format!("df://{scheduler}"), state).await?;
            rekiln_cluster::patterns()?.register(&context)?;
            let sql = query("rekiln_extract(line, 'request')['method']", "cardinality(rekiln_rules(line, 'probes'))");
            show(&context, &logs, &if explain { format!("EXPLAIN {sql}") } else { sql }).await
        }
    }
}
