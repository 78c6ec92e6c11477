//! The counterparts of `glibc.rs` for musl and macOS. Their allocators have no such settings, and their
//! file names are UTF-8 in every locale.

pub(crate) fn reuse_freed_blocks_up_to(_: i32) {}

pub(crate) fn release_free_memory() {}

pub(crate) fn utf8_locale_variable() -> Option<(&'static str, &'static str)> {
    None
}

#[cfg(feature = "embedded")]
pub(crate) fn use_utf8_locale_on_this_thread() {}
