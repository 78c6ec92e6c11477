//! The user's cache folder, in which an entry is either whole or absent.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use super::{notice, variable};
use crate::{Error, Result};

const VARIABLE: &str = "FIRESTEEL_CACHE_DIR";

/// The cache folder, which may not exist yet. `Cache.scala` finds the same.
pub fn root() -> Result<PathBuf> {
    let base = || {
        let home = || std::env::home_dir().map(|home| home.join(".cache"));
        variable("XDG_CACHE_HOME").map(PathBuf::from).or_else(home)
    };
    let root = variable(VARIABLE).map(PathBuf::from).or_else(|| Some(base()?.join("firesteel")));
    let root =
        root.ok_or_else(|| Error::setup(format!("there is no home folder; set {VARIABLE}")))?;
    Ok(std::path::absolute(root)?)
}

/// Gives the folder `name`, which `make` fills unless `is_whole` finds it there already.
///
/// `make` works in a draft that is renamed when done, under a lock against parallel starts.
pub(super) fn entry(
    name: &str,
    is_whole: impl Fn(&Path) -> bool,
    make: impl FnOnce(&Path) -> Result<()>,
) -> Result<PathBuf> {
    let root = root()?;
    let entry = root.join(name);
    if is_whole(&entry) {
        return Ok(entry);
    }
    let failed = |error: io::Error| {
        Error::setup(format!(
            "could not write to the cache folder {}: {error}; set {VARIABLE} to a folder with room",
            root.display()
        ))
    };

    DirBuilder::new().recursive(true).mode(0o700).create(&root).map_err(failed)?;
    let lock = File::create(root.join(format!(".{name}.lock"))).map_err(failed)?;
    if let Err(TryLockError::WouldBlock) = lock.try_lock() {
        notice(format_args!("waiting for another process that is setting up {name}"));
        lock.lock().map_err(failed)?;
    }
    if !is_whole(&entry) {
        let draft = root.join(format!(".{name}.draft"));
        remove(&draft).and_then(|()| fs::create_dir(&draft)).map_err(failed)?;
        make(&draft).inspect_err(|_| _ = remove(&draft))?;
        remove(&entry).and_then(|()| fs::rename(&draft, &entry)).map_err(failed)?;
    }
    Ok(entry)
}

fn remove(folder: &Path) -> io::Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

/// The first file in `folder` whose name starts with `prefix`.
pub(super) fn find_file(folder: &Path, prefix: &str) -> Option<String> {
    let names =
        fs::read_dir(folder).ok()?.flatten().filter_map(|e| e.file_name().into_string().ok());
    names.filter(|name| name.starts_with(prefix)).min()
}
