//! Passes messages to a JVM in this process, by a JNI call on the calling thread.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use jni::objects::{JByteArray, JObject, JString};
use jni::refs::Global;
use jni::{Env, JavaVM, jni_sig, jni_str};

use crate::protocol::Writer;
use crate::{Error, ErrorKind, Result};

/// This is about what Java gives its own threads. With less, the stack could overflow while a class
/// is initialised, and the JVM would then refuse that class forever.
const MIN_STACK_BYTES: usize = 900 << 10;

/// Set when the JVM has stopped for good. A call into it would then never return.
pub(crate) static HAS_HALTED: AtomicBool = AtomicBool::new(false);

/// An embedded JVM, and the runner's `InProcess` object in it, which answers requests.
pub(crate) struct InProcess {
    pub(crate) vm: JavaVM,
    pub(crate) backend: Global<JObject<'static>>,
}

impl InProcess {
    pub(super) fn spark_version(&self) -> Result<String> {
        attached(&self.vm, |env| {
            let signature = jni_sig!("()Ljava/lang/String;");
            let text = env.call_method(&self.backend, jni_str!("sparkVersion"), signature, &[])?;
            env.cast_local::<JString>(text.l()?)?.try_to_string(env)
        })
    }

    pub(super) fn exchange(&self, request: &mut Writer) -> Result<Vec<u8>> {
        request.check_size()?;
        attached(&self.vm, |env| {
            let request = env.byte_array_from_slice(request.content())?;
            let (name, signature) = (jni_str!("answer"), jni_sig!("([B)[B"));
            let answer = env.call_method(&self.backend, name, signature, &[(&request).into()])?;
            env.convert_byte_array(env.cast_local::<JByteArray>(answer.l()?)?)
        })
    }
}

/// Attaches this thread to the JVM, and runs `work`. The thread stays attached until it ends.
pub(crate) fn attached<T>(
    vm: &JavaVM,
    work: impl FnOnce(&mut Env<'_>) -> jni::errors::Result<T>,
) -> Result<T> {
    struct ThreadSentinel;
    impl Drop for ThreadSentinel {
        fn drop(&mut self) {}
    }
    thread_local! {
        static SENTINEL: ThreadSentinel = const { ThreadSentinel };
        static HAS_ATTACHED: Cell<bool> = const { Cell::new(false) };
    }

    if HAS_HALTED.load(Ordering::Acquire) {
        let message = "the embedded JVM has shut down, since the app is ending";
        return Err(Error::new(ErrorKind::Connection, message));
    }
    let mut is_thread_ending = false;
    if !vm.is_thread_attached().map_err(to_error)? {
        check_stack()?;
        // `jni` panics if a thread-local's destructor attaches the thread after `jni`'s own
        // destructor has detached it. The sentinel is registered after `jni`'s, and so is destroyed
        // first, which shows that the thread is ending.
        is_thread_ending = HAS_ATTACHED.replace(true) && SENTINEL.try_with(|_| ()).is_err();
    }
    let outcome = if is_thread_ending {
        vm.attach_current_thread_for_scope(work)
    } else {
        vm.attach_current_thread(work)
    };
    let _ = SENTINEL.try_with(|_| ());
    outcome.map_err(to_error)
}

fn to_error(error: jni::errors::Error) -> Error {
    match error {
        jni::errors::Error::CaughtJavaException { name, msg, .. } => {
            Error::new(ErrorKind::Spark, format!("{name}: {msg}"))
        }
        other => Error::new(ErrorKind::Connection, "the embedded JVM failed").because(other),
    }
}

/// Refuses a thread with a small stack, since Spark's code runs on the stack of the thread that
/// calls it.
pub(crate) fn check_stack() -> Result<()> {
    match crate::sys::stack_bytes() {
        Some(bytes @ ..MIN_STACK_BYTES) => Err(Error::invalid(format!(
            "this thread's stack of {} KiB is too small for an embedded JVM; give it 1 MiB or \
             more, as with `std::thread::Builder::stack_size`",
            bytes >> 10
        ))),
        _ => Ok(()),
    }
}
