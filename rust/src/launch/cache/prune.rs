//! Deletes long-unused entries of the kinds that each new firesteel, Spark or Java adds to.
//!
//! A process that uses such an entry updates the folder's modification time, and holds a shared lock on
//! the folder until it ends.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::entry::{draft_path, entry, file_names, lock_path, remove};
use super::location::root;
use crate::{Result, sys};

const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// The entries that this process uses, each with the open folder that holds its shared lock.
static IN_USE: Mutex<BTreeMap<PathBuf, File>> = Mutex::new(BTreeMap::new());

/// Like [`entry`], for the entry `KIND-VARIANT`. Creating one prunes the others of its kind.
pub(in crate::launch) fn prunable_entry(
    kind: &str,
    variant: &str,
    is_valid: impl Fn(&Path) -> bool,
    fill: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let (root, name) = (root()?, format!("{kind}-{variant}"));
    // This comes first, so that an old entry can't be pruned between its check and its use.
    mark_in_use(&root.join(&name));
    let entry = entry(&name, is_valid, |draft| {
        prune(&root, kind);
        fill(draft)
    })?;
    mark_in_use(&entry);
    Ok(entry)
}

/// Failures are ignored. Where this fails, as on a read-only disk, pruning fails too.
fn mark_in_use(entry: &Path) {
    if let Ok(folder) = File::open(entry) {
        let _ = folder.lock_shared();
        let _ = folder.set_modified(SystemTime::now());
        IN_USE.lock().unwrap_or_else(PoisonError::into_inner).insert(entry.to_owned(), folder);
    }
}

/// Replaces this process with `command`, which inherits the locks that keep the runner jar and the
/// class-data archive from being pruned. It returns only on failure.
pub fn exec_keeping_entries(command: &mut Command) -> io::Error {
    for folder in IN_USE.lock().unwrap_or_else(PoisonError::into_inner).values() {
        let _ = sys::keep_open_across_exec(folder);
    }
    sys::exec(command)
}

/// This lists the lock files, since a process that was killed leaves a lock and a draft, but no entry.
fn prune(root: &Path, kind: &str) {
    for file in file_names(root).filter(|file| file.starts_with(&format!(".{kind}-"))) {
        if let Some(name) = file[1..].strip_suffix(".lock") {
            let _ = remove_if_unused(root, name);
        }
    }
}

fn remove_if_unused(root: &Path, name: &str) -> io::Result<()> {
    let lock = File::options().write(true).open(lock_path(root, name))?;
    lock.try_lock()?;
    remove(&draft_path(root, name))?;
    let entry = root.join(name);
    if entry.exists() {
        let folder = File::open(&entry)?;
        folder.try_lock()?;
        if folder.metadata()?.modified()?.elapsed().unwrap_or_default() < KEPT_FOR {
            return Ok(());
        }
        remove(&entry)?;
    }
    fs::remove_file(lock_path(root, name))
}
