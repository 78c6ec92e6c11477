//! A graph with its weights and options: what every kind of model runs.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use ort::logging::LogLevel;
use ort::session::{OutputSelector, RunOptions, SessionOutputs};
use ort::value::DynValue;
use serde::{Deserialize, Serialize};

use super::options::Options;
use super::runtime::{self, SessionSpec, SharedSession};
use crate::onnx::model::folder::{Folder, stays_inside};
use crate::onnx::model::shipped::Shipped;
use crate::onnx::model::signature::Signature;
use crate::onnx::model::wire;
use crate::worker::shared::locked;
use crate::{Error, ErrorKind, Result};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Network {
    /// For messages and plans.
    pub(crate) name: String,
    pub(crate) graph: Shipped,
    /// By the names that the graph has for them.
    pub(crate) weights: BTreeMap<String, Shipped>,
    pub(crate) signature: Signature,
    pub(crate) options: Options,
    #[serde(skip)]
    session: OnceLock<SharedSession>,
}

pub(crate) fn model_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Model, message)
}

impl Network {
    /// `what` names the model in an error. `find` gives a file of weights by its name.
    pub(crate) fn new(
        name: &str,
        what: &str,
        graph: Shipped,
        options: Options,
        mut find: impl FnMut(&str) -> Result<Shipped>,
    ) -> Result<Self> {
        let bytes = graph.content().map_err(|error| Error::io(format!("read {what}"), error))?;
        let signature = Signature::read(&bytes).map_err(|error| error.about(what))?;
        let mut weights = BTreeMap::new();
        for file in wire::weight_files(&bytes) {
            if !stays_inside(&file) {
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

    /// The options, to be changed.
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

    /// Runs the graph once, and has `read` take what it needs of the `outputs`.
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
        read(&session.run_with_options(inputs, &options).map_err(explained)?)
    }

    /// The error of a run that the user's own code asked for.
    #[track_caller]
    pub(crate) fn failure(&self, error: anyhow::Error) -> Error {
        model_error(format!("the model `{}` failed", self.name)).because(error).at_caller()
    }
}

/// An export stops a run with a `Gather` that fails, and whose name is a sentence that says why.
fn explained(error: ort::Error) -> anyhow::Error {
    let text = error.to_string();
    let name =
        text.split_once("Gather node. Name:'").and_then(|(_, rest)| rest.split_once("' Status"));
    match name.filter(|(name, _)| name.contains(' ')) {
        Some((why, _)) => anyhow::Error::new(error).context(why.to_owned()),
        None => error.into(),
    }
}

/// Where the file that a graph calls `name` is, if the graph is at `graph`.
pub(crate) fn beside(graph: &str, name: &str) -> String {
    let folder = Path::new(graph).parent().unwrap_or(Path::new(""));
    folder.join(name.trim_start_matches("./")).to_string_lossy().into_owned()
}

/// Finds the weights of a graph that is at `graph` in `folder`.
pub(crate) fn weights_beside(
    folder: &Folder,
    graph: &str,
    what: &str,
    name: &str,
) -> Result<Shipped> {
    let name = beside(graph, name);
    let path = folder.find(&name)?;
    let path = path.ok_or_else(|| folder.lacks(what, &format!("file of weights `{name}`")))?;
    folder.shipped(&path).map_err(|error| Error::io(format!("read {}", path.display()), error))
}
