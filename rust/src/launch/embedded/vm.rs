//! Loads libjvm and creates the JVM.

use std::ffi::{CString, c_void};
use std::path::Path;
use std::ptr::null_mut;
use std::sync::mpsc;

use jni::JavaVM;
use jni::sys::{self as raw, JavaVMInitArgs, JavaVMOption};

use super::jvm_command::JvmCommand;
use super::shutdown::{self, ShutdownListener};
use crate::sys::{self, SharedLibrary};
use crate::{Error, Result};

/// The signature of `JNI_CreateJavaVM`.
type CreateJavaVm =
    unsafe extern "system" fn(*mut *mut raw::JavaVM, *mut *mut c_void, *mut c_void) -> raw::jint;

/// Creates the JVM on a new thread, as the `java` command does. That thread then waits for the shutdown.
pub(super) fn create(command: &JvmCommand) -> Result<JavaVM> {
    let (libjvm, options) = (command.libjvm.clone(), command.options.clone());
    let (report, created) = mpsc::channel();
    let run = move || match create_on_this_thread(&libjvm, &options)
        .and_then(ShutdownListener::install)
    {
        Ok(listener) => {
            let _ = report.send(Ok(listener.vm.clone()));
            listener.run();
        }
        Err(error) => _ = report.send(Err(error)),
    };
    let thread = std::thread::Builder::new().name("firesteel-jvm".into()).stack_size(8 << 20);
    thread.spawn(run).map_err(|error| Error::io("start a thread for the JVM", error))?;
    created.recv().map_err(Error::unexpected)?
}

/// This calls JNI directly, since `JavaVM::with_libjvm` can't set the `exit` hook.
fn create_on_this_thread(libjvm: &Path, options: &[String]) -> Result<JavaVM> {
    let create = load(libjvm)?;
    // Java takes the encoding of file names from the locale of the thread that creates the JVM. The
    // locale's variables can't be changed safely, since the app may have other threads.
    sys::use_utf8_locale_on_this_thread();
    let texts = options.iter().map(|option| CString::new(option.as_str()));
    let texts = texts.collect::<Result<Vec<_>, _>>().map_err(Error::unexpected)?;
    let mut options: Vec<_> = (texts.iter().map(|text| (text.as_c_str(), null_mut())))
        .chain([(c"exit", shutdown::on_jvm_exit as *mut c_void)])
        .map(|(text, hook)| JavaVMOption {
            optionString: text.as_ptr().cast_mut(),
            extraInfo: hook,
        })
        .collect();
    let mut arguments = JavaVMInitArgs {
        version: raw::JNI_VERSION_1_8,
        nOptions: options.len() as raw::jint,
        options: options.as_mut_ptr(),
        ignoreUnrecognized: false,
    };
    let (mut vm, mut env) = (null_mut(), null_mut());
    // SAFETY: all that the arguments point to outlives the call, and the hook has JNI's signature.
    match unsafe { create(&mut vm, &mut env, (&raw mut arguments).cast()) } {
        // SAFETY: the JVM has just been created, and is never destroyed.
        raw::JNI_OK => Ok(unsafe { JavaVM::from_raw(vm) }),
        raw::JNI_EEXIST => Err(Error::setup(
            "this process already has a JVM, which lacks Spark's class path and options; start \
             Spark first, and use its JVM",
        )),
        code => Err(Error::setup(format!(
            "the JVM did not start (JNI error {code}); check spark.driver.extraJavaOptions"
        ))),
    }
}

/// The library is loaded at run time, so that the same binary runs as a worker without Java.
fn load(libjvm: &Path) -> Result<CreateJavaVm> {
    // SAFETY: this is the JVM of the Java that the user chose, and that the dry run has just run.
    let library = unsafe { SharedLibrary::load_globally(libjvm) }.map_err(|error| {
        let message = format!(
            "could not load the JVM: {error}; the app must be linked dynamically, and built for the \
             same processor as Java"
        );
        Error::setup(message).with_source(error)
    })?;
    // SAFETY: the JNI specification gives this function the signature `CreateJavaVm`.
    unsafe { library.function("JNI_CreateJavaVM") }.ok_or_else(|| {
        Error::setup(format!("{} is not a JVM; point JAVA_HOME at an OpenJDK", libjvm.display()))
    })
}
