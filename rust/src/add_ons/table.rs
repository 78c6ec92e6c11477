//! The Maven coordinates and the settings of each add-on.

use super::add_on::{AddOn, Package};
use crate::version::Version;

/// Unlike the others, it is fetched when a query first needs it.
pub(crate) const AVRO: AddOn = AddOn {
    name: "Avro",
    artifact_prefix: "spark-avro",
    class: "org.apache.spark.sql.v2.avro.AvroDataSourceV2",
    package: Package::SparkModule("avro"),
    extensions: &[],
    defaults: &[],
    local_task_counts: &[],
};

pub(crate) const KAFKA: AddOn = AddOn {
    name: "Kafka",
    artifact_prefix: "spark-sql-kafka-0-10",
    class: "org.apache.spark.sql.kafka010.KafkaSourceProvider",
    package: Package::SparkModule("sql-kafka-0-10"),
    extensions: &[],
    defaults: &[],
    local_task_counts: &[],
};

pub(crate) const DELTA: AddOn = AddOn {
    name: "Delta Lake",
    artifact_prefix: "delta-spark",
    class: DELTA_EXTENSION,
    package: Package::Releases(&[
        (Version(3, 5), 0, "io.delta:delta-spark", "3.2.0"),
        (Version(3, 5), 3, "io.delta:delta-spark", "3.3.3"),
        (Version(4, 0), 0, "io.delta:delta-spark", "4.0.0"),
        (Version(4, 0), 1, "io.delta:delta-spark_4.0", "4.4.1"),
        (Version(4, 1), 0, "io.delta:delta-spark_4.1", "4.4.1"),
        (Version(4, 2), 0, "io.delta:delta-spark_4.2", "4.4.1"),
    ]),
    extensions: &[DELTA_EXTENSION],
    defaults: &[
        ("spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog"),
        (DELTA_IGNORES_RETENTION, "false"),
    ],
    // By default Delta reads its log in 50 tasks, several times for each commit, and lists files
    // for a vacuum or a conversion in 10,000 tasks. That takes minutes on one machine.
    local_task_counts: &[
        "spark.databricks.delta.snapshotPartitions",
        "spark.sql.sources.parallelPartitionDiscovery.parallelism",
    ],
};

const DELTA_EXTENSION: &str = "io.delta.sql.DeltaSparkSessionExtension";

/// While this is on, as it is by default in Delta 4.4, a vacuum deletes what it was told to keep.
pub(crate) const DELTA_IGNORES_RETENTION: &str =
    "spark.databricks.delta.vacuum.retentionWindowIgnore.enabled";

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    fn delta_for(spark: &str) -> crate::Result<(&'static str, &'static str)> {
        let Package::Releases(releases) = DELTA.package else { panic!("Delta has releases") };
        DELTA.release_for(releases, spark)
    }

    #[test]
    fn each_spark_gets_the_newest_delta_that_fits() {
        for (spark, artifact, delta) in [
            ("3.5.2-amzn-1", "io.delta:delta-spark", "3.2.0"),
            ("3.5.10", "io.delta:delta-spark", "3.3.3"),
            ("4.0.0", "io.delta:delta-spark", "4.0.0"),
            ("4.0.5", "io.delta:delta-spark_4.0", "4.4.1"),
            ("4.2.0-preview1", "io.delta:delta-spark_4.2", "4.4.1"),
        ] {
            assert_eq!(delta_for(spark).unwrap(), (artifact, delta), "{spark}");
        }
    }

    #[test]
    fn a_spark_without_a_delta_is_told_those_that_have_one() {
        let error = delta_for("4.3.0").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.message().contains("Spark 4.3.0; use Spark 3.5, 4.0, 4.1 or 4.2"), "{error}");
    }
}
