//! Creates the JVM, and has Spark start the runner in it.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use jni::objects::{JClass, JObject};
use jni::{Env, jni_sig, jni_str};

use super::jvm_command::{JvmCommand, VECTOR_MODULE};
use super::vm;
use crate::bridge::Jvm;
use crate::bridge::in_process::{self, InProcess, attached};
use crate::launch::tool;
use crate::protocol::Encode;
use crate::protocol::embedded::EmbeddedLaunch;
use crate::{Error, Result, scala_api};

pub(in crate::launch) fn start(settings: &BTreeMap<String, String>) -> Result<Jvm> {
    static FAILURE: OnceLock<Error> = OnceLock::new();
    if let Some(error) = FAILURE.get() {
        return Err(error.clone().context("a process can start only one JVM, and that one failed"));
    }
    in_process::check_stack()?;
    let command = JvmCommand::new(settings)?;
    embed(&command).inspect_err(|error| _ = FAILURE.set(error.clone()))
}

fn embed(command: &JvmCommand) -> Result<Jvm> {
    let vm = vm::create(command)?;
    let arguments = command.arguments.iter().map(String::as_str).collect();
    let variables = command.variables.iter().map(|(name, value)| (&name[..], &value[..])).collect();
    let launch = EmbeddedLaunch { arguments, variables }.to_bytes()?;
    let backend = attached(&vm, |env| {
        if command.wants_vector_module {
            load_vector_module(env);
        }
        let backend = submit(env, command, &launch)?;
        env.new_global_ref(backend)
    });
    let backend = backend.map_err(|error| {
        let output = error.message().trim_start_matches("java.lang.IllegalStateException: ");
        let message = format!(
            "Spark did not start:{}\n  check the settings that it names; FIRESTEEL_LOG=info shows \
             its whole log",
            tool::last_lines(output)
        );
        Error::setup(message).with_source(error)
    })?;
    Jvm::embed(InProcess { vm, backend })
}

/// Loads the module that speeds up MLlib's linear algebra. As an option at the JVM's start, it would
/// print a warning that can't be turned off. If this fails, MLlib uses plain Java.
fn load_vector_module(env: &mut Env<'_>) {
    let _ = env.new_string(VECTOR_MODULE).and_then(|name| {
        env.call_static_method(
            jni_str!("jdk/internal/module/Modules"),
            jni_str!("loadModule"),
            jni_sig!("(Ljava/lang/String;)Ljava/lang/Module;"),
            &[(&name).into()],
        )
    });
    env.exception_clear();
}

/// Calls `EmbeddedStart.start`, which runs `SparkSubmit` and gives the backend.
///
/// The runner jar stays off the class path, so that Spark's own class loader is the one to load it.
fn submit<'local>(
    env: &mut Env<'local>,
    command: &JvmCommand,
    launch: &[u8],
) -> jni::errors::Result<JObject<'local>> {
    let path = env.new_string(command.runner_jar.to_string_lossy())?;
    let signature = jni_sig!("(Ljava/lang/String;)V");
    let file = env.new_object(jni_str!("java/io/File"), signature, &[(&path).into()])?;
    let uri = env.call_method(&file, jni_str!("toURI"), jni_sig!("()Ljava/net/URI;"), &[])?.l()?;
    let url = env.call_method(&uri, jni_str!("toURL"), jni_sig!("()Ljava/net/URL;"), &[])?.l()?;
    let urls = env.new_object_array(1, jni_str!("java/net/URL"), &url)?;
    let signature = jni_sig!("([Ljava/net/URL;)V");
    let loader =
        env.new_object(jni_str!("java/net/URLClassLoader"), signature, &[(&urls).into()])?;
    let name = env.new_string(scala_api::EMBEDDED_START)?;
    let signature = jni_sig!("(Ljava/lang/String;)Ljava/lang/Class;");
    let class = env.call_method(&loader, jni_str!("loadClass"), signature, &[(&name).into()])?;
    let class = env.cast_local::<JClass>(class.l()?)?;

    let message = env.byte_array_from_slice(launch)?;
    let signature = jni_sig!("([B)Ljava/lang/Object;");
    env.call_static_method(&class, jni_str!("start"), signature, &[(&message).into()])?.l()
}
