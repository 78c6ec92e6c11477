//! `OnnxModel`: reads, saves and configures a model. None of this needs ONNX Runtime.

use std::collections::HashMap;
use std::path::Path;
use std::{fmt, fs};

use serde::{Deserialize, Serialize};

use super::network::{Network, find_weights_file, model_error};
use super::options::{Options, setters};
use super::outputs;
use crate::onnx::model::folder::Folder;
use crate::onnx::model::shipped::ShippedFile;
use crate::onnx::model::signature::ModelOutput;
use crate::sql::{IntoNames, SparkSession};
use crate::types::{StructField, StructType};
use crate::{Error, ErrorKind, Result};

/// An ONNX model, which is shipped to the executors and loaded once in each worker.
///
/// It implements serde's traits so that a function's state or captures can hold it, and for nothing
/// else. The [module's guide](crate::onnx) says which columns fit which inputs.
///
/// ```no_run
/// use firesteel::onnx::OnnxModel;
/// use firesteel::prelude::*;
///
/// # let spark = SparkSession::builder().get_or_create()?;
/// let model = OnnxModel::from_file("grades.onnx")?;
/// let df = spark.table("inspections")?;
/// df.with_column("guess", model.predict(("kind", "score")).field("label"))?.show()?;
///
/// spark.udf().register("grade", model.udf())?;
/// spark.sql("SELECT grade(kind, score).label FROM inspections")?.show()?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Serialize, Deserialize)]
pub struct OnnxModel {
    pub(crate) network: Network,
    pub(crate) chosen: Vec<ModelOutput>,
}

