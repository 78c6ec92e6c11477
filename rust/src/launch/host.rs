//! Makes up for what cron and containers leave out: a locale, and a name and a home for the user.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Command;

use super::java_options::{self, quoted};
use super::{cache, variable};

/// Prepares one of Spark's scripts.
pub(super) fn complete_environment(script: &mut Command) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if let Some((name, value)) = locale::replacement() {
        script.env(name, value);
    }
    // Java gives such a user the name `?` and the home `?`, and Ivy and Hadoop then fail.
    if let Some(id) = unnamed_user() {
        let name = variable("USER").unwrap_or_else(|| id.to_string());
        let cache = cache::root().ok();
        let home = std::env::home_dir().filter(|home| allows(home, libc::W_OK));
        let home = home.or_else(|| cache.clone()).unwrap_or_else(std::env::temp_dir);
        let options = [
            format!("-Duser.home={}", home.display()),
            format!("-Duser.name={name}"),
            format!("-Dfiresteel.unnamed.user={name}"),
        ];
        java_options::prepend(script, &options.map(|option| quoted(&option)).join(" "));
        let spark_user = ["SPARK_USER", "HADOOP_USER_NAME"].into_iter().find_map(variable);
        script.env("SPARK_USER", spark_user.unwrap_or(name));
        script.envs(cache.map(|folder| (cache::VARIABLE, folder)));
    }
}

/// This process's user id, if the system has no entry for it, as with `docker run --user`.
pub(super) fn unnamed_user() -> Option<u32> {
    let mut entry = std::mem::MaybeUninit::uninit();
    let (mut texts, mut found) = ([0; 4096], std::ptr::null_mut());
    // SAFETY: each pointer is to memory of the given size that outlives the call.
    let (id, status) = unsafe {
        let id = libc::getuid();
        (id, libc::getpwuid_r(id, entry.as_mut_ptr(), texts.as_mut_ptr(), texts.len(), &mut found))
    };
    (found.is_null() && status != libc::ERANGE).then_some(id)
}

/// Whether this user has `permission`, such as `libc::W_OK`, for `path`.
pub(super) fn allows(path: &Path, permission: libc::c_int) -> bool {
    // SAFETY: the path ends with NUL, and outlives the call.
    let check = |path: CString| unsafe { libc::access(path.as_ptr(), permission) == 0 };
    CString::new(path.as_os_str().as_bytes()).is_ok_and(check)
}

/// For a JVM that this thread is about to create in this process, whose variables can't safely be
/// changed. Java reads the encoding of file names from the locale of the thread that creates it.
#[cfg_attr(not(feature = "embedded"), allow(dead_code))]
pub(super) fn use_utf8_on_this_thread() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if let Some(locale) = locale::replacement().and_then(|(_, name)| locale::load(name)) {
        // SAFETY: the locale is valid, and is never freed.
        unsafe { libc::uselocale(locale) };
    }
}

/// In an ASCII locale Java can't name a file such as `town=Málaga`, and Hadoop leaves it out of
/// listings without a word. Python replaces that locale too. macOS and musl always use UTF-8.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod locale {
    use std::ffi::{CStr, CString};

    /// The variable to set and its value, if the environment's locale is ASCII or not installed.
    pub(super) fn replacement() -> Option<(&'static str, &'static str)> {
        let variable = match encoding("").as_deref() {
            Some("ANSI_X3.4-1968") if super::variable("LC_ALL").is_none() => "LC_CTYPE",
            Some("ANSI_X3.4-1968") | None => "LC_ALL",
            Some(_) => return None,
        };
        let installed = ["C.UTF-8", "en_US.UTF-8"].into_iter().find(|n| encoding(n).is_some());
        Some((variable, installed?))
    }

    /// The empty name stands for the environment's locale.
    pub(super) fn load(name: &str) -> Option<libc::locale_t> {
        let name = CString::new(name).ok()?;
        // SAFETY: the name ends with NUL, and outlives the call.
        let locale =
            unsafe { libc::newlocale(libc::LC_ALL_MASK, name.as_ptr(), std::ptr::null_mut()) };
        (!locale.is_null()).then_some(locale)
    }

    fn encoding(name: &str) -> Option<String> {
        let locale = load(name)?;
        // SAFETY: the locale is valid, and its text is copied before it is freed.
        unsafe {
            let text = CStr::from_ptr(libc::nl_langinfo_l(libc::CODESET, locale));
            let text = text.to_string_lossy().into_owned();
            libc::freelocale(locale);
            Some(text)
        }
    }
}
