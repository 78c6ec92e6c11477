//! What a seed stands for: a program, its data, the settings, and the way that the results leave.

use std::collections::BTreeMap;
use std::fmt;

use clap::ValueEnum;
use fastrand::Rng;

use super::grammar;
use super::tables::Table;

/// Each is the rule of `grammar.txt` that has its name.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Family {
    /// SQL with scalar, vector, table and aggregate functions
    Queries,
    /// Typed functions of rows, partitions and groups
    Pipelines,
    /// Streams of several batches, with a restart
    Streams,
    /// MERGE, UPDATE and DELETE on a Delta table
    Changes,
}

impl Family {
    /// Any run of this many seeds tries each of the family's forms once.
    pub(crate) fn forms(self) -> u64 {
        grammar::forms(&self.to_string()).len() as u64
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().unwrap().get_name())
    }
}

/// Where the table `t` comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    /// Computed from `range`, so it arrives as rows.
    Rows,
    Parquet,
    Cache,
    /// Rows from the app, which are part of the plan.
    Local,
    /// The side's own data source.
    Source,
}

/// How the results leave Spark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Exit {
    Collect,
    Iterator,
    Arrow,
    ArrowReader,
    Parquet,
    /// The side's own data sink.
    Sink,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) family: Family,
    pub(crate) seed: u64,
    /// Steps, separated by `;`.
    pub(crate) program: String,
    pub(crate) t: Table,
    pub(crate) u: Table,
    pub(crate) input: Input,
    pub(crate) exit: Exit,
    /// Each case names the same keys, so none is left over from the case before. `None` is unset.
    pub(crate) settings: BTreeMap<&'static str, Option<String>>,
}

pub(super) const ANSI: &str = "spark.sql.ansi.enabled";
pub(super) const ADAPTIVE: &str = "spark.sql.adaptive.enabled";
pub(super) const WHOLE_STAGE: &str = "spark.sql.codegen.wholeStage";
pub(super) const EXCLUDED_RULES: &str = "spark.sql.optimizer.excludedRules";
pub(super) const BROADCAST_THRESHOLD: &str = "spark.sql.autoBroadcastJoinThreshold";
const BATCH_ROWS: &str = "spark.rust.batch.rows";
const PARQUET_ROWS: &str = "spark.sql.parquet.columnarReaderBatchSize";
const CACHE_ROWS: &str = "spark.sql.inMemoryColumnarStorage.batchSize";

/// The values that a setting takes, where an empty one leaves it unset.
const SETTINGS: &[(&str, &[&str])] = &[
    (ANSI, &["true", "false"]),
    (ADAPTIVE, &["true", "false"]),
    (WHOLE_STAGE, &["", "", "false"]),
    ("spark.sql.codegen.factoryMode", &["", "", "", "", "NO_CODEGEN"]),
    (BROADCAST_THRESHOLD, &["", "-1"]),
    ("spark.sql.adaptive.autoBroadcastJoinThreshold", &["", "10m"]),
    ("spark.sql.shuffle.partitions", &["1", "2", "2", "3"]),
    ("spark.sql.parquet.enableVectorizedReader", &["", "", "", "", "false"]),
    ("spark.rust.batch.bytes", &["", "", "", "200", "2k"]),
    ("spark.rust.aggregate.memory", &["", "", "1k"]),
    // The partitions of the small tables have 11, 12, 13 and 50 rows, among other sizes.
    (BATCH_ROWS, &["", "1", "4", "11", "12", "49"]),
    (PARQUET_ROWS, &["", "5", "12", "37"]),
    (CACHE_ROWS, &["", "6", "13"]),
];

/// Row counts around the default size of a batch, of merged batches, and of a batch of results.
const LARGE: [i64; 6] = [4095, 4096, 4097, 4097, 32_769, 65_537];

impl Case {
    pub(crate) fn generate(family: Family, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed * 4 + family as u64);
        let form = &grammar::forms(&family.to_string())[(seed % family.forms()) as usize];
        let depth = 2 + (seed / family.forms() % 2) as u32;
        let program = grammar::expand(&mut random.fork(), form, "t", depth);

