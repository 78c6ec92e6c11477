//! Job groups, tags and local properties, and the cancellation of jobs by them.

use super::SparkContext;
use crate::Result;
use crate::bridge::{FromJvm, JvmArgs, Null, Term};
use crate::sql::SparkSession;

impl SparkContext {
    /// Puts this thread's later jobs in a group, which can be cancelled as one.
    #[track_caller]
    pub fn set_job_group(&self, group: &str, description: &str) -> Result<()> {
        self.call("setJobGroup", (group, description, false))
    }

    /// Takes this thread's later jobs out of any group.
    #[track_caller]
    pub fn clear_job_group(&self) -> Result<()> {
        self.call("clearJobGroup", ())
    }

    /// Describes this thread's later jobs in Spark's UI.
    #[track_caller]
    pub fn set_job_description(&self, description: &str) -> Result<()> {
        self.call("setJobDescription", (description,))
    }

    /// Says whether cancelling this thread's later jobs interrupts their tasks' threads.
    /// [`set_job_group`](Self::set_job_group) turns it off, so call this afterwards.
    #[track_caller]
    pub fn set_interrupt_on_cancel(&self, interrupt: bool) -> Result<()> {
        self.call("setInterruptOnCancel", (interrupt,))
    }

    /// Tags this thread's later jobs. A tag has no comma.
    #[track_caller]
    pub fn add_job_tag(&self, tag: &str) -> Result<()> {
        self.call("addJobTag", (tag,))
    }

    /// Stops giving this thread's jobs that tag.
    #[track_caller]
    pub fn remove_job_tag(&self, tag: &str) -> Result<()> {
        self.call("removeJobTag", (tag,))
    }

    /// The tags that this thread's jobs get.
    #[track_caller]
    pub fn get_job_tags(&self) -> Result<Vec<String>> {
        self.call("getJobTags", ()).map(sorted)
    }

    /// Stops tagging this thread's jobs.
    #[track_caller]
    pub fn clear_job_tags(&self) -> Result<()> {
        self.call("clearJobTags", ())
    }

    /// Sets a property of this thread's later jobs, such as `spark.scheduler.pool`.
    #[track_caller]
    pub fn set_local_property(&self, key: &str, value: impl ToString) -> Result<()> {
        self.call("setLocalProperty", (key, value.to_string()))
    }

    /// Removes a property of this thread.
    #[track_caller]
    pub fn unset_local_property(&self, key: &str) -> Result<()> {
        self.call("setLocalProperty", (key, Null))
    }

    /// A property of this thread.
    #[track_caller]
    pub fn get_local_property(&self, key: &str) -> Result<Option<String>> {
        self.call("getLocalProperty", (key,))
    }

    /// Cancels a group's running jobs.
    #[track_caller]
    pub fn cancel_job_group(&self, group: &str) -> Result<()> {
        self.call("cancelJobGroup", (group,))
    }

    /// Cancels the running jobs that have a tag.
    #[track_caller]
    pub fn cancel_jobs_with_tag(&self, tag: &str) -> Result<()> {
        self.call("cancelJobsWithTag", (tag,))
    }

    /// Cancels one job.
    #[track_caller]
    pub fn cancel_job(&self, job: i32) -> Result<()> {
        self.call("cancelJob", (job,))
    }

    /// Cancels every running job.
    #[track_caller]
    pub fn cancel_all_jobs(&self) -> Result<()> {
        self.call("cancelAllJobs", ())
    }
}

impl SparkSession {
    #[track_caller]
    fn tagging<T: FromJvm>(
        &self,
        name: &'static str,
        method: &str,
        args: impl JvmArgs,
    ) -> Result<T> {
        self.eval(&self.term().call(method, args).since(4, 0, name))
    }

    /// Tags the queries that this thread later runs in this session. Needs Spark 4.0.
    #[track_caller]
    pub fn add_tag(&self, tag: &str) -> Result<()> {
        // Spark puts the thread's id into the tag, and so only that thread could interrupt by it.
        let same_for_all = self.term().call("threadUuid", ()).call("set", ("rust",));
        let steps = Term::list([same_for_all, self.term().call("addTag", (tag,))]);
        self.eval(&steps.since(4, 0, "add_tag"))
    }

    /// Stops giving this thread's queries that tag. Needs Spark 4.0.
    #[track_caller]
    pub fn remove_tag(&self, tag: &str) -> Result<()> {
        self.tagging("remove_tag", "removeTag", (tag,))
    }

    /// The tags that this thread's queries get. Needs Spark 4.0.
    #[track_caller]
    pub fn get_tags(&self) -> Result<Vec<String>> {
        self.tagging("get_tags", "getTags", ()).map(sorted)
    }

    /// Stops tagging this thread's queries. Needs Spark 4.0.
    #[track_caller]
    pub fn clear_tags(&self) -> Result<()> {
        self.tagging("clear_tags", "clearTags", ())
    }

    /// Cancels the session's running queries, and gives their execution ids. Needs Spark 4.0.
    #[track_caller]
    pub fn interrupt_all(&self) -> Result<Vec<String>> {
        self.tagging("interrupt_all", "interruptAll", ())
    }

    /// Like [`interrupt_all`](Self::interrupt_all), for any thread's queries that have a tag.
    #[track_caller]
    pub fn interrupt_tag(&self, tag: &str) -> Result<Vec<String>> {
        // Spark interrupts only by a tag that the calling thread has.
        let own: Vec<String> = self.tagging("interrupt_tag", "getTags", ())?;
        self.add_tag(tag)?;
        let interrupted = self.eval(&self.term().call("interruptTag", (tag,)));
        if !own.iter().any(|own| own == tag) {
            self.remove_tag(tag)?;
        }
        interrupted
    }

    /// Like [`interrupt_all`](Self::interrupt_all), for the query with that execution id.
    #[track_caller]
    pub fn interrupt_operation(&self, id: &str) -> Result<Vec<String>> {
        self.tagging("interrupt_operation", "interruptOperation", (id,))
    }
}

fn sorted(mut tags: Vec<String>) -> Vec<String> {
    tags.sort();
    tags
}
