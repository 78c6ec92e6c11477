//! The names of the Scala classes that Rust calls. No other file may spell one out.
//!
//! All of them are in `scala/api/`, except the documented main class. The rest of the Scala can
//! therefore be renamed and moved without a change to Rust.

/// The main class, which `spark-submit --class` names.
pub const RUNNER_CLASS: &str = "org.apache.spark.deploy.rust.RustRunner";

/// The main class of the history server that `firesteel history` starts.
pub const HISTORY_CLASS: &str = "org.apache.spark.sql.rust.api.History";

pub(crate) const ACTION_CONTEXT: &str = "org.apache.spark.sql.rust.api.ActionContext";
pub(crate) const AGGREGATE_UDF: &str = "org.apache.spark.sql.rust.api.AggregateUdf";
pub(crate) const APP_PATHS: &str = "org.apache.spark.sql.rust.api.AppPaths";
pub(crate) const APPS: &str = "org.apache.spark.sql.rust.api.Apps";
pub(crate) const CATALYST: &str = "org.apache.spark.sql.rust.api.Catalyst";
pub(crate) const DELTA_TABLES: &str = "org.apache.spark.sql.rust.api.DeltaTables";
#[cfg(feature = "embedded")]
pub(crate) const EMBEDDED_START: &str = "org.apache.spark.sql.rust.api.EmbeddedStart";
#[allow(dead_code, reason = "only the feature `sniff` uses it")]
pub(crate) const FILE_PARTS: &str = "org.apache.spark.sql.rust.api.FileParts";
pub(crate) const FILE_SINK_CHECK: &str = "org.apache.spark.sql.rust.api.FileSinkCheck";
pub(crate) const FLOWS: &str = "org.apache.spark.sql.rust.api.Flows";
pub(crate) const FOREACH_SINK: &str = "org.apache.spark.sql.rust.api.ForeachSink";
pub(crate) const HADOOP_FILE: &str = "org.apache.spark.sql.rust.api.HadoopFile";
pub(crate) const JARS: &str = "org.apache.spark.sql.rust.api.Jars";
pub(crate) const KAFKA: &str = "org.apache.spark.sql.rust.api.Kafka";
pub(crate) const LISTENER: &str = "org.apache.spark.sql.rust.api.Listener";
pub(crate) const PACKAGES: &str = "org.apache.spark.sql.rust.api.Packages";
pub(crate) const PROCESSORS: &str = "org.apache.spark.sql.rust.api.Processors";
pub(crate) const QUERIES: &str = "org.apache.spark.sql.rust.api.Queries";
pub(crate) const RECORDS: &str = "org.apache.spark.sql.rust.api.Records";
pub(crate) const SCALAR_UDF: &str = "org.apache.spark.sql.rust.api.ScalarUdf";
pub(crate) const SESSIONS: &str = "org.apache.spark.sql.rust.api.Sessions";
pub(crate) const SHARED_VALUES: &str = "org.apache.spark.sql.rust.api.SharedValues";
pub(crate) const SHIPPING: &str = "org.apache.spark.sql.rust.api.Shipping";
#[cfg(feature = "onnx")]
pub(crate) const SNAPSHOT_UPLOAD: &str = "org.apache.spark.sql.rust.api.SnapshotUpload";
pub(crate) const SOURCES: &str = "org.apache.spark.sql.rust.api.Sources";
pub(crate) const SQL_FUNCTIONS: &str = "org.apache.spark.sql.rust.api.SqlFunctions";
#[allow(dead_code, reason = "only the feature `ml` uses it")]
pub(crate) const STAGES: &str = "org.apache.spark.sql.rust.api.Stages";
pub(crate) const STATEFUL_FUNCTIONS: &str = "org.apache.spark.sql.rust.api.StatefulFunctions";
pub(crate) const TABLE_UDF: &str = "org.apache.spark.sql.rust.api.TableUdf";
pub(crate) const TABLE_WRITES: &str = "org.apache.spark.sql.rust.api.TableWrites";
pub(crate) const TRANSFER: &str = "org.apache.spark.sql.rust.api.Transfer";
pub(crate) const UDTF: &str = "org.apache.spark.sql.rust.api.Udtf";
pub(crate) const WAITS: &str = "org.apache.spark.sql.rust.api.Waits";
pub(crate) const WRITES: &str = "org.apache.spark.sql.rust.api.Writes";
