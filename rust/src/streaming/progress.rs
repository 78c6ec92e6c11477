//! The status and progress reports of a streaming query, parsed from Spark's JSON.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use chrono::{DateTime, Utc};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use crate::bridge::{JvmObject, Term};
use crate::sql::{DataFrame, SparkSession};
use crate::types::{Row, SparkType};
use crate::{Error, Result, scala_api};

/// Declares structs that are read from Spark's JSON.
macro_rules! reports {
    ($($(#[$doc:meta])* pub struct $name:ident $fields:tt)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, serde::Deserialize)]
        #[serde(rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $name $fields
    )*};
}

pub(super) use reports;

reports! {
    /// What a query is doing now.
    pub struct StreamingQueryStatus {
        /// In words, such as `Waiting for data to arrive`.
        pub message: String,
        /// Whether there is data that it has yet to process.
        pub is_data_available: bool,
        /// Whether it is working, rather than waiting for the next trigger.
        pub is_trigger_active: bool,
    }

    /// What one trigger of a query did.
    ///
    /// ```no_run
    /// # fn report(query: firesteel::streaming::StreamingQuery) -> firesteel::Result<()> {
    /// for progress in query.recent_progress()? {
    ///     let watermark = progress.event_time.get("watermark");
    ///     println!("{}: {} rows, {watermark:?}", progress.batch_id, progress.num_input_rows);
    /// }
    /// # Ok(()) }
    /// ```
    pub struct StreamingQueryProgress {
        /// The query's [`id`](super::StreamingQuery::id).
        pub id: String,
        /// The query's [`run_id`](super::StreamingQuery::run_id).
        pub run_id: String,
        /// The query's name.
        pub name: Option<String>,
        /// When the trigger began.
        pub timestamp: DateTime<Utc>,
        /// The batch's number. A trigger that finds no data does not use one up.
        pub batch_id: i64,
        /// How long the batch took.
        #[serde(skip)]
        pub batch_duration: Duration,
        /// The milliseconds that each step took, such as `addBatch`.
        #[serde(default)]
        pub duration_ms: BTreeMap<String, i64>,
        /// The `watermark` in force, and the `min`, `avg` and `max` of the batch's event times.
        #[serde(default, deserialize_with = "times")]
        pub event_time: BTreeMap<String, DateTime<Utc>>,
        /// The rows read from all sources.
        pub num_input_rows: i64,
        /// How fast rows arrived. It is NaN where Spark can't tell.
        #[serde(default = "unknown")]
        pub input_rows_per_second: f64,
        /// How fast rows were processed. It is NaN where Spark can't tell.
        #[serde(default = "unknown")]
        pub processed_rows_per_second: f64,
        /// A report for each operator that keeps state.
        pub state_operators: Vec<StateOperatorProgress>,
        /// A report for each source.
        pub sources: Vec<SourceProgress>,
        /// The sink's report.
        pub sink: SinkProgress,
        #[serde(skip)]
        json: String,
        #[serde(skip)]
        origin: Option<(SparkSession, JvmObject)>,
    }

    /// What one trigger did to an operator's state.
    pub struct StateOperatorProgress {
        /// The operator, such as `stateStoreSave` or `dedupe`.
        pub operator_name: String,
        /// The rows that the state now has.
        pub num_rows_total: i64,
        /// The rows that were added or changed.
        pub num_rows_updated: i64,
        /// The milliseconds that adding and changing took.
        pub all_updates_time_ms: i64,
        /// The rows that were removed.
        pub num_rows_removed: i64,
        /// The milliseconds that removing took.
        pub all_removals_time_ms: i64,
        /// The milliseconds that saving the state took.
        pub commit_time_ms: i64,
        /// The memory that the state takes.
        pub memory_used_bytes: i64,
        /// The rows that came too late, counted after any partial aggregation.
        pub num_rows_dropped_by_watermark: i64,
        /// The partitions of the state.
        pub num_shuffle_partitions: i64,
        /// The stores that hold it. A join has several in each partition.
        pub num_state_store_instances: i64,
        /// The store's own figures.
        #[serde(default)]
        pub custom_metrics: BTreeMap<String, i64>,
        #[serde(skip)]
        json: String,
    }

    /// What one trigger read from a source. Offsets are in the source's own form, mostly JSON.
    pub struct SourceProgress {
        /// The source, in words.
        pub description: String,
        /// Where the batch began. The first batch has none.
        #[serde(default, deserialize_with = "offset")]
        pub start_offset: Option<String>,
        /// Where the batch ended.
        #[serde(default, deserialize_with = "offset")]
        pub end_offset: Option<String>,
        /// How far the source's data goes, if it says.
        #[serde(default, deserialize_with = "offset")]
        pub latest_offset: Option<String>,
        /// The rows that were read.
        pub num_input_rows: i64,
        /// How fast rows arrived. It is NaN where Spark can't tell.
        #[serde(default = "unknown")]
        pub input_rows_per_second: f64,
        /// How fast rows were processed. It is NaN where Spark can't tell.
        #[serde(default = "unknown")]
        pub processed_rows_per_second: f64,
        /// The source's own figures, such as Kafka's `maxOffsetsBehindLatest`.
        #[serde(default)]
        pub metrics: BTreeMap<String, String>,
        #[serde(skip)]
        json: String,
    }

    /// What one trigger wrote.
    pub struct SinkProgress {
        /// The sink, in words.
        pub description: String,
        /// The rows that were written, if the sink counts them.
        #[serde(deserialize_with = "count")]
        pub num_output_rows: Option<i64>,
        /// The sink's own figures.
        #[serde(default)]
        pub metrics: BTreeMap<String, String>,
        #[serde(skip)]
        json: String,
    }
}

impl StreamingQueryProgress {
    #[track_caller]
    pub(super) fn read(session: &SparkSession, report: JvmObject) -> Result<Self> {
        let json: String = report.call("json", ())?;
        // Spark 3.5 leaves this out of the JSON.
        let millis: i64 = report.call("batchDuration", ())?;
        let batch_duration = Duration::from_millis(millis.try_into().unwrap_or_default());
        let (mut parsed, whole) = (parse::<Self>(&json)?, parse::<Value>(&json)?);
        for (i, operator) in parsed.state_operators.iter_mut().enumerate() {
            operator.json = whole["stateOperators"][i].to_string();
        }
        for (i, source) in parsed.sources.iter_mut().enumerate() {
            source.json = whole["sources"][i].to_string();
        }
        parsed.sink.json = whole["sink"].to_string();
        Ok(Self { batch_duration, json, origin: Some((session.clone(), report)), ..parsed })
    }

    /// The batch's aggregates for each name given to [`DataFrame::observe_with_name`].
    #[track_caller]
    pub fn observed_metrics(&self) -> Result<BTreeMap<String, Row>> {
        let mut metrics = BTreeMap::new();
        for (name, frame) in self.observed_frames()? {
            metrics.extend(frame.collect()?.pop().map(|row| (name, row)));
        }
        Ok(metrics)
    }

    /// One of the [`observed_metrics`](Self::observed_metrics) as a Rust type, if the trigger ran
    /// a batch that has it.
    #[track_caller]
    pub fn observed_as<T: SparkType>(&self, name: &str) -> Result<Option<T>> {
        let Some(frame) = self.observed_frames()?.remove(name) else { return Ok(None) };
        Ok(frame.collect_as()?.pop())
    }

    #[track_caller]
    fn observed_frames(&self) -> Result<BTreeMap<String, DataFrame>> {
        let Some((session, report)) = &self.origin else {
            return Err(Error::invalid("only a report that a query gave has metrics").at_caller());
        };
        let frames: BTreeMap<String, JvmObject> =
            session.eval(&Term::call_static(scala_api::QUERIES, "observed", (session, report)))?;
        Ok(frames.into_iter().map(|(k, v)| (k, DataFrame::new(session.clone(), v))).collect())
    }
}

macro_rules! as_json {
    ($($name:ident),*) => {$(
        impl $name {
            /// The report as Spark writes it, on one line. `Display` gives the same.
            pub fn json(&self) -> &str {
                &self.json
            }

            /// Like [`json`](Self::json), indented.
            pub fn pretty_json(&self) -> String {
                parse::<Value>(&self.json).map_or_else(|_| self.json.clone(), |v| format!("{v:#}"))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.json)
            }
        }
    )*};
}

as_json!(StreamingQueryProgress, StateOperatorProgress, SourceProgress, SinkProgress);

pub(super) fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json)
        .map_err(|error| Error::internal(format_args!("{error} in {json}")).with_source(error))
}

fn unknown() -> f64 {
    f64::NAN
}

fn count<'de, D: Deserializer<'de>>(input: D) -> Result<Option<i64>, D::Error> {
    Ok(Some(i64::deserialize(input)?).filter(|count| *count >= 0))
}

fn offset<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    Ok(Option::<Value>::deserialize(input)?.map(|offset| match offset {
        Value::String(text) => text,
        other => other.to_string(),
    }))
}

/// The times come from the data, so a year may have more than four digits. Spark 3.5 writes such a
/// year without its sign. One beyond chrono's range is left out.
fn times<'de, D: Deserializer<'de>>(input: D) -> Result<BTreeMap<String, DateTime<Utc>>, D::Error> {
    let time = |text: String| text.parse().or_else(|_| format!("+{text}").parse()).ok();
    let texts = BTreeMap::<String, String>::deserialize(input)?;
    Ok(texts.into_iter().filter_map(|(name, text)| Some((name, time(text)?))).collect())
}
