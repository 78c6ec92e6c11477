//! The shared JVM's Kafka connector, for one test at a time.

use std::sync::{Mutex, MutexGuard, PoisonError};

use firesteel::Result;
use firesteel::prelude::*;

/// Its drop closes all the JVM's producers, which would go on calling their brokers' ports.
pub(super) struct Connector {
    spark: SparkSession,
    _guard: MutexGuard<'static, ()>,
}

impl Connector {
    pub(super) fn take() -> Result<Self> {
        static LOCK: Mutex<()> = Mutex::new(());
        let _guard = LOCK.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(Self { spark: SparkSession::builder().enable_kafka_support().get_or_create()?, _guard })
    }
}

impl Drop for Connector {
    fn drop(&mut self) {
        let producers = "org.apache.spark.sql.kafka010.producer.InternalKafkaProducerPool";
        let closed = self.spark.jvm().call_static::<()>(producers, "reset", ());
        assert!(closed.is_ok() || std::thread::panicking(), "{closed:?}");
    }
}
