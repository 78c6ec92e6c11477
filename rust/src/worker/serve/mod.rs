//! Answers the executor's messages, one task after another.

use std::collections::HashMap;
use std::io::{self, Write};
use std::time::Duration;

use arrow_buffer::Buffer;

use super::aggregate::Aggregations;
use super::channel::Channel;
use super::failure::Failure;
use super::function::Kernels;
use super::program::Program;
use super::shared::locked;
use super::{crash, files, flow, shared, task};
use crate::Error;
use crate::protocol::Decode;
use crate::protocol::worker::{ExecutorMessage, WorkerMessage};

/// How often an idle worker looks whether the executor has deleted files that it holds.
const SWEEP_INTERVAL: Duration = Duration::from_secs(1);

/// Ends only when the executor has gone.
pub(super) fn serve(channel: Channel) -> io::Result<()> {
    let mut worker = Worker::new(channel);
    loop {
        worker.sweep_while_idle();
        let message = worker.channel.receive()?;
        if let Err(failure) = worker.answer(message) {
            worker.channel.set_failure(&failure)?;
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

    /// Handles one message, and leaves the reply in the channel.
    fn answer(&mut self, message: Buffer) -> Result<(), Failure> {
        self.channel.set_reply(&WorkerMessage::Done)?;
        match ExecutorMessage::from_bytes(&message)? {
            ExecutorMessage::StartTask { cache_limit, folders, task } => {
                self.cache_limit = Some(cache_limit);
                task::start(&folders, task);
                let broadcasts = shared::held_broadcasts();
                self.channel.set_reply(&WorkerMessage::TaskStarted { broadcasts })?;
            }
            ExecutorMessage::EndTask => self.end_task()?,
            ExecutorMessage::CloseSlot { slot } => {
                self.programs.remove(&slot);
                self.aggregations.close(slot);
            }
            ExecutorMessage::HoldBroadcast { id, value } => shared::hold_broadcast(id, value),
            ExecutorMessage::ForgetBroadcasts { ids } => {
                self.kernels.forget(&ids);
                shared::forget_broadcasts(&ids);
            }
            ExecutorMessage::OpenScalar { slot, plan, max_batch_bytes } => {
                let program = Program::open(&plan, max_batch_bytes as usize, &mut self.kernels)?;
                self.programs.insert(slot, program);
            }
            ExecutorMessage::Evaluate { slot, arguments } => {
                self.program(slot)?.take(arguments.share(&message))?;
                self.reply_with_results(slot)?;
            }
            ExecutorMessage::NextResults { slot } => self.reply_with_results(slot)?,
            ExecutorMessage::Aggregate { slot, request } => {
                self.aggregations.answer(slot, request, &message, &mut self.channel)?;
            }
            ExecutorMessage::OpenFlow { spec } => {
                let flow = flow::open(&spec, &self.channel, &mut self.kernels)?;
                // The message holds the serialised state, which the running function does not need.
                drop(message);
                self.channel.release_message();
                if let Some(interruption) = flow.run()? {
                    return self.answer(interruption);
                }
            }
            ExecutorMessage::Input { .. }
            | ExecutorMessage::Resume
            | ExecutorMessage::Call { .. }
            | ExecutorMessage::State { .. } => {
                Err(Error::internal("a message is for a flow function, but none is running"))?;
            }
        }
        Ok(())
    }

    fn program(&mut self, slot: i32) -> crate::Result<&mut Program> {
        let missing = || Error::internal(format!("slot {slot} has no scalar functions open"));
        self.programs.get_mut(&slot).ok_or_else(missing)
    }

    fn reply_with_results(&mut self, slot: i32) -> Result<(), Failure> {
        let (rows, results) = self.program(slot)?.answer()?;
        Ok(self.channel.set_output(rows, &results)?)
    }

    fn end_task(&mut self) -> crate::Result<()> {
        self.programs.clear();
        self.aggregations = Aggregations::default();
        if let Some(limit) = self.cache_limit.take() {
            self.trim_caches(limit);
        }
        self.channel.shrink_answer();
        // This comes after the rest, since code may add to an accumulator as it is dropped.
        let additions = shared::take_additions()?;
        self.channel.set_reply(&WorkerMessage::TaskEnded {
            // A task succeeds despite a panic on a row that was read ahead and never used.
            has_panicked: crash::has_panicked(),
            accumulators: additions.iter().map(|(id, part)| (*id, &part[..])).collect(),
        })?;
        task::end();
        let _ = io::stdout().flush();
        Ok(())
    }
}

#[cfg(test)]
mod tests;
