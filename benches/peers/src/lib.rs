//! The engines that `compare --peers` adds, each behind a feature.
#![forbid(unsafe_code)]

#[cfg(feature = "hyperscan")]
mod hyperscan;
#[cfg(feature = "pcre2")]
mod pcre2;
#[cfg(feature = "resharp")]
mod resharp;

use rekiln_benches::compare::Peer;

/// Those whose features are on.
pub const PEERS: &[Peer] = &[
    #[cfg(feature = "pcre2")]
    Peer { name: "PCRE2 JIT", compile: pcre2::compile },
    #[cfg(feature = "resharp")]
    Peer { name: "RE#", compile: resharp::compile },
    #[cfg(feature = "hyperscan")]
    Peer { name: "Hyperscan", compile: hyperscan::compile },
];
