//! Reads a text model from the files that Hugging Face's libraries save.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use super::TextModel;
use super::encoder::Encoder;
use super::settings::{ClassifierSettings, EmbeddingSettings};
use crate::launch::hub::{Download, Repository};
use crate::onnx::model::folder::{Folder, is_inside_folder};
use crate::onnx::model::shipped::ShippedFile;
use crate::onnx::model::wire;
use crate::onnx::scoring::network::{Network, find_weights_file, model_error, sibling_path};
use crate::onnx::scoring::onnx_model::at_caller;
use crate::onnx::scoring::options::Options;
use crate::sql::SparkSession;
use crate::{Error, ErrorKind, Result};

const GRAPHS: [&str; 2] = ["onnx/model.onnx", "model.onnx"];
const TOKENIZER: &str = "tokenizer.json";

/// The optional configuration files. The last three belong to sentence-transformers.
const SETTINGS: [&str; 5] = [
    "config.json",
    "tokenizer_config.json",
    "sentence_bert_config.json",
    "1_Pooling/config.json",
    "modules.json",
];

/// Says which of a text model's files to read, and from where.
///
/// ```no_run
/// use firesteel::onnx::TextModel;
///
/// let small = TextModel::builder("Xenova/all-MiniLM-L6-v2").file("onnx/model_quantized.onnx");
/// let model = small.revision("main").load()?;
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "it reads nothing until `load` is called"]
pub struct TextModelBuilder {
    source: PathBuf,
    revision: String,
    file: Option<String>,
    spark: Option<SparkSession>,
}

impl TextModel {
    /// Reads a local folder, or else fetches the model of that name from the Hugging Face hub.
    ///
    /// It needs `tokenizer.json`, and `onnx/model.onnx` or `model.onnx`. If a folder's files change
    /// before a query uses the model, that is an error.
    #[track_caller]
    pub fn from_pretrained(folder_or_name: impl AsRef<Path>) -> Result<Self> {
        Self::builder(folder_or_name).load()
    }

    /// Like [`from_pretrained`](Self::from_pretrained), with a choice of revision, file or file
    /// system.
    pub fn builder(folder_or_name: impl AsRef<Path>) -> TextModelBuilder {
        let source = folder_or_name.as_ref().to_owned();
        TextModelBuilder { source, revision: "main".to_owned(), file: None, spark: None }
    }
}

impl TextModelBuilder {
    /// The branch, tag or commit on the hub. The default is `main`.
    pub fn revision(self, revision: impl Into<String>) -> Self {
        Self { revision: revision.into(), ..self }
    }

    /// The path of the ONNX file within the folder or repository.
    pub fn file(self, file: impl Into<String>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    /// Reads the folder from wherever this session can: HDFS, S3 and the like.
    pub fn session(self, spark: &SparkSession) -> Self {
        Self { spark: Some(spark.clone()), ..self }
    }

    /// Reads the model. One from the hub is fetched at its first use on a machine, and then kept.
    #[track_caller]
    pub fn load(self) -> Result<TextModel> {
        let what = format!("the model {}", self.source.display());
        if let Some(file) = self.file.as_deref().filter(|file| !is_inside_folder(file)) {
            return Err(Error::invalid(format!("`{file}` is not a path inside {what}")).at_caller());
        }
        let folder = match &self.spark {
            Some(spark) => Ok(Folder::hadoop(spark, &self.source)?),
            None => self.folder(&what),
        };
        folder.and_then(|folder| self.read(&Files { folder, what })).map_err(at_caller())
    }

    fn folder(&self, what: &str) -> Result<Folder> {
        if self.source.is_dir() {
            return Ok(Folder::Local(self.source.clone()));
        }
        let name = self.source.to_str().filter(|_| !self.source.exists()).unwrap_or_default();
        let Some(repository) = Repository::new(name, &self.revision)? else {
            let why = "is neither a local folder nor a name on the hub such as `owner/model`";
            return Err(Error::new(ErrorKind::Io, format!("{what} {why}")));
        };
        let variant = self.file.as_deref().unwrap_or("default");
        repository.cached(variant, |download| self.fetch(download, what)).map(Folder::Local)
    }

    fn graphs(&self) -> Vec<&str> {
        self.file.as_deref().map_or(GRAPHS.to_vec(), |file| vec![file])
    }

    /// Fails if a file that is needed is not there, so that no part of a model is kept.
    fn fetch(&self, download: &mut Download<'_>, what: &str) -> Result<()> {
        let (folder, graphs) = (download.folder, self.graphs());
        let lacks = |name: &str| {
            model_error(format!(
                "{what} has no {name} on the hub; choose a model that comes in ONNX format, or \
                 export it to a folder"
            ))
        };
        let need =
            |name: &str| folder.join(name).is_file().then_some(()).ok_or_else(|| lacks(name));
        download.get(&[&graphs[..], &[TOKENIZER], &SETTINGS].concat())?;
        let graph = graphs.iter().find(|graph| need(graph).is_ok());
        let graph = graph.ok_or_else(|| lacks(&graphs.join(" or ")))?;
        need(TOKENIZER)?;

        let path = folder.join(graph);
        let weights =
            wire::weight_files(&fs::read(&path).map_err(|error| read_error(&path, error))?);
        let inside = weights.iter().filter(|name| is_inside_folder(name));
        let weights: Vec<_> = inside.map(|name| sibling_path(graph, name)).collect();
        if !weights.is_empty() {
            download.get(&weights)?;
        }
        weights.iter().try_for_each(|name| need(name))
    }

    fn read(&self, files: &Files) -> Result<TextModel> {
        let Files { folder, what } = files;
        let tokenizer = files.first(&[TOKENIZER])?.1;
        let (graph_path, graph) = files.first(&self.graphs())?;
        let name = self.source.file_name().unwrap_or("text".as_ref()).to_string_lossy();
        let weights = |file: &str| find_weights_file(folder, graph_path, what, file);
        let network = Network::new(&name, what, graph, Options::new(32), weights)?;

        let [config, of_tokenizer, of_sentences, pooling, steps] = SETTINGS.map(|n| files.json(n));
        let (config, limits) = (config?, [of_tokenizer?, of_sentences?]);
        let encoder = Encoder::new(&network.signature, tokenizer, &config, &limits);
        Ok(TextModel {
            encoder: encoder.map_err(|error| error.about(what))?,
            embedding: EmbeddingSettings::new(&pooling?, &steps?),
            classes: ClassifierSettings::new(&config),
            network,
        })
    }
}

struct Files {
    folder: Folder,
    what: String,
}

impl Files {
    /// Returns the first of `names` that exists.
    fn first<'a>(&self, names: &[&'a str]) -> Result<(&'a str, ShippedFile)> {
        for name in names {
            if let Some(path) = self.folder.find(name)? {
                return Ok((
                    name,
                    self.folder.shipped(&path).map_err(|error| read_error(&path, error))?,
                ));
            }
        }
        Err(self.folder.missing_file(&self.what, &names.join(" or ")))
    }

    /// Parses a JSON file, or returns null if there is no such file.
    fn json(&self, name: &str) -> Result<Json> {
        let Some(path) = self.folder.find(name)? else { return Ok(Json::Null) };
        let content = fs::read(&path).map_err(|error| read_error(&path, error))?;
        serde_json::from_slice(&content).map_err(|error| {
            model_error(format!("{} has a {name} that is not JSON", self.what)).because(error)
        })
    }
}

fn read_error(path: &Path, error: std::io::Error) -> Error {
    Error::io(format!("read {}", path.display()), error)
}
