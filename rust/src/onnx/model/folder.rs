//! The places that a model's files come from.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use super::shipped::Shipped;
use crate::bridge::Term;
use crate::sql::SparkSession;
use crate::{Error, ErrorKind, Result, scala_api};

pub(crate) enum Folder {
    Local(PathBuf),
    /// Files are copied to `copies`, a local folder that goes with the last model that needs it.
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

    /// A file that `find` gave, to be shipped with a model.
    pub(crate) fn shipped(&self, path: &Path) -> std::io::Result<Shipped> {
        match self {
            Self::Local(_) => Shipped::local(path, None),
            Self::Hadoop { copies, .. } => Shipped::local(path, Some(copies.clone())),
        }
    }

    /// The error for a file that is needed and was not found. `what` names the model.
    pub(crate) fn lacks(&self, what: &str, name: &str) -> Error {
        let (Self::Local(folder) | Self::Hadoop { remote: folder, .. }) = self;
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        Error::new(ErrorKind::Model, format!("{what} has no {name} in {}", folder.display()))
    }
}

/// A model names its own files, and must not have others read or written.
pub(crate) fn stays_inside(name: &str) -> bool {
    let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    Path::new(name).file_name().is_some() && Path::new(name).components().all(is_plain)
}
