//! A streaming app, which scores events and numbers each key's. It runs as a process of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, bail};
use firesteel::prelude::*;
use firesteel::streaming::{GroupState, GroupStateTimeout, StatefulFunction};
use serde::{Deserialize, Serialize};

use crate::harness::Background;
use crate::jobs::{Event, mix, model, plain_mix};
use crate::tally::{Tally, wait_for};
use crate::trap::Trap;

const EVENTS_IN_A_FILE: i64 = 6000;

/// Gives each event with its position among its key's, so a state that is lost or stale shows.
#[derive(Serialize, Deserialize)]
struct Numbering(Trap);

#[udf]
impl StatefulFunction for Numbering {
    type Key = i64;
    type Input = Event;
    type State = i64;
    type Output = Vec<(i64, i64)>;

    fn call(&self, _: i64, rows: Rows<Event>, state: &mut GroupState<i64>) -> Result<Self::Output> {
        let mut ids: Vec<_> = rows.map(|event| event.id).collect();
        ids.sort();
        let seen = state.get_or_default();
        let number = |id| {
            self.0.pass(id);
            *seen += 1;
            (id, *seen)
        };
        Ok(ids.into_iter().map(number).collect())
    }
}

fn events(spark: &SparkSession, folder: &Path) -> firesteel::Result<DataFrame> {
    spark.read_stream().schema("id LONG").csv(folder.join("inbox"))
}

/// The traps are in its state function, and in the function before its model.
fn traps(folder: &Path) -> [Trap; 2] {
    [("state", 3001), ("score", 4500)].map(|(name, row)| Trap {
        socket: folder.join(name),
        spacing: EVENTS_IN_A_FILE,
        row,
    })
}

pub(crate) fn run(spark: &SparkSession, folder: &Path) -> Result<()> {
    let [in_state, in_score] = traps(folder);
    let keyed = events(spark, folder)?.with_column("k", col("id") % 50)?.as_dataset::<Event>()?;
    let numbered = keyed.group_by_columns("k")?.flat_map_groups_with_state(
        Numbering(in_state),
        OutputMode::Append,
        GroupStateTimeout::NoTimeout,
    )?;
    let score = model()?.predict(mix::with(in_score).call("_1")).field("y").cast("long");
    let writer = numbered.select(("_1", "_2", score.alias("score")))?.write_stream();
    let writer = writer.trigger(Trigger::ProcessingTime(Duration::from_millis(250)));
    let writer = writer.checkpoint_location(folder.join("checkpoint"));
    Ok(writer.start_with_path(folder.join("scored"))?.await_termination()?)
}

/// The soak's side of that app. Each file that it is fed is one batch.
pub(crate) struct Stream {
    folder: PathBuf,
    master: String,
    app: Option<Background>,
    files: i64,
}

impl Stream {
    pub(crate) fn new(folder: &Path, master: &str) -> Result<Self> {
        fs::create_dir(folder.join("inbox"))?;
        Ok(Self { folder: folder.into(), master: master.into(), app: None, files: 0 })
    }

    pub(crate) fn trap(&self, random: &mut fastrand::Rng) -> Trap {
        traps(&self.folder)[random.usize(..2)].clone()
    }

    pub(crate) fn pid(&self) -> Option<u32> {
        self.app.as_ref().map(|app| app.child.id())
    }

    /// Starts the app, unless it runs.
    pub(crate) fn start(&mut self) -> Result<u32> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--stream").arg(&self.folder).args(["--master", &self.master]);
        Ok(self.app.get_or_insert_with(|| Background::start(&mut command)).child.id())
    }

    /// Waits for the app to end, as it must once it or its JVM is killed.
    pub(crate) fn await_end(&mut self) -> Result<()> {
        if let Some(mut app) = self.app.take() {
            wait_for("the streaming app to end", || Ok(app.child.try_wait()?))?;
        }
        Ok(())
    }

    pub(crate) fn ensure_running(&mut self) -> Result<()> {
        if let Some(app) = &mut self.app
            && let Some(status) = app.child.try_wait()?
        {
            bail!("the streaming app ended by itself ({status}):\n{}", app.log());
        }
        Ok(())
    }

    pub(crate) fn feed(&mut self) -> Result<()> {
        let ids = (0..EVENTS_IN_A_FILE).map(|i| format!("{}\n", self.files * EVENTS_IN_A_FILE + i));
        let draft = self.folder.join("draft");
        fs::write(&draft, ids.collect::<String>())?;
        fs::rename(draft, self.folder.join(format!("inbox/{}.csv", self.files)))?;
        self.files += 1;
        Ok(())
    }

    /// Waits for the last file's batch, and compares all the output so far.
    pub(crate) fn check(&mut self, spark: &SparkSession, tally: &mut Tally) -> Result<()> {
        let commit = self.folder.join(format!("checkpoint/commits/{}", self.files - 1));
        wait_for("a batch of the stream", || {
            self.ensure_running()?;
            Ok(commit.exists().then_some(()))
        })?;
        let score = plain_mix(&traps(&self.folder)[1]) + " * 2 + 1";
        let plain = spark.range(self.files * EVENTS_IN_A_FILE)?;
        let plain = plain.select_expr(["id", "id DIV 50 + 1", &score])?;
        let ours = spark.read().parquet(self.folder.join("scored"))?;
        tally.compare(ours.collect_as::<(i64, i64, i64)>()?, plain.collect_as()?);
        Ok(())
    }
}
