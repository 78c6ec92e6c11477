//! Answers the executor's messages, one task after another.

use std::collections::HashMap;
use std::io::{self, Write};
use std::time::Duration;

use super::aggregate::Aggregations;
use super::channel::{Channel, Message, kind};
use super::function::Kernels;
use super::program::Program;
use super::shared::locked;
use super::{crash, files, flow, shared, task};
use crate::Error;
use crate::frame::Reader;

/// How often an idle worker looks whether the executor has deleted files that it holds.
const SWEEP_INTERVAL: Duration = Duration::from_secs(1);

/// Why a task fails, in the words that the app will show.
pub(super) struct Failure(pub(super) String);

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self(message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(format!("the worker failed: {error}"))
    }
}

/// Ends only when the executor has gone.
pub(super) fn serve(channel: Channel) -> io::Result<()> {
    let mut worker = Worker::new(channel);
    loop {
        worker.sweep_while_idle();
        let message = worker.channel.receive()?;
        if let Err(Failure(reason)) = worker.answer(message) {
            // The executor kills a worker that fails, so what it printed must be out by then.
            let _ = io::stdout().flush();
            worker.channel.answer(kind::FAILED).text(&reason);
        }
        worker.channel.send()?;
    }
}

struct Worker {
    channel: Channel,
    kernels: Kernels,
    /// The limit of each cache in bytes, during a task.
    cache_limit: Option<u64>,
    /// What the present task has open, by slot.
    programs: HashMap<i32, Program>,
    aggregations: Aggregations,
}

impl Worker {
    fn new(channel: Channel) -> Self {
        let (programs, aggregations) = Default::default();
        Self { channel, kernels: Kernels::new(), cache_limit: None, programs, aggregations }
    }

    fn sweep_while_idle(&mut self) {
        while self.cache_limit.is_none()
            && (self.kernels.holds_files() || locked(&files::LOADED).holds_files())
            && !self.channel.has_message_within(SWEEP_INTERVAL)
        {
            self.sweep();
            crate::sys::release_free_memory();
        }
    }

    fn sweep(&mut self) {
        self.kernels.remove_users_of_deleted_files();
        locked(&files::LOADED).remove_users_of_deleted_files();
    }

    fn trim_caches(&mut self, limit: u64) {
        self.sweep();
        let broadcasts = shared::end_task(limit);
        self.kernels.forget(&broadcasts);
        let functions = self.kernels.end_task(limit);
        let models = locked(&files::LOADED).end_task(limit);
        if broadcasts.len() + functions.len() + models.len() > 0 {
            crate::sys::release_free_memory();
        }
    }

    fn answer(&mut self, Message { kind, slot, body }: Message) -> Result<(), Failure> {
        self.channel.answer(kind::DONE);
        match (kind, self.programs.get_mut(&slot)) {
            (kind::START_TASK, _) => {
                let mut input = Reader(&body);
                self.cache_limit = Some(input.long()? as u64);
                task::start(&mut input)?;
                shared::list_broadcasts(self.channel.answer(kind::DONE));
            }
            (kind::END_TASK, _) => {
                self.programs.clear();
                self.aggregations = Aggregations::default();
                if let Some(limit) = self.cache_limit.take() {
                    self.trim_caches(limit);
                }
                self.channel.shrink_answer();
                // A task succeeds despite a panic on a row that was read ahead and never used.
                let answer = if crash::has_panicked() { kind::RETIRE } else { kind::DONE };
                // After the rest, since code may add to an accumulator as it is dropped.
                shared::report_accumulators(self.channel.answer(answer))?;
                task::end();
                let _ = io::stdout().flush();
            }
            (kind::CLOSE, _) => {
                self.programs.remove(&slot);
                self.aggregations.close(slot);
            }
            (kind::HOLD_BROADCAST, _) => shared::hold_broadcast(&mut Reader(&body))?,
            (kind::FORGET_BROADCASTS, _) => {
                let ids = Reader(&body).list(Reader::long)?;
                self.kernels.forget(&ids);
                shared::forget_broadcasts(&ids);
            }
            (kind::OPEN_AGGREGATE..=kind::DRAIN, _) => {
                let out = self.channel.answer(kind::DONE);
                self.aggregations.answer(Message { kind, slot, body }, out)?;
            }
            (kind::OPEN_SCALAR, _) => {
                self.programs.insert(slot, Program::open(&mut Reader(&body), &mut self.kernels)?);
            }
            (kind::OPEN_FLOW, _) => {
                if let Some(next) = flow::run(body, &mut self.channel, &mut self.kernels)? {
                    return self.answer(next);
                }
            }
            (kind::BATCH | kind::MORE, Some(program)) => {
                if kind == kind::BATCH {
                    program.take(body)?;
                }
                let (rows, results) = program.answer()?;
                self.channel.answer_batch(rows, &results)?;
            }
            _ => Err(Error::internal(format!("message {kind} for slot {slot} is out of turn")))?,
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
