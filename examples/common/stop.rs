//! Ctrl-C for an example that runs streaming queries.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;
use firesteel::prelude::*;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Records Ctrl-C and `SIGTERM`, so that the app can stop its queries and report.
pub(crate) struct StopSignal(Arc<AtomicBool>);

impl StopSignal {
    /// A second Ctrl-C ends the app at once.
    pub(crate) fn catch() -> Result<Self> {
        let was_received = Arc::new(AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, was_received.clone())?;
        for signal in [SIGINT, SIGTERM] {
            flag::register(signal, was_received.clone())?;
        }
        Ok(Self(was_received))
    }

    pub(crate) fn was_received(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Waits for the signal, or for any query to end. If one failed, that is the error.
    pub(crate) fn wait(&self, spark: &SparkSession) -> Result<()> {
        let tick = Duration::from_millis(200);
        while !self.was_received() {
            match spark.streams().await_any_termination_with_timeout(tick) {
                Ok(false) => {}
                // Under `spark-submit`, Ctrl-C also ends the programs that Hadoop runs for a batch.
                Err(error) if !self.was_received() => return Err(error.into()),
                _ => break,
            }
        }
        Ok(())
    }
}
