//! Finds the cache folder. `CacheFolder.scala` finds the same one.

use std::path::{Path, PathBuf};

use super::ownership;
use crate::launch::environment::variable;
use crate::settings::CACHE_DIR;
use crate::{Error, Result, sys};

/// The cache folder, which may not exist yet.
///
/// It holds programs, so one that another user could write to is refused.
pub fn root() -> Result<PathBuf> {
    let root = CACHE_DIR.variable_text().map(PathBuf::from).or_else(default_root);
    let root =
        root.ok_or_else(|| Error::setup(format!("there is no home folder; set {CACHE_DIR}")))?;
    refuse_if_untrusted(std::path::absolute(root)?)
}

/// The folder `name` in the cache, which may not exist yet.
pub(in crate::launch) fn folder(name: &str) -> Result<PathBuf> {
    refuse_if_untrusted(root()?.join(name))
}

fn default_root() -> Option<PathBuf> {
    let in_home = || std::env::home_dir().map(|home| home.join(".cache"));
    let caches = variable("XDG_CACHE_HOME").map(PathBuf::from).or_else(in_home);
    let root = caches.map(|caches| caches.join("firesteel"));
    if root.as_deref().is_some_and(exists_or_can_be_created) {
        return root;
    }
    sys::unnamed_user().map_or(root, temporary_root)
}

fn exists_or_can_be_created(root: &Path) -> bool {
    let nearest = root.ancestors().find(|folder| folder.exists());
    nearest.is_none_or(|folder| folder == root || sys::can_write(folder))
}

/// The cache of a container's arbitrary user, whose home is `/`.
fn temporary_root(user: u32) -> Option<PathBuf> {
    let root = std::env::temp_dir().join(format!("firesteel-cache-{user}"));
    // It is created now, so that no other user can create it after its owner has been checked.
    let _ = sys::create_private_folder(&root);
    // A symbolic link is refused, since another user could redirect it.
    root.symlink_metadata().is_ok_and(|file| file.is_dir()).then_some(root)
}

/// This does not fix the permissions. Others may need the folder, as with `/tmp`, and its files may
/// have been replaced already.
fn refuse_if_untrusted(folder: PathBuf) -> Result<PathBuf> {
    let Some(reason) = ownership::reason_to_distrust(&folder) else { return Ok(folder) };
    Err(Error::setup(format!(
        "the cache folder {} is not safe to run programs from, since {reason}\n  set {CACHE_DIR} to a \
         folder that does not exist yet, or delete this one if only firesteel uses it",
        folder.display()
    )))
}
