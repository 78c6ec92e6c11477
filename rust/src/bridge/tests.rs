//! Tests of requests and replies that need no JVM.

use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::panic::Location;

use super::{Endpoint, Jvm, Term, ToJvm, reply, request};
use crate::fuzz;
use crate::protocol::backend::ReplyItem::*;
use crate::protocol::backend::{AppHello, BackendIdentity, BackendWelcome, ExceptionInfo};
use crate::protocol::backend::{ReplyHeader, ReplyItem, ResultShape};
use crate::protocol::{Decode, Encode, frame};

/// Connects to a mock backend that completes the handshake, and then closes the socket.
fn backend() -> Jvm {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let endpoint = Endpoint { port: listener.local_addr().unwrap().port(), secret: "ab".into() };
    std::thread::spawn(move || {
        let mut socket = listener.accept().unwrap().0;
        socket.read_exact(&mut [0]).unwrap();
        let hello = frame::receive(&mut socket).unwrap();
        let fingerprint = AppHello::from_bytes(&hello).unwrap().fingerprint;
        let identity = BackendIdentity { secret: b"b", fingerprint };
        let welcome = BackendWelcome { app: 1, spark_version: "4.0.0" };
        (identity, welcome).to_message().unwrap().send(&mut socket).unwrap();
    });
    Jvm::connect(endpoint).unwrap()
}

fn framed(header: ReplyHeader<'_>, items: &[ReplyItem<'_>]) -> Vec<u8> {
    let (mut message, mut bytes) = (header.to_message().unwrap(), Vec::new());
    items.iter().for_each(|item| item.encode(&mut message).unwrap());
    message.send(&mut bytes).unwrap();
    bytes
}

fn returned(items: &[ReplyItem<'_>]) -> Vec<u8> {
    framed(ReplyHeader::Returned, items)
}

fn thrown(class_name: &str, message: &str) -> Vec<u8> {
    let outer = ExceptionInfo {
        class_name: "a.SparkException",
        message: "Job aborted: é;\nplan\n\tat a.b",
        error_class: Some("A.B"),
        sql_state: Some("42703"),
        parameters: vec![("name", "`x`")],
    };
    let root = ExceptionInfo {
        class_name,
        message,
        error_class: None,
        sql_state: None,
        parameters: vec![],
    };
    framed(ReplyHeader::Threw { causes: vec![outer, root], stack_trace: "trace" }, &[])
}

#[test]
fn a_damaged_answer_is_a_value_or_an_error() {
    let seeds = [
        returned(&[
            ListStart { items: 3 },
            NullValue,
            StringValue { value: "é" },
            ObjectHandle { handle: 7 },
        ]),
        returned(&[
            MapStart { entries: 1 },
            IntValue { value: 1 },
            ListStart { items: 1 },
            DoubleValue { value: 0.0 },
        ]),
        returned(&[BytesValue { value: b"abc" }]),
        thrown("java.lang.StackOverflowError", ""),
        thrown("a.RustFunctionException", &"é".repeat(700)),
    ];
    let jvm = backend();
    fuzz::run(&seeds, 10_000, |mut bytes| {
        frame::receive(&mut bytes).is_ok_and(|answer| match reply::decode(&jvm.0, &answer, 3) {
            Ok(_) => true,
            Err(error) => error.jvm_trace().is_some(),
        })
    });
}

#[test]
fn an_answer_nests_no_deeper_than_what_was_asked_for() {
    let lists = returned(&vec![ListStart { items: 1 }; 100_000]);
    assert!(
        reply::decode(&backend().0, &lists[4..], 3).unwrap_err().message().contains("nests deeper")
    );
}

#[test]
fn a_full_heap_is_told_with_its_remedy() {
    let answer = thrown("java.lang.OutOfMemoryError", "Java heap space");
    let error = reply::decode(&backend().0, &answer[4..], 1).unwrap_err();
    assert!(error.message().contains("raise `spark.driver.memory`"), "{error}");
}

#[test]
fn a_request_past_a_limit_is_refused_before_it_is_written() {
    let jvm = backend();
    let shared =
        |leaf: Term, width, times| (0..times).fold(leaf, |term, _| Term::list(vec![term; width]));
    for (term, limit) in [
        (shared(1.into_term(), 2, 64), "over 10000000 values"),
        (shared(1.into_term(), 1000, 16), "over 10000000 values"),
        (shared(vec![0_u8; 1 << 20].into_term(), 2, 11), "over 2 GiB"),
    ] {
        let ((error, shown), peak) = fuzz::peak_of(|| {
            (
                request::encode(&jvm.0, &term, ResultShape::Discarded, Location::caller()).err(),
                format!("{term:?}"),
            )
        });
        assert!(error.unwrap().message().contains(limit));
        assert!(shown.contains('…') && peak < 1 << 20, "{peak} bytes");
    }
}
