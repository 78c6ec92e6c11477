//! The options for running any model: threads, batch size, execution provider and runtime library.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use ort::ep::{self, ArbitrarilyConfigurableExecutionProvider};
use ort::session::builder::SessionBuilder;
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::Result;
use crate::onnx::model::shipped::ShippedFile;
use crate::worker::task::TaskContext;

/// The hardware or library that ONNX Runtime runs a model with.
///
/// Any but `Cpu` needs a build of ONNX Runtime that has it, on each executor.
///
/// ```no_run
/// use firesteel::onnx::{ExecutionProvider, OnnxModel};
///
/// let model = OnnxModel::from_file("resnet.onnx")?
///     .with_runtime_library("/opt/onnxruntime-gpu/lib/libonnxruntime.so")
///     .with_execution_provider(ExecutionProvider::Cuda)
///     .with_provider_option("device_id", 1);
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ExecutionProvider {
    /// ONNX Runtime's own code for processors.
    #[default]
    Cpu,
    /// NVIDIA's GPUs.
    Cuda,
    /// NVIDIA's GPUs, through its TensorRT compiler.
    TensorRt,
    /// Intel's processors and accelerators.
    OpenVino,
    /// Apple's hardware.
    CoreMl,
    /// Google's kernels for Arm and x86 processors.
    Xnnpack,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Provider {
    pub(crate) kind: ExecutionProvider,
    pub(crate) options: Vec<(String, String)>,
}

impl Provider {
    /// Registers the provider with ONNX Runtime. A missing provider is an error, because falling
    /// back to the CPU could take days.
    pub(crate) fn register(&self, builder: &mut SessionBuilder) -> anyhow::Result<()> {
        let Self { kind, options } = self;
        let has_nul = options.iter().any(|(key, value)| key.contains('\0') || value.contains('\0'));
        ensure!(!has_nul, "an option of the execution provider {kind:?} holds a NUL");
        match kind {
            ExecutionProvider::Cpu => {
                ensure!(options.is_empty(), "the execution provider Cpu takes no options");
                Ok(())
            }
            ExecutionProvider::Cuda => self.register_as::<ep::CUDA>(builder),
            ExecutionProvider::TensorRt => self.register_as::<ep::TensorRT>(builder),
            ExecutionProvider::OpenVino => self.register_as::<ep::OpenVINO>(builder),
            ExecutionProvider::CoreMl => self.register_as::<ep::CoreML>(builder),
            ExecutionProvider::Xnnpack => self.register_as::<ep::XNNPACK>(builder),
        }
    }

    fn register_as<P>(&self, builder: &mut SessionBuilder) -> anyhow::Result<()>
    where
        P: ep::ExecutionProvider + ArbitrarilyConfigurableExecutionProvider + Default,
    {
        let kind = self.kind;
        ensure!(
            P::is_available()?,
            "this ONNX Runtime was built without the execution provider {kind:?}; install a build \
             that has it on the executors, and name that in `with_runtime_library`"
        );
        let set = |provider: P, (key, value): &(_, _)| provider.with_arbitrary_config(key, value);
        let registered = self.options.iter().fold(P::default(), set).register(builder);
        registered.with_context(|| format!("the execution provider {kind:?} did not start"))
    }
}

/// ONNX Runtime's shared library.
#[derive(Clone)]
pub(crate) enum Library {
    /// The driver's library, which this function finds or installs on first use. It is a function
    /// pointer so that only an app that creates a model links it, and `firesteel package` detects
    /// that.
    Default(fn() -> Result<PathBuf>),
    Known(Located),
}

/// A runtime library whose path is known.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Located {
    /// The path to show in messages. For a shipped library, it is the path on the driver.
    pub(crate) shown: PathBuf,
    pub(crate) shipped: Option<ShippedFile>,
}

impl Located {
    pub(crate) fn path(&self) -> std::io::Result<&Path> {
        Ok(self.shipped.as_ref().map_or(Ok(None), ShippedFile::path)?.unwrap_or(&self.shown))
    }
}

impl Library {
    pub(crate) fn locate(&self) -> Result<Located> {
        match self {
            Self::Known(located) => Ok(located.clone()),
            Self::Default(find) => {
                let shown = find()?;
                Ok(Located { shipped: Some(ShippedFile::library(&shown)?), shown })
            }
        }
    }
}

impl Serialize for Library {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.locate().map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Library {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Located::deserialize(deserializer).map(Self::Known)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Options {
    pub(crate) threads: Option<usize>,
    pub(crate) batch_size: usize,
    pub(crate) provider: Provider,
    pub(crate) library: Library,
}

impl Options {
    pub(crate) fn new(batch_size: usize) -> Self {
        let library = Library::Default(crate::launch::onnx_runtime);
        Self { threads: None, batch_size, provider: Provider::default(), library }
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads.or_else(|| Some(TaskContext::get()?.cpus())).unwrap_or(1)
    }
}

/// Defines the option setters for a model type that has a field `network`.
macro_rules! setters {
    ($batch_size:expr) => {
        /// The threads that each task runs the model on, at least 1.
        ///
        /// The default is the task's cores: `spark.task.cpus`, which is usually 1.
        #[must_use]
        pub fn with_threads(mut self, threads: usize) -> Self {
            self.network.change().threads = Some(threads.max(1));
            self
        }

        #[doc = concat!("The most rows in one run of the model, at least 1. The default is ", $batch_size, ".")]
        #[must_use]
        pub fn with_batch_size(mut self, rows: usize) -> Self {
            self.network.change().batch_size = rows.max(1);
            self
        }

        /// What the model runs on. If an executor lacks it, the task fails.
        #[must_use]
        pub fn with_execution_provider(mut self, provider: $crate::onnx::ExecutionProvider) -> Self {
            self.network.change().provider.kind = provider;
            self
        }

        /// Sets one of the execution provider's own options, under ONNX Runtime's name for it.
        #[must_use]
        pub fn with_provider_option(mut self, key: impl Into<String>, value: impl ToString) -> Self {
            self.network.change().provider.options.push((key.into(), value.to_string()));
            self
        }

        /// Loads ONNX Runtime from this path on each executor, in place of shipping the driver's.
        #[must_use]
        pub fn with_runtime_library(mut self, path: impl Into<std::path::PathBuf>) -> Self {
            use $crate::onnx::scoring::options::{Library, Located};
            let located = Located { shown: path.into(), shipped: None };
            self.network.change().library = Library::Known(located);
            self
        }
    };
}

pub(crate) use setters;
