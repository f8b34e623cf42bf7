//! A Ballista scheduler that plans queries with the compiled patterns.

use std::{net::SocketAddr, sync::Arc};

use anyhow::{Context, Result};
use ballista_core::utils::default_session_builder;
use ballista_scheduler::{cluster::BallistaCluster, config::SchedulerConfig, scheduler_process::start_server};
use clap::Parser;
use datafusion::prelude::SessionContext;
use rekiln_cluster::net::or_free_port;

/// A Ballista scheduler that plans queries with the compiled patterns
#[derive(Parser)]
struct Arguments {
    /// Where to listen; port 0 takes any free one
    #[arg(long, default_value = "127.0.0.1:50050")]
    listen: SocketAddr,
    /// How many seconds an executor may be silent before its tasks go to another
    #[arg(long, default_value_t = 180)]
    executor_timeout: u64,
}

#[tokio::main]
async fn main() -> Result<()> {
    env_logger::init();
    let arguments = Arguments::parse();
    let (address, patterns) = (or_free_port(arguments.listen)?, rekiln_cluster::patterns()?);
    let config = SchedulerConfig {
        override_session_builder: Some(Arc::new(move |config| {
            let context = SessionContext::new_with_state(default_session_builder(config)?);
            patterns.register(&context)?;
            Ok(context.state())
        })),
        bind_host: address.ip().to_string(),
        external_host: address.ip().to_string(),
        bind_port: address.port(),
        executor_timeout_seconds: arguments.executor_timeout,
        expire_dead_executor_interval_seconds: 1,
        ..SchedulerConfig::default()
    };
    println!("listening on {address}");
    let cluster = BallistaCluster::new_from_config(&config).await?;
    start_server(cluster, address, Arc::new(config)).await.context("the scheduler has stopped")
}