        let pick = |&(key, values): &(_, &[&str])| {
            (key, random.choice(values).filter(|value| !value.is_empty()).map(|v| v.to_string()))
        };
        let mut settings: BTreeMap<_, _> = SETTINGS.iter().map(pick).collect();
        settings.insert(EXCLUDED_RULES, None);
        let mut t = Table::generate(&mut random, &[0, 1, 36, 36, 39, 39, 150, 150, 150, 150]);
        let u = Table::generate(&mut random, &[0, 12, 12, 39, 39, 39, 39, 39, 39, 39]);
        if family == Family::Streams {
            t = Table { rows: t.rows.max(36), partitions: 3, has_gap: false, ..t };
        }
        // Joins and windows can take quadratic time, and a lambda takes a round trip for each call.
        let is_linear = !program.contains("->")
            && !words(&program).any(|word| ["u", "v", "OVER"].contains(&word));
        if random.u8(..8) == 0 && is_linear {
            let partitions = if family == Family::Streams { 3 } else { 1 };
            let most = if family == Family::Queries { LARGE.len() } else { 4 };
            t = Table { rows: LARGE[random.usize(..most)] * partitions, partitions, ..t };
            for key in [BATCH_ROWS, PARQUET_ROWS, CACHE_ROWS, "spark.rust.batch.bytes"] {
                settings.insert(key, None);
            }
        }

        use {Exit::*, Input::*};
        let inputs = [Rows, Rows, Input::Parquet, Input::Parquet, Cache, Source, Local];
        let exits = [Collect, Collect, Iterator, Arrow, ArrowReader, Exit::Parquet, Sink];
        let (input, exit) = (random.choice(inputs).unwrap(), random.choice(exits).unwrap());
        Self { family, seed, program, t, u, input, exit, settings }
    }

    pub(crate) fn with_setting(&self, key: &'static str, value: &str) -> Self {
        let mut case = self.clone();
        case.settings.insert(key, Some(value.to_owned()));
        case
    }

    pub(super) fn is_off(&self, key: &str) -> bool {
        self.settings[key].as_deref() == Some("false")
    }

    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.program.split(';').map(str::trim)
    }

    pub(super) fn has_typed_step(&self) -> bool {
        let is_untyped = |word| ["SELECT", "WITH", "in", "with_watermark"].contains(&word);
        self.family != Family::Changes
            && !self.steps().all(|step| words(step).next().is_some_and(is_untyped))
    }

    /// How often the program has this word, such as a function's name.
    pub(super) fn mentions(&self, word: &str) -> usize {
        words(&self.program).filter(|found| *found == word).count()
    }

    /// Whether the program ends with an ORDER BY, apart from steps that take a row at a time.
    pub(super) fn is_ordered(&self) -> bool {
        let keeps_order = ["map", "filter", "flat_map", "map_partitions", "map_in_arrow", "in"];
        let mut steps = self.steps().rev();
        let last = steps.find(|step| !keeps_order.contains(&words(step).next().unwrap()));
        let after_order = last.and_then(|sql| sql.rsplit_once("ORDER BY")).map(|(_, rest)| rest);
        after_order.is_some_and(|rest| rest.matches('(').count() == rest.matches(')').count())
    }

    /// The most rows that a batch can hold.
    pub(super) fn batch_rows(&self) -> i64 {
        let size =
            |key, default| self.settings[key].as_ref().map_or(default, |n| n.parse().unwrap());
        let scanned = match self.input {
            Input::Cache => size(CACHE_ROWS, 10_000),
            // A source makes batches of its own size, and `u` is always Parquet.
            Input::Source => super::formats::BATCH_ROWS as i64,
            Input::Rows | Input::Parquet | Input::Local => 0,
        };
        size(BATCH_ROWS, 4096)
            .max(scanned)
            .max(size(PARQUET_ROWS, 4096).min(self.t.rows.max(self.u.rows)))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// It begins with the command that runs this case alone.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { family, seed, program, t, u, input, exit, settings } = self;
        writeln!(f, "scripts/twins --family {family} --seed {seed} --query \"{program}\"")?;
        writeln!(f, "  t: {t:?} from {input:?}; u: {u:?}; exit: {exit:?}")?;
        let set =
            settings.iter().filter_map(|(key, value)| Some(format!("{key}={}", value.as_ref()?)));
        write!(f, "  {}", Vec::from_iter(set).join(" "))
    }
}
