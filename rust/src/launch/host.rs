//! Adapts Spark's JVM to a restricted host, such as a container or a cron job. It may have no locale,
//! no name or home for the user, and a temporary folder that is mounted `noexec`.

use std::path::PathBuf;
use std::process::Command;

use super::environment::variable;
use super::{cache, java_options};
use crate::settings::CACHE_DIR;
use crate::sys;

/// Adds what is missing on this host to the environment of one of Spark's scripts.
pub(super) fn adapt_to_host(script: &mut Command) {
    // In an ASCII locale Java can't name a file such as `town=Málaga`, and Hadoop silently leaves it
    // out of listings. Python replaces that locale too.
    script.envs(sys::utf8_locale_variable());
    if let Some(id) = sys::unnamed_user() {
        name_user(script, id);
    }
    if let Some(folder) = replacement_temporary_folder() {
        java_options::prepend_properties(script, [format!("java.io.tmpdir={}", folder.display())]);
    }
}

/// Java gives a user without a name the name `?` and the home `?`, and Ivy and Hadoop then fail.
fn name_user(script: &mut Command, id: u32) {
    let name = variable("USER").unwrap_or_else(|| id.to_string());
    let cache = cache::root().ok();
    let home = std::env::home_dir().filter(|home| sys::can_write(home));
    let home = home.or_else(|| cache.clone()).unwrap_or_else(std::env::temp_dir);
    let properties = [
        format!("user.home={}", home.display()),
        format!("user.name={name}"),
        format!("firesteel.unnamed.user={name}"),
    ];
    java_options::prepend_properties(script, properties);
    let spark_user = ["SPARK_USER", "HADOOP_USER_NAME"].into_iter().find_map(variable);
    script.env("SPARK_USER", spark_user.unwrap_or(name));
    script.envs(cache.map(|folder| (CACHE_DIR.name, folder)));
}

/// A temporary folder for the JVM, if its default is `noexec` and the user has chosen none. Spark
/// unpacks native libraries there, such as Parquet's codecs, and they would not load.
fn replacement_temporary_folder() -> Option<PathBuf> {
    if !sys::is_noexec(&sys::default_java_temporary_folder())
        || java_options::in_environment().any(|options| options.contains("-Djava.io.tmpdir="))
    {
        return None;
    }
    let is_usable = |folder: &PathBuf| sys::can_write(folder) && !sys::is_noexec(folder);
    let in_cache = || cache::folder("tmp").ok().inspect(|tmp| _ = sys::create_private_folder(tmp));
    let named = std::path::absolute(std::env::temp_dir()).ok();
    named.filter(is_usable).or_else(|| in_cache().filter(is_usable))
}
