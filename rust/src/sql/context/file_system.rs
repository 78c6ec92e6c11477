//! File operations through Hadoop, on any file system that Spark can read.

use std::path::Path;

use chrono::{DateTime, Utc};

use crate::Result;
use crate::bridge::{FromJvm, JvmArgs, Term};
use crate::scala_api;
use crate::sql::SparkSession;
use crate::sql::records::records;

/// Lists, moves and deletes files through Hadoop, so a path means what it means to a reader or a
/// writer: a local file, or one in HDFS or an object store.
///
/// ```
/// # let spark = firesteel::sql::SparkSession::builder().get_or_create()?;
/// # let folder = tempfile::tempdir()?;
/// let files = spark.file_system();
/// files.write(folder.path().join("new/a.txt"), b"hello")?;
/// files.rename(folder.path().join("new"), folder.path().join("done"))?;
/// assert_eq!(files.list(folder.path().join("done"))?[0].name, "a.txt");
/// # Ok::<(), firesteel::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FileSystem {
    session: SparkSession,
}

records! {
    /// A file or a folder, from [`FileSystem::list`].
    pub struct FileStatus {
        /// Its whole path, in the form that readers and [`FileSystem`] take.
        pub path: String,
        /// The last part of its path.
        pub name: String,
        /// Whether it is a folder.
        pub is_dir: bool,
        /// A file's length in bytes.
        pub len: u64,
        /// When it was last changed.
        #[serde(with = "chrono::serde::ts_milliseconds")]
        pub modified: DateTime<Utc>,
    }
}

impl SparkSession {
    /// The file systems that this session reads and writes.
    pub fn file_system(&self) -> FileSystem {
        FileSystem { session: self.clone() }
    }
}

impl FileSystem {
    fn term(&self, path: impl AsRef<Path>, method: &str, args: impl JvmArgs) -> Term {
        let location = (&self.session, self.session.path(path));
        Term::construct(scala_api::HADOOP_FILE, location).call(method, args)
    }

    #[track_caller]
    fn call<T: FromJvm>(
        &self,
        path: impl AsRef<Path>,
        method: &str,
        args: impl JvmArgs,
    ) -> Result<T> {
        self.session.eval(&self.term(path, method, args))
    }

    /// Whether there is such a file or folder.
    #[track_caller]
    pub fn exists(&self, path: impl AsRef<Path>) -> Result<bool> {
        self.call(path, "exists", ())
    }

    /// Describes a file or a folder.
    #[track_caller]
    pub fn status(&self, path: impl AsRef<Path>) -> Result<FileStatus> {
        self.session.record(self.term(path, "status", ()))
    }

    /// What a folder holds, in order of name.
    #[track_caller]
    pub fn list(&self, folder: impl AsRef<Path>) -> Result<Vec<FileStatus>> {
        self.session.records(self.term(folder, "list", ()))
    }

    /// The files and folders that match a pattern such as `logs/*/part-*`, in order of path.
    #[track_caller]
    pub fn glob(&self, pattern: impl AsRef<Path>) -> Result<Vec<FileStatus>> {
        self.session.records(self.term(pattern, "glob", ()))
    }

    /// Creates a folder and any that lead to it.
    #[track_caller]
    pub fn create_dir_all(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.call(folder, "createFolder", ())
    }

    /// Moves a file or a folder within one file system. It is an error if `to` exists.
    #[doc(alias = "move")]
    #[track_caller]
    pub fn rename(&self, from: impl AsRef<Path>, to: impl AsRef<Path>) -> Result<()> {
        self.call(from, "rename", (self.session.path(to),))
    }

    /// Copies a file or a folder, to the same file system or another. It is an error if `to`
    /// exists.
    #[track_caller]
    pub fn copy(&self, from: impl AsRef<Path>, to: impl AsRef<Path>) -> Result<()> {
        self.call(from, "copy", (self.session.path(to),))
    }

    /// Deletes a file or an empty folder, and says whether there was one.
    #[track_caller]
    pub fn delete(&self, path: impl AsRef<Path>) -> Result<bool> {
        self.call(path, "delete", (false,))
    }

    /// Deletes a folder with all that it holds, and says whether there was one.
    #[track_caller]
    pub fn delete_recursive(&self, path: impl AsRef<Path>) -> Result<bool> {
        self.call(path, "delete", (true,))
    }

    /// The whole of a small file.
    #[track_caller]
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Vec<u8>> {
        self.call(path, "read", ())
    }

    /// Writes a small file, in place of any that is there. If that fails, the earlier file stays.
    #[track_caller]
    pub fn write(&self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<()> {
        self.call(path, "write", (contents.as_ref(),))
    }
}
