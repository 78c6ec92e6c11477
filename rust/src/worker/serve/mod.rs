//! Answers the executor's messages, one task after another.

use std::collections::HashMap;
use std::io::{self, Write};
use std::time::Duration;

use arrow_buffer::Buffer;

use super::aggregate::Aggregations;
use super::channel::Channel;
use super::failure::Failure;
use super::flow::OpenedFlow;
use super::prepared::FunctionCache;
use super::program::Program;
use super::shared::locked;
use super::{crash, files, registry, shared, task};
use crate::Error;
use crate::protocol::Decode;
use crate::protocol::worker::{ExecutorMessage, WorkerMessage};

/// How often an idle worker checks whether the executor has deleted files that its caches hold.
const FILE_CHECK_INTERVAL: Duration = Duration::from_secs(1);

/// Returns only when the executor has gone.
pub(super) fn serve(channel: Channel) -> io::Result<()> {
    let mut worker = Worker::new(channel);
    loop {
        worker.evict_deleted_files_while_idle();
        let message = worker.channel.receive()?;
        if let Err(failure) = worker.answer(message) {
            worker.channel.set_failure(&failure)?;
        }
        worker.channel.send()?;
    }
}

struct Worker {
    channel: Channel,
    functions: FunctionCache,
    /// The limit of each cache in bytes. It is set only during a task.
    cache_limit: Option<u64>,
    /// The scalar functions that the current task has open, by slot.
    programs: HashMap<i32, Program>,
    aggregations: Aggregations,
}

impl Worker {
    fn new(channel: Channel) -> Self {
        Self {
            channel,
            functions: FunctionCache::new(),
            cache_limit: None,
            programs: HashMap::new(),
            aggregations: Aggregations::new(registry::find_aggregate),
        }
    }

    fn evict_deleted_files_while_idle(&mut self) {
        while self.cache_limit.is_none()
            && (self.functions.holds_files() || locked(&files::LOADED_MODELS).holds_files())
            && !self.channel.has_message_within(FILE_CHECK_INTERVAL)
        {
            self.evict_deleted_files();
            crate::sys::release_free_memory();
        }
    }

    fn evict_deleted_files(&mut self) {
        self.functions.remove_users_of_deleted_files();
        locked(&files::LOADED_MODELS).remove_users_of_deleted_files();
    }

    fn trim_caches(&mut self, limit: u64) {
        self.evict_deleted_files();
        let broadcasts = shared::end_task(limit);
        self.functions.remove_users_of(&broadcasts);
        let functions = self.functions.end_task(limit);
        let models = locked(&files::LOADED_MODELS).end_task(limit);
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
                self.functions.remove_users_of(&ids);
                shared::forget_broadcasts(&ids);
            }
            ExecutorMessage::OpenScalar { slot, plan, max_batch_bytes } => {
                let program = Program::open(&plan, max_batch_bytes as usize, &mut self.functions)?;
                self.programs.insert(slot, program);
            }
            ExecutorMessage::Evaluate { slot, arguments } => {
                self.program(slot)?.start_batch(arguments.share(&message))?;
                self.reply_with_results(slot)?;
            }
            ExecutorMessage::NextResults { slot } => self.reply_with_results(slot)?,
            ExecutorMessage::Aggregate { slot, request } => {
                self.aggregations.answer(slot, request, &message, &mut self.channel)?;
            }
            ExecutorMessage::OpenFlow { spec } => {
                let code = self.functions.flow(&spec.function)?;
                let flow = OpenedFlow::new(code, &spec, &self.channel)?;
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
        let (rows, results) = self.program(slot)?.next_results()?;
        Ok(self.channel.set_output(rows, &results)?)
    }

    fn end_task(&mut self) -> crate::Result<()> {
        self.programs.clear();
        self.aggregations = Aggregations::new(registry::find_aggregate);
        if let Some(limit) = self.cache_limit.take() {
            self.trim_caches(limit);
        }
        self.channel.shrink_reply_buffer();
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
