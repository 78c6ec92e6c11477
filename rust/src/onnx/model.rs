//! A model on the driver, which needs no ONNX Runtime session.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use super::signature::{Output, Signature};
use crate::sql::IntoNames;
use crate::{Error, ErrorKind, Result};

/// An ONNX model, which is shipped to the executors and loaded once in each worker.
///
/// ```
/// use firesteel::ml::{AutoMl, Task, Transformer};
/// # use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let df = spark.range(100)?.select_expr(["id % 4 AS size", "if(id % 4 < 2, 'S', 'L') AS box"])?;
/// let search = AutoMl::new("box", Task::Binary).max_trials(1).fit(&df)?;
/// let model = search.best_model().to_onnx(&df)?; // or `OnnxModel::from_file("box.onnx")?`
///
/// let scored = df.with_column("guess", model.predict("size").field("label"))?;
/// assert_eq!(scored.filter("guess = box")?.count()?, 100);
///
/// spark.udf().register("pack", model.udf())?;
/// assert_eq!(spark.sql("SELECT pack(3).label")?.collect_as::<String>()?, ["L"]);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone)]
pub struct OnnxModel {
    /// For messages and plans.
    pub(super) name: String,
    pub(super) bytes: Arc<[u8]>,
    pub(super) signature: Arc<Signature>,
    pub(super) chosen: Vec<Output>,
    pub(super) threads: usize,
    pub(super) batch_size: usize,
    pub(super) library: Option<PathBuf>,
}

impl OnnxModel {
    /// Reads a local file. Later changes to the file have no effect.
    #[track_caller]
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let what = format!("the model {}", path.display());
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match fs::read(path) {
            Ok(bytes) => Self::new(&name, &what, bytes),
            Err(error) => Err(Error::io(format!("read {what}"), error).at_caller()),
        }
    }

    /// Takes the content of an ONNX file.
    #[track_caller]
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::new("onnx", "the model", bytes.into())
    }

    #[track_caller]
    fn new(name: &str, what: &str, bytes: Vec<u8>) -> Result<Self> {
        match Signature::read(&bytes) {
            Ok(signature) => Ok(Self {
                name: name.to_owned(),
                bytes: bytes.into(),
                chosen: signature.outputs.clone(),
                signature: Arc::new(signature),
                threads: 1,
                batch_size: 1024,
                library: None,
            }),
            Err(why) => Err(Error::new(ErrorKind::Model, format!("{what} {why}")).at_caller()),
        }
    }

    /// The content of the model's file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Writes a local file, and its folders. A file that is there is replaced whole or not at all.
    #[track_caller]
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let write = || {
            let path = std::path::absolute(path)?;
            let folder = path.parent().unwrap_or(&path);
            fs::create_dir_all(folder)?;
            // Unlike `tempfile`'s own, this file gets the permissions of any other new one.
            let mut file = tempfile::Builder::new().make_in(folder, |p| fs::File::create_new(p))?;
            file.write_all(&self.bytes)?;
            file.as_file().sync_all()?;
            file.persist(&path).map(drop).map_err(|failure| failure.error)
        };
        let caller = std::panic::Location::caller();
        write().map_err(|error| Error::io(format!("write {}", path.display()), error).at(caller))
    }

    /// The names of the inputs, in the order in which they take columns.
    pub fn input_names(&self) -> Vec<&str> {
        self.signature.inputs.iter().map(|input| input.name.as_str()).collect()
    }

    /// The names of the result's fields.
    pub fn output_names(&self) -> Vec<&str> {
        self.chosen.iter().map(|output| output.name.as_str()).collect()
    }

    /// Gives only these outputs, in this order.
    #[track_caller]
    pub fn with_outputs(self, names: impl IntoNames) -> Result<Self> {
        let names = names.into_names().0;
        let mut left = self.signature.outputs.clone();
        let take = |name: &String| Some(left.remove(left.iter().position(|o| o.name == *name)?));
        match names.iter().map(take).collect::<Option<Vec<_>>>() {
            Some(chosen) if !chosen.is_empty() => Ok(Self { chosen, ..self }),
            _ => {
                let all: Vec<_> = self.signature.outputs.iter().map(|o| &o.name).collect();
                let message = format!(
                    "the model's outputs are {all:?}; choose among them, each \
                     once, in place of {names:?}"
                );
                Err(Error::invalid(message).at_caller())
            }
        }
    }

    /// The threads that each task runs the model on, at least 1.
    ///
    /// The default is 1, since Spark gives a task one core. Raise `spark.task.cpus` to match.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// The most rows in one run of the model, at least 1. The default is 1024.
    #[must_use]
    pub fn with_batch_size(self, rows: usize) -> Self {
        Self { batch_size: rows.max(1), ..self }
    }

    /// Loads ONNX Runtime from this path on each executor, in place of shipping the driver's.
    #[must_use]
    pub fn with_runtime_library(self, path: impl Into<PathBuf>) -> Self {
        Self { library: Some(path.into()), ..self }
    }
}

impl fmt::Debug for OnnxModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs: Vec<_> = self.signature.inputs.iter().map(ToString::to_string).collect();
        write!(f, "OnnxModel({}) -> {:?}", inputs.join(", "), self.output_names())
    }
}
