//! Checkpoints that an earlier build wrote, from which every later one must resume.
//!
//! Each has one batch, of the numbers 0 to 3. The oldest Spark that has its operator wrote it, and
//! its name ends with the version of its format.

use std::path::Path;

use firesteel::onnx::{ExecutionProvider, Pooling};
use firesteel::sniff::{DateOrder, DecimalMark, Dialect};
use firesteel::streaming::{GroupState, GroupStateTimeout, StatefulFunction};
use firesteel::streaming::{ListState, MapState, StatefulProcessor, StatefulProcessorHandle};
use firesteel::streaming::{TimeMode, Timers, ValueState};
use firesteel::types::{CalendarInterval, Matrix, Metadata, Variant, Vector, YearMonthInterval};

use super::*;

/// Stands for a checkpoint's own folder, where Spark names that in a file.
const OWN_FOLDER: &str = "OWN_FOLDER";

fn copy_checkpoint(fixture: &str, folder: &Path) -> Result<()> {
    fn copy(from: &Path, to: &Path, root: &str) -> std::io::Result<()> {
        if from.is_file() {
            let text = fs::read_to_string(from).map(|text| text.replace(OWN_FOLDER, root));
            return fs::write(to, text.map(Vec::from).or_else(|_| fs::read(from))?);
        }
        fs::create_dir(to)?;
        (fs::read_dir(from)?.flatten())
            .try_for_each(|entry| copy(&entry.path(), &to.join(entry.file_name()), root))
    }
    let all = Path::new(env!("CARGO_MANIFEST_DIR")).join("streaming/state/checkpoints");
    Ok(copy(&all.join(fixture), folder, &format!("file:{}", folder.display()))?)
}

pub(super) fn inbox_with(fixture: &str) -> Result<Inbox> {
    let inbox = Inbox::new();
    copy_checkpoint(fixture, &inbox.path("checkpoint")).map(|()| inbox)
}

pub(super) fn numbers(spark: &SparkSession) -> Result<DataFrame> {
    let source = spark.read_stream().format("rate-micro-batch").option("rowsPerBatch", 4);
    source.load_source()?.select("value")
}

fn by_parity(spark: &SparkSession) -> Result<KeyValueGroupedDataset<i64, i64>> {
    numbers(spark)?.as_dataset()?.group_by_columns(expr("value % 2"))
}

/// A later version of the function that wrote its fixture, whose state had only `sum`.
#[derive(Serialize, Deserialize)]
struct Rebuilt;

#[derive(Default, Serialize, Deserialize)]
struct Tally {
    #[serde(default)]
    batches: i64,
    sum: i64,
}

#[udf]
impl StatefulFunction for Rebuilt {
    type Key = i64;
    type Input = i64;
    type State = Tally;
    type Output = (i64, i64, i64);

    fn call(
        &self,
        key: i64,
        rows: Rows<i64>,
        state: &mut GroupState<Tally>,
    ) -> anyhow::Result<Self::Output> {
        let tally = state.get_or_default();
        (tally.sum, tally.batches) = (tally.sum + rows.sum::<i64>(), tally.batches + 1);
        Ok((key, tally.sum, tally.batches))
    }
}

#[test]
fn a_rebuilt_function_resumes() -> Result<()> {
    let tallies =
        by_parity(&spark())?.map_groups_with_state(Rebuilt, GroupStateTimeout::NoTimeout)?;
    let expected = [(0, 2 + 4 + 6, 1), (1, 1 + 3 + 5 + 7, 1)];
    assert_eq!(resume(&inbox_with("function_v2")?, &tallies)?, expected);
    Ok(())
}

/// One of each of our own types that a state can hold. Their serde forms are stored too.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Ours {
    decimal: Decimal,
    intervals: (YearMonthInterval, CalendarInterval),
    vectors: [Vector; 2],
    matrices: [Matrix; 2],
    variant: Variant,
    time: DateTime<Utc>,
    metadata: Metadata,
    csv: (Dialect, DecimalMark, DateOrder),
    onnx: (Pooling, ExecutionProvider),
}

impl Ours {
    fn new() -> Result<Self> {
        let dialect = serde_json::json!({"encoding": "UTF-8", "separator": ";", "quote": "'",
            "escape": null, "line_end": "CrLf", "skip_lines": 2, "header": true});
        let dialect = serde_json::from_value(dialect).unwrap();
        Ok(Self {
            decimal: Decimal::new(-1250, 3)?,
            intervals: (YearMonthInterval::from_months(14), CalendarInterval::new(1, 2, 3)),
            vectors: [Vector::dense([1.0, 2.0]), Vector::sparse(3, [(1, 5.0)])?],
            matrices: [Matrix::dense(1, 2, [1.0, 2.0])?, Matrix::sparse(2, 3, [(1, 2, 5.0)])?],
            // The byte 7, with no names of fields.
            variant: Variant::from_parts([12, 7], [1, 0, 0]),
            time: second(86_400),
            metadata: Metadata::new().with("sizes", [1, 2])?,
            csv: (dialect, DecimalMark::Comma, DateOrder::DayFirst),
            onnx: (Pooling::FirstToken, ExecutionProvider::Cuda),
        })
    }
}

#[derive(Serialize, Deserialize)]
struct Sum;

#[udf]
impl Aggregator for Sum {
    type Input = i64;
    type State = (i64, Ours);
    type Output = i64;

