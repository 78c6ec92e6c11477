//! Finds a model's files in a local folder, or copies them from a Hadoop file system.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use super::shipped::ShippedFile;
use crate::bridge::Term;
use crate::sql::SparkSession;
use crate::{Error, ErrorKind, Result, scala_api};

/// The folder that holds a model's files.
pub(crate) enum Folder {
    Local(PathBuf),
    /// Files are copied to `copies`, a temporary folder that is deleted with the last model that
    /// uses it.
    Hadoop {
        spark: SparkSession,
        remote: PathBuf,
        copies: Arc<TempDir>,
    },
}

impl Folder {
    #[track_caller]
    pub(crate) fn hadoop(spark: &SparkSession, remote: &Path) -> Result<Self> {
        // The JVM deletes this folder as it ends, even if the app is killed.
        let parent = Term::call_static(scala_api::SHIPPING, "folder", ());
        let parent: String = spark.eval(&parent.call("getAbsolutePath", ()))?;
        let copies = TempDir::new_in(parent).map_err(|error| Error::io("make a folder", error))?;
        Ok(Self::Hadoop { spark: spark.clone(), remote: remote.to_owned(), copies: copies.into() })
    }

    /// A local path with the content of the file `name`, if there is such a file.
    #[track_caller]
    pub(crate) fn find(&self, name: &str) -> Result<Option<PathBuf>> {
        match self {
            Self::Local(folder) => Ok(Some(folder.join(name)).filter(|path| path.is_file())),
            Self::Hadoop { spark, remote, copies } => {
                let (files, remote, copy) =
                    (spark.file_system(), remote.join(name), copies.path().join(name));
                if !files.exists(&remote)? || files.status(&remote)?.is_dir {
                    return Ok(None);
                }
                files.copy(&remote, format!("file:{}", copy.display()))?;
                Ok(Some(copy))
            }
        }
    }

    /// Wraps a path that `find` returned, so that the file can be shipped to the executors.
    pub(crate) fn shipped(&self, path: &Path) -> std::io::Result<ShippedFile> {
        match self {
            Self::Local(_) => ShippedFile::local(path, None),
            Self::Hadoop { copies, .. } => ShippedFile::local(path, Some(copies.clone())),
        }
    }

    /// The error for a file that is needed and was not found. `what` names the model.
    pub(crate) fn missing_file(&self, what: &str, name: &str) -> Error {
        let (Self::Local(folder) | Self::Hadoop { remote: folder, .. }) = self;
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        Error::new(ErrorKind::Model, format!("{what} has no {name} in {}", folder.display()))
    }
}

/// Whether a relative path stays inside its folder. A model names its own weight files, and must
/// not be able to make us read or write any others.
pub(crate) fn is_inside_folder(name: &str) -> bool {
    let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    Path::new(name).file_name().is_some() && Path::new(name).components().all(is_plain)
}
