//! An ONNX graph with its weights and options. `OnnxModel` and `TextModel` both run one.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use ort::logging::LogLevel;
use ort::session::{OutputSelector, RunOptions, SessionOutputs};
use ort::value::DynValue;
use serde::{Deserialize, Serialize};

use super::options::Options;
use super::runtime::{self, SessionSpec, SharedSession};
use crate::onnx::model::folder::{Folder, is_inside_folder};
use crate::onnx::model::shipped::ShippedFile;
use crate::onnx::model::signature::Signature;
use crate::onnx::model::wire;
use crate::worker::shared::locked;
use crate::{Error, ErrorKind, Result};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Network {
    /// The name that error messages and query plans show.
    pub(crate) name: String,
    pub(crate) graph: ShippedFile,
    /// The external weight files, by the names that the graph uses for them.
    pub(crate) weights: BTreeMap<String, ShippedFile>,
    pub(crate) signature: Signature,
    pub(crate) options: Options,
    #[serde(skip)]
    session: OnceLock<SharedSession>,
}

pub(crate) fn model_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Model, message)
}

impl Network {
    /// `what` names the model in error messages. `find` returns a weight file by its name.
    pub(crate) fn new(
        name: &str,
        what: &str,
        graph: ShippedFile,
        options: Options,
        mut find: impl FnMut(&str) -> Result<ShippedFile>,
    ) -> Result<Self> {
        let bytes = graph.content().map_err(|error| Error::io(format!("read {what}"), error))?;
        let signature = Signature::read(&bytes).map_err(|error| error.about(what))?;
        let mut weights = BTreeMap::new();
        for file in wire::weight_files(&bytes) {
            if !is_inside_folder(&file) {
                return Err(model_error(format!(
                    "{what} keeps weights in `{file}`, outside its folder; save them beside it"
                )));
            }
            weights.insert(file.clone(), find(&file)?);
        }
        drop(bytes);
        let (name, session) = (name.to_owned(), OnceLock::new());
        Ok(Self { name, graph, weights, signature, options, session })
    }

    /// Returns the options for changing, and drops the session that was created with the old ones.
    pub(crate) fn change(&mut self) -> &mut Options {
        self.session.take();
        &mut self.options
    }

    fn session(&self) -> anyhow::Result<&SharedSession> {
        if let Some(session) = self.session.get() {
            return Ok(session);
        }
        let Self { graph, weights, signature, options, .. } = self;
        let session = runtime::session(SessionSpec { graph, weights, signature, options })?;
        Ok(self.session.get_or_init(|| session))
    }

    /// Runs the graph once, and passes the requested `outputs` to `read`.
    ///
    /// `inputs` must be lazy, since no tensor can be made before ONNX Runtime is loaded.
    pub(crate) fn run<'a, T>(
        &self,
        inputs: impl Iterator<Item = anyhow::Result<(&'a str, DynValue)>>,
        outputs: impl IntoIterator<Item = &'a String>,
        read: impl FnOnce(&SessionOutputs<'_>) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let session = self.session()?;
        let inputs = inputs.collect::<anyhow::Result<Vec<_>>>()?;
        let chosen = outputs.into_iter().fold(OutputSelector::no_default(), OutputSelector::with);
        let mut options = RunOptions::new()?.with_outputs(chosen);
        // A failure comes back as an error, so the runtime need not print it too.
        options.set_log_level(LogLevel::Fatal)?;
        let mut session = locked(session);
        read(&session.run_with_options(inputs, &options).map_err(with_export_reason)?)
    }

    /// Wraps the error of a run that the user's code started in this process.
    #[track_caller]
    pub(crate) fn failure(&self, error: anyhow::Error) -> Error {
        model_error(format!("the model `{}` failed", self.name)).because(error).at_caller()
    }
}

/// Moves an exported model's own message to the front of an error. Such a model rejects bad input
/// with a failing `Gather`, whose name says why.
fn with_export_reason(error: ort::Error) -> anyhow::Error {
    let text = error.to_string();
    let name =
        text.split_once("Gather node. Name:'").and_then(|(_, rest)| rest.split_once("' Status"));
    match name.filter(|(name, _)| name.contains(' ')) {
        Some((why, _)) => anyhow::Error::new(error).context(why.to_owned()),
        None => error.into(),
    }
}

/// The path of the file that a graph calls `name`, if the graph's own path is `graph`.
pub(crate) fn sibling_path(graph: &str, name: &str) -> String {
    let folder = Path::new(graph).parent().unwrap_or(Path::new(""));
    folder.join(name.trim_start_matches("./")).to_string_lossy().into_owned()
}

/// Finds the weight file `name` of the graph whose path in `folder` is `graph`.
pub(crate) fn find_weights_file(
    folder: &Folder,
    graph: &str,
    what: &str,
    name: &str,
) -> Result<ShippedFile> {
    let name = sibling_path(graph, name);
    let path = folder.find(&name)?;
    let path =
        path.ok_or_else(|| folder.missing_file(what, &format!("file of weights `{name}`")))?;
    folder.shipped(&path).map_err(|error| Error::io(format!("read {}", path.display()), error))
}
