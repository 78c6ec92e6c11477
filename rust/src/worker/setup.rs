//! What a function's factory is given, and the kernel that a scalar function's factory returns.

use std::path::PathBuf;

use anyhow::Context;
use arrow_array::ArrayRef;
use serde::de::DeserializeOwned;

use super::batch::Batch;
use super::failure::Failure;
use super::{crash, shared};
use crate::codec;
use crate::codec::stored::Storage;
use crate::protocol::function::FunctionSpec;
use crate::types::DataType;

/// A scalar function that is ready to run. It is cached from one task to the next.
pub trait Kernel {
    /// Returns a value for each row of the batch, which is never empty. A kernel that stops early
    /// records in the batch how many rows it has done.
    fn call(&mut self, batch: &Batch<'_>) -> anyhow::Result<ArrayRef>;
}

/// All that the executor says about a function, from which its factory prepares it.
pub struct Setup<'a> {
    name: String,
    location: String,
    state: &'a [u8],
    /// The paths of the files that were shipped with it, in order. Each file is named by its hash.
    files: Vec<PathBuf>,
    pub(crate) arguments: Vec<DataType>,
    pub(crate) result: DataType,
    /// Where the states of its groups are stored, if it has any.
    pub(crate) storage: Storage,
}

impl<'a> Setup<'a> {
    /// Also marks the function's broadcasts as used by the current task.
    pub(super) fn new(FunctionSpec { signature, state }: &FunctionSpec<'a>) -> crate::Result<Self> {
        let arguments = signature.argument_types.iter().map(|json| DataType::from_json(json));
        let setup = Self {
            name: signature.name.into(),
            location: signature.location.into(),
            files: signature.files.iter().map(PathBuf::from).collect(),
            arguments: arguments.collect::<crate::Result<_>>()?,
            result: DataType::from_json(signature.result_type)?,
            storage: if signature.is_checkpointed { Storage::Checkpoint } else { Storage::Query },
            state,
        };
        shared::mark_used(&signature.broadcasts);
        Ok(setup)
    }

    /// Drops the serialised state, which a prepared function no longer needs, and with it the
    /// borrow of the message.
    pub(super) fn without_state(self) -> Setup<'static> {
        let Self { name, location, files, arguments, result, storage, .. } = self;
        Setup { name, location, files, arguments, result, storage, state: &[] }
    }

    /// Deserialises the state that the driver sent with the function.
    pub fn state<T: DeserializeOwned>(&self) -> anyhow::Result<T> {
        let state = super::files::with_state_files(&self.files, || codec::decode(self.state));
        state.context("its state does not deserialise")
    }

    /// Returns a kernel that passes each batch to `run`.
    pub fn kernel(
        &self,
        run: impl FnMut(&Batch<'_>) -> anyhow::Result<ArrayRef> + 'static,
    ) -> anyhow::Result<Box<dyn Kernel>> {
        struct Closure<F>(F);
        impl<F: FnMut(&Batch<'_>) -> anyhow::Result<ArrayRef>> Kernel for Closure<F> {
            fn call(&mut self, batch: &Batch<'_>) -> anyhow::Result<ArrayRef> {
                (self.0)(batch)
            }
        }
        Ok(Box::new(Closure(run)))
    }

    /// Runs the user's code, and names the function if it fails or panics.
    pub(super) fn run_user_code<T>(
        &self,
        code: impl FnOnce() -> anyhow::Result<T>,
    ) -> Result<T, Failure> {
        Ok(crash::run_user_code(&self.name, &self.location, code)?)
    }
}
