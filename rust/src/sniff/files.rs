//! The driver's side: lists and samples the files, and plans the job that reads them.

use std::panic::Location;

use super::options::Settings;
use super::records::record::FileHead;
use super::table::Table;
use super::task::{CHUNK_BYTES, READ, ReadMode, Task};
use super::values::batch;
use crate::Result;
use crate::bridge::{JvmObject, Term};
use crate::scala_api;
use crate::sql::{DataFrame, IntoPaths, SparkSession};
use crate::udf::code::Code;
use crate::udf::partitions::function::map_partitions;

const SAMPLE_BYTES: usize = 4 << 20;
const SAMPLE_FILES: usize = 16;

/// The files that the given paths matched when they were listed.
#[derive(Clone, Debug)]
pub(super) struct Files {
    session: SparkSession,
    parts: JvmObject,
}

/// The start of a file.
pub(super) struct Sample {
    path: String,
    bytes: Vec<u8>,
    is_whole: bool,
}

pub(super) fn heads(samples: &[Sample]) -> Vec<(&str, FileHead<'_>)> {
    samples
        .iter()
        .map(|s| (&s.path[..], FileHead { bytes: &s.bytes, is_whole: s.is_whole }))
        .collect()
}

impl Files {
    #[track_caller]
    pub(super) fn list(session: &SparkSession, paths: impl IntoPaths) -> Result<Self> {
        let paths = Term::list(paths.into_paths().0.iter().map(|path| session.path(path)));
        let parts = Term::construct(scala_api::FILE_PARTS, (session, paths));
        Ok(Self { session: session.clone(), parts: session.eval(&parts)? })
    }

    /// Reads the start of up to `sample_files` files, spread evenly over the list.
    #[track_caller]
    pub(super) fn sample(&self, settings: &Settings) -> Result<Vec<Sample>> {
        let most = settings.sample_files.unwrap_or(SAMPLE_FILES).clamp(1, i32::MAX as usize);
        let paths: Vec<String> = self.parts.call("spread", (most as i32,))?;
        let share = settings.sample_bytes.unwrap_or(SAMPLE_BYTES) / paths.len().max(1);
        let share = share.clamp(64 << 10, 1 << 30);
        let mut samples = Vec::new();
        for path in paths {
            let bytes: Vec<u8> = self.parts.call("head", (path.as_str(), share as i32))?;
            samples.push(Sample { path, is_whole: bytes.len() < share, bytes });
        }
        Ok(samples)
    }

    /// Plans the job that reads the files. Its columns are named `_0`, `_1` and so on.
    #[track_caller]
    pub(super) fn read(&self, table: &Table, output: ReadMode) -> Result<DataFrame> {
        let may_divide = table.options.parallel.unwrap_or(true);
        let chunks = self.parts.term().call("chunks", (CHUNK_BYTES as i32, may_divide));
        let task = Task { table: table.clone(), output };
        let (mut code, caller) = (Code::new(&READ, &task), Location::caller());
        code.location = format!("{}:{}", caller.file(), caller.line());
        if table.is_text {
            code.name = "sniff_text".to_owned();
        }
        map_partitions(&self.session.frame(&chunks)?, &code, &batch::schema(&task.kinds()))
    }
}