    fn zero(&self) -> Self::State {
        (0, Ours::new().unwrap())
    }

    fn update(&self, state: &mut Self::State, n: i64) {
        state.0 += n;
    }

    fn merge(&self, state: &mut Self::State, other: Self::State) {
        assert_eq!(state.1, other.1);
        state.0 += other.0;
    }

    fn finish(&self, state: Self::State) -> i64 {
        state.0
    }
}

fn sums(spark: &SparkSession) -> Result<Dataset<(i64, i64)>> {
    numbers(spark)?.group_by(expr("value % 2")).agg(Sum.call("value"))?.as_dataset()
}

#[test]
fn an_aggregate_resumes_with_each_of_our_types_in_its_state() -> Result<()> {
    let expected = [(0, 2 + 4 + 6), (1, 1 + 3 + 5 + 7)];
    assert_eq!(resume(&inbox_with("aggregate_v2")?, &sums(&spark())?)?, expected);
    Ok(())
}

/// Keeps a key's numbers in each kind of variable and as timers, and tells what those hold.
#[derive(Serialize, Deserialize)]
struct Keeper;

/// A map finds a key by its bytes, so this is written as it was when the fixture was.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Place {
    name: String,
    number: Option<i64>,
}

/// The year 3000, which no timer reaches.
pub(super) const FAR: i64 = 32_503_680_000;

#[udf]
impl StatefulProcessor for Keeper {
    type Key = (i64, (f64, String));
    type Input = i64;
    type Output = (i64, Vec<i64>, i64, Vec<i64>);
    type State = (ValueState<i64>, ListState<i64>, MapState<Place, i64>);

    fn init(&self, handle: &mut StatefulProcessorHandle) -> anyhow::Result<Self::State> {
        let sum = handle.get_value_state_with_ttl("sum", Duration::from_secs(FAR as u64))?;
        Ok((sum, handle.get_list_state("all")?, handle.get_map_state("counts")?))
    }

    fn handle_input_rows(
        &self,
        (sum, all, counts): &mut Self::State,
        (key, _): Self::Key,
        rows: Rows<i64>,
        timers: &Timers,
    ) -> anyhow::Result<Vec<Self::Output>> {
        let place = Place { name: "parity".to_owned(), number: Some(key) };
        for n in std::collections::BTreeSet::from_iter(rows) {
            sum.update(&(sum.get()?.unwrap_or(0) + n))?;
            all.append_value(&n)?;
            counts.update_value(&place, &(counts.get_value(&place)?.unwrap_or(0) + 1))?;
            timers.register(second(FAR + n))?;
        }
        let due = timers.list()?.iter().map(|time| time.timestamp() - FAR).collect();
        let (sum, count) = (sum.get()?.unwrap(), counts.get_value(&place)?.unwrap());
        Ok(vec![(sum, all.get()?.collect::<Result<_>>()?, count, due)])
    }
}

fn kept(spark: &SparkSession) -> Result<Dataset<<Keeper as StatefulProcessor>::Output>> {
    // Neither the columns nor the fields have names that Avro takes.
    let key = [expr("value % 2"), expr("named_struct('a b', -0.0D, 'a-b', 'c')")];
    let groups = numbers(spark)?.as_dataset()?.group_by_columns(key)?;
    groups.transform_with_state(Keeper, OutputMode::Update, TimeMode::ProcessingTime)
}

#[test]
fn a_processor_resumes_with_its_variables_and_timers_on_spark_4() -> Result<()> {
    let expected = [vec![0, 2, 4, 6], vec![1, 3, 5, 7]];
    let expected = expected.map(|all| (all.iter().sum(), all.clone(), 4, all));
    assert_eq!(resume(&inbox_with("processor_v2")?, &kept(&rocks())?)?, expected);
    Ok(())
}

#[test]
fn a_batch_query_opens_a_state_store_in_a_fresh_session_on_spark_4() -> Result<()> {
    // Spark's reader of state can't take a path with a space.
    let folder = TempDir::with_prefix("state")?;
    copy_checkpoint("struct_key_function_v2", &folder.path().join("checkpoint"))?;
    let output = support::example("stream_probe").arg("state").current_dir(&folder).output()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(printed, "counts [3]\npayers [\"ann\", \"bob\"]\n", "{errors}");
    Ok(())
}

/// The checkpoint holds the batch 0, 1, 2, 3.
#[test]
fn reduce_groups_resumes_from_a_stored_checkpoint() -> Result<()> {
    let (spark, inbox) = (spark(), inbox_with("reduce_v1")?);
    let pairs =
        numbers(&spark)?.select_expr(["value", "1L AS rows"])?.as_dataset::<(i64, i64)>()?;
    let add = udf_fn!(|a: (i64, i64), b: (i64, i64)| (a.0 + b.0, a.1 + b.1));
    let sums = pairs.group_by_columns::<i64>(expr("value % 2"))?.reduce_groups(add)?;
    let writer = memory(&sums.select(("key", "value.*"))?).output_mode(OutputMode::Complete);
    let writer = writer.checkpoint_location(inbox.path("checkpoint")).trigger(Trigger::Once);
    writer.start()?.await_termination()?;
    assert_eq!(rows(&spark, "TABLE out")?, "0,12,4 1,16,4");
    Ok(())
}
