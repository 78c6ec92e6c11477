//! Starts a Kafka broker on this machine, or looks for one elsewhere.

use std::io::{BufRead, BufReader};
use std::net::{TcpStream, ToSocketAddrs};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::KAFKA_SCRIPT;

/// Whether any of Kafka's bootstrap servers accepts a connection.
pub(crate) fn is_reachable(brokers: &str) -> bool {
    let listed = brokers.split(',').filter_map(|broker| broker.trim().rsplit("://").next());
    let mut addresses = listed.filter_map(|broker| broker.to_socket_addrs().ok()).flatten();
    addresses.any(|address| TcpStream::connect_timeout(&address, Duration::from_secs(10)).is_ok())
}

/// A local broker. It exits when its standard input closes, so it never outlives this process.
pub(crate) struct Broker {
    pub(crate) address: String,
    pub(crate) process: Child,
}

impl Broker {
    /// Keeps its topics in `folder`, and listens on any free port.
    pub(crate) fn start(folder: &Path) -> Result<Self> {
        Self::start_on(folder, "0")
    }

    pub(crate) fn start_on(folder: &Path, port: &str) -> Result<Self> {
        let mut script = Command::new(KAFKA_SCRIPT);
        script.arg(std::path::absolute(folder)?).arg(port);
        // In its own process group it does not receive Ctrl-C, so the queries can stop first.
        script.stdin(Stdio::piped()).stdout(Stdio::piped()).process_group(0);
        let process = script.spawn().with_context(|| format!("can't run {KAFKA_SCRIPT}"))?;
        let mut broker = Self { address: String::new(), process };
        let printed = broker.process.stdout.take().context("the broker has no output")?;
        broker.address = BufReader::new(printed).lines().next().transpose()?.unwrap_or_default();
        ensure!(!broker.address.is_empty(), "the local broker did not start");
        Ok(broker)
    }
}

impl Drop for Broker {
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}
