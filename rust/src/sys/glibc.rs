//! What is particular to the GNU C library. `other_libc.rs` exports the same names.

use std::ffi::CStr;

use super::unix::Locale;

/// glibc's name for ASCII.
const ASCII: &CStr = c"ANSI_X3.4-1968";

/// Has `malloc` reuse freed blocks of up to `bytes`, and not return each to the system. Memory that is
/// reused costs no page faults.
pub(crate) fn reuse_freed_blocks_up_to(bytes: i32) {
    // SAFETY: these only set the allocator's thresholds, under its own lock.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, bytes);
        libc::mallopt(libc::M_TRIM_THRESHOLD, bytes.saturating_mul(2));
    }
}

/// Returns freed memory to the system. `malloc` would keep whatever lies below a block in use.
pub(crate) fn release_free_memory() {
    // SAFETY: this touches only memory that is free, under the allocator's own lock.
    unsafe { libc::malloc_trim(0) };
}

/// The variable and value that give a child a UTF-8 locale, if the environment's locale is ASCII or is
/// not installed.
pub(crate) fn utf8_locale_variable() -> Option<(&'static str, &'static str)> {
    let variable = match Locale::load(c"") {
        Some(locale) if !is_ascii(&locale) => return None,
        // `LC_ALL` would override this narrower variable.
        Some(_) if std::env::var_os("LC_ALL").is_none_or(|name| name.is_empty()) => "LC_CTYPE",
        _ => "LC_ALL",
    };
    Some((variable, installed_utf8_locale()?.0.to_str().ok()?))
}

/// Gives the current thread the locale that [`utf8_locale_variable`] would give a child.
#[cfg(feature = "embedded")]
pub(crate) fn use_utf8_locale_on_this_thread() {
    if let Some((_, locale)) = utf8_locale_variable().and_then(|_| installed_utf8_locale()) {
        // SAFETY: the handle is valid, and stays so because the locale is never dropped.
        unsafe { libc::uselocale(std::mem::ManuallyDrop::new(locale).handle()) };
    }
}

fn installed_utf8_locale() -> Option<(&'static CStr, Locale)> {
    [c"C.UTF-8", c"en_US.UTF-8"].into_iter().find_map(|name| Some((name, Locale::load(name)?)))
}

fn is_ascii(locale: &Locale) -> bool {
    // SAFETY: the handle is valid, and so is the C string that it gives, while `locale` is borrowed.
    unsafe { CStr::from_ptr(libc::nl_langinfo_l(libc::CODESET, locale.handle())) == ASCII }
}
