//! Creates an entry atomically: it is filled in a draft folder, under a lock, and then renamed.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use super::contents;
use super::location::{folder, root};
use crate::launch::notice::notice;
use crate::settings::CACHE_DIR;
use crate::{Error, Result, sys};

/// The path of the entry `name`. If it is absent, has lost a file or fails `is_valid`, `fill` is first
/// called to write its files into an empty folder.
pub(in crate::launch) fn entry(
    name: &str,
    is_valid: impl Fn(&Path) -> bool,
    fill: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let is_usable = |entry: &Path| is_valid(entry) && contents::are_intact(entry);
    let entry = folder(name)?;
    if is_usable(&entry) {
        return Ok(entry);
    }
    let root = root()?;
    let unwritable = |error: io::Error| {
        let message = format!(
            "could not write to the cache folder {}: {error}; set {CACHE_DIR} to a folder that can \
             be written and has room",
            root.display()
        );
        Error::setup(message).with_source(error)
    };

    sys::create_private_folder(&root).map_err(unwritable)?;
    // Check the owner again, since another user may have created the folder first.
    folder(name)?;
    let _lock = lock(&root, name).map_err(unwritable)?;
    // The process that held the lock may have created the entry.
    if is_usable(&entry) {
        return Ok(entry);
    }
    if entry.exists() {
        notice(format_args!("{} is damaged or stale, and is made again", entry.display()));
    }
    let draft = draft_path(&root, name);
    remove(&draft).and_then(|()| sys::create_private_folder(&draft)).map_err(unwritable)?;
    let publish = || {
        contents::record(&draft)?;
        remove(&entry)?;
        fs::rename(&draft, &entry)
    };
    // When the disk is full, the remedy in `fill`'s own error would mislead.
    let filled = fill(&draft).map_err(|error| match full_disk_message(&error) {
        Some(message) => unwritable(io::Error::other(message)).with_source(error),
        None => error,
    });
    filled.and_then(|()| publish().map_err(unwritable)).inspect_err(|_| _ = remove(&draft))?;
    Ok(entry)
}

/// This searches the text, since the failure may be that of a tool such as pip.
fn full_disk_message(error: &Error) -> Option<&'static str> {
    let messages = ["No space left on device", "Disk quota exceeded"];
    messages.into_iter().find(|message| error.message().contains(message))
}

fn lock(root: &Path, name: &str) -> io::Result<File> {
    loop {
        let lock = File::create(lock_path(root, name))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            notice(format_args!("waiting for another process that is setting up {name}"));
            lock.lock()?;
        }
        // Pruning deletes lock files, and a lock on a deleted file excludes nobody.
        if !sys::is_deleted(&lock)? {
            return Ok(lock);
        }
    }
}

pub(super) fn lock_path(root: &Path, name: &str) -> PathBuf {
    root.join(format!(".{name}.lock"))
}

pub(super) fn draft_path(root: &Path, name: &str) -> PathBuf {
    root.join(format!(".{name}.draft"))
}

/// Deletes whatever is at `path`, if anything is.
pub(super) fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_dir_all(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::NotADirectory => fs::remove_file(path),
        other => other,
    }
}

pub(super) fn file_names(folder: &Path) -> impl Iterator<Item = String> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    files.filter_map(|file| file.file_name().into_string().ok())
}

/// The alphabetically first name in `folder` that starts with `prefix`.
pub(in crate::launch) fn find_file(folder: &Path, prefix: &str) -> Option<String> {
    file_names(folder).filter(|name| name.starts_with(prefix)).min()
}
