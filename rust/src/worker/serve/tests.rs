//! Tests of a worker that reads its messages from a file.

use std::fs::File;
use std::io::{Seek, Write};

use serde::{Deserialize, Serialize};

use super::*;
use crate::protocol::U32Array;
use crate::protocol::aggregate::{AggregateRequest, FoldSpec, fold_code};
use crate::protocol::function::{FunctionSignature, FunctionSpec, ScalarCallSpec, ScalarPlan};
use crate::protocol::{Encode, IncomingPayload};
use crate::types::batches::encode_values;
use crate::udf::Aggregator;
use crate::worker::FUNCTIONS;
use crate::{codec, fuzz, udf};

#[udf]
fn repeated(#[state] times: &u8, text: &str) -> String {
    text.repeat((*times).into())
}

#[derive(Serialize, Deserialize)]
struct Longest;

#[udf]
impl Aggregator for Longest {
    type Input = String;
    type State = usize;
    type Output = i64;

    fn zero(&self) -> usize {
        0
    }

    fn update(&self, longest: &mut usize, text: String) {
        *longest = text.len().max(*longest);
    }

    fn merge(&self, longest: &mut usize, other: usize) {
        *longest = other.max(*longest);
    }

    fn finish(&self, longest: usize) -> i64 {
        longest as i64
    }
}

const STRING: &str = "\"string\"";

/// Describes a function of one string.
fn spec(
    name: &'static str,
    state: impl Serialize,
    result_type: &'static str,
) -> FunctionSpec<'static> {
    let entry = FUNCTIONS.iter().find(|entry| entry.name == name).unwrap();
    let signature = FunctionSignature {
        key: entry.key().leak(),
        name,
        location: "here",
        state_hash: b"the hash of the state",
        files: Vec::new(),
        argument_types: vec![STRING],
        result_type,
        broadcasts: Vec::new(),
        is_checkpointed: false,
    };
    FunctionSpec { signature, state: codec::encode(&state).unwrap().leak() }
}

fn framed(messages: &[ExecutorMessage<'_>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    messages.iter().for_each(|message| message.to_message().unwrap().send(&mut bytes).unwrap());
    bytes
}

/// Returns a worker that will receive `messages`.
fn worker(messages: &[u8]) -> Worker {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(messages).and_then(|()| input.rewind()).unwrap();
    Worker::new(Channel::open(input, File::create("/dev/null").unwrap()).unwrap())
}

#[test]
fn a_damaged_message_fails_its_task_and_nothing_else() {
    let rows = [(Some("a"), true), (None, true), (Some("é"), false), (Some("bc"), true)];
    let guarded = encode_values(rows).unwrap().batches.remove(0);
    let texts = encode_values(rows.map(|row| row.0)).unwrap().batches.remove(0);
    let call = |argument, guard| ScalarCallSpec {
        function: spec("repeated", (3,), STRING),
        arguments: vec![argument],
        guard,
        required: Vec::new(),
    };
    let plan = ScalarPlan {
        input_types: vec![STRING, "\"boolean\""],
        calls: vec![call(0, Some(1)), call(!0, None)],
        results: vec![!0, !1],
    };
    let scalar = [
        ExecutorMessage::OpenScalar { slot: 7, plan, max_batch_bytes: 1 << 20 },
        ExecutorMessage::Evaluate { slot: 7, arguments: IncomingPayload(&guarded) },
        ExecutorMessage::ForgetBroadcasts { ids: vec![-1] },
    ];
    let state = codec::stored::Storage::Query.to_vec(&5).unwrap();
    let bundles = &state.as_slice().to_bytes().unwrap();
    let fold = FoldSpec {
        returns_states: false,
        has_filter: false,
        max_result_bytes: 1 << 20,
        steps: U32Array(vec![bundles.len() as u32, 0, 1, fold_code::VALUE as u32]),
        bundles,
        rows: IncomingPayload(&texts),
    };
    let aggregate = [
        AggregateRequest::OpenAggregate { function: spec("Longest", Longest, "\"long\"") },
        AggregateRequest::Fold { spec: fold },
    ];
    let aggregate = aggregate.map(|request| ExecutorMessage::Aggregate { slot: 7, request });
    fuzz::run(&[framed(&scalar), framed(&aggregate)], 3000, |messages| {
        let (mut worker, mut answered) = (worker(messages), 0);
        while let Ok(message) = worker.channel.receive() {
            // These would change this whole process: it would count as a worker, or wait for input.
            let is_for_a_process = matches!(
                ExecutorMessage::from_bytes(&message),
                Ok(ExecutorMessage::StartTask { .. } | ExecutorMessage::OpenFlow { .. })
            );
            if is_for_a_process || worker.answer(message).is_err() {
                return false;
            }
            answered += 1;
        }
        answered > 1
    });
}

#[test]
fn memory_grows_with_the_bytes_that_arrive() {
    let claim = [&2_000_000_000_i32.to_le_bytes()[..], &[0; 100]].concat();
    let (outcome, peak) = fuzz::peak_of(|| worker(&claim).channel.receive().map(drop));
    assert!(outcome.is_err() && peak < 40 << 20, "{peak} bytes");

    let body = b"0123456789a".repeat(4 << 20);
    let message = framed(&[ExecutorMessage::HoldBroadcast { id: 1, value: &body }]);
    assert!(worker(&message).channel.receive().unwrap().as_slice() == &message[4..]);
}
