//! A Ballista executor that has the compiled patterns.

use std::{net::SocketAddr, sync::Arc};

use anyhow::{Context, Result};
use ballista_core::registry::BallistaFunctionRegistry;
use ballista_executor::executor_process::{ExecutorProcessConfig, start_executor_process};
use clap::{Parser, ValueEnum};
use datafusion::prelude::SessionContext;
use rekiln::regex;
use rekiln_cluster::net::or_free_port;
use rekiln_datafusion::Patterns;

/// A Ballista executor that has the compiled patterns
#[derive(Parser)]
struct Arguments {
    /// Where the scheduler listens
    #[arg(long, default_value = "127.0.0.1:50050")]
    scheduler: SocketAddr,
    /// Where to serve results; port 0 takes any free one. Tasks arrive on another free port of the same address
    #[arg(long, default_value = "127.0.0.1:0")]
    listen: SocketAddr,
    /// The folder for results between stages [default: a temporary one]
    #[arg(long)]
    work_dir: Option<String>,
    /// How many tasks to run at once
    #[arg(long, default_value_t = 1)]
    tasks: usize,
    /// Behave as an executor from another build, to see a query fail
    #[arg(long)]
    pretend: Option<Mismatch>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mismatch {
    /// Have no patterns
    Missing,
    /// Have another pattern under the name `failed`
    Different,
}

#[tokio::main]
async fn main() -> Result<()> {
    env_logger::init();
    let arguments = Arguments::parse();
    let patterns = match arguments.pretend {
        None => rekiln_cluster::patterns()?,
        Some(Mismatch::Missing) => Patterns::new(),
        Some(Mismatch::Different) => Patterns::new().with("failed", regex!(r#"" 5\d\d \d"#))?,
    };
    let context = SessionContext::new();
    patterns.register(&context)?;

    let host = arguments.listen.ip();
    let config = ExecutorProcessConfig {
        override_function_registry: Some(Arc::new(BallistaFunctionRegistry::from(&context.state()))),
        bind_host: host.to_string(),
        external_host: Some(host.to_string()),
        port: or_free_port(arguments.listen)?.port(),
        grpc_port: or_free_port((host, 0).into())?.port(),
        scheduler_host: arguments.scheduler.ip().to_string(),
        scheduler_port: arguments.scheduler.port(),
        scheduler_connect_timeout_seconds: 30,
        executor_heartbeat_interval_seconds: 1,
        work_dir: arguments.work_dir,
        vcores: arguments.tasks,
        ..ExecutorProcessConfig::default()
    };
    start_executor_process(Arc::new(config)).await.context("the executor has stopped")
}
