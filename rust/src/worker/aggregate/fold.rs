//! Folds ranges of a batch's rows into states, by a list of steps from the executor.
//!
//! A group or a window frame is one step, so one round trip serves many of them. A frame that is
//! larger than a batch is several steps, each of which continues with the state of the last.

use std::ops::Range;

use anyhow::{Context, bail, ensure};
use arrow_array::ArrayRef;
use arrow_array::builder::BinaryBuilder;
use arrow_buffer::{Buffer, NullBuffer};
use arrow_schema::DataType as ArrowType;

use super::common::{STATE_TOO_LARGE, rows_that_pass};
use crate::protocol::aggregate::{FoldSpec, fold_code};
use crate::protocol::frame::MAX_BYTES;
use crate::types::wire;
use crate::worker::failure::Failure;

/// Updates one state with a range of rows.
pub(crate) struct FoldStep<'a> {
    /// The bundle of states to start from. Without one, the step continues the last step's state.
    pub(crate) start: Option<&'a [u8]>,
    pub(crate) rows: Range<usize>,
    pub(crate) output: StepOutput,
}

/// What a step returns. `fold_code` explains each.
#[derive(Clone, Copy)]
pub(crate) enum StepOutput {
    NoResult,
    Value,
    RunningValue,
    State,
}

/// A batch of rows, and the steps over it that have not run yet.
pub struct Fold {
    pub(crate) arguments: Vec<ArrayRef>,
    /// The rows that pass the call's `FILTER`, if it has one.
    pub(crate) passing: Option<NullBuffer>,
    pub(crate) steps: FoldSteps,
    pub(super) returns_states: bool,
    /// The error of a step, which is reported after the results of the steps before it.
    pub(super) failure: Option<Failure>,
}

/// Hands out the steps until their results fill a batch.
pub(crate) struct FoldSteps {
    encoded: Vec<u32>,
    encoded_offset: usize,
    bundles: Vec<u8>,
    bundles_offset: usize,
    max_result_bytes: usize,
    pub(super) states: BinaryBuilder,
}

impl FoldSteps {
    /// `value_bytes` is the size of the values that the aggregate has returned for this batch.
    #[inline]
    pub(crate) fn next(&mut self, value_bytes: usize) -> anyhow::Result<Option<FoldStep<'_>>> {
        let has_room = value_bytes + self.states.values_slice().len() <= self.max_result_bytes;
        let next = self.encoded[self.encoded_offset..].first_chunk().filter(|_| has_room);
        let Some(&[bundle_size, first_row, end_row, output]) = next else { return Ok(None) };
        self.encoded_offset += 4;
        let output = match output as i32 {
            fold_code::NO_RESULT => StepOutput::NoResult,
            fold_code::VALUE => StepOutput::Value,
            fold_code::RUNNING_VALUE => StepOutput::RunningValue,
            fold_code::STATE => StepOutput::State,
            other => bail!("a step of its fold has the unknown output {other}"),
        };
        let mut start = None;
        if bundle_size as i32 != fold_code::CONTINUE {
            let bundle = self.bundles_offset..self.bundles_offset + bundle_size as usize;
            self.bundles_offset = bundle.end;
            start = Some(self.bundles.get(bundle).context("a step of its fold has no bundle")?);
        }
        Ok(Some(FoldStep { start, rows: first_row as usize..end_row as usize, output }))
    }

    /// Adds the result of a step that returns its state.
    pub(crate) fn push_state(&mut self, stored: &[u8]) -> anyhow::Result<()> {
        ensure!(self.states.values_slice().len() + stored.len() <= MAX_BYTES, STATE_TOO_LARGE);
        self.states.append_value(stored);
        Ok(())
    }

    pub(super) fn is_done(&self) -> bool {
        self.encoded_offset == self.encoded.len()
    }
}

impl Fold {
    /// `spec` was decoded from `message`, whose memory the batch shares.
    pub(super) fn new(
        spec: FoldSpec<'_>,
        message: &Buffer,
        argument_types: &[ArrowType],
    ) -> crate::Result<Self> {
        let filter_type = spec.has_filter.then_some(ArrowType::Boolean);
        let types: Vec<_> = argument_types.iter().cloned().chain(filter_type).collect();
        let (_, mut arguments) = wire::decode(spec.rows.share(message), &types)?;
        let filter = arguments.pop_if(|_| spec.has_filter);
        let passing = filter.as_ref().and_then(rows_that_pass);
        let steps = FoldSteps {
            encoded: spec.steps.0,
            encoded_offset: 0,
            bundles: spec.bundles.to_vec(),
            bundles_offset: 0,
            max_result_bytes: spec.max_result_bytes as usize,
            states: BinaryBuilder::new(),
        };
        Ok(Self { arguments, passing, steps, returns_states: spec.returns_states, failure: None })
    }
}
