//! The user's cache folder, in which an entry is either whole or absent.

mod access;
mod contents;
pub(super) mod prune;

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};

use super::{host, notice, variable};
use crate::{Error, Result};

pub(super) const VARIABLE: &str = "FIRESTEEL_CACHE_DIR";

/// The cache folder, which may not exist yet. `Cache.scala` finds the same.
///
/// It holds programs, so one that another user could write to is refused.
pub fn root() -> Result<PathBuf> {
    let base = || {
        let home = || std::env::home_dir().map(|home| home.join(".cache"));
        variable("XDG_CACHE_HOME").map(PathBuf::from).or_else(home)
    };
    let root = variable(VARIABLE).map(PathBuf::from).or_else(|| Some(base()?.join("firesteel")));
    let root = match root {
        Some(root) if variable(VARIABLE).is_some() || !is_out_of_reach(&root) => Some(root),
        _ if host::unnamed_user().is_some() => temporary_root(),
        root => root,
    };
    let root =
        root.ok_or_else(|| Error::setup(format!("there is no home folder; set {VARIABLE}")))?;
    access::trusted(std::path::absolute(root)?)
}

/// Whether the folder is absent and can't be made.
fn is_out_of_reach(root: &Path) -> bool {
    let nearest = root.ancestors().find(|folder| folder.exists());
    nearest.is_some_and(|folder| folder != root && !host::allows(folder, libc::W_OK))
}

/// For a container's arbitrary user, whose home is `/`. Another user could redirect a link.
fn temporary_root() -> Option<PathBuf> {
    let root = std::env::temp_dir().join(format!("firesteel-cache-{}", host::unnamed_user()?));
    // Made at once, so that what `access` checks can't appear later as another user's.
    let _ = DirBuilder::new().mode(0o700).create(&root);
    root.symlink_metadata().is_ok_and(|facts| facts.is_dir()).then_some(root)
}

/// The folder `name` in the cache, which may not exist yet.
pub(super) fn folder(name: &str) -> Result<PathBuf> {
    access::trusted(root()?.join(name))
}

/// Gives the folder `name`, which `make` fills unless it is there already, with all the files that
/// it was made with, and `is_fit` agrees.
///
/// `make` works in a draft that is renamed when done, under a lock against parallel starts.
pub(super) fn entry(
    name: &str,
    is_fit: impl Fn(&Path) -> bool,
    make: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let is_whole = |entry: &Path| is_fit(entry) && contents::are_intact(entry);
    let entry = folder(name)?;
    if is_whole(&entry) {
        return Ok(entry);
    }
    let root = root()?;
    let failed = |error: io::Error| {
        Error::setup(format!(
            "could not write to the cache folder {}: {error}; set {VARIABLE} to a folder that can \
             be written and has room",
            root.display()
        ))
    };

    let mut private = DirBuilder::new();
    private.recursive(true).mode(0o700).create(&root).map_err(failed)?;
    // Another user may have been quicker to make it.
    folder(name)?;
    let _lock = lock(&root, name).map_err(failed)?;
    if !is_whole(&entry) {
        if entry.exists() {
            notice(format_args!("{} is damaged or stale, and is made again", entry.display()));
        }
        let draft = draft_path(&root, name);
        remove(&draft).and_then(|()| private.create(&draft)).map_err(failed)?;
        let finish = || {
            contents::record(&draft)?;
            remove(&entry)?;
            fs::rename(&draft, &entry)
        };
        let made = make(&draft).map_err(|error| match lack_of_room(&error) {
            Some(reason) => failed(io::Error::other(reason)),
            None => error,
        });
        made.and_then(|()| finish().map_err(failed)).inspect_err(|_| _ = remove(&draft))?;
    }
    Ok(entry)
}

/// A tool's own advice is of no use when the disk is full.
fn lack_of_room(error: &Error) -> Option<&'static str> {
    let reasons = ["No space left on device", "Disk quota exceeded"];
    reasons.into_iter().find(|reason| error.message().contains(reason))
}

fn lock(root: &Path, name: &str) -> io::Result<File> {
    loop {
        let lock = File::create(lock_path(root, name))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            notice(format_args!("waiting for another process that is setting up {name}"));
            lock.lock()?;
        }
        // Pruning deletes the file, and a lock on a deleted one keeps nobody out.
        if lock.metadata()?.nlink() > 0 {
            return Ok(lock);
        }
    }
}

fn lock_path(root: &Path, name: &str) -> PathBuf {
    root.join(format!(".{name}.lock"))
}

fn draft_path(root: &Path, name: &str) -> PathBuf {
    root.join(format!(".{name}.draft"))
}

fn remove(folder: &Path) -> io::Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::NotADirectory => fs::remove_file(folder),
        other => other,
    }
}

fn names_in(folder: &Path) -> impl Iterator<Item = String> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    files.filter_map(|file| file.file_name().into_string().ok())
}

/// The first file in `folder` whose name starts with `prefix`.
pub(super) fn find_file(folder: &Path, prefix: &str) -> Option<String> {
    names_in(folder).filter(|name| name.starts_with(prefix)).min()
}
