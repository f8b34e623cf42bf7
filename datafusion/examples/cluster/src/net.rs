//! Ports for several processes on one machine.

use std::net::{SocketAddr, TcpListener};

use anyhow::{Context, Result};

/// `address`, with a port that is free in place of port 0. Ballista announces the port that it is given, so it cannot be
/// left to choose.
pub fn or_free_port(address: SocketAddr) -> Result<SocketAddr> {
    let listener = TcpListener::bind(address)
        .with_context(|| format!("cannot listen on {address}; choose another with --listen"))?;
    Ok(listener.local_addr()?)
}