impl OnnxModel {
    /// Reads a local file. Later changes to it have no effect.
    ///
    /// Weights in separate files are read from beside it when a query uses the model. If they have
    /// changed by then, that is an error.
    #[track_caller]
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let folder = Folder::Local(path.parent().unwrap_or(path).to_owned());
        Self::read(path, path, folder).map_err(at_caller())
    }

    /// Reads a file, and any weights beside it, from wherever Spark can: HDFS, S3 and the like.
    #[track_caller]
    pub fn load(spark: &SparkSession, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let folder = Folder::hadoop(spark, path.parent().unwrap_or(path))?;
        let name = path.file_name().map(|name| name.to_string_lossy());
        let Some(copy) = name.map_or(Ok(None), |name| folder.find(&name)).map_err(at_caller())?
        else {
            let message = format!("could not read the model {}: it is not a file", path.display());
            return Err(Error::new(ErrorKind::Io, message).at_caller());
        };
        let model = Self::read(path, &copy, folder);
        let _ = fs::remove_file(copy);
        model.map_err(at_caller())
    }

    /// Takes the content of an ONNX file.
    #[track_caller]
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::from_bytes_with_weights(bytes, Vec::<(String, Vec<u8>)>::new())
    }

    /// Takes the content of an ONNX file, and the name and content of each file of its weights.
    #[track_caller]
    pub fn from_bytes_with_weights(
        bytes: impl Into<Vec<u8>>,
        weights: impl IntoIterator<Item = (impl Into<String>, impl Into<Vec<u8>>)>,
    ) -> Result<Self> {
        let weights = weights.into_iter().map(|(name, bytes)| (name.into(), bytes.into()));
        let mut weights: HashMap<String, Vec<u8>> = weights.collect();
        let find = |name: &str| match weights.remove(name) {
            Some(bytes) => Ok(ShippedFile::Bytes(bytes.into())),
            None => Err(model_error(format!(
                "the model keeps weights in `{name}`; give that file to `from_bytes_with_weights`"
            ))),
        };
        Self::new("onnx", "the model", bytes.into(), find).map_err(at_caller())
    }

    fn read(shown: &Path, local: &Path, folder: Folder) -> Result<Self> {
        let what = format!("the model {}", shown.display());
        let name = shown.file_name().unwrap_or_default().to_string_lossy();
        let bytes = fs::read(local).map_err(|error| Error::io(format!("read {what}"), error))?;
        Self::new(&name, &what, bytes, |file| find_weights_file(&folder, &name, &what, file))
    }

    fn new(
        name: &str,
        what: &str,
        bytes: Vec<u8>,
        find: impl FnMut(&str) -> Result<ShippedFile>,
    ) -> Result<Self> {
        let graph = ShippedFile::Bytes(bytes.into());
        let network = Network::new(name, what, graph, Options::new(1024), find)?;
        Ok(Self { chosen: network.signature.outputs.clone(), network })
    }

    /// The content of the model's file, without any weights that it keeps in others.
    pub fn as_bytes(&self) -> &[u8] {
        self.network.graph.held().unwrap_or_default()
    }

    /// Writes a local file and its folders, with any files of weights beside it. The files of an
    /// earlier model are replaced only once all the new ones are written.
    #[track_caller]
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let write = || {
            let path = std::path::absolute(path)?;
            let weights = self.network.weights.iter();
            let weights = weights.map(|(name, file)| (file, path.with_file_name(name)));
            ShippedFile::copy_all(weights.chain([(&self.network.graph, path.clone())]))
        };
        write()
            .map_err(|error| Error::io(format!("write {}", path.display()), error))
            .map_err(at_caller())
    }

    /// The names of the inputs, in the order in which they take columns.
    pub fn input_names(&self) -> Vec<&str> {
        self.network.signature.inputs.iter().map(|input| input.name.as_str()).collect()
    }

    /// The names of the result's fields.
    pub fn output_names(&self) -> Vec<&str> {
        self.chosen.iter().map(|output| output.name.as_str()).collect()
    }

    /// The fields of the result. It is an error if no column can hold one of the chosen outputs.
    #[track_caller]
    pub fn output_schema(&self) -> Result<StructType> {
        let field = |ModelOutput { name, form }: &ModelOutput| match form {
            Some(form) => Ok(StructField::new(name, outputs::spark_type(form))),
            None => Err(model_error(format!(
                "no column can hold the output `{name}`; choose others with `with_outputs`"
            ))),
        };
        let fields: Result<Vec<_>> = self.chosen.iter().map(field).collect();
        fields.map(StructType::new).map_err(at_caller())
    }

    /// A value from the model's metadata, such as `firesteel.classes`.
    pub fn metadata(&self, key: &str) -> Option<&str> {
        self.network.signature.metadata.get(key).map(String::as_str)
    }

    /// Keeps only these outputs, in this order.
    #[track_caller]
    pub fn with_outputs(self, names: impl IntoNames) -> Result<Self> {
        let (names, all) = (names.into_names().0, &self.network.signature.outputs);
        let mut left = all.clone();
        let take = |name: &String| Some(left.remove(left.iter().position(|o| o.name == *name)?));
        match names.iter().map(take).collect::<Option<Vec<_>>>() {
            Some(chosen) if !chosen.is_empty() => Ok(Self { chosen, ..self }),
            _ => {
                let all: Vec<_> = all.iter().map(|output| &output.name).collect();
                let message = format!(
                    "the model's outputs are {all:?}; choose among them, each \
                     once, in place of {names:?}"
                );
                Err(Error::invalid(message).at_caller())
            }
        }
    }

    setters!("1,024");
}

/// Returns a function for `map_err` that records the user's line. A closure would otherwise count
/// as the caller.
#[track_caller]
pub(crate) fn at_caller() -> impl Fn(Error) -> Error {
    let caller = std::panic::Location::caller();
    move |error| error.at(caller)
}

impl fmt::Debug for OnnxModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs: Vec<_> =
            self.network.signature.inputs.iter().map(ToString::to_string).collect();
        write!(f, "OnnxModel({}) -> {:?}", inputs.join(", "), self.output_names())
    }
}
