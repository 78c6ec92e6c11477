//! Loads libjvm and creates the JVM.

use std::ffi::{CStr, CString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::null_mut;
use std::sync::mpsc;

use jni::{JavaVM, sys};

use super::ending;
use super::plan::Plan;
use crate::{Error, Result};

type Create =
    unsafe extern "system" fn(*mut *mut sys::JavaVM, *mut *mut c_void, *mut c_void) -> sys::jint;

/// As the `java` command does, this keeps the JVM's start off the process's first thread.
pub(super) fn create(plan: &Plan) -> Result<JavaVM> {
    let (libjvm, options) = (plan.libjvm.clone(), plan.options.clone());
    let (report, created) = mpsc::channel();
    let run = move || match create_here(&libjvm, &options).and_then(ending::prepare) {
        Ok(ending) => {
            let _ = report.send(Ok(ending.vm.clone()));
            ending.wait();
        }
        Err(error) => _ = report.send(Err(error)),
    };
    let thread = std::thread::Builder::new().name("firesteel-jvm".into()).stack_size(8 << 20);
    thread.spawn(run).map_err(|error| Error::io("start a thread for the JVM", error))?;
    created.recv().map_err(Error::internal)?
}

/// `JavaVM::with_libjvm` would leave out the `exit` hook.
fn create_here(libjvm: &Path, options: &[String]) -> Result<JavaVM> {
    let create = load(libjvm)?;
    crate::launch::host::use_utf8_on_this_thread();
    let texts = options.iter().map(|option| CString::new(option.as_str()));
    let texts = texts.collect::<Result<Vec<_>, _>>().map_err(Error::internal)?;
    let mut options: Vec<_> = (texts.iter().map(|text| (text.as_c_str(), null_mut())))
        .chain([(c"exit", ending::on_jvm_exit as *mut c_void)])
        .map(|(text, hook)| sys::JavaVMOption {
            optionString: text.as_ptr().cast_mut(),
            extraInfo: hook,
        })
        .collect();
    let mut arguments = sys::JavaVMInitArgs {
        version: sys::JNI_VERSION_1_8,
        nOptions: options.len() as sys::jint,
        options: options.as_mut_ptr(),
        ignoreUnrecognized: false,
    };
    let (mut vm, mut env) = (null_mut(), null_mut());
    // SAFETY: all that the arguments point to outlives the call, and the hook has JNI's signature.
    match unsafe { create(&mut vm, &mut env, (&raw mut arguments).cast()) } {
        // SAFETY: the JVM has just been created, and is never destroyed.
        sys::JNI_OK => Ok(unsafe { JavaVM::from_raw(vm) }),
        sys::JNI_EEXIST => Err(Error::setup(
            "this process already has a JVM, which lacks Spark's class path and options; start \
             Spark first, and use its JVM",
        )),
        code => Err(Error::setup(format!(
            "the JVM did not start (JNI error {code}); check spark.driver.extraJavaOptions"
        ))),
    }
}

/// The library is opened at run time, so that a worker needs no Java.
fn load(libjvm: &Path) -> Result<Create> {
    let path = CString::new(libjvm.as_os_str().as_bytes()).map_err(Error::internal)?;
    // SAFETY: the library is a JDK's, whose symbol has this signature, and it is never closed.
    // After either call has failed, `dlerror` has a text for this thread.
    unsafe {
        let library = libc::dlopen(path.as_ptr(), libc::RTLD_NOW | libc::RTLD_GLOBAL);
        if !library.is_null() {
            let create = libc::dlsym(library, c"JNI_CreateJavaVM".as_ptr());
            if !create.is_null() {
                return Ok(std::mem::transmute::<*mut c_void, Create>(create));
            }
        }
        let reason = CStr::from_ptr(libc::dlerror()).to_string_lossy();
        Err(Error::setup(format!(
            "could not load the JVM: {reason}; the app must be linked dynamically, and built for \
             the same processor as Java"
        )))
    }
}
