use arrow_buffer::Buffer;

use super::U32Array;
use super::aggregate::{AggregateRequest, FoldSpec};
use super::worker::ExecutorMessage;
use super::{Decode, Encode, IncomingPayload};

#[test]
fn a_message_has_the_layout_that_the_schema_describes() {
    let value = (vec![Some("é"), None], (-2_i16, true));
    let bytes = [2, 0, 0, 0, 1, 2, 0, 0, 0, 0xc3, 0xa9, 0, 0xfe, 0xff, 1];
    assert_eq!(value.to_bytes().unwrap(), bytes);
    assert_eq!(<(Vec<Option<&str>>, (i16, bool))>::from_bytes(&bytes).unwrap(), value);
}

#[test]
fn a_payload_is_aligned_and_shared_whatever_precedes_it() {
    for length in 0..40 {
        let (bundles, rows) = (&vec![7; length], IncomingPayload(b"rows"));
        let spec = FoldSpec {
            returns_states: false,
            has_filter: false,
            max_result_bytes: 0,
            steps: U32Array(Vec::new()),
            bundles,
            rows,
        };
        let request = AggregateRequest::Fold { spec };
        let message = ExecutorMessage::Aggregate { slot: 1, request }.to_bytes().unwrap();
        let message = Buffer::from_vec(message);
        let Ok(ExecutorMessage::Aggregate { request: AggregateRequest::Fold { spec }, .. }) =
            ExecutorMessage::from_bytes(&message)
        else {
            panic!("the message was decoded as another");
        };
        let shared = spec.rows.share(&message);
        assert_eq!((shared.as_slice(), shared.data_ptr()), (&b"rows"[..], message.data_ptr()));
        assert_eq!(shared.ptr_offset() % 16, 0);
    }
}

#[test]
fn an_unknown_tag_or_a_short_message_is_an_error() {
    assert!(ExecutorMessage::from_bytes(&[255]).unwrap_err().message().contains("tag 255"));
    let message = ExecutorMessage::HoldBroadcast { id: 1, value: b"abc" }.to_bytes().unwrap();
    for length in 0..message.len() {
        let error = ExecutorMessage::from_bytes(&message[..length]).unwrap_err();
        assert!(error.message().contains("ended early"), "{error}");
    }
}
