//! Runs the calls of an async function, several at a time.

use std::cell::Cell;
use std::collections::HashMap;
use std::future::poll_fn;
use std::panic::{self, AssertUnwindSafe};
use std::pin::pin;
use std::task::Poll;

use anyhow::Result;
use futures_util::{StreamExt, future, stream};

/// Returns the outcomes of `calls` in order, up to the first error or panic. No call starts after
/// one has failed, and later calls that are in flight are dropped.
pub(super) async fn until_failure<T>(
    calls: impl Iterator<Item: Future<Output = Result<T>>>,
    concurrency: usize,
) -> Vec<std::thread::Result<Result<T>>> {
    let has_failed = Cell::new(false);
    let started = stream::iter(calls.enumerate()).take_while(|_| future::ready(!has_failed.get()));
    let numbered = started.map(|(index, call)| async move { (index, catching_panics(call).await) });
    // Unordered, so that one slow call does not keep the others from starting.
    let mut finished = pin!(numbered.buffer_unordered(concurrency));
    let (mut in_order, mut out_of_order) = (Vec::new(), HashMap::new());
    while let Some((index, outcome)) = finished.next().await {
        has_failed.set(has_failed.get() || !matches!(outcome, Ok(Ok(_))));
        out_of_order.insert(index, outcome);
        while let Some(outcome) = out_of_order.remove(&in_order.len()) {
            in_order.push(outcome);
            if !matches!(in_order.last(), Some(Ok(Ok(_)))) {
                return in_order;
            }
        }
    }
    in_order
}

async fn catching_panics<F: Future>(call: F) -> std::thread::Result<F::Output> {
    let mut call = pin!(call);
    poll_fn(|context| match panic::catch_unwind(AssertUnwindSafe(|| call.as_mut().poll(context))) {
        Ok(poll) => poll.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}
