//! Caching and checkpoints.

use super::DataFrame;
use crate::Result;
use crate::bridge::{JvmObject, Term, ToJvm};
use crate::sql::args::int;

/// Where Spark keeps cached rows, and in how many copies. The names are the JVM's.
///
/// ```
/// use firesteel::sql::StorageLevel;
///
/// let level = StorageLevel::DISK_ONLY.with_replication(2);
/// assert!(level.use_disk() && !level.use_memory());
/// assert_eq!(level.replication(), 2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StorageLevel {
    /// The bits of Spark's `StorageLevel.toInt`.
    flags: i32,
    replication: usize,
}

const DISK: i32 = 8;
const MEMORY: i32 = 4;
const OFF_HEAP: i32 = 2;
const DESERIALIZED: i32 = 1;

impl StorageLevel {
    /// Not cached.
    pub const NONE: Self = Self::once(0);
    /// On disk.
    pub const DISK_ONLY: Self = Self::once(DISK);
    /// In memory. What does not fit is computed again.
    pub const MEMORY_ONLY: Self = Self::once(MEMORY | DESERIALIZED);
    /// In memory, as bytes.
    pub const MEMORY_ONLY_SER: Self = Self::once(MEMORY);
    /// In memory, and on disk what does not fit. [`DataFrame::cache`] uses it by default.
    pub const MEMORY_AND_DISK: Self = Self::once(MEMORY | DISK | DESERIALIZED);
    /// In memory as bytes, and on disk what does not fit.
    pub const MEMORY_AND_DISK_SER: Self = Self::once(MEMORY | DISK);
    /// In memory outside the JVM's heap, and on disk what does not fit.
    pub const OFF_HEAP: Self = Self::once(MEMORY | DISK | OFF_HEAP);

    const fn once(flags: i32) -> Self {
        Self { flags, replication: 1 }
    }

    /// The same level, kept on this many executors.
    #[must_use]
    pub const fn with_replication(self, replication: usize) -> Self {
        Self { replication, ..self }
    }

    /// How many executors keep a copy.
    pub const fn replication(self) -> usize {
        self.replication
    }

    /// Whether rows may be kept on disk.
    pub const fn use_disk(self) -> bool {
        self.flags & DISK != 0
    }

    /// Whether rows may be kept in memory.
    pub const fn use_memory(self) -> bool {
        self.flags & MEMORY != 0
    }

    /// Whether that memory is outside the JVM's heap.
    pub const fn use_off_heap(self) -> bool {
        self.flags & OFF_HEAP != 0
    }

    /// Whether rows in memory are kept as objects rather than bytes.
    pub const fn deserialized(self) -> bool {
        self.flags & DESERIALIZED != 0
    }
}

impl ToJvm for StorageLevel {
    fn into_term(self) -> Term {
        let args = (self.flags, int(self.replication));
        Term::call_static("org.apache.spark.storage.StorageLevel", "apply", args)
    }
}

impl DataFrame {
    /// Keeps the rows once an action has computed them. It gives this same frame.
    #[track_caller]
    pub fn cache(&self) -> Result<DataFrame> {
        self.call("cache", ()).map(|()| self.clone())
    }

    /// The same as [`cache`](Self::cache).
    #[track_caller]
    pub fn persist(&self) -> Result<DataFrame> {
        self.cache()
    }

    /// Like [`cache`](Self::cache), at the level given.
    #[track_caller]
    pub fn persist_with_level(&self, level: StorageLevel) -> Result<DataFrame> {
        self.call("persist", (level,)).map(|()| self.clone())
    }

    /// Starts to free the cached rows. It gives this same frame.
    #[track_caller]
    pub fn unpersist(&self) -> Result<DataFrame> {
        self.call("unpersist", (false,)).map(|()| self.clone())
    }

    /// Like [`unpersist`](Self::unpersist), and waits until the rows are freed.
    #[track_caller]
    pub fn unpersist_blocking(&self) -> Result<DataFrame> {
        self.call("unpersist", (true,)).map(|()| self.clone())
    }

    /// How the frame is cached.
    #[track_caller]
    pub fn storage_level(&self) -> Result<StorageLevel> {
        let level: JvmObject = self.call("storageLevel", ())?;
        let replication = level.call::<i32>("replication", ())? as usize;
        Ok(StorageLevel { flags: level.call("toInt", ())?, replication })
    }

    /// Writes the rows to the context's checkpoint folder now, and gives a frame that reads them
    /// and has forgotten its plan.
    #[track_caller]
    pub fn checkpoint(&self) -> Result<DataFrame> {
        self.derive("checkpoint", (true,))
    }

    /// Like [`checkpoint`](Self::checkpoint), but writes at the first action.
    #[track_caller]
    pub fn checkpoint_lazy(&self) -> Result<DataFrame> {
        self.derive("checkpoint", (false,))
    }

    /// Like [`checkpoint`](Self::checkpoint), but the executors keep the rows. It needs no folder,
    /// and does not survive the loss of an executor.
    #[track_caller]
    pub fn local_checkpoint(&self) -> Result<DataFrame> {
        self.derive("localCheckpoint", (true,))
    }

    /// Like [`local_checkpoint`](Self::local_checkpoint), but computes at the first action.
    #[track_caller]
    pub fn local_checkpoint_lazy(&self) -> Result<DataFrame> {
        self.derive("localCheckpoint", (false,))
    }

    /// Like [`local_checkpoint`](Self::local_checkpoint), at the level given. Needs Spark 4.0.
    #[track_caller]
    pub fn local_checkpoint_with_level(&self, level: StorageLevel) -> Result<DataFrame> {
        let kept = self.term().call("localCheckpoint", (true, level));
        self.session.frame(&kept.since(4, 0, "local_checkpoint_with_level"))
    }
}
