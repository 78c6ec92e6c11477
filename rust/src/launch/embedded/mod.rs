//! Starts Spark's JVM inside the app's process.

mod ending;
mod plan;
mod vm;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use jni::objects::{JClass, JObject};
use jni::{Env, jni_sig, jni_str};

use self::plan::Plan;
use super::process;
use crate::bridge::Jvm;
use crate::bridge::in_process::{self, InProcess, attached};
use crate::frame::Writer;
use crate::{Error, Result, scala_api};

pub(super) fn start(settings: &BTreeMap<String, String>) -> Result<Jvm> {
    static FAILURE: OnceLock<Error> = OnceLock::new();
    if let Some(error) = FAILURE.get() {
        return Err(error.clone().context("a process can start only one JVM, and that one failed"));
    }
    in_process::check_stack()?;
    let plan = Plan::new(settings)?;
    embed(&plan).inspect_err(|error| _ = FAILURE.set(error.clone()))
}

fn embed(plan: &Plan) -> Result<Jvm> {
    let vm = vm::create(plan)?;
    let backend = attached(&vm, |env| {
        if plan.wants_vector_module {
            load_vector_module(env);
        }
        let backend = submit(env, plan)?;
        env.new_global_ref(backend)
    });
    let backend = backend.map_err(|error| {
        let output = error.message().trim_start_matches("java.lang.IllegalStateException: ");
        Error::setup(format!(
            "Spark did not start:{}\n  check the settings that it names; FIRESTEEL_LOG=info shows \
             its whole log",
            process::tail(output)
        ))
    })?;
    Jvm::embed(InProcess { vm, backend })
}

/// A JVM that is given this module at its start prints a warning that nothing turns off. Should
/// this fail, MLlib uses plain Java.
fn load_vector_module(env: &mut Env<'_>) {
    let _ = env.new_string(plan::VECTOR_MODULE).and_then(|name| {
        env.call_static_method(
            jni_str!("jdk/internal/module/Modules"),
            jni_str!("loadModule"),
            jni_sig!("(Ljava/lang/String;)Ljava/lang/Module;"),
            &[(&name).into()],
        )
    });
    env.exception_clear();
}

/// The runner jar stays off the class path, so that Spark's own class loader is the one to load it.
fn submit<'local>(env: &mut Env<'local>, plan: &Plan) -> jni::errors::Result<JObject<'local>> {
    let path = env.new_string(plan.runner_jar.to_string_lossy())?;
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

    let mut message = Writer::new();
    message.count(plan.arguments.len());
    plan.arguments.iter().for_each(|argument| _ = message.text(argument));
    message.count(plan.variables.len());
    plan.variables.iter().for_each(|(name, value)| _ = message.text(name).text(value));
    let message = env.byte_array_from_slice(message.content())?;
    let signature = jni_sig!("([B)Ljava/lang/Object;");
    env.call_static_method(&class, jni_str!("start"), signature, &[(&message).into()])?.l()
}
