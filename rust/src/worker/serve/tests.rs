//! A worker whose executor is a file.

use std::fs::File;
use std::io::{Seek, Write};

use serde::{Deserialize, Serialize};

use super::*;
use crate::frame::Writer;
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

fn spec(name: &str, state: impl Serialize, result: &str) -> Vec<u8> {
    let entry = FUNCTIONS.iter().find(|entry| entry.name == name).unwrap();
    let mut out = Writer::new();
    out.text(&entry.key()).text(name).text("here").bytes(b"the hash of the state");
    out.count(0).count(1).text("\"string\"").text(result).count(0).byte(0);
    out.raw(&codec::encode(&state).unwrap()).content().to_vec()
}

fn message(kind: i32, write: impl FnOnce(&mut Writer) -> &mut Writer) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(Writer::new().int(kind).int(7)).send(&mut bytes).unwrap();
    bytes
}

/// Gives a worker that will receive `messages`.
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
    let scalar = [
        message(kind::OPEN_SCALAR, |out| {
            let function = spec("repeated", (3,), "\"string\"");
            out.count(2).text("\"string\"").text("\"boolean\"").count(2);
            out.bytes(&function).count(1).int(0).count(1).int(1).count(0);
            out.bytes(&function).count(1).int(!0).count(0).count(0);
            out.count(2).int(!0).int(!1).long(1 << 20)
        }),
        message(kind::BATCH, |out| out.raw(&guarded)),
        message(kind::FORGET_BROADCASTS, |out| out.count(1).long(-1)),
    ];
    let mut bundle = Writer::new();
    bundle.bytes(&codec::stored::Storage::Query.to_vec(&5).unwrap());
    let aggregate = [
        message(kind::OPEN_AGGREGATE, |out| out.bytes(&spec("Longest", Longest, "\"long\""))),
        message(kind::FOLD, |out| out.byte(1).bytes(bundle.content()).raw(&texts)),
    ];
    fuzz::run(&[scalar.concat(), aggregate.concat()], 3000, |messages| {
        let (mut worker, mut answered) = (worker(messages), 0);
        while let Ok(message) = worker.channel.receive() {
            // These would change this whole process: it would count as a worker, or wait for input.
            let is_for_a_process = matches!(message.kind, kind::START_TASK | kind::OPEN_FLOW);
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
    let received = worker(&message(kind::BATCH, |out| out.raw(&body))).channel.receive().unwrap();
    assert!(received.body.as_slice() == body);
}
