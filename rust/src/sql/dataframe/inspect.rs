//! Methods that inspect a frame, and those that register it as a temporary view.

use super::DataFrame;
use crate::Result;

impl DataFrame {
    /// Counts the rows.
    #[track_caller]
    pub fn count(&self) -> Result<i64> {
        self.call("count", ())
    }

    /// Whether there is no row. It reads at most one.
    #[track_caller]
    pub fn is_empty(&self) -> Result<bool> {
        self.call("isEmpty", ())
    }

    /// The names of the columns.
    #[track_caller]
    pub fn columns(&self) -> Result<Vec<String>> {
        self.call("columns", ())
    }

    /// Each column's name, and its type as SQL writes it.
    #[track_caller]
    pub fn dtypes(&self) -> Result<Vec<(String, String)>> {
        let fields = self.cached_schema()?.fields().iter();
        Ok(fields.map(|field| (field.name().to_owned(), field.data_type().to_string())).collect())
    }

    /// Whether the driver holds the rows, so that collecting them needs no job.
    #[track_caller]
    pub fn is_local(&self) -> Result<bool> {
        self.call("isLocal", ())
    }

    /// Whether the rows come from a stream.
    #[track_caller]
    pub fn is_streaming(&self) -> Result<bool> {
        self.call("isStreaming", ())
    }

    /// The URIs of the files that the frame reads, as far as Spark can tell.
    #[track_caller]
    pub fn input_files(&self) -> Result<Vec<String>> {
        self.call("inputFiles", ())
    }

    /// Whether Spark can see that both frames have the same plan, and so the same rows.
    #[track_caller]
    pub fn same_semantics(&self, other: impl AsRef<DataFrame>) -> Result<bool> {
        self.call("sameSemantics", (other.as_ref(),))
    }

    /// A hash that is equal for frames with the [same semantics](Self::same_semantics).
    #[track_caller]
    pub fn semantic_hash(&self) -> Result<i32> {
        self.call("semanticHash", ())
    }

    /// Names the frame in this session's SQL. It is an error if the name is taken.
    #[track_caller]
    pub fn create_temp_view(&self, name: &str) -> Result<()> {
        self.call("createTempView", (name,))
    }

    /// Names the frame in this session's SQL, in place of any view of that name.
    #[track_caller]
    pub fn create_or_replace_temp_view(&self, name: &str) -> Result<()> {
        self.call("createOrReplaceTempView", (name,))
    }

    /// Names the frame `global_temp.NAME` in every session. It is an error if the name is taken.
    #[track_caller]
    pub fn create_global_temp_view(&self, name: &str) -> Result<()> {
        self.call("createGlobalTempView", (name,))
    }

    /// Names the frame `global_temp.NAME` in every session, in place of any view of that name.
    #[track_caller]
    pub fn create_or_replace_global_temp_view(&self, name: &str) -> Result<()> {
        self.call("createOrReplaceGlobalTempView", (name,))
    }
}
